#include "graph.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

namespace molecules {
namespace {

constexpr int MOST_SEGMENTS = 50'000'000;

void require(bool holds, const char* complaint) {
    if (!holds) throw std::invalid_argument(complaint);
}

bool within(int index, std::size_t size) { return index >= 0 && std::size_t(index) < size; }

}  // namespace

Graph::Graph(const std::vector<Contig>& contigs, int homologues, const Sparse& junctions,
             const std::vector<int>& called)
    : homologues_(homologues), junctions_(junctions.size()), ends_(junctions) {
    require(homologues == 1 || homologues == 2, "there are one or two homologues");
    require(!contigs.empty(), "there is no contig");
    require(called.size() == junctions.size(), "each junction needs its ordinary number");
    for (int number : called) joins_.push_back(number < 0 ? UNSEEN : number);
    for (int homologue = 0; homologue < homologues; ++homologue)
        for (const Contig& contig : contigs) add_contig(contig);
    first_vertex_.push_back(2 * segments());
    first_segment_ = ends_.size();
    for (int segment = 0; segment < segments(); ++segment)
        ends_.emplace_back(2 * segment, 2 * segment + 1);

    for (int junction = 0; junction < junctions_; ++junction) {
        const auto [u, v] = ends_[junction];
        require(OMEGA <= u && u <= v && within(v, contig_.size()), "a junction is off the graph");
        if (joins_[junction] != UNSEEN) continue;
        require(u != OMEGA, "a recombination is a loose end");
        const auto beside = ends_[reference_[ordinary(u)]];
        require(beside == std::pair{ordinary(u), ordinary(v)} ||
                    beside == std::pair{ordinary(v), ordinary(u)},
                "a recombination does not follow the reference");
        joins_[junction] = joins_[reference_[u]];
    }
}

void Graph::add_contig(const Contig& contig) {
    const std::int64_t count = std::int64_t(contig.cuts.size()) - 1;
    require(count > 0 && count <= MOST_SEGMENTS - segments(),
            "a contig has no segments, or too many");
    require(contig.centromere < count, "a centromere is off its contig");
    const int first = 2 * segments(), last = first + 2 * count - 1;
    for (int segment = 0; segment < count; ++segment) {
        centromeric_.push_back(segment == contig.centromere);
        lengths_.push_back(double(contig.cuts[segment + 1]) - double(contig.cuts[segment]));
    }
    contig_.resize(last + 1, first_vertex_.size());
    reference_.resize(last + 1);
    first_vertex_.push_back(first);
    circular_.push_back(contig.circular);

    const auto add = [&](int u, int v, int join) {
        if (u != OMEGA) reference_[u] = ends_.size();
        reference_[v] = ends_.size();
        ends_.emplace_back(u, v);
        joins_.push_back(join);
    };
    for (int head = first + 1; head < last; head += 2) add(head, head + 1, UNSEEN);
    if (contig.circular) return add(first, last, ORIGIN);
    add(OMEGA, first, TELOMERE);
    add(OMEGA, last, TELOMERE);
}

Changes Graph::changes(const Flow& flow) const {
    Changes changes;
    std::map<int, std::pair<std::int64_t, Sparse>> by_contig;
    int previous = -1;
    for (const auto& [junction, weight] : flow.junctions) {
        require(junction > previous && junction < junctions_, "a flow has an unknown junction");
        previous = junction;
        if (weight) changes.push_back({junction, weight});
        for (int vertex : {ends_[junction].first, ends_[junction].second})
            if (vertex != OMEGA) by_contig[contig_[vertex]].second.emplace_back(vertex, weight);
    }
    for (const auto& [contig, offset] : flow.offsets) {
        require(within(contig, circular_.size()), "a flow has an unknown contig");
        by_contig[contig].first += offset;
    }
    for (auto& [contig, part] : by_contig) {
        std::sort(part.second.begin(), part.second.end());
        sweep(contig, part.first, part.second, changes);
    }
    return changes;
}

// From left to right, a junction raises the weight at a tail and lowers it at a head.
void Graph::sweep(int contig, std::int64_t offset, const Sparse& ends, Changes& changes) const {
    const int first = first_vertex_[contig], stop = first_vertex_[contig + 1];
    if (offset && !circular_[contig]) changes.push_back({reference_[first], offset});
    std::int64_t level = offset;
    auto next = ends.begin();
    for (int vertex = first; vertex < stop; ++vertex) {
        if (!level && next == ends.end()) break;
        if (!level) vertex = next->first;
        for (; next != ends.end() && next->first == vertex; ++next)
            level += vertex % 2 ? -std::int64_t{next->second} : next->second;
        if (level)
            changes.push_back({vertex % 2 ? reference_[vertex] : segment_edge(vertex), level});
    }
    require(!circular_[contig] || level == offset, "a flow does not close on a circular contig");
}

}  // namespace molecules
