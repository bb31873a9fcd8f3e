// Moves that take junction ends to the other homologue. Total copy number stays as it is.
#include "walker.hpp"

namespace cnavg::tumour {

namespace {

constexpr double OTHER_SIDE = 0.25;

}  // namespace

// The end's step in copy number goes with it, so one side of it changes on both homologues.
void Walker::flip_end(int end, bool keep_right) {
    Junction& junction = state->edit(end / 2);
    const int old = junction.homologue[end % 2];
    junction.homologue[end % 2] = 1 - old;
    if (!keep_right) return;
    add(state->edit_offset(genome.contig_of(end), old), genome.step(end), junction.copies);
    add(state->edit_offset(genome.contig_of(end), 1 - old), -genome.step(end), junction.copies);
}

// Unless `other_side`, it is the link's own stretch that changes.
void Walker::flip_link(int end, bool other_side) {
    const int other = state->partner(end);
    const bool wraps = state->junctions[end / 2].wraps[end % 2];
    const auto keeps_right = [&](int each) {
        return other == THREADED ? random.coin()
                                 : other_side != (other == LEFT || (wraps && genome.is_head(each)));
    };
    flip_end(end, keeps_right(end));
    if (other >= 0) flip_end(other, keeps_right(other));
}

// One link changes homologue, or all those of its event on the contig.
void Walker::flip() {
    const int end = draw_end();
    if (end == ABSENT || !genome.contig_at(end).two_homologues()) return;
    if (!is_worth_it(event_of(end).size())) return;
    const bool other_side = random.chance(OTHER_SIDE);
    if (random.coin()) {
        flip_link(end, other_side);
    } else {
        for (int slot : event_of(end))
            for (int each = 2 * slot; each < 2 * slot + genome.slots[slot].sides; ++each)
                if (genome.contig_of(each) == genome.contig_of(end) && state->partner(each) < each)
                    flip_link(each, other_side);
    }
    decide(FLIP, [] { return 0.0; });
}

// All the ends in a window change homologue. No link may cross its edge.
void Walker::cross() {
    const int cut = focus[random.below(focus.size())];
    const Contig& contig = genome.contigs[genome.cuts[cut].contig];
    if (!contig.two_homologues()) return;
    const int other = random.coin()   ? draw_near_cut(cut)
                      : random.coin() ? contig.first
                                      : contig.last;
    if (other == ABSENT) return;
    const int first = std::min(cut, other), last = std::max(cut, other);
    if (!is_worth_it(last - first)) return;
    chain.clear();
    for (int each = first; each <= last; ++each) {
        for (int end : state->ends_at[each]) {
            const int linked = state->partner(end);
            if (linked >= 0 && (genome.cut_of(linked) < first || genome.cut_of(linked) > last))
                return;
            chain.push_back(end);
        }
    }
    if (chain.empty()) return;
    const bool keep_right = random.coin();
    for (int end : chain) flip_end(end, keep_right);
    decide(CROSS, [] { return 0.0; });
}

}  // namespace cnavg::tumour
