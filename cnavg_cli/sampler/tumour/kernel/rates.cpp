#include "rates.hpp"

#include <algorithm>
#include <numeric>

namespace cnavg::tumour {

namespace {

// The root is rounded down, so that 30, 300 and so on begin their bins.
constexpr double FIRST_EDGE = 3, ROOT_10 = 3.16227766016837, BIN_WIDTH = 1.151292546497023;
// A draw from a Dirichlet distribution of small shape can underflow.
constexpr double LEAST = 1e-300;

template <typename Values>
void normalise(Values& values, int count) {
    const double sum = std::accumulate(values.begin(), values.begin() + count, 0.0);
    for (int index = 0; index < count; ++index) values[index] /= sum;
}

}  // namespace

int size_bin(std::int64_t length) {
    int bin = 0;
    for (double edge = FIRST_EDGE; length >= edge && bin + 1 < SIZE_BINS; edge *= ROOT_10) ++bin;
    return bin;
}

double density_in_bin(std::int64_t length) {
    return length < FIRST_EDGE ? 1 / FIRST_EDGE : 1 / (length * BIN_WIDTH);
}

Rates::Rates(const Prior& prior, const Clock& clock) : prior(prior), clock(clock) {
    for (int process = 0; process < PROCESSES; ++process)
        expected[process] = prior.counts[process].mean;
    for (int spectrum = 0; spectrum < SPECTRA; ++spectrum)
        own[spectrum] = prior.spectra[spectrum].shares;
    epoch_share.fill(1.0 / (clock.doublings + 1));
    miss = prior.missed_calls / (prior.missed_calls + prior.made_calls);
    segregation.resize(2 * (clock.doublings + 1) + 1);
    for (std::size_t index = 0; index < segregation.size(); ++index)
        segregation[index] = std::log(median(index));
    derive();
}

double Rates::median(std::size_t index) const {
    if (index + 1 == segregation.size()) return prior.disomy_rate;
    return index % 2 == 0 ? prior.gain_rate : index == 1 ? prior.loss_rate : prior.late_loss_rate;
}

void Rates::derive() {
    for (int spectrum = 0; spectrum < SPECTRA; ++spectrum) {
        mixed[spectrum] = prior.spectra[spectrum].shares;
        for (std::size_t bin = 0; bin < mixed[spectrum].size(); ++bin)
            mixed[spectrum][bin] += prior.own_share * (own[spectrum][bin] - mixed[spectrum][bin]);
    }
    for (int epoch = 0; epoch <= clock.doublings; ++epoch) {
        const double gain = std::exp(segregation[2 * epoch]) / clock.stages_per_epoch();
        const double loss = std::exp(segregation[2 * epoch + 1]) / clock.stages_per_epoch();
        chances[epoch] = {std::log(-std::expm1(-loss)), -loss, -gain};
    }
    disomy_chance = -std::expm1(-std::exp(segregation.back()) / STAGES);
}

void Rates::count(Spectrum spectrum, int bin, Tally& tally, Random& random) const {
    tally.bins[spectrum][bin] +=
        random.chance(prior.own_share * own[spectrum][bin] / mixed[spectrum][bin]);
}

void Rates::draw(const Tally& tally, Random& random) {
    const auto gamma = [&](double shape) { return std::max(draw_gamma(random, shape), LEAST); };
    for (int process = 0; process < PROCESSES; ++process) {
        const auto [shape, mean] = prior.counts[process];
        expected[process] = gamma(shape + tally.counts[process]) / (shape / mean + 1);
    }
    for (int spectrum = 0; spectrum < SPECTRA; ++spectrum) {
        const auto& [shares, concentration] = prior.spectra[spectrum];
        for (std::size_t bin = 0; bin < shares.size(); ++bin)
            own[spectrum][bin] = gamma(concentration * shares[bin] + tally.bins[spectrum][bin]);
        normalise(own[spectrum], shares.size());
    }
    for (int epoch = 0; epoch <= clock.doublings; ++epoch)
        epoch_share[epoch] = gamma(prior.epoch_concentration + tally.epochs[epoch]);
    normalise(epoch_share, clock.doublings + 1);
    const double missed = gamma(prior.missed_calls + tally.missed);
    miss = missed / (missed + gamma(prior.made_calls + tally.made));
    derive();
}

// Each copy may be lost. If none is, one of them may multiply.
double Rates::molecules_cost(int stage, int copies, int change) const {
    const Chances& chance = chances[clock.epoch(stage)];
    if (!change) return -copies * (chance.log_kept + chance.log_single);
    if (change < 0)
        return change * chance.log_lost - (copies + change) * chance.log_kept -
               log_choose(copies, -change);
    const double size =
        change == 1 ? prior.single_gain : (1 - prior.single_gain) * 2 / (change * (change + 1.0));
    return -copies * chance.log_kept - std::log(-std::expm1(copies * chance.log_single) * size);
}

double Rates::segregation_prior_cost() const {
    double cost = 0;
    for (std::size_t index = 0; index < segregation.size(); ++index) {
        const double deviations =
            (segregation[index] - std::log(median(index))) / prior.rate_spread;
        cost += deviations * deviations / 2;
    }
    return cost;
}

template <typename Self, typename Visit>
void Rates::each_positive(Self& self, Visit visit) {
    for (auto& value : self.expected) visit(value);
    for (auto& spectrum : self.own)
        for (auto& value : spectrum) visit(value);
    for (int epoch = 0; epoch <= self.clock.doublings; ++epoch) visit(self.epoch_share[epoch]);
    visit(self.miss);
}

std::vector<double> Rates::dump() const {
    std::vector<double> values = segregation;
    each_positive(*this, [&](double value) { values.push_back(value); });
    return values;
}

bool Rates::load(const std::vector<double>& values) {
    if (values.size() != dump().size()) return false;
    auto next = values.begin();
    bool sound = true;
    for (double& value : segregation) sound &= std::abs(value = *next++) < 50;
    each_positive(*this, [&](double& value) {
        value = *next++;
        sound &= value > 0 && value < 1e12;
    });
    derive();
    return sound && miss < 1;
}

}  // namespace cnavg::tumour
