#include "peeling.hpp"

#include <map>
#include <queue>
#include <tuple>

namespace cnavg {

namespace {

// What passing through omega costs a route, so that circles come before chromosomes.
constexpr double OMEGA_TOLL = 3;
// In a high amplicon an even copy number is chance, and no sign of a gain before a doubling.
constexpr int MOST_EARLY_COPIES = 4;
// A duplication makes the junction that closes its own circle, so a molecule may take the last
// copy of a junction or two, if there is no other way round.
constexpr double CREATION_TOLL = 20;
constexpr int MOST_CREATIONS = 2;

class Peeler {
public:
    Peeler(const Graph& graph, const Flow& genome, int unit, Random& random);

    int spare(int junction) const { return adjacencies[graph.cuts.size() + junction].spare; }
    // A molecule through the junction, of amount 0 if there is none.
    Step peel(int junction);

private:
    // Numbered by cut, and then by junction.
    struct Adjacency {
        std::array<int, 2> vertices;
        int spare;
        bool has_last_copy = false;
    };
    // The best way found into a segment by one of its vertices, or into omega.
    struct Arrival {
        int width = 0, adjacency = -1, from = -1;
        double toll = 0;
        int creations = 0;
        bool settled = false;
    };

    const Graph& graph;
    Random& random;
    const int omega;
    std::vector<Adjacency> adjacencies;
    std::vector<std::vector<int>> incident;
    std::vector<Arrival> arrivals;

    int exit_from(int vertex) const { return vertex == omega ? omega : vertex ^ 1; }
    bool find_widest_route(int start, int goal, int width);
};

Peeler::Peeler(const Graph& graph, const Flow& genome, int unit, Random& random)
    : graph(graph), random(random), omega(graph.vertices.size()), incident(omega + 1) {
    std::vector<int> steps(omega);
    for (const auto [index, weight] : genome.junctions)
        for (int side = 0; side < graph.junctions[index].sides(); ++side)
            steps[graph.junctions[index].vertices[side]] += weight;

    int level = 0;
    for (const Cut& cut : graph.cuts) {
        if (cut.origin)
            level = weight_of(genome.offsets, cut.contig);
        else
            level += steps[2 * cut.left] - steps[2 * cut.left + 1];
        const int left = cut.left < 0 ? omega : 2 * cut.left + 1;
        adjacencies.push_back({{left, cut.right < 0 ? omega : 2 * cut.right}, level / unit - 1});
    }
    for (std::size_t index = 0; index < graph.junctions.size(); ++index) {
        const auto [u, v] = graph.junctions[index].vertices;
        const int weight = weight_of(genome.junctions, index);
        const bool fits = unit == 1 || (weight % unit == 0 && weight <= MOST_EARLY_COPIES * unit);
        const int spare = fits ? weight / unit - 1 : 0;
        adjacencies.push_back({{u, v == OMEGA ? omega : v}, spare, unit == 1 && weight > 0});
    }
    for (std::size_t edge = 0; edge < adjacencies.size(); ++edge)
        for (const int vertex : adjacencies[edge].vertices) incident[vertex].push_back(edge);
}

// Among equally wide routes it takes a random short one.
bool Peeler::find_widest_route(int start, int goal, int width) {
    arrivals.assign(omega + 1, {});
    arrivals[start].width = width;
    std::priority_queue<std::tuple<int, double, int>> queue;
    queue.emplace(width, 0, start);
    while (!queue.empty()) {
        const int vertex = std::get<2>(queue.top());
        queue.pop();
        Arrival& here = arrivals[vertex];
        if (here.settled) continue;
        here.settled = true;
        if (vertex == goal) return true;
        for (const int edge : incident[exit_from(vertex)]) {
            const auto& [ends, spare, has_last_copy] = adjacencies[edge];
            const int next = ends[0] + ends[1] - exit_from(vertex);
            Arrival& there = arrivals[next];
            const bool creates = spare <= 0;
            const int creations = here.creations + creates;
            if (there.settled || (creates && !has_last_copy) || creations > MOST_CREATIONS)
                continue;
            const int narrowest = std::min(here.width, std::max(spare, 1));
            const double toll = here.toll + random.uniform() + (next == omega ? OMEGA_TOLL : 0) +
                                (creates ? CREATION_TOLL : 0);
            if (std::pair(narrowest, -toll) <= std::pair(there.width, -there.toll)) continue;
            there = {narrowest, edge, vertex, toll, creations, false};
            queue.emplace(narrowest, -toll, next);
        }
    }
    return false;
}

Step Peeler::peel(int junction) {
    const int cuts = graph.cuts.size();
    const auto [start, last] = adjacencies[cuts + junction].vertices;
    Step step;
    if (!find_widest_route(start, exit_from(last), spare(junction))) return step;

    std::map<int, int> uses{{cuts + junction, 1}};
    for (int vertex = exit_from(last); vertex != start; vertex = arrivals[vertex].from)
        ++uses[arrivals[vertex].adjacency];
    step.amount = spare(junction);
    for (const auto [edge, count] : uses)
        step.amount = std::min(step.amount, std::max(adjacencies[edge].spare, 1) / count);
    for (const auto [edge, count] : uses) {
        adjacencies[edge].spare -= step.amount * count;
        if (adjacencies[edge].spare < 0) adjacencies[edge].has_last_copy = false;
        if (edge >= cuts)
            step.flow.junctions.push_back({edge - cuts, count});
        else if (graph.cuts[edge].origin)
            step.flow.offsets.push_back({graph.cuts[edge].contig, count});
    }
    return step;
}

}  // namespace

std::vector<Step> peel_molecules(const Graph& graph, const Flow& genome, int unit, int most,
                                 Random& random) {
    Peeler peeler(graph, genome, unit, random);
    // Ranks are blurred so that walkers start apart.
    std::priority_queue<std::pair<double, int>> waiting;
    const auto enqueue = [&](int junction) {
        if (peeler.spare(junction) > 0)
            waiting.emplace(peeler.spare(junction) * (1 + random.uniform()), junction);
    };
    for (const Term& term : genome.junctions)
        if (term.weight > most) enqueue(term.index);

    std::vector<Step> steps;
    while (!waiting.empty()) {
        const auto [rank, junction] = waiting.top();
        waiting.pop();
        // A junction that other molecules have drained since waits its new turn.
        if (rank < 2 * peeler.spare(junction)) {
            Step step = peeler.peel(junction);
            if (!step.amount) continue;
            steps.push_back(std::move(step));
        }
        enqueue(junction);
    }
    return steps;
}

}  // namespace cnavg
