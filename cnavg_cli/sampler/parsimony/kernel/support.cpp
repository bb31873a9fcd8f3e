#include "support.hpp"

namespace cnavg {

void Support::build(const Flow& flow, const Layout& layout) {
    nodes = 1;
    edges.clear();
    term_nodes.assign(flow.junctions.size(), {OMEGA_NODE, OMEGA_NODE});
    for (const Layout::Stretch& stretch : layout.stretches) {
        const bool circular = graph.contigs[stretch.contig].circular;
        const int first_node = nodes;
        int level = stretch.offset, previous = OMEGA_NODE;
        const auto extend = [&] {
            if (level && (previous != OMEGA_NODE || !circular))
                edges.push_back({previous, nodes, std::abs(level)});
            previous = nodes++;
        };
        if (stretch.first == stretch.stop) extend();
        for (int i = stretch.first; i < stretch.stop; ++i) {
            const Layout::End& end = layout.ends[i];
            if (i == stretch.first || layout.ends[i - 1].vertex != end.vertex) extend();
            term_nodes[end.term][end.side] = previous;
            level += end.step;
        }
        if (level) edges.push_back({previous, circular ? first_node : OMEGA_NODE, std::abs(level)});
    }
    for (std::size_t term = 0; term < term_nodes.size(); ++term)
        edges.push_back(
            {term_nodes[term][0], term_nodes[term][1], std::abs(flow.junctions[term].weight)});
}

bool Support::connected() {
    partition.reset(nodes);
    int pieces = nodes - 1;
    for (const Edge& edge : edges)
        if (edge.u != OMEGA_NODE && edge.v != OMEGA_NODE) pieces -= partition.join(edge.u, edge.v);
    return pieces == 1;
}

void Support::grow_tree() {
    first_link.assign(nodes, -1);
    links.clear();
    for (int edge = 0; edge < int(edges.size()); ++edge)
        for (const int node : {edges[edge].u, edges[edge].v}) {
            links.push_back({edge, first_link[node]});
            first_link[node] = links.size() - 1;
        }
    depth.assign(nodes, -1);
    parent_edge.assign(nodes, -1);
    queue.assign(1, 1);
    depth[1] = 0;
    for (std::size_t i = 0; i < queue.size(); ++i)
        for (int link = first_link[queue[i]]; link >= 0; link = links[link].next) {
            const int node = across(links[link].edge, queue[i]);
            if (depth[node] >= 0) continue;
            depth[node] = depth[queue[i]] + 1;
            parent_edge[node] = links[link].edge;
            queue.push_back(node);
        }
}

bool Support::near_primary() {
    grow_tree();
    // Each edge off the spanning tree closes one cycle.
    cycles.assign(edges.size(), 0);
    for (int edge = 0; edge < int(edges.size()); ++edge) {
        int u = edges[edge].u, v = edges[edge].v;
        if (parent_edge[u] == edge || parent_edge[v] == edge) continue;
        cycles[edge] = 1;
        while (u != v) {
            if (depth[u] < depth[v]) std::swap(u, v);
            if (++cycles[parent_edge[u]] > 1) return false;
            u = across(parent_edge[u], u);
        }
    }
    for (std::size_t edge = 0; edge < edges.size(); ++edge)
        if (edges[edge].weight + cycles[edge] != 2) return false;
    return true;
}

}  // namespace cnavg
