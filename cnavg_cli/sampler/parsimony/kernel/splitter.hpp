// The proposal distribution over ways to write a flow as a sum of two.
//
// It follows the flow's traversal from the junction at one site, and hands junctions to the first
// part until it meets the junction at the other site, with now and then a change of side on the
// way. Offsets are then chosen so that one part or the other leaves a telomere alone.
#pragma once

#include "../../../kernel/random.hpp"
#include "layout.hpp"
#include "state.hpp"

namespace cnavg {

class Splitter {
public:
    explicit Splitter(const Graph& graph) : graph(graph), layout(graph) {}

    void prepare(const Flow& whole, Site first, Site second, bool forwards);
    // Draws a first part and returns its probability, as a log. Minus infinity if it is no flow.
    double draw(Random& random, Flow& part);
    double log_probability(const Flow& part);

private:
    struct Stop {
        int term;
        bool starts_cycle;
    };

    const Graph& graph;
    Layout layout;
    const Flow* whole = nullptr;
    int first_term = -1, second_term = -1;
    std::vector<Stop> route;
    std::vector<char> unit_seen, term_seen;
    std::vector<int> shares;  // By term: how much of its weight the first part has, unsigned.
    std::vector<std::int64_t> level_lengths;

    int term_at(Site site) const;
    void follow(int unit, int side);
    void walk(int unit, int side, bool& starts_cycle);
    double allocate(Random* random);
    bool natural_offsets(const Layout::Stretch& stretch, std::array<int, 4>& offsets);
    int commonest_level(const Layout::Stretch& stretch, bool of_part);
    int part_step(const Layout::End& end) const;
    double stray_chance(const Layout::Stretch& stretch) const;
    double offset_probability(const Layout::Stretch& stretch, const std::array<int, 4>& natural,
                              int offset) const;
};

}  // namespace cnavg
