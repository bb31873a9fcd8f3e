// Moves that change when events happened, and when molecules were gained and lost.
#include "walker.hpp"

namespace cnavg::tumour {

namespace {

constexpr double KEEP_COPIES = 0.6, ALONG_REFERENCE = 0.25, SINGLE_COPY = 0.7;
constexpr double CHANGE_TUMOUR = 0.2, CANCELS_NOTHING = 0.1;
constexpr int MOST_COPIES_AT_ONCE = 30, LONGEST_ROUTE = 24;
// How much a molecule prefers an adjacency on which the move would cancel a gain or loss.
constexpr double CANCELLING = 8;

}  // namespace

// The vertex at the far end of the segment that a junction end keeps.
Walker::Place Walker::beyond(int end) const {
    const bool head = genome.is_head(end);
    return {genome.cut_of(end) + (head ? -1 : 1), state->homologue(end), !head};
}

// Fills `fork_weights`, for the reference and then each end at the cut, and returns their sum.
template <typename Weight>
double Walker::weigh_fork(Place place, int sign, Weight weight) {
    const State& at = *state;
    const auto of = [&](const auto&... edge) {
        return weight(
            sign, [&](int stage) { return at.made(edge..., stage); },
            [&](int stage) { return at.residual(edge..., stage); });
    };
    fork_weights.assign(1, of(place.cut, place.homologue));
    double sum = fork_weights[0];
    for (int end : at.ends_at[place.cut]) {
        const bool here = genome.is_head(end) == place.head && at.homologue(end) == place.homologue;
        fork_weights.push_back(here ? of(at.junctions[end / 2]) : 0);
        sum += fork_weights.back();
    }
    return sum;
}

// Walks on from a vertex and adds the walk to `route`, until the molecule ends, or it takes the end
// `closing`, or it meets one of `goals`, which is then struck off.
template <typename Weight>
Walker::Arrival Walker::follow(Place place, int sign, bool to_goals, int closing, Weight weight) {
    const auto meets_goal = [&](Place at) {
        const auto goal = std::find_if(goals.begin(), goals.end(), [&](int end) {
            return genome.cut_of(end) == at.cut && genome.is_head(end) == at.head &&
                   state->homologue(end) == at.homologue;
        });
        return to_goals && goal != goals.end() && (goals.erase(goal), true);
    };
    while (route.slots.size() + route.offsets.size() < LONGEST_ROUTE) {
        // A gain reaches a junction end along its segment, and a loss through an adjacency.
        if (sign > 0 && meets_goal(place)) return Arrival::GOAL;
        if (!(weigh_fork(place, sign, weight) > 0)) break;
        const int option = draw_index(random, fork_weights);
        const int taken = option ? state->ends_at[place.cut][option - 1] : REFERENCE;
        if (fork_weights.size() > 1 || to_goals) route.forks.push_back({place, taken, sign});
        if (taken == REFERENCE) {
            const int index = genome.cuts[place.cut].contig;
            const Contig& contig = genome.contigs[index];
            if (place.cut == contig.first || place.cut == contig.last) {
                if (contig.circular || !place.head)
                    route.offsets.push_back({index, place.homologue, sign});
                if (!contig.circular) return Arrival::MOLECULE_END;
                place.cut = contig.first + contig.last - place.cut;
            }
            place.head = !place.head;
        } else {
            if (taken == closing) return Arrival::GOAL;
            route.slots.emplace_back(taken / 2, sign);
            if (genome.slots[taken / 2].sides == 1) return Arrival::MOLECULE_END;
            place = {genome.cut_of(taken ^ 1), state->homologue(taken ^ 1),
                     genome.is_head(taken ^ 1)};
        }
        if (sign < 0 && meets_goal(place)) return Arrival::GOAL;
        place = {place.cut + (place.head ? -1 : 1), place.homologue, !place.head};
    }
    return Arrival::LOST;
}

template <typename Weight>
double Walker::log_route(Weight weight) {
    Product product;
    for (const Fork& fork : route.forks) {
        const double sum = weigh_fork(fork.place, fork.sign, weight);
        const std::vector<int>& ends = state->ends_at[fork.place.cut];
        const int option = fork.taken == REFERENCE
                               ? 0
                               : 1 + std::find(ends.begin(), ends.end(), fork.taken) - ends.begin();
        if (!(fork_weights[option] > 0)) return -IMPOSSIBLE;
        product *= fork_weights[option] / sum;
    }
    return product.log();
}

void Walker::add_route(const Counts& copies) {
    for (const auto& [slot, weight] : route.slots) add(state->edit(slot).copies, weight, copies);
    for (const auto& [contig, homologue, weight] : route.offsets)
        add(state->edit_offset(contig, homologue), weight, copies);
}

// An event goes to another stage, with the gains and losses that its threaded termini follow. If
// that changes its copies, a later stage makes up the difference, or else the tumour changes.
void Walker::retime() {
    const int end = draw_end();
    if (end == ABSENT || !is_worth_it(event_of(end).size())) return;
    const int old = state->junctions[end / 2].stage,
              stage = (old + 1 + random.below(STAGES - 1)) % STAGES;
    int stop = std::max(old, stage);
    if (!random.chance(KEEP_COPIES)) stop += 1 + random.below(STAGES - stop);
    Counts change = state->clock.lineage(stage, stop);
    add(change, -1, state->clock.lineage(old, stop));

    const auto in_stage = [](int when) {
        return [when](int sign, auto, auto residual) { return double(sign * residual(when) > 0); };
    };
    route.clear();
    goals.clear();
    const bool along_reference = random.chance(ALONG_REFERENCE);
    for (int slot : event_of(end))
        for (int each = 2 * slot; each < 2 * slot + genome.slots[slot].sides; ++each)
            if (!along_reference && state->partner(each) == THREADED) goals.push_back(each);
    while (!goals.empty()) {
        const int from = goals.back(), sign = random.sign();
        goals.pop_back();
        const Place own{genome.cut_of(from), state->homologue(from), genome.is_head(from)};
        if (follow(sign > 0 ? beyond(from) : own, sign, true, ABSENT, in_stage(old)) ==
            Arrival::LOST)
            return;
    }
    const double log_forward = log_route(in_stage(old));
    add_route(change);
    add_flow(event_of(end), change, along_reference);
    for (int slot : event_of(end)) state->edit(slot).stage = stage;
    decide(RETIME, [&] { return log_route(in_stage(stage)) - log_forward; });
}

// The copies of the place where an end lies, whether or not they have its junction.
Counts Walker::host_copies(int end) const {
    const Junction& junction = state->junctions[end / 2];
    Counts host = state->references[genome.cut_of(end)][junction.homologue[end % 2]].copies;
    if (junction.present() &&
        (state->partner(end) == THREADED || state->link(end, junction).sign < 0))
        add(host, 1, junction.copies);
    return host;
}

// How many copies have a junction, if its host's gains and losses fall at random.
Counts Walker::draw_carriers(int end, int first, const Counts& host) {
    const int normal = state->normal(genome.cut_of(end), state->homologue(end));
    Counts carriers{};
    for (int stage = first; stage < STAGES; ++stage) {
        int held = stage == first ? 1 : state->clock.before(carriers, stage);
        for (int copies = state->clock.before(host, stage, normal);
             held && copies != host[stage];) {
            const int step = host[stage] > copies ? 1 : -1;
            held += step * (random.uniform() * copies < held);
            copies += step;
        }
        carriers[stage] = held;
    }
    return carriers;
}

double Walker::log_carriers(int end, int first, const Counts& host, const Counts& carriers) const {
    const int normal = state->normal(genome.cut_of(end), state->homologue(end));
    double sum = 0;
    for (int stage = first; stage < STAGES; ++stage) {
        const int held = stage == first ? 1 : state->clock.before(carriers, stage);
        const int copies = state->clock.before(host, stage, normal), others = copies - held;
        const int change = host[stage] - copies, own = carriers[stage] - held;
        if (others < 0 || std::int64_t(own) * change < 0 || std::abs(own) > std::abs(change) ||
            own - change > others)
            return -IMPOSSIBLE;
        if (change > 0)
            sum += log_multichoose(held, own) + log_multichoose(others, change - own) -
                   log_multichoose(copies, change);
        else if (change < 0)
            sum += log_choose(held, -own) + log_choose(others, own - change) -
                   log_choose(copies, -change);
    }
    return sum;
}

// An event takes a new stage, and the later gains and losses of its host carry it anew.
void Walker::recarry() {
    const int end = draw_end();
    if (end == ABSENT || !is_worth_it(event_of(end).size())) return;
    const Junction old = state->junctions[end / 2];
    const int stage = random.below(STAGES);
    const Counts host = host_copies(end), carriers = draw_carriers(end, stage, host);
    if (carriers == old.copies || !carriers.back()) return;
    const double log_forward = log_carriers(end, stage, host, carriers);
    if (log_forward == -IMPOSSIBLE) return;
    Counts change = carriers;
    add(change, -1, old.copies);
    add_flow(event_of(end), change, true);
    for (int slot : event_of(end)) state->edit(slot).stage = stage;
    decide(RECARRY, [&] {
        return log_carriers(end, old.stage, host_copies(end), old.copies) - log_forward;
    });
}

// The copies that a shift must move to cancel all that a junction gains or loses in each of its two
// stages, or 1.
std::array<int, 2> Walker::whole_amounts(int slot, int sign, int first, int stop) const {
    const Junction& junction = state->junctions[slot];
    const int later =
        stop < STAGES ? state->residual(junction, stop) / state->clock.lineage(first)[stop] : 0;
    return {std::max(-sign * state->residual(junction, first), 1), std::max(sign * later, 1)};
}

// A shift moves one copy, or else alike one of those amounts or a log-uniform number.
double Walker::amount_chance(int slot, int copies, int sign, int first, int stop) const {
    const auto [a, b] = whole_amounts(slot, sign, first, stop);
    const double any = copies < MOST_COPIES_AT_ONCE
                           ? (log_of(copies + 1) - log_of(copies)) / log_of(MOST_COPIES_AT_ONCE)
                           : 0;
    return SINGLE_COPY * (copies == 1) +
           (1 - SINGLE_COPY) / 3 * (any + (copies == a) + (copies == b));
}

// A molecule is gained in one stage and lost in a later one, or the other way round. That moves a
// gain or loss in time. With no later stage, it changes the tumour.
void Walker::shift() {
    const int first = random.below(STAGES), stop = first + 1 + random.below(STAGES - first);
    const int direction = random.sign();
    if (stop == STAGES && !random.chance(CHANGE_TUMOUR)) return;
    // Most shifts that cancel nothing where they start are refused, so few are tried.
    int start_end = ABSENT, start_cut = 0, start_homologue = 0;
    const auto effort = [&](int sign) {
        const auto residual = [&](int stage) {
            return start_end == ABSENT ? state->residual(start_cut, start_homologue, stage)
                                       : state->residual(state->junctions[start_end / 2], stage);
        };
        return sign * residual(first) < 0 || (stop < STAGES && sign * residual(stop) > 0)
                   ? 1
                   : CANCELS_NOTHING;
    };
    const auto cancelling = [&](int sign) {
        return [&, sign](int, auto made, auto residual) {
            if (made(first) <= 0) return 0.0;
            return 1 + CANCELLING * ((sign * residual(first) < 0) +
                                     (stop < STAGES && sign * residual(stop) > 0));
        };
    };
    route.clear();
    int copies = 1;
    const int cut = focus[random.below(focus.size())], index = genome.cuts[cut].contig;
    const Contig& contig = genome.contigs[index];
    if (const std::vector<int>& ends = state->ends_at[cut]; !ends.empty() && random.coin()) {
        const int end = start_end = ends[random.below(ends.size())];
        if (state->junctions[end / 2].stage > first || !random.chance(effort(direction))) return;
        if (!random.chance(SINGLE_COPY)) {
            const int way = random.below(3);
            copies = way < 2 ? whole_amounts(end / 2, direction, first, stop)[way]
                             : int(std::exp(random.uniform() * log_of(MOST_COPIES_AT_ONCE)));
        }
        route.slots.emplace_back(end / 2, 1);
        const bool loose = genome.slots[end / 2].sides == 1;
        Arrival arrival =
            follow(beyond(end), 1, false, loose ? ABSENT : end ^ 1, cancelling(direction));
        if (arrival == Arrival::MOLECULE_END && !loose)
            arrival = follow(beyond(end ^ 1), 1, false, ABSENT, cancelling(direction));
        if (arrival == Arrival::LOST) return;
    } else {
        const int homologue = contig.two_homologues() && random.coin();
        const bool from_left = contig.circular || random.coin();
        start_cut = from_left ? contig.first : contig.last, start_homologue = homologue;
        if (!is_worth_it((contig.last - contig.first) / CUTS_PER_JUNCTION)) return;
        if (!random.chance(effort(direction))) return;
        if (from_left) route.offsets.push_back({index, homologue, 1});
        const Place start{from_left ? contig.first + 1 : contig.last - 1, homologue, from_left};
        if (!contig.circular &&
            follow(start, 1, false, ABSENT, cancelling(direction)) == Arrival::LOST)
            return;
    }
    const auto log_chance = [&](int sign) {
        const double amount =
            start_end == ABSENT ? 1 : amount_chance(start_end / 2, copies, sign, first, stop);
        return log_route(cancelling(sign)) + std::log(effort(sign) * amount);
    };
    const double log_forward = log_chance(direction);
    Counts change{};
    add(change, direction * copies, state->clock.lineage(first, stop));
    add_route(change);
    decide(SHIFT, [&] { return log_chance(-direction) - log_forward; });
}

// The same for one homologue that takes the other's place.
void Walker::shift_disomy() {
    const int contig = genome.cuts[focus[random.below(focus.size())]].contig;
    if (!genome.contigs[contig].two_homologues()) return;
    const int first = random.below(STAGES), stop = first + 1 + random.below(STAGES - first);
    const int sign = random.sign();
    add(state->edit_offset(contig, 0), sign, state->clock.lineage(first, stop));
    add(state->edit_offset(contig, 1), -sign, state->clock.lineage(first, stop));
    decide(DISOMY, [] { return 0.0; });
}

}  // namespace cnavg::tumour
