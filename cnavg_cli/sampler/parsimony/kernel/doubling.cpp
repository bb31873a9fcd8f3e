// The move that adds or removes a whole-genome doubling.
//
// Every step keeps its amount and draws a new epoch. Plain gains and losses of contigs make up the
// difference, so the move applies only where each contig has at most one of them.
#include <cmath>

#include "walker.hpp"

namespace cnavg {

namespace {

// The earliest epoch that an amount fits needs the fewest copies, so it is tried most.
constexpr double EARLIEST = 0.6;

int earliest_epoch(int amount, int doublings) {
    return std::max(0, doublings - __builtin_ctz(amount));
}

double log_epoch_probability(const Step& step, int doublings) {
    const int earliest = earliest_epoch(step.amount, doublings);
    return std::log((1 - EARLIEST) / (doublings - earliest + 1) +
                    (step.epoch() == earliest ? EARLIEST : 0));
}

}  // namespace

void Walker::change_doublings() {
    const int before = state->doublings, after = before + random.sign();
    const std::vector<double>& costs = state->scoring.doubling_costs;
    if (after < 0 || after >= int(costs.size()) || std::isinf(costs[after])) return;

    std::vector<Step> steps;
    std::vector<int> balance(graph.contigs.size());
    double log_ratio = 0;
    for (const Event* event : state->in_order()) {
        log_ratio += log_epoch_probability(*event, before);
        if (!event->flow.plain()) {
            steps.push_back(*event);
            continue;
        }
        const auto [contig, sign] = event->flow.offsets[0];
        if (balance[contig]) return;
        balance[contig] = sign * event->amount;
    }
    for (int contig = 0; contig < int(balance.size()); ++contig) {
        const int normal = graph.contigs[contig].normal_copies;
        if (const int amount = balance[contig] + (normal << before) - (normal << after))
            steps.push_back(
                {{{}, {{contig, amount > 0 ? 1 : -1}}}, std::abs(amount), random.uniform()});
    }
    for (Step& step : steps) {
        int epoch = earliest_epoch(step.amount, after);
        if (!random.chance(EARLIEST)) epoch += random.below(after - epoch + 1);
        step.time += epoch - step.epoch();
        log_ratio -= log_epoch_probability(step, after);
    }

    ++proposals;
    auto trial = std::make_unique<State>(graph, state->scoring, after);
    if (!trial->load(steps)) return;
    const double gain = inverse_temperature * (state->score() - trial->score()) +
                        trial->log_measure() - state->log_measure() + (hastings ? log_ratio : 0);
    if (-gain > random.exponential()) return;
    state = std::move(trial);
}

}  // namespace cnavg
