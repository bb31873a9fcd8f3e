#include "walker.hpp"

#include <cmath>
#include <numeric>

#include "sites.hpp"

namespace cnavg {

namespace {

// The chance of each move when both sites give the same event. The rest goes to no move.
constexpr double SPLIT = 0.5, DIVIDE = 0.08, RETIME = 0.14;
// And when they give two; the rest goes to swapping their times.
constexpr double MERGE = 0.25, FUSE = 0.17, REPARTITION = 0.2, COMBINE = 0.08, HAND_OVER = 0.06,
                 REPAY = 0.05;
// Before either.
constexpr double BORROW = 0.03;

constexpr double RETIME_TOO = 0.3;
// Retiming reads every cut that an event covers, so events that cover more are retimed less.
constexpr double CHEAP_CUTS = 8;

double symmetric() { return 0; }

}  // namespace

Walker::Walker(const Graph& graph)
    : graph(graph), foci(graph.junctions.size() + graph.contigs.size()), splitter(graph) {
    std::iota(foci.begin(), foci.end(), 0);
    enabled.fill(true);
}

std::int64_t Walker::run(std::int64_t attempts) {
    proposals = 0;
    while (attempts--) attempt();
    state->begin();
    return proposals;
}

void Walker::attempt() {
    std::tie(first_site, second_site) = draw_sites(graph, foci[random.below(foci.size())], random);
    const int firsts = state->count(first_site), seconds = state->count(second_site);
    if (!firsts || !seconds) return;
    Event& a = *state->at(first_site, random.below(firsts));
    Event& b = *state->at(second_site, random.below(seconds));
    state->begin();
    const bool borrows = random.chance(BORROW);
    effort = effort_for(borrows ? nullptr : &a, b);
    if (effort < 1 && !random.chance(effort)) return;
    if (borrows) {
        if (begins(Move::BORROW)) borrow(b);
        return;
    }
    double choice = random.uniform();
    const auto chosen = [&](Move next, double chance) {
        const bool reached = choice >= 0;
        return (choice -= chance) < 0 && reached && begins(next);
    };
    if (&a == &b) {
        if (chosen(Move::SPLIT, SPLIT)) return split(a);
        if (chosen(Move::DIVIDE, DIVIDE)) return divide(a);
        if (chosen(Move::RETIME, RETIME)) retime(a);
        return;
    }
    if (chosen(Move::MERGE, MERGE)) return merge(a, b);
    if (chosen(Move::FUSE, FUSE)) return fuse(a, b);
    if (chosen(Move::REPARTITION, REPARTITION)) return repartition(a, b);
    if (chosen(Move::COMBINE, COMBINE)) return combine(a, b);
    if (chosen(Move::HAND_OVER, HAND_OVER)) return hand_over(a, b);
    if (chosen(Move::REPAY, REPAY)) return repay(a, b);
    if (chosen(Move::SWAP, 1)) swap_times(a, b);
}

bool Walker::begins(Move next) { return enabled[int(move = next)]; }

double Walker::effort_for(const Event* a, const Event& b) const {
    const double junctions =
        b.flow.junctions.size() + (a && a != &b ? a->flow.junctions.size() : 0);
    return junctions <= cheap_junctions ? 1 : cheap_junctions / junctions;
}

template <typename Ratio>
void Walker::decide(Ratio log_ratio, const Event* first, const Event& second, const Event* third) {
    if (!state->edits_in_range()) return;
    ++proposals;
    if (!state->edits_legal()) return;
    if ((first && !state->holds(first_site, *first)) || !state->holds(second_site, second)) return;
    if (third && !state->holds(second_site, *third)) return;

    const double seconds = double(state->count(second_site)) / state->count_after(second_site);
    const double firsts = double(state->count(first_site)) / state->count_after(first_site);
    const double choices = firsts * seconds * (third ? seconds : 1);
    const double efforts = counts_effort ? effort_for(first, second) / effort : 1;
    const double log_hastings = log_ratio() + std::log(choices * efforts) + ratio_errors[int(move)];
    if (!std::isfinite(log_hastings)) return;
    const double cost = inverse_temperature * state->score_change() - state->log_measure_change() -
                        (hastings ? log_hastings : 0);
    if (cost > random.exponential() || !state->edits_independent()) return;
    state->commit();
}

// An amount fits an epoch if the later doublings divide it.
int Walker::epochs_open_to(int amount) const {
    return 1 + std::min(state->doublings, __builtin_ctz(amount));
}

// Returns the number of choices.
int Walker::draw_epoch(Step& step) {
    const int choices = epochs_open_to(step.amount);
    step.time += state->doublings - random.below(choices) - step.epoch();
    return choices;
}

void Walker::draw_time(Step& step) {
    step.time = state->doublings - random.below(epochs_open_to(step.amount));
    step.time += random.uniform();
}

void Walker::perhaps_draw_time(Step& step) {
    if (random.chance(RETIME_TOO)) draw_time(step);
}

bool Walker::worth_retiming(std::size_t cuts) { return random.uniform() * cuts < CHEAP_CUTS; }

void Walker::retime(Event& a) {
    if (!worth_retiming(a.profile.size())) return;
    Event& next = state->edit(&a);
    next.flow = a.flow;
    draw_time(next);
    decide(symmetric, &next, next);
}

void Walker::swap_times(Event& a, Event& b) {
    const auto fits = [&](const Event& event, int epoch) {
        return state->doublings - epoch < epochs_open_to(event.amount);
    };
    if (!fits(a, b.epoch()) || !fits(b, a.epoch())) return;
    if (!worth_retiming(a.profile.size() + b.profile.size())) return;
    Event &first = state->edit(&a), &second = state->edit(&b);
    first.flow = a.flow;
    second.flow = b.flow;
    std::swap(first.time, second.time);
    decide(symmetric, &first, second);
}

// f becomes x and f - x.
void Walker::split(Event& whole) {
    Event &part = state->edit(&whole), &rest = state->edit(nullptr);
    splitter.prepare(whole.flow, first_site, second_site, random.coin());
    const double log_forward = splitter.draw(random, part.flow);
    if (!std::isfinite(log_forward)) return;
    add(whole.flow, -1, part.flow, rest.flow);
    rest.amount = whole.amount;
    perhaps_draw_time(part);
    draw_time(rest);
    const auto ratio = [&] {
        return std::log(epochs_open_to(rest.amount) * FUSE / SPLIT) - log_forward;
    };
    decide(ratio, &part, rest);
}

// The reverse of a split.
void Walker::fuse(Event& a, Event& b) {
    if (a.amount != b.amount) return;
    Event& whole = state->edit(&a);
    state->edit(&b).amount = 0;
    add(a.flow, 1, b.flow, whole.flow);
    perhaps_draw_time(whole);
    const auto ratio = [&] {
        splitter.prepare(whole.flow, first_site, second_site, random.coin());
        return splitter.log_probability(a.flow) - std::log(epochs_open_to(b.amount) * FUSE / SPLIT);
    };
    decide(ratio, &whole, whole);
}

// A fusion and a split in one, since the sum between them need not be a legal event.
void Walker::repartition(Event& a, Event& b) {
    if (a.amount != b.amount) return;
    add(a.flow, 1, b.flow, sum);
    splitter.prepare(sum, first_site, second_site, random.coin());
    Event &part = state->edit(&a), &rest = state->edit(&b);
    const double log_forward = splitter.draw(random, part.flow);
    if (!std::isfinite(log_forward) || part.flow == a.flow) return;
    add(sum, -1, part.flow, rest.flow);
    perhaps_draw_time(part);
    perhaps_draw_time(rest);
    decide([&] { return splitter.log_probability(a.flow) - log_forward; }, &part, rest);
}

// The paper's merge: α a + β b = (α ∓ β) a + β (b ± a).
void Walker::merge(Event& a, Event& b) {
    const int sign = random.sign(), amount = a.amount - sign * b.amount;
    if (!amount) return;
    Event &first = state->edit(&a), &second = state->edit(&b);
    const double ratio = set_amount(first, a, amount);
    add(b.flow, sign, a.flow, second.flow);
    perhaps_draw_time(second);
    decide([&] { return std::log(ratio); }, &first, second);
}

// `next` becomes `old` with an amount of either sign. Returns the Hastings ratio of its new time.
double Walker::set_amount(Step& next, const Step& old, int amount) {
    next.flow = old.flow;
    if (amount < 0) next.flow.negate();
    next.amount = std::abs(amount);
    const double epochs = draw_epoch(next);
    if (random.coin()) next.time = next.epoch() + random.uniform();
    return epochs / epochs_open_to(old.amount);
}

// Two merges at once, since the history between them need not be legal. With opposite signs, b
// takes on a copy of a that c gives up.
void Walker::hand_over(Event& a, Event& b) {
    Event& c = *state->at(second_site, random.below(state->count(second_site)));
    if (&c == &a || &c == &b) return;
    const int to_b = random.sign(), to_c = random.sign();
    const int amount = a.amount - to_b * b.amount - to_c * c.amount;
    if (!amount) return;
    Event &first = state->edit(&a), &second = state->edit(&b), &third = state->edit(&c);
    const double ratio = set_amount(first, a, amount);
    add(b.flow, to_b, a.flow, second.flow);
    add(c.flow, to_c, a.flow, third.flow);
    decide([&] { return std::log(ratio); }, &first, second, &third);
}

// One step becomes two of the same flow.
void Walker::divide(Event& whole) {
    if (whole.amount == 1) return;
    Event &first = state->edit(&whole), &second = state->edit(nullptr);
    first.flow = second.flow = whole.flow;
    first.amount = 1 + random.below(whole.amount - 1);
    second.amount = whole.amount - first.amount;
    const double choices = (whole.amount - 1.0) * draw_epoch(first) * epochs_open_to(second.amount);
    draw_time(second);
    const double ratio = choices / epochs_open_to(whole.amount) * COMBINE / DIVIDE;
    decide([&] { return std::log(ratio); }, &first, second);
}

// The reverse of a division.
void Walker::combine(Event& a, Event& b) {
    if (!(a.flow == b.flow)) return;
    Event& whole = state->edit(&a);
    state->edit(&b).amount = 0;
    whole.flow = a.flow;
    whole.amount += b.amount;
    const double choices =
        (whole.amount - 1.0) * epochs_open_to(a.amount) * epochs_open_to(b.amount);
    const double ratio = draw_epoch(whole) / choices * DIVIDE / COMBINE;
    decide([&] { return std::log(ratio); }, &whole, whole);
}

// One copy of a junction alone. Bit i of `arms` sends the arm of side i to the left telomere.
void Walker::lone_junction(int index, int sign, int arms, Flow& flow) const {
    const Junction& junction = graph.junctions[index];
    flow.junctions.assign(1, {index, sign});
    flow.offsets.clear();
    for (int side = 0; side < junction.sides(); ++side) {
        if (!(arms >> side & 1)) continue;
        const int vertex = junction.vertices[side], contig = graph.vertices[vertex].contig;
        if (flow.offsets.empty() || flow.offsets.back().index != contig)
            flow.offsets.push_back({contig, 0});
        flow.offsets.back().weight += is_head(vertex) ? sign : -sign;
        if (!flow.offsets.back().weight) flow.offsets.pop_back();
    }
}

// How many of the four choices of arms give this flow, of the junction at the first site.
int Walker::ways_to_draw(const Flow& flow) {
    if (first_site.is_cut || flow.junctions.size() != 1) return 0;
    int ways = 0;
    for (int arms = 0; arms < 4; ++arms) {
        lone_junction(first_site.index, flow.junctions[0].weight > 0 ? 1 : -1, arms, sum);
        ways += sum == flow;
    }
    return ways;
}

// b becomes x and b - x, for a lone junction x that b need not hold. A split cannot do that.
// x is called the loan, since b - x removes the junction again.
void Walker::borrow(Event& b) {
    if (first_site.is_cut || !graph.closes_alone(first_site.index)) return;
    Event &rest = state->edit(&b), &loan = state->edit(nullptr);
    const int sign = random.sign();
    lone_junction(first_site.index, sign, random.below(4), loan.flow);
    add(b.flow, -1, loan.flow, rest.flow);
    loan.amount = b.amount;
    draw_time(loan);
    perhaps_draw_time(rest);
    decide([&] { return -log_borrowing(loan, state->count(first_site)); }, &loan, rest);
}

// The reverse of borrowing.
void Walker::repay(Event& a, Event& b) {
    if (a.amount != b.amount || !ways_to_draw(a.flow)) return;
    Event& whole = state->edit(&b);
    state->edit(&a).amount = 0;
    add(a.flow, 1, b.flow, whole.flow);
    perhaps_draw_time(whole);
    decide([&] { return log_borrowing(a, state->count_after(first_site)); }, nullptr, whole);
}

// Borrowing takes any event at the first site, so their number makes it no less likely.
double Walker::log_borrowing(const Step& loan, int firsts) {
    const double draw = ways_to_draw(loan.flow) / 8.0 / epochs_open_to(loan.amount);
    return std::log(draw * firsts * BORROW / ((1 - BORROW) * REPAY));
}

}  // namespace cnavg
