// The phased sequence graph, with its junctions, reference adjacencies and segments numbered as
// one range of edges.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace molecules {

constexpr int OMEGA = -1;
// What joins two pieces of a molecule, where no junction of the ordinary graph does.
constexpr int TELOMERE = -1, ORIGIN = -2, UNSEEN = -3;

using Sparse = std::vector<std::pair<int, int>>;

struct Flow {
    Sparse junctions, offsets;
};

struct Change {
    int edge;
    std::int64_t weight;
};
using Changes = std::vector<Change>;

struct Contig {
    std::vector<std::int64_t> cuts;
    bool circular;
    int centromere;  // counted from the contig's first segment, or -1
};

class Graph {
public:
    // `contigs` are those of one homologue. `called` gives each junction's number in the ordinary
    // graph, or -1 for a recombination.
    Graph(const std::vector<Contig>& contigs, int homologues, const Sparse& junctions,
          const std::vector<int>& called);

    int edges() const { return first_segment_ + segments(); }
    int segments() const { return static_cast<int>(centromeric_.size()); }
    int homologues() const { return homologues_; }
    int ordinary_vertices() const { return 2 * segments() / homologues_; }
    int ordinary(int vertex) const { return vertex % ordinary_vertices(); }

    bool is_junction(int edge) const { return edge < junctions_; }
    bool is_segment(int edge) const { return edge >= first_segment_; }
    int segment_edge(int vertex) const { return first_segment_ + vertex / 2; }
    // Only the first can be omega.
    std::pair<int, int> ends(int edge) const { return ends_[edge]; }
    double length(int edge) const { return is_segment(edge) ? lengths_[edge - first_segment_] : 0; }
    bool centromeric(int vertex) const { return centromeric_[vertex / 2]; }
    // An adjacency as the ordinary graph sees it: a junction, or one of the constants above.
    int join(int edge) const { return joins_[edge]; }

    // A flow's weight on every edge where it is not zero.
    Changes changes(const Flow& flow) const;

private:
    int homologues_, junctions_, first_segment_;
    std::vector<std::pair<int, int>> ends_;
    std::vector<int> joins_, first_vertex_, contig_, reference_;
    std::vector<double> lengths_;
    std::vector<bool> centromeric_, circular_;

    void add_contig(const Contig& contig);
    void sweep(int contig, std::int64_t offset, const Sparse& ends, Changes& changes) const;
};

}  // namespace molecules
