// Whether a proposal is legal, and what it would do to the score. Nothing here changes the history.
#include <cmath>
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
        edit->layout.place(edit->next.flow);
        support.build(edit->next.flow, edit->layout);
        if (!support.connected() || !support.near_primary()) return false;
        if (undoes_a_step(edit->next)) return false;
    }
    for (Edit* edit : edits)
        if (edit->alive()) edit->layout.profile(edit->next.profile);
    return true;
}

double State::score_change() {
    sequence.clear();
    for (const auto& event : events)
        if (!event->edited) sequence.push_back(event.get());
    for (const Edit* edit : edits)
        if (edit->alive()) sequence.push_back(&edit->next);
    std::sort(sequence.begin(), sequence.end(), [](auto a, auto b) { return a->time < b->time; });
    next_cost = parsimony.cost(sequence, doublings);
    return next_cost - cost;
}

bool State::edits_independent() { return independent_in_each_epoch(sequence, graph); }

}  // namespace cnavg
