// The prior density of one event: a chain of junctions, or an episode of many breaks at once.
#pragma once

#include "history.hpp"
#include "rates.hpp"

namespace cnavg::tumour {

constexpr int FEWEST_IN_EPISODE = 3;

class EventPrior {
public:
    EventPrior(const History& history, const Rates& rates);

    // Minus the log density of the event that makes these slots.
    double cost(const std::vector<int>& slots);
    // Draws which process made it, and counts that.
    void count(const std::vector<int>& slots, Tally& tally, Random& random);

private:
    // A link, or a terminus, as a place where a homologue broke.
    struct Break {
        int track;  // Twice the contig, plus the homologue.
        std::int64_t left, right, length;
        int sign;     // Of its change of copy number, or 0 at a terminus.
        int loose;    // How many of its ends are loose.
        double cell;  // The bases over which its length is unresolved, or 0.
        double place_cell;
        int end;
    };
    using Bins = std::array<double, 2 * SIZE_BINS>;
    enum Reading { CHAIN, MISSED, SWAPPED, SHATTERED, DELETED, DUPLICATED, READINGS };

    const History& history;
    const Genome& genome;
    const Rates& rates;
    const Prior& prior;

    // The event that was last surveyed.
    std::vector<Break> breaks;
    std::vector<int> joins, walked;
    int loose_ends, inferred, recombinations, termini, threaded, imbalance;
    double terminus_weight, exposure;
    std::vector<double> components;

    void survey(const std::vector<int>& slots);
    void survey_end(int end, const Junction& junction);
    std::array<double, READINGS> readings(const std::vector<int>& slots);

    Bins unresolved_shares(Spectrum spectrum, const Break& link) const;
    double length_weight(Spectrum spectrum, const Break& link) const;
    void count_length(Spectrum spectrum, const Break& link, Tally& tally, Random& random) const;
    std::array<double, 2> jump_parts(Spectrum spectrum, int slot, bool of_cohort = false) const;
    bool is_inverted(int slot) const;
    int jump_bin(int slot) const;
    double chain_length_weight(Spectrum spectrum, int junctions) const;
    bool folds_back(int slot) const;
    double centromere_weight() const;

    double log_links() const;
    double log_jumps(Spectrum spectrum, double* inverse_sum = nullptr) const;
    double log_simple() const;
    double log_derived(int slot, bool gains) const;
    double log_closed(bool missed) const;
    double log_open() const;
    double log_arm(int slot) const;
    double log_exchange(const std::vector<int>& slots) const;
    double log_swap(const std::vector<int>& slots);
    double log_episode();
    double fragment_weight(const Break& link, double spacing) const;
};

}  // namespace cnavg::tumour
