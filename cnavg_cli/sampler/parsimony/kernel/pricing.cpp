// Whether a proposal is legal, and what it would do to the score. Nothing here changes the history.
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>

#include "independence.hpp"
#include "state.hpp"

namespace cnavg {

bool State::edits_in_range() const {
    for (const Edit* edit : edits) {
        if (!edit->alive()) continue;
        const Flow& flow = edit->next.flow;
        int divisor = 0;
        for (const Sparse* terms : {&flow.junctions, &flow.offsets})
            for (const Term& term : *terms) {
                if (std::abs(term.weight) > MAX_WEIGHT) return false;
                if (divisor != 1) divisor = std::gcd(divisor, term.weight);
            }
        // A multiple of an event is that event with more copies.
        if (divisor != 1) return false;
    }
    return true;
}

double State::log_measure_change() const {
    if (!doublings) return 0;
    std::vector<int>& sizes = edited_epoch_sizes = epoch_sizes;
    int placed = events.size() + doublings;
    double ratio = 1;
    for (const Edit* edit : edits) {
        if (edit->old) ratio *= double(placed--) / sizes[edit->old->epoch()]--;
        if (edit->alive()) ratio *= double(++sizes[edit->next.epoch()]) / ++placed;
    }
    return std::log(ratio);
}

// Of an edited event that adds the junction: whether it would be the first to.
bool State::creates(const Event& event, int junction) const {
    const Addition& addition = first_additions[junction];
    return event.time <= (addition.stamp == stamp ? addition.time : creator(junction)->time);
}

// An event that the move leaves alone needs a new price if it starts or ceases to be a creator.
void State::edit_displaced_creators() {
    // The earliest time at which the moved events add each of their junctions.
    ++stamp;
    touched.clear();
    const auto touch = [&](int junction) -> double& {
        Addition& addition = first_additions[junction];
        if (addition.stamp != stamp) {
            addition = {stamp, std::numeric_limits<double>::infinity()};
            touched.push_back(junction);
        }
        return addition.time;
    };
    for (const Edit* edit : edits) {
        if (edit->old)
            for (const Term& term : edit->old->flow.junctions) touch(term.index);
        if (!edit->alive()) continue;
        for (const Term& term : edit->next.flow.junctions) {
            double& time = touch(term.index);
            if (term.weight > 0) time = std::min(time, edit->next.time);
        }
    }
    displaced.clear();
    for (const int junction : touched) {
        bool was_creator = true;
        for (const User& user : users[junction]) {
            if (user.weight < 0) continue;
            if (user.event->edited) {
                was_creator = false;
                continue;
            }
            double& time = first_additions[junction].time;
            if (was_creator == (time < user.event->time)) displaced.push_back(user.event);
            time = std::min(time, user.event->time);
            break;
        }
    }
    for (Event* event : displaced)
        if (!event->edited) edit(event).flow = event->flow;
}

double State::price_events() {
    if (!scoring.parsimony) edit_displaced_creators();
    double change = 0;
    for (Edit* edit : edits) {
        if (edit->old) change -= edit->old->cost;
        if (!edit->alive()) continue;
        Event& event = edit->next;
        edit->layout.place(event.flow);
        if (scoring.parsimony) continue;
        edit->created.clear();
        for (const Term& term : event.flow.junctions)
            edit->created.push_back(term.weight > 0 && creates(event, term.index));
        edit->layout.cut_slabs(event.flow);
        event.cost = tumour.event_cost(event, doublings, edit->created, edit->layout);
        change += event.cost;
    }
    return change;
}

// An event and its exact reverse leave no trace, so no history has both.
bool State::undoes_a_step(const Event& event) const {
    const Flow& flow = event.flow;
    const Site site = flow.junctions.empty()
                          ? Site{true, graph.contigs[flow.offsets[0].index].first_cut}
                          : Site{false, flow.junctions[0].index};
    for (int position = 0; position < count(site); ++position)
        if (const Event* other = at(site, position); !other->edited && flow.undoes(other->flow))
            return true;
    for (const Edit* edit : edits)
        if (edit->alive() && flow.undoes(edit->next.flow)) return true;
    return false;
}

bool State::edits_legal() {
    for (Edit* edit : edits) {
        if (!edit->alive()) continue;
        const bool carries =
            !scoring.parsimony && std::count(edit->created.begin(), edit->created.end(), false) > 0;
        support.build(edit->next.flow, edit->layout);
        if (!support.connected() || !(carries || support.near_primary())) return false;
        if (undoes_a_step(edit->next)) return false;
    }
    for (Edit* edit : edits)
        if (edit->alive()) edit->layout.profile(edit->next.profile);
    return true;
}

void State::find_dirty_cuts() {
    static const std::vector<Touch> nothing;
    dirty.clear();
    for (Edit* edit : edits) {
        edit->cursor = 0;
        const auto& before = edit->old ? edit->old->profile : nothing;
        const auto& after = edit->alive() ? edit->next.profile : nothing;
        const bool stays = edit->old && edit->old->time == edit->next.time &&
                           edit->old->amount == edit->next.amount;
        changed.clear();
        auto old = before.begin();
        for (const Touch& touch : after) {
            for (; old != before.end() && old->cut < touch.cut; ++old) changed.push_back(old->cut);
            bool same = false;
            if (old != before.end() && old->cut == touch.cut) {
                same = stays && !old->has_junction && !touch.has_junction &&
                       old->reference == touch.reference;
                ++old;
            }
            if (!same) changed.push_back(touch.cut);
        }
        for (; old != before.end(); ++old) changed.push_back(old->cut);
        merged.clear();
        std::set_union(dirty.begin(), dirty.end(), changed.begin(), changed.end(),
                       std::back_inserter(merged));
        dirty.swap(merged);
    }
}

void State::list_events_after() {
    sequence.clear();
    for (const auto& event : events)
        if (!event->edited) sequence.push_back(event.get());
    for (const Edit* edit : edits)
        if (edit->alive()) sequence.push_back(&edit->next);
    std::sort(sequence.begin(), sequence.end(), [](auto a, auto b) { return a->time < b->time; });
}

bool State::price_order(double inverse_temperature, Screen& screen, double& cost) {
    find_dirty_cuts();
    dirty_costs.assign(dirty.size(), 0);
    if (scoring.parsimony) {
        list_events_after();
        next_parsimony_cost = parsimony.cost(sequence, doublings);
        cost += inverse_temperature * (next_parsimony_cost - parsimony_cost);
        return true;
    }
    for (std::size_t i = 0; i < dirty.size(); ++i) {
        visits_after(dirty[i], false, scratch);
        dirty_costs[i] = tumour.cut_cost(dirty[i], doublings, scratch);
        cost += inverse_temperature * (dirty_costs[i] - cut_costs[dirty[i]]);
        if (!screen.passes(cost)) return false;
    }
    return true;
}

bool State::edits_independent() {
    return !scoring.parsimony || independent_in_each_epoch(sequence, graph);
}

}  // namespace cnavg
