#include "sites.hpp"

namespace cnavg {

namespace {

Site telomere(const Contig& contig, Random& random) {
    return {true, random.coin() ? contig.first_cut : contig.last_cut};
}

Site any_cut(const Contig& contig, Random& random) {
    return {true, contig.first_cut + random.below(contig.last_cut - contig.first_cut + 1)};
}

// Mostly the next breakend along, with a tail that reaches them all.
Site neighbour(const Contig& contig, int rank, Random& random) {
    const int count = contig.breakends.size();
    const int distance = 1 / (1 - random.uniform() * (1 - 1.0 / count));
    const int step = random.sign() * distance;
    return {false, contig.breakends[(rank + step + count) % count].junction};
}

std::pair<Site, Site> around_contig(const Contig& contig, Random& random) {
    const Site first = telomere(contig, random);
    return {first, random.coin() ? telomere(contig, random) : any_cut(contig, random)};
}

std::pair<Site, Site> around_junction(const Graph& graph, int index, Random& random) {
    const Junction& junction = graph.junctions[index];
    const int side = random.below(junction.sides());
    const Vertex& vertex = graph.vertices[junction.vertices[side]];
    const Contig& contig = graph.contigs[vertex.contig];
    const Site own{false, index}, cut{true, vertex.cut};
    const double choice = random.uniform();
    if (choice < 0.40) return {own, neighbour(contig, junction.ranks[side], random)};
    if (choice < 0.75) return {own, cut};
    if (choice < 0.85) return {own, own};
    if (choice < 0.95) return {own, telomere(contig, random)};
    return {cut, random.coin() ? cut : any_cut(contig, random)};
}

}  // namespace

std::pair<Site, Site> draw_sites(const Graph& graph, int focus, Random& random) {
    const int contig = focus - int(graph.junctions.size());
    auto sites = contig < 0 ? around_junction(graph, focus, random)
                            : around_contig(graph.contigs[contig], random);
    if (random.coin()) std::swap(sites.first, sites.second);
    return sites;
}

}  // namespace cnavg
