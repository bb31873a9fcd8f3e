#include "reading.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace molecules {
namespace {

using Walk = std::vector<int>;

Walk spell(const Genome& genome, Thread& thread) {
    const Graph& graph = genome.graph;
    const auto join = [&](int port) { return graph.join(genome.edge(port)); };
    std::vector<int>& entries = thread.entries;
    const auto seen = [&](int port) { return join(port) != UNSEEN; };
    std::rotate(entries.begin(), std::find_if(entries.begin(), entries.end(), seen), entries.end());
    Walk walk{join(entries.front())};
    for (int port : entries) {
        if (seen(port)) walk.push_back(graph.ordinary(genome.vertex(port)));
        if (seen(port ^ 1))
            walk.insert(walk.end(), {graph.ordinary(genome.vertex(port ^ 1)), join(port ^ 1)});
    }
    return walk;
}

// A walk is compared by its first vertex, so that a chromosome runs from left to right.
bool precedes(const Walk& a, const Walk& b) {
    return std::lexicographical_compare(a.begin() + 1, a.end(), b.begin() + 1, b.end());
}

Walk least_spelling(Walk walk, bool circular) {
    Walk least = walk;
    for (int way = 0; way < 2; ++way) {
        std::reverse(walk.begin(), walk.end());
        for (std::size_t at = 0; at < (circular ? walk.size() - 1 : 1); at += 3) {
            if (walk[at + 1] > least[1]) continue;
            Walk turned(walk.begin() + at, walk.end());
            turned.insert(turned.end(), walk.begin() + 1, walk.begin() + at + 1);
            if (precedes(turned, least)) least = turned;
        }
    }
    return least;
}

}  // namespace

std::vector<Molecule> read_molecules(const Genome& genome, const std::vector<int>& makers) {
    std::map<std::pair<bool, Walk>, std::pair<int, std::set<int>>> found;
    for (Thread& thread : genome.threads()) {
        const Walk walk = least_spelling(spell(genome, thread), thread.circular);
        auto& [copies, steps] = found[{thread.circular, walk}];
        ++copies;
        for (int port : thread.entries)
            for (int step :
                 {genome.birth(port), makers[genome.edge(port)], makers[genome.edge(port ^ 1)]})
                if (step != NONE) steps.insert(step);
    }
    std::vector<Molecule> molecules;
    for (const auto& [key, value] : found)
        molecules.push_back(
            {key.first, key.second, value.first, {value.second.begin(), value.second.end()}});
    return molecules;
}

}  // namespace molecules
