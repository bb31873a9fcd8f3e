// Reading the state, and carrying out an accepted proposal. pricing.cpp judges proposals.
#include "state.hpp"

#include <cmath>

namespace cnavg {

State::State(const Graph& graph, int doublings)
    : graph(graph),
      doublings(doublings),
      parsimony(graph),
      support(graph),
      epoch_sizes(doublings + 1),
      by_junction(graph.junctions.size()),
      by_cut(graph.cuts.size()) {}

bool State::load(const std::vector<Step>& steps) {
    for (const Step& step : steps) {
        begin();
        static_cast<Step&>(edit(nullptr)) = step;
        if (!edits_in_range() || !edits_legal()) return false;
        commit();
    }
    begin();
    score_change();
    cost = next_cost;
    return edits_independent();
}

std::vector<const Event*> State::in_order() const {
    std::vector<const Event*> ordered;
    for (const auto& event : events) ordered.push_back(event.get());
    std::sort(ordered.begin(), ordered.end(), [](auto a, auto b) { return a->time < b->time; });
    return ordered;
}

double State::log_measure() const {
    double measure = 0;
    int placed = doublings;
    for (const int size : epoch_sizes)
        for (int i = 1; i <= size; ++i) measure += std::log(double(i) / ++placed);
    return measure;
}

const State::Events& State::events_at(Site site) const {
    return (site.is_cut ? by_cut : by_junction)[site.index];
}

int State::count(Site site) const { return events_at(site).size(); }

Event* State::at(Site site, int position) const { return events_at(site)[position]; }

bool State::holds(Site site, const Event& event) const {
    if (!site.is_cut) return place_of(event.flow.junctions, site.index) >= 0;
    const auto found =
        std::lower_bound(event.profile.begin(), event.profile.end(), site.index,
                         [](const Touch& touch, int cut) { return touch.cut < cut; });
    return found != event.profile.end() && found->cut == site.index;
}

int State::count_after(Site site) const {
    int total = count(site);
    for (const Edit* edit : edits)
        total +=
            (edit->alive() && holds(site, edit->next)) - (edit->old && holds(site, *edit->old));
    return total;
}

void State::begin() {
    for (Edit* edit : edits)
        if (edit->old) edit->old->edited = false;
    edits.clear();
}

Event& State::edit(Event* old) {
    if (edits.size() == edit_pool.size()) edit_pool.push_back({nullptr, {}, Layout(graph)});
    Edit& edit = edit_pool[edits.size()];
    edits.push_back(&edit);
    edit.old = old;
    if (old) {
        old->edited = true;
        edit.next.amount = old->amount;
        edit.next.time = old->time;
    }
    return edit.next;
}

void State::commit() {
    for (Edit* edit : edits) {
        if (edit->old) {
            unlist(*edit->old);
            continue;
        }
        if (spare.empty()) spare.push_back(std::make_unique<Event>());
        events.push_back(std::move(spare.back()));
        spare.pop_back();
        edit->old = events.back().get();
        edit->old->place = events.size() - 1;
    }
    for (Edit* edit : edits) {
        Event& event = *edit->old;
        if (edit->alive()) {
            static_cast<Step&>(event) = edit->next;
            event.profile = edit->next.profile;
            enlist(event);
        } else {
            events.back()->place = event.place;
            std::swap(events[event.place], events.back());
            spare.push_back(std::move(events.back()));
            events.pop_back();
        }
    }
    cost = next_cost;
}

void State::unlist(Event& event) {
    --epoch_sizes[event.epoch()];
    const auto leave = [&](Events& list) {
        list.erase(std::find(list.begin(), list.end(), &event));
    };
    for (const Term& term : event.flow.junctions) leave(by_junction[term.index]);
    for (const Touch& touch : event.profile) leave(by_cut[touch.cut]);
}

void State::enlist(Event& event) {
    ++epoch_sizes[event.epoch()];
    const auto join = [&](Events& list) {
        const auto later = [&](const Event* other) { return other->time > event.time; };
        list.insert(std::find_if(list.begin(), list.end(), later), &event);
    };
    for (const Term& term : event.flow.junctions) join(by_junction[term.index]);
    for (const Touch& touch : event.profile) join(by_cut[touch.cut]);
}

}  // namespace cnavg
