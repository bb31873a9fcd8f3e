#include "parsimony.hpp"

namespace cnavg {

namespace {

constexpr int PENALTY = 2;

bool overdrawn(std::int64_t weight, std::int64_t change) {
    return weight >= 0 && weight + change < 0;
}

bool at_fault(std::int64_t weight, std::int64_t change) {
    return overdrawn(weight, change) || (weight == 0 && change > 0);
}

// A pure gain can double in each round.
int rounds(int copies, bool is_gain) {
    if (!is_gain) return copies;
    int count = 1;
    for (int made = 1; made < copies; made *= 2) ++count;
    return count;
}

}  // namespace

ParsimonyScore::ParsimonyScore(const Graph& graph)
    : graph(graph),
      incident(graph.vertices.size()),
      segments(graph.vertices.size() / 2),
      vertex_seen(graph.vertices.size()),
      segment_seen(segments.size()) {
    for (const Cut& cut : graph.cuts)
        adjacencies.push_back(
            {{cut.left < 0 ? OMEGA : 2 * cut.left + 1, cut.right < 0 ? OMEGA : 2 * cut.right}});
    for (const Junction& junction : graph.junctions) adjacencies.push_back({junction.vertices});
    for (std::size_t edge = 0; edge < adjacencies.size(); ++edge)
        for (const int vertex : adjacencies[edge].vertices)
            if (vertex != OMEGA) incident[vertex].push_back(edge);
}

void ParsimonyScore::reset() {
    for (const Contig& contig : graph.contigs) {
        for (int cut = contig.first_cut; cut <= contig.last_cut; ++cut)
            adjacencies[cut].weight = contig.normal_copies;
        std::fill(segments.begin() + contig.first_segment,
                  segments.begin() + contig.last_segment + 1, contig.normal_copies);
    }
    for (std::size_t edge = graph.cuts.size(); edge < adjacencies.size(); ++edge)
        adjacencies[edge].weight = 0;
}

double ParsimonyScore::cost(const std::vector<const Event*>& events, int doublings) {
    reset();
    std::int64_t twice = 0;
    int epoch = 0;
    for (const Event* event : events) {
        for (; epoch < event->epoch(); ++epoch) {
            for (Adjacency& adjacency : adjacencies) adjacency.weight *= 2;
            for (std::int64_t& weight : segments) weight *= 2;
        }
        twice += apply(*event, event->copies(doublings));
    }
    return twice / 2.0;
}

// Returns twice the step's score.
std::int64_t ParsimonyScore::apply(const Event& event, int copies) {
    ++stamp;
    changed.clear();
    bool is_gain = true;
    const auto record = [&](int edge, int change) {
        adjacencies[edge].change = change;
        changed.push_back(edge);
        is_gain &= change >= 0;
    };
    for (const Touch& touch : event.profile) record(touch.cut, touch.reference);
    for (const Term& term : event.flow.junctions)
        record(graph.cuts.size() + term.index, term.weight);

    std::int64_t bounds = 0;
    for (const int edge : changed) {
        const Adjacency& adjacency = adjacencies[edge];
        if (adjacency.change > 0 && adjacency.seen != stamp)
            bounds += component_bounds(std::max(adjacency.vertices[0], adjacency.vertices[1]));
    }
    const std::int64_t twice =
        bounds * rounds(copies, is_gain) + 2 * PENALTY * invalidity(event, copies);

    for (const int edge : changed) {
        adjacencies[edge].weight += std::int64_t(copies) * adjacencies[edge].change;
        adjacencies[edge].change = 0;
    }
    for (const Touch& touch : event.profile)
        if (touch.right) segments[graph.cuts[touch.cut].right] += copies * touch.right;
    return twice;
}

int ParsimonyScore::invalidity(const Event& event, int copies) const {
    int faults = 0;
    for (const Touch& touch : event.profile) {
        const Cut& cut = graph.cuts[touch.cut];
        const bool left = touch.left && at_fault(segments[cut.left], copies * touch.left);
        const bool right = touch.right && at_fault(segments[cut.right], copies * touch.right);
        faults += right && (!left || cut.origin);
        faults +=
            !left && !right && overdrawn(adjacencies[touch.cut].weight, copies * touch.reference);
    }
    for (const Term& term : event.flow.junctions)
        faults +=
            overdrawn(adjacencies[graph.cuts.size() + term.index].weight, copies * term.weight);
    return faults;
}

// The sum of the lower and upper complexity of the active component around a vertex.
std::int64_t ParsimonyScore::component_bounds(int root) {
    component.assign(1, root);
    vertex_seen[root] = stamp;
    int old_edges = 0, new_edges = 0, junctions = 0;
    std::int64_t supra_duplications = 0, imbalances = 0;
    bool detached = true, perfect = true;
    for (std::size_t i = 0; i < component.size(); ++i) {
        const int vertex = component[i];
        int old_here = 0, new_here = 0;
        for (const int edge : incident[vertex]) {
            Adjacency& adjacency = adjacencies[edge];
            if (!adjacency.before() && !adjacency.after()) continue;
            ++(adjacency.before() ? old_here : new_here);
            if (adjacency.before() && adjacency.change < 0) perfect &= !duplications(vertex ^ 1);
            if (adjacency.seen == stamp) continue;
            adjacency.seen = stamp;
            ++(adjacency.before() ? old_edges : new_edges);
            junctions += edge >= int(graph.cuts.size());
            perfect &= adjacency.before() || adjacency.after() == 1;
            supra_duplications +=
                std::max<std::int64_t>(adjacency.after() - 2 * adjacency.before(), 0);
            const int other = adjacency.vertices[0] + adjacency.vertices[1] - vertex;
            if (other == OMEGA) {
                detached = false;
            } else if (vertex_seen[other] != stamp) {
                vertex_seen[other] = stamp;
                component.push_back(other);
            }
        }
        perfect &= old_here == 1 && new_here == 1;
        if (segment_seen[vertex / 2] != stamp) imbalances += imbalance(vertex / 2);
        segment_seen[vertex / 2] = stamp;
    }
    if (old_edges + new_edges == 1 && !junctions) return imbalances;
    const int lower = std::max(int(component.size()) - old_edges - detached, 0);
    return lower + supra_duplications + imbalances - (perfect && new_edges >= old_edges);
}

std::int64_t ParsimonyScore::duplications(int vertex) const {
    std::int64_t count = 0;
    for (const int edge : incident[vertex])
        count += std::clamp<std::int64_t>(adjacencies[edge].change, 0, adjacencies[edge].before());
    return count;
}

std::int64_t ParsimonyScore::imbalance(int segment) const {
    std::array<std::int64_t, 2> de_novo{};
    for (int side = 0; side < 2; ++side)
        for (const int edge : incident[2 * segment + side])
            if (!adjacencies[edge].before()) de_novo[side] += std::max(adjacencies[edge].change, 0);
    const std::int64_t excess = duplications(2 * segment) - duplications(2 * segment + 1);
    return std::max<std::int64_t>({excess - de_novo[1], -excess - de_novo[0], 0});
}

}  // namespace cnavg
