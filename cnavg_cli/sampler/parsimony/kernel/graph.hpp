// The sequence graph of model/graph.py, with the look-up tables that moves need.
// A cut is the place between two segments, or a contig's end. A circle's two ends are one cut.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace cnavg {

constexpr int OMEGA = -1;

inline bool is_head(int vertex) { return vertex & 1; }

struct Breakend {
    int junction, side, vertex;
};

struct Contig {
    int first_segment, last_segment, first_cut, last_cut;
    std::int64_t start, end;
    bool circular;
    int normal_copies;
    std::vector<Breakend> breakends;  // From left to right.
};

struct Cut {
    int contig;
    int left, right;  // Segments, or -1 beyond a telomere.
    bool origin;
    std::vector<Breakend> breakends;
};

struct Vertex {
    int contig, cut;
    std::int64_t position;  // Of its cut, so that lengths are differences.
};

struct Junction {
    std::array<int, 2> vertices;  // The second is OMEGA in a loose end.
    std::array<int, 2> ranks;     // Among the breakends of their contigs.
    int sides() const { return vertices[1] == OMEGA ? 1 : 2; }
};

struct Graph {
    std::vector<Contig> contigs;
    std::vector<Cut> cuts;
    std::vector<Vertex> vertices;
    std::vector<Junction> junctions;

    Graph(const std::vector<std::vector<std::int64_t>>& positions,
          const std::vector<bool>& circular, const std::vector<int>& normal_copies,
          const std::vector<std::array<int, 2>>& adjacencies);

    // Whether the junction is a flow without others. On a circle, what rises must fall again.
    bool closes_alone(int junction) const;

private:
    void add_contig(const std::vector<std::int64_t>& positions, bool circular, int normal_copies);
};

}  // namespace cnavg
