// One tumour's own rates and sizes, and their conditional distribution given its events.
#pragma once

#include <cstdint>

#include "clock.hpp"
#include "numbers.hpp"
#include "prior.hpp"

namespace cnavg::tumour {

constexpr int MOST_EPOCHS = 3;

// Lengths go in half decades, and are log-uniform within each but the first.
int size_bin(std::int64_t length);
double density_in_bin(std::int64_t length);

// What the events of one history count towards.
struct Tally {
    std::array<int, PROCESSES> counts{};
    std::array<std::array<int, FAR_BIN + 1>, SPECTRA> bins{};
    std::array<int, MOST_EPOCHS> epochs{};
    int missed = 0, made = 0;
};

class Rates {
public:
    const Prior& prior;
    const Clock clock;
    std::array<double, PROCESSES> expected;
    std::array<double, MOST_EPOCHS> epoch_share;
    double miss;  // The chance that a junction is not called.
    // The logs of each molecule's rates of gain and loss in each epoch, and then that of disomy.
    std::vector<double> segregation;

    Rates(const Prior& prior, const Clock& clock);

    double share(Spectrum spectrum, int bin) const { return mixed[spectrum][bin]; }
    double stage_share(int stage) const {
        return epoch_share[clock.epoch(stage)] / clock.stages_per_epoch();
    }
    // Counts a draw from this bin, if it came from the tumour's own part of the spectrum.
    void count(Spectrum spectrum, int bin, Tally& tally, Random& random) const;
    void draw(const Tally& tally, Random& random);

    // Minus the log chance that `copies` molecules become `copies + change` in one stage.
    double molecules_cost(int stage, int copies, int change) const;
    double disomy() const { return disomy_chance; }
    double segregation_prior_cost() const;
    // Call after changing `segregation`.
    void derive();

    std::vector<double> dump() const;
    bool load(const std::vector<double>& values);

private:
    struct Chances {
        double log_lost, log_kept, log_single;
    };

    std::array<std::vector<double>, SPECTRA> own, mixed;
    std::array<Chances, MOST_EPOCHS> chances;
    double disomy_chance;

    double median(std::size_t index) const;
    template <typename Self, typename Visit>
    static void each_positive(Self& self, Visit visit);
};

}  // namespace cnavg::tumour
