#include "graph.hpp"

#include <algorithm>

namespace cnavg {

Graph::Graph(const std::vector<std::vector<std::int64_t>>& positions,
             const std::vector<bool>& circular, const std::vector<int>& normal_copies,
             const std::vector<std::array<int, 2>>& adjacencies) {
    for (std::size_t i = 0; i < positions.size(); ++i)
        add_contig(positions[i], circular.at(i), normal_copies.at(i));

    for (const auto& [u, v] : adjacencies) {
        const Junction junction{u == OMEGA ? std::array{v, u} : std::array{u, v}, {}};
        for (int side = 0; side < junction.sides(); ++side) {
            const Breakend end{int(junctions.size()), side, junction.vertices[side]};
            contigs[vertices.at(end.vertex).contig].breakends.push_back(end);
            cuts[vertices[end.vertex].cut].breakends.push_back(end);
        }
        junctions.push_back(junction);
    }
    for (Contig& contig : contigs) {
        std::stable_sort(contig.breakends.begin(), contig.breakends.end(),
                         [](const Breakend& a, const Breakend& b) { return a.vertex < b.vertex; });
        int rank = 0;
        for (const Breakend& end : contig.breakends)
            junctions[end.junction].ranks[end.side] = rank++;
    }
}

bool Graph::closes_alone(int junction) const {
    const auto [u, v] = junctions[junction].vertices;
    const auto circular = [&](int vertex) {
        return vertex != OMEGA && contigs[vertices[vertex].contig].circular;
    };
    if (!circular(u) && !circular(v)) return true;
    return v != OMEGA && vertices[u].contig == vertices[v].contig && is_head(u) != is_head(v);
}

void Graph::add_contig(const std::vector<std::int64_t>& positions, bool circular,
                       int normal_copies) {
    const int index = contigs.size(), segments = positions.size() - 1;
    const int first = vertices.size() / 2, last = first + segments - 1, first_cut = cuts.size();
    for (int i = 0; i < segments; ++i) {
        const int left = i ? first + i - 1 : circular ? last : -1;
        const bool wraps = circular && i == segments - 1;
        cuts.push_back({index, left, first + i, i == 0, {}});
        vertices.push_back({index, first_cut + i, positions[i]});
        vertices.push_back({index, wraps ? first_cut : first_cut + i + 1, positions[i + 1]});
    }
    if (!circular) cuts.push_back({index, last, -1, false, {}});
    contigs.push_back({first,
                       last,
                       first_cut,
                       int(cuts.size()) - 1,
                       positions.front(),
                       positions.back(),
                       circular,
                       normal_copies,
                       {}});
}

}  // namespace cnavg
