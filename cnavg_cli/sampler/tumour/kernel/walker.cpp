#include "walker.hpp"

#include <numeric>

namespace cnavg::tumour {

namespace {

constexpr double SAME_CUT = 0.25;
// Attempts of one kind in a row, which the processor predicts better.
constexpr std::int64_t BURST = 8;

// How often a slot's presence is questioned: most where balancing had no use for a call.
int doubt(const Slot& slot) {
    if (slot.kind == Kind::CALLED) return slot.start_copies ? 3 : 24;
    return slot.start_copies ? 4 : 1;
}

}  // namespace

Walker::Walker(const Genome& genome, const Prior& prior, int doublings)
    : genome(genome), prior(prior), doublings(doublings) {
    std::vector<int> all(genome.contigs.size());
    std::iota(all.begin(), all.end(), 0);
    set_focus(all);
}

// A contig gets attempts in proportion to its cuts.
void Walker::set_focus(const std::vector<int>& contigs) {
    focus.clear();
    doubtful.clear();
    for (int index : contigs) {
        for (int cut = genome.contigs[index].first; cut <= genome.contigs[index].last; ++cut) {
            focus.push_back(cut);
            for (int end : genome.cuts[cut].ends)
                doubtful.insert(doubtful.end(), doubt(genome.slots[end / 2]), end);
        }
    }
}

void Walker::sweep(std::int64_t attempts) {
    state->work += attempts;
    for (; attempts > 0; attempts -= BURST) {
        const Move move = Move(draw_index(random, move_weights));
        for (int left = std::min(attempts, BURST); left; --left) attempt(move);
    }
    if (!fixed_rates) state->draw_rates(random);
}

void Walker::attempt(Move move) {
    switch (move) {
        case RELINK:
        case REGROUP:
            return rewire(move);
        case TERMINUS:
            return change_terminus();
        case RETIME:
            return retime();
        case RECARRY:
            return recarry();
        case SHIFT:
            return shift();
        case DISOMY:
            return shift_disomy();
        case FLIP:
            return flip();
        case CROSS:
            return cross();
        case TOGGLE:
            return toggle();
        default:
            return replace();
    }
}

// An end that is present, or ABSENT. Only moves that change no junction's presence may use it.
int Walker::draw_end() {
    const std::vector<int>& ends = state->ends_at[focus[random.below(focus.size())]];
    return ends.empty() ? ABSENT : ends[random.below(ends.size())];
}

// The number of cuts between them is log-uniform. ABSENT if that leaves a linear contig.
int Walker::draw_near_cut(int cut) {
    if (random.chance(SAME_CUT)) return cut;
    const Contig& contig = genome.contigs[genome.cuts[cut].contig];
    const int cuts = contig.last - contig.first + 1;
    const int distance = std::exp(random.uniform() * log_of(cuts));
    const int near = cut + random.sign() * distance - contig.first;
    if (contig.circular) return contig.first + (near + cuts) % cuts;
    return near >= 0 && near < cuts ? contig.first + near : ABSENT;
}

int Walker::draw_near_end(int end) {
    const int cut = draw_near_cut(genome.cut_of(end));
    if (cut == ABSENT || state->ends_at[cut].empty()) return ABSENT;
    const int near = state->ends_at[cut][random.below(state->ends_at[cut].size())];
    return near == end ? ABSENT : near;
}

// The move must leave this number of junctions as it is, or its reverse would be tried at another
// rate.
bool Walker::is_worth_it(double junctions) {
    return junctions <= cheap_junctions || random.chance(cheap_junctions / junctions);
}

const std::vector<int>& Walker::event_of(int end) const {
    return state->events[state->junctions[end / 2].event];
}

// Adds so many copies of some chains' flow. A threaded terminus takes either side's reference.
void Walker::add_flow(const std::vector<int>& slots, const Counts& copies, bool with_threaded) {
    for (int slot : slots) {
        Junction& junction = state->edit(slot);
        add(junction.copies, 1, copies);
        for (int end = 2 * slot; end < 2 * slot + genome.slots[slot].sides; ++end) {
            const int offset = state->partner(end) != THREADED
                                   ? state->offset_of_link(end, junction)
                               : with_threaded && random.coin() ? -genome.step(end)
                                                                : 0;
            if (offset)
                add(state->edit_offset(genome.contig_of(end), state->homologue(end)), offset,
                    copies);
        }
    }
}

// `b` may be a kind of terminus.
void Walker::link(int a, int b, bool wraps) {
    for (const auto& [end, other] : {std::pair{a, b}, {b, a}}) {
        if (end < 0) continue;
        Junction& junction = state->edit(end / 2);
        junction.partner[end % 2] = other;
        junction.wraps[end % 2] = wraps && other >= 0;
    }
}

}  // namespace cnavg::tumour
