// Focal deletions and duplications, summed out exactly given the history of the DNA around them.
//
// One is made on some copy at some time. Each later gain or loss then takes a copy at random, which
// carries it or not. The sum over those choices is a small dynamic programme.
#pragma once

#include "history.hpp"
#include "rates.hpp"

namespace cnavg::tumour {

// Something that happens to the copies of one homologue's stretch.
struct Turn {
    enum What { CHANCE, DOUBLING, GAIN, LOSS } what;
    int amount;  // The copies that a gain makes of its one parent.
    int label;  // The caller's own. A CHANCE, at which a focal event can happen, also has an epoch.
    int epoch;
};

struct Lineage {
    int normal;
    std::vector<Turn> turns;
};

// What became of a focal event, if it happened.
struct Fate {
    int homologue = ABSENT;
    int made_at = 0, growth = 0;  // The turn that made it, and further tandem copies at the end.
    std::vector<int> carried_at;
    double presence = 0;  // The chance that it happened.
};

class Focals {
public:
    Focals(const Genome& genome, const Rates& rates);

    // Call when the rates have changed.
    void refresh();
    // Minus the log density of the calls and copy numbers of the focal events after a cut.
    double cost(int cut, const std::array<Counts, 2>& copies);
    void count(int cut, const std::array<Counts, 2>& copies, Tally& tally, Random& random);
    // With `likeliest`, it happened just if that is more likely than not.
    const Fate& draw(int focal, const std::array<Lineage, 2>& lineages, bool likeliest,
                     Random& random);

private:
    // Beyond this many copies of a homologue, no focal event is looked for.
    static constexpr int MOST = 48;
    using Carriers = std::array<double, 2 * MOST + 4>;

    const Genome& genome;
    const Rates& rates;
    std::vector<double> real_weights, absent_weights;
    std::array<Lineage, 2> lineages;
    std::array<std::vector<Carriers>, 2> futures;
    std::vector<double> weights;
    Fate fate;

    void trace(int cut, const std::array<Counts, 2>& copies);
    double chance_weight(const Turn& turn) const;
    int carriers(const Lineage& lineage, Carriers& mass) const;
    double growth_weight(int extra) const;
    void look_back(const Focal& focal, int homologue, const Lineage& lineage,
                   std::array<int, 2> ends);
};

}  // namespace cnavg::tumour
