// Time, in stages. In each, some events happen at once, and then molecules are gained and lost.
#pragma once

#include <array>

namespace cnavg::tumour {

// Divisible among one, two or three epochs.
constexpr int STAGES = 6;

// The copies of an edge at the end of each stage.
using Counts = std::array<int, STAGES>;

inline void add(Counts& sum, int factor, const Counts& term) {
    for (int stage = 0; stage < STAGES; ++stage) sum[stage] += factor * term[stage];
}

class Clock {
public:
    const int doublings;

    explicit Clock(int doublings) : doublings(doublings) {
        for (int stage = 0; stage < STAGES; ++stage) {
            epochs[stage] = stage * (doublings + 1) / STAGES;
            factors[stage] = stage && epochs[stage] != epochs[stage - 1] ? 2 : 1;
        }
    }

    int epoch(int stage) const { return epochs[stage]; }
    int stages_per_epoch() const { return STAGES / (doublings + 1); }
    bool opens_with_doubling(int stage) const { return factors[stage] == 2; }
    bool closes_epoch(int stage) const { return stage + 1 == STAGES || factors[stage + 1] == 2; }

    // The copies with which a stage begins.
    int before(const Counts& counts, int stage, int normal = 0) const {
        return stage ? counts[stage - 1] * factors[stage] : normal;
    }

    // One copy that appears in stage `first`, and only doubles, up to but not in stage `stop`.
    Counts lineage(int first, int stop = STAGES) const {
        Counts counts{};
        for (int stage = first; stage < stop; ++stage)
            counts[stage] = 1 << (epochs[stage] - epochs[first]);
        return counts;
    }

private:
    Counts epochs, factors;
};

}  // namespace cnavg::tumour
