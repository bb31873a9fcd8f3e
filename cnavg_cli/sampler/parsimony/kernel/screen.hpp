// Delayed acceptance: drops a proposal as soon as a partial sum of its cost looks hopeless.
//
// The sum's excess over a margin is charged stage by stage, and the final test is credited with
// what was charged. The reverse move meets the same sums negated, so detailed balance holds.
#pragma once

#include <algorithm>

namespace cnavg {

class Screen {
public:
    // `allowance` is how much may be charged in all: minus the log of a uniform variate, as in a
    // Metropolis test. A `one_sided` screen lets every improvement through, which is quicker
    // downhill but is not reversible.
    Screen(double allowance, bool one_sided) : allowance(allowance), one_sided(one_sided) {}

    bool passes(double partial_cost) {
        double excess = partial_cost - std::clamp(partial_cost, -MARGIN, MARGIN);
        if (one_sided) return excess <= allowance;
        allowance -= std::max(excess - charged, 0.0);
        charged = excess;
        return allowance >= 0;
    }
    double uncharged(double cost) const { return cost - charged; }

private:
    static constexpr double MARGIN = 12;
    double allowance, charged = 0;
    const bool one_sided;
};

}  // namespace cnavg
