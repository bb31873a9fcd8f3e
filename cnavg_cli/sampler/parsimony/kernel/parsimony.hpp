// The paper's score: the mean of the two complexities, plus the penalty. model/complexity.py is the
// plain version. A step's bounds depend on whole adjacency components, so the history is replayed.
#pragma once

#include "event.hpp"

namespace cnavg {

class ParsimonyScore {
public:
    explicit ParsimonyScore(const Graph& graph);

    // `events` are in order of time.
    double cost(const std::vector<const Event*>& events, int doublings);

private:
    // Numbered by cut, and then by junction.
    struct Adjacency {
        std::array<int, 2> vertices;
        std::int64_t weight = 0;
        int change = 0;
        std::int64_t seen = 0;

        std::int64_t before() const { return std::max<std::int64_t>(weight, 0); }
        std::int64_t after() const { return std::max<std::int64_t>(before() + change, 0); }
    };

    const Graph& graph;
    std::vector<Adjacency> adjacencies;
    std::vector<std::vector<int>> incident;  // By vertex.
    std::vector<std::int64_t> segments, vertex_seen, segment_seen;
    std::vector<int> changed, component;
    std::int64_t stamp = 0;  // Marks what the current step has seen.

    void reset();
    std::int64_t apply(const Event& event, int copies);
    int invalidity(const Event& event, int copies) const;
    std::int64_t component_bounds(int root);
    std::int64_t duplications(int vertex) const;
    std::int64_t imbalance(int segment) const;
};

}  // namespace cnavg
