// A flow laid out along the genome: its breakends in order, and the slabs that pair them.
// A slab is one copy of an interval that the flow gains or loses.
#pragma once

#include <cstdint>
#include <vector>

#include "flow.hpp"
#include "graph.hpp"

namespace cnavg {

// What a flow does to the three reference edges at a cut.
struct Touch {
    int cut;
    std::int16_t left, reference, right;
};

class Layout {
public:
    struct End {
        int vertex, term, side;
        int step;  // The change of level, going right.
    };
    // The part of the flow on one contig. Its ends are `first` up to `stop`.
    struct Stretch {
        int contig, offset, first, stop;
    };
    // One copy of a stretch of genome, gained or lost, between two unit ends or telomeres.
    struct Slab {
        int left, right;  // Unit ends, or TELOMERE.
    };
    static constexpr int TELOMERE = -1;

    std::vector<End> ends;
    std::vector<Stretch> stretches;

    // A junction of weight w is |w| units. Unit u has the unit ends 2u and 2u + 1.
    std::vector<int> first_unit;  // By term, with the total at the end.
    std::vector<int> unit_term;
    std::vector<int> slab_of;  // By unit end; -1 at the far side of a loose end.
    std::vector<Slab> slabs;

    explicit Layout(const Graph& graph) : graph(graph) {}

    void place(const Flow& flow);
    void cut_slabs(const Flow& flow);  // After place().
    void profile(std::vector<Touch>& touches) const;

private:
    const Graph& graph;
    std::vector<int> open, wrapped;  // Unit ends that await a partner.
    std::vector<std::uint64_t> keys;

    void cut_stretch(const Stretch& stretch);
    void add_slab(int left, int right);
};

}  // namespace cnavg
