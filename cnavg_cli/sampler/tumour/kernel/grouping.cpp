// Moves that change which junctions arose together: the paper's merge and split, on chains.
#include "walker.hpp"

namespace cnavg::tumour {

namespace {

constexpr double STAY_TOGETHER = 0.25, SAME_STAGE = 0.3, CHANGE_HOMOLOGUE = 0.2, COMPLEMENT = 0.3;
constexpr std::int64_t SHORT_LINK = 1000;

double log_stage_chance(int from, int to) {
    return std::log((from == to ? SAME_STAGE : 0) + (1 - SAME_STAGE) / STAGES);
}

}  // namespace

// Moves `chain` into an event. The copies from the later of the two stages on stay as they are.
void Walker::relocate(int label, int stage) {
    const int old = state->junctions[chain[0]].stage, later = std::max(old, stage);
    if (stage != old) {
        Counts change = state->clock.lineage(stage, later);
        add(change, -1, state->clock.lineage(old, later));
        add_flow(chain, change, true);
    }
    for (int slot : chain) {
        Junction& junction = state->edit(slot);
        junction.event = label;
        junction.stage = stage;
    }
}

// Ends of one strand swap partners. Opposite ones are linked if both are free, or else unlinked.
void Walker::relink(int x, int y, double& log_ratio) {
    const bool circular = genome.contig_at(x).circular;
    const int of_x = state->partner(x), of_y = state->partner(y);
    const auto wraps = [&] { return circular && random.coin(); };
    if (genome.is_head(x) == genome.is_head(y)) {
        link(x, of_y, wraps());
        link(y, of_x, wraps());
        return;
    }
    const double log_ways = circular ? -LOG_2 : 2 * log_of(3);
    if (of_x == y) {
        for (int end : {x, y}) link(end, circular ? THREADED : -1 - random.below(3), false);
        log_ratio += log_ways;
    } else {
        link(x, y, wraps());
        log_ratio -= log_ways;
    }
}

// y's chain joins x's event and y's link takes x's homologue. After the relinking, each of those is
// undone at random, where it can be.
void Walker::rewire(Move move) {
    const int x = draw_end(), y = x == ABSENT ? ABSENT : draw_near_end(x);
    if (y == ABSENT) return;
    const int of_x = state->partner(x), of_y = state->partner(y);
    const bool can_relink = genome.is_head(x) == genome.is_head(y)
                                ? of_x != of_y
                                : of_x == y || std::max(of_x, of_y) < 0;
    if (move == RELINK && !can_relink) return;
    const Junction host = state->junctions[x / 2], guest = state->junctions[y / 2];
    const bool together = host.event == guest.event;
    if (!is_worth_it(event_of(x).size() + (together ? 0 : event_of(y).size()))) return;
    const auto is_apart = [&] {
        state->chain(y / 2, chain);
        return !std::binary_search(chain.begin(), chain.end(), x / 2);
    };
    const bool was_apart = is_apart();
    if (together ? move == REGROUP && !was_apart : chain.size() != event_of(y).size()) return;

    // Regrouping has no choice but to change whether they are together.
    const double log_stay = move == RELINK ? std::log(STAY_TOGETHER) : 0;
    const double log_leave = move == RELINK ? std::log(1 - STAY_TOGETHER) : 0;
    double log_ratio = 0;
    if (!together) {
        log_ratio += log_leave + log_stage_chance(host.stage, guest.stage);
        relocate(host.event, host.stage);
    } else if (was_apart) {
        log_ratio += log_stay;
    }

    const auto can_flip = [&] {
        return genome.contig_at(y).two_homologues() && state->partner(y) != x;
    };
    const auto log_flip = [](bool flips) {
        return std::log(flips ? CHANGE_HOMOLOGUE : 1 - CHANGE_HOMOLOGUE);
    };
    if (can_flip()) {
        const bool flips = state->homologue(y) != state->homologue(x);
        log_ratio += log_flip(flips);
        if (flips) flip_link(y, false);
    }
    if (move == RELINK) relink(x, y, log_ratio);
    if (can_flip()) {
        const bool flips = random.chance(CHANGE_HOMOLOGUE);
        log_ratio -= log_flip(flips);
        if (flips) flip_link(y, false);
    }

    if (is_apart()) {
        if (move == RELINK ? random.chance(STAY_TOGETHER) : !together) {
            if (!forms_episodes) return state->undo();
            log_ratio -= log_stay;
        } else {
            const int stage = random.chance(SAME_STAGE) ? host.stage : random.below(STAGES);
            log_ratio -= log_leave + log_stage_chance(host.stage, stage);
            relocate(state->unused_label(), stage);
        }
    }
    decide(move, [&] { return log_ratio; });
}

// A whole chromosome passes between the stage of an end's event and any other, or the tumour.
void Walker::pass_chromosome(int end, int sign, int other) {
    const int stage = state->junctions[end / 2].stage;
    Counts& offset = state->edit_offset(genome.contig_of(end), state->homologue(end));
    add(offset, sign, state->clock.lineage(stage, other));
    add(offset, -sign, state->clock.lineage(other, stage));
}

// An event's ends on one homologue alternate in strand, and it gains every other stretch between
// them. It may as well lose the others, if it also gains a whole chromosome. Links shorter than
// `shortest` take no part.
void Walker::complement(int end, std::int64_t shortest) {
    goals.clear();
    for (int slot : event_of(end)) {
        for (int each = 2 * slot; each < 2 * slot + genome.slots[slot].sides; ++each) {
            const int other = state->partner(each);
            if (genome.contig_of(each) == genome.contig_of(end) &&
                state->homologue(each) == state->homologue(end) &&
                (other < 0 || std::abs(genome.position(each) - genome.position(other)) >= shortest))
                goals.push_back(each);
        }
    }
    const int count = goals.size();
    if (count < 2) return;
    std::sort(goals.begin(), goals.end(), [&](int a, int b) {
        return std::pair{genome.step_at(a) + genome.cut_of(a), a} <
               std::pair{genome.step_at(b) + genome.cut_of(b), b};
    });
    const int parity = state->partner(goals[0]) < 0;
    const auto partner = [&](int index, int shifted) {
        const int other = ((index + shifted) ^ 1) - shifted;
        return other < 0 ? LEFT : other == count ? RIGHT : goals[other];
    };
    for (int index = 0; index < count; ++index) {
        const int each = goals[index], now = state->partner(each), meant = partner(index, parity);
        if (now != meant && !(now == THREADED && meant < 0)) return;
        if (index && (genome.is_head(each) == genome.is_head(goals[index - 1]) ||
                      genome.position(each) - genome.position(goals[index - 1]) < shortest))
            return;
    }
    double log_ratio = 0;
    for (int index = 0; index < count; ++index) {
        const int next = partner(index, !parity);
        log_ratio += LOG_2 * ((next < 0) - (partner(index, parity) < 0));
        link(goals[index], next < 0 && random.coin() ? THREADED : next, false);
    }
    pass_chromosome(end, genome.step(goals[0]) * (parity ? 1 : -1), random.below(STAGES + 1));
    decide(TERMINUS, [&] { return log_ratio; });
}

// Gaining one arm differs from losing the other by a whole chromosome, which some stage makes up.
// A threaded terminus may stand for either.
void Walker::change_terminus() {
    const int end = draw_end();
    if (end == ABSENT || genome.contig_at(end).circular) return;
    if (random.chance(COMPLEMENT)) {
        if (is_worth_it(event_of(end).size())) complement(end, random.coin() * SHORT_LINK);
        return;
    }
    if (state->partner(end) >= 0) return;
    const bool both = genome.slots[end / 2].kind == Kind::RECOMBINATION;
    if (!is_worth_it(event_of(end).size())) return;
    const int old = state->partner(end), next = -1 - (-old + random.below(2)) % 3;
    const int other = random.below(STAGES + 1), stands_for = random.coin() ? LEFT : RIGHT;
    const auto side = [&](int terminus) { return terminus == THREADED ? stands_for : terminus; };
    for (int each : {end, end ^ 1}) {
        if (each != end && !both) break;
        link(each, next, false);
        if (side(old) != side(next))
            pass_chromosome(each, side(next) == LEFT ? -genome.step(each) : genome.step(each),
                            other);
    }
    decide(TERMINUS, [] { return 0.0; });
}

}  // namespace cnavg::tumour
