// The shape of a flow's support, with each run of reference edges shrunk to one edge.
#pragma once

#include "layout.hpp"
#include "partition.hpp"

namespace cnavg {

class Support {
public:
    explicit Support(const Graph& graph) : graph(graph) {}

    void build(const Flow& flow, const Layout& layout);
    // In one piece, without passing through omega.
    bool connected();
    // Of a connected support: a cactus whose cycles have weight 1 and whose bridges have weight 2.
    bool near_primary();

private:
    struct Edge {
        int u, v, weight;
    };
    struct Link {
        int edge, next;
    };
    static constexpr int OMEGA_NODE = 0;

    const Graph& graph;
    int nodes = 0;
    std::vector<Edge> edges;
    std::vector<std::array<int, 2>> term_nodes;
    Partition partition;
    std::vector<Link> links;
    std::vector<int> first_link, depth, parent_edge, cycles, queue;

    void grow_tree();
    int across(int edge, int node) const { return edges[edge].u + edges[edge].v - node; }
};

}  // namespace cnavg
