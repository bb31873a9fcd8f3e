// Reading the state, and carrying out an accepted proposal. pricing.cpp judges proposals.
#include "state.hpp"

#include <cmath>

namespace cnavg {

State::State(const Graph& graph, const Scoring& scoring, int doublings)
    : graph(graph),
      scoring(scoring),
      doublings(doublings),
      tumour(graph, scoring.weights),
      parsimony(graph),
      support(graph),
      epoch_sizes(doublings + 1),
      users(graph.junctions.size()),
      visits(graph.cuts.size()),
      cut_costs(graph.cuts.size()),
      first_additions(graph.junctions.size()) {}

bool State::load(const std::vector<Step>& steps) {
    std::vector<const Step*> ordered;
    for (const Step& step : steps) ordered.push_back(&step);
    std::sort(ordered.begin(), ordered.end(), [](auto a, auto b) { return a->time < b->time; });

    // In order of time, no step changes what an earlier one creates.
    for (const Step* step : ordered) {
        begin();
        static_cast<Step&>(edit(nullptr)) = *step;
        if (!edits_in_range()) return false;
        price_events();
        if (!edits_legal()) return false;
        find_dirty_cuts();
        dirty_costs.assign(dirty.size(), 0);
        commit();
    }
    begin();
    if (scoring.parsimony) {
        list_events_after();
        parsimony_cost = parsimony.cost(sequence, doublings);
    } else {
        for (std::size_t cut = 0; cut < visits.size(); ++cut)
            cut_costs[cut] = tumour.cut_cost(cut, doublings, visits[cut]);
    }
    return edits_independent();
}

std::vector<const Event*> State::in_order() const {
    std::vector<const Event*> ordered;
    for (const auto& event : events) ordered.push_back(event.get());
    std::sort(ordered.begin(), ordered.end(), [](auto a, auto b) { return a->time < b->time; });
    return ordered;
}

double State::score() const {
    double score = scoring.doubling_costs[doublings] + parsimony_cost;
    for (const Event* event : in_order()) score += event->cost;
    for (const double cost : cut_costs) score += cost;
    return score;
}

double State::log_measure() const {
    double measure = 0;
    int placed = doublings;
    for (const int size : epoch_sizes)
        for (int i = 1; i <= size; ++i) measure += std::log(double(i) / ++placed);
    return measure;
}

const Event* State::creator(int junction) const {
    for (const User& user : users[junction])
        if (user.weight > 0) return user.event;
    return nullptr;
}

int State::count(Site site) const {
    return site.is_cut ? visits[site.index].size() : users[site.index].size();
}

Event* State::at(Site site, int position) const {
    return site.is_cut ? visits[site.index][position].event : users[site.index][position].event;
}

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
    if (edits.size() == edit_pool.size()) edit_pool.push_back({nullptr, {}, Layout(graph), {}, 0});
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

// The visits that a cut has after the edits. Cuts must be asked for in rising order.
void State::visits_after(int cut, bool committed, std::vector<Visit>& out) {
    out.resize(visits[cut].size());
    std::size_t kept = 0;
    for (const Visit& visit : visits[cut]) {
        out[kept] = visit;
        kept += !visit.event->edited;
    }
    out.resize(kept);
    for (Edit* edit : edits) {
        if (!edit->alive()) continue;
        const std::vector<Touch>& profile = edit->next.profile;
        while (edit->cursor < profile.size() && profile[edit->cursor].cut < cut) ++edit->cursor;
        if (edit->cursor == profile.size() || profile[edit->cursor].cut != cut) continue;
        const Touch& touch = profile[edit->cursor];
        const double time = edit->next.time;
        std::size_t place = out.size();
        for (out.emplace_back(); place && time < out[place - 1].time; --place)
            out[place] = out[place - 1];
        out[place] = {time,
                      committed ? edit->old : &edit->next,
                      edit->next.amount,
                      touch.left,
                      touch.reference,
                      touch.right,
                      touch.has_junction};
    }
}

void State::commit() {
    for (Edit* edit : edits) {
        edit->cursor = 0;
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
    for (std::size_t i = 0; i < dirty.size(); ++i) {
        visits_after(dirty[i], true, scratch);
        visits[dirty[i]].assign(scratch.begin(), scratch.end());
        cut_costs[dirty[i]] = dirty_costs[i];
    }
    for (Edit* edit : edits) {
        Event& event = *edit->old;
        if (edit->alive()) {
            static_cast<Step&>(event) = edit->next;
            event.profile = edit->next.profile;
            event.cost = edit->next.cost;
            enlist(event);
        } else {
            events.back()->place = event.place;
            std::swap(events[event.place], events.back());
            spare.push_back(std::move(events.back()));
            events.pop_back();
        }
    }
    parsimony_cost = next_parsimony_cost;
}

void State::unlist(Event& event) {
    --epoch_sizes[event.epoch()];
    for (const Term& term : event.flow.junctions) {
        auto& list = users[term.index];
        list.erase(std::find_if(list.begin(), list.end(),
                                [&](const User& user) { return user.event == &event; }));
    }
}

void State::enlist(Event& event) {
    ++epoch_sizes[event.epoch()];
    for (const Term& term : event.flow.junctions) {
        auto& list = users[term.index];
        const auto later = std::find_if(list.begin(), list.end(), [&](const User& user) {
            return user.event->time > event.time;
        });
        list.insert(later, {&event, term.weight});
    }
}

}  // namespace cnavg
