// Moves that change which junctions the tumour has: false calls, loose ends and recombinations.
//
// Each draws a small design without looking at the history. It makes the design if its slots are
// free, and takes it away if it is there, so the chance of the design is in no Hastings ratio.
#include "walker.hpp"

namespace cnavg::tumour {

// An end of any slot, present or not.
int Walker::draw_doubtful_end() {
    return doubtful.empty() ? ABSENT : doubtful[random.below(doubtful.size())];
}

// The same, of one strand and kind, near an end.
int Walker::draw_slot_near(int end, bool head, Kind kind) {
    const int cut = draw_near_cut(genome.cut_of(end));
    if (cut == ABSENT) return ABSENT;
    int chosen = ABSENT, seen = 0;
    for (int other : genome.cuts[cut].ends)
        if (genome.is_head(other) == head && genome.slots[other / 2].kind == kind &&
            !random.below(++seen))
            chosen = other;
    return chosen;
}

// One of the two inferred loose ends that could be the other side of an end's break.
int Walker::hidden_end(int end) {
    int skipped = random.coin();
    for (int other : genome.cuts[genome.cut_of(end)].ends)
        if (genome.slots[other / 2].kind == Kind::LOOSE &&
            genome.is_head(other) != genome.is_head(end) && !skipped--)
            return other;
    return ABSENT;
}

// An event of up to three slots comes or goes.
void Walker::toggle() {
    const int end = draw_doubtful_end();
    if (end == ABSENT) return;
    const int sides = genome.slots[end / 2].sides;

    std::array<int, 2> partners{};
    const int design = random.below(4);
    if (design == 0) {
        if (sides == 1) return;
        partners = {end ^ 1, end};
    } else if (design == 1) {
        partners[0] = draw_slot_near(end, !genome.is_head(end), genome.slots[end / 2].kind);
        if (partners[0] == ABSENT || partners[0] / 2 == end / 2) return;
        if (genome.slots[partners[0] / 2].sides != sides) return;
        partners[1] = partners[0] ^ 1;
    } else {
        for (int side = 0; side < sides; ++side) {
            const bool hides =
                genome.slots[end / 2].kind == Kind::CALLED && (design == 2 || random.coin());
            partners[side] = hides ? hidden_end(end ^ side) : random.coin() ? LEFT : RIGHT;
            if (hides && partners[side] == ABSENT) return;
        }
        if (sides == 2 && partners[0] >= 0 && partners[0] == partners[1]) return;
    }

    const bool there = state->junctions[end / 2].present();
    chain.assign(1, end / 2);
    double log_choices = log_of(STAGES);
    for (int side = 0; side < sides; ++side) {
        const int own = end ^ side, other = partners[side];
        if (other >= 0) {
            if (genome.is_head(other) == genome.is_head(own) ||
                genome.contig_of(other) != genome.contig_of(own))
                return;
            if (state->junctions[other / 2].present() != there) return;
            if (std::find(chain.begin(), chain.end(), other / 2) == chain.end())
                chain.push_back(other / 2);
        }
        if (there && (state->partner(own) != other || state->junctions[own / 2].wraps[own % 2]))
            return;
        if (genome.contig_at(own).two_homologues() && !(design == 0 && side)) log_choices += LOG_2;
    }

    if (there) {
        const Junction old = state->junctions[end / 2];
        if (event_of(end).size() != chain.size()) return;
        for (int slot : chain)
            if (state->junctions[slot].copies != old.copies) return;
        Counts change{};
        add(change, -1, old.copies);
        add_flow(chain, change, false);
        for (int slot : chain) state->edit(slot).event = ABSENT;
        return decide(TOGGLE, [&] {
            return log_carriers(end, old.stage, host_copies(end), old.copies) - log_choices;
        });
    }

    for (int slot : chain) state->edit(slot) = {};
    for (int side = 0; side < sides; ++side) {
        const int own = end ^ side, other = partners[side];
        const int homologue = genome.contig_at(own).two_homologues() && random.coin();
        link(own, other, false);
        for (int each : {own, other})
            if (each >= 0) state->edit(each / 2).homologue[each % 2] = homologue;
    }
    const int stage = random.below(STAGES);
    const Counts host = host_copies(end), carriers = draw_carriers(end, stage, host);
    const double log_forward = log_carriers(end, stage, host, carriers);
    if (!carriers.back() || log_forward == -IMPOSSIBLE) return state->undo();
    for (int slot : chain) {
        state->edit(slot).event = state->unused_label();
        state->edit(slot).stage = stage;
    }
    add_flow(chain, carriers, false);
    decide(TOGGLE, [&] { return log_choices - log_forward; });
}

// A call takes over the step of a loose end nearby, and another loose end hides the step at its
// other end. Or a loose end just moves to the next cut.
void Walker::replace() {
    const int end = draw_doubtful_end();
    const int loose =
        end == ABSENT ? ABSENT : draw_slot_near(end, genome.is_head(end), Kind::LOOSE);
    if (loose == ABSENT || genome.slots[end / 2].kind == Kind::RECOMBINATION) return;
    const Slot& slot = genome.slots[end / 2];
    const bool there = state->junctions[end / 2].present();
    if (there == state->junctions[loose / 2].present()) return;

    const int from = there ? end : loose, to = there ? loose : end;
    const Junction old = state->junctions[from / 2];
    const int hidden = slot.sides == 2 ? hidden_end(end ^ 1) : ABSENT;
    if (slot.sides == 2) {
        if (hidden == ABSENT || hidden == loose || state->junctions[hidden / 2].present() != there)
            return;
        if (there &&
            (state->partner(hidden) != (end ^ 1) || state->junctions[hidden / 2].wraps[0] ||
             state->junctions[hidden / 2].copies != old.copies))
            return;
    }
    const auto make = [&](int each, int homologue) {
        Junction& junction = state->edit(each / 2);
        junction.event = old.event;
        junction.stage = old.stage;
        junction.copies = old.copies;
        junction.homologue[each % 2] = homologue;
    };
    state->edit(from / 2).event = ABSENT;
    make(to, old.homologue[from % 2]);
    link(to, old.partner[from % 2], old.wraps[from % 2]);
    double log_ratio = 0;
    if (slot.sides == 2) {
        const bool two = genome.contig_at(hidden).two_homologues();
        log_ratio = (there ? -LOG_2 : LOG_2) * two;
        if (there) {
            state->edit(hidden / 2).event = ABSENT;
        } else {
            const int homologue = two && random.coin();
            make(end ^ 1, homologue);
            make(hidden, homologue);
            link(end ^ 1, hidden, false);
        }
    }
    decide(REPLACE, [&] { return log_ratio; });
}

}  // namespace cnavg::tumour
