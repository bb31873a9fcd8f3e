#include "phasing.hpp"

#include <algorithm>

namespace molecules {
namespace {

// A caller's phasing is taken to be wrong once in so many times.
constexpr std::size_t ONE_ERROR_IN = 50;

class Phaser {
public:
    Phaser(Genome& genome, Random& random, Edit& edit)
        : genome_(genome), graph_(genome.graph), random_(random), edit_(edit) {}

    void follow(const PhasedPair& pair) {
        const auto lefts = ports(pair.left_vertex, pair.left_junction);
        const auto rights = ports(pair.right_vertex, pair.right_junction);
        if (lefts.empty() || rights.empty()) return;
        const auto linked = [&](int port) {
            const int last = run(port).back();
            return std::find(rights.begin(), rights.end(), last) != rights.end();
        };
        if (pair.relation == Relation::other_homologue) {
            for (int port : lefts)
                if (linked(port)) part(port);
            return;
        }
        const bool cis = homologue(lefts.front()) == homologue(rights.front());
        if (pair.relation == Relation::same_homologue && cis && graph_.homologues() == 2) return;
        if (std::none_of(lefts.begin(), lefts.end(), linked)) link(lefts, pair);
    }

private:
    Genome& genome_;
    const Graph& graph_;
    Random& random_;
    Edit& edit_;

    int join(int port) const { return graph_.join(genome_.edge(port)); }
    int place(int port) const { return graph_.ordinary(genome_.vertex(port)); }
    int homologue(int port) const { return genome_.vertex(port) / graph_.ordinary_vertices(); }

    // On either homologue, in random order.
    std::vector<int> ports(int vertex) {
        std::vector<int> found;
        for (; vertex < 2 * graph_.segments(); vertex += graph_.ordinary_vertices())
            for (int port : genome_.ports_at(vertex)) found.push_back(port);
        random_.shuffle(found);
        return found;
    }

    std::vector<int> ports(int vertex, int wanted) {
        std::vector<int> found = ports(vertex);
        const auto other = [&](int port) { return join(port) != wanted; };
        found.erase(std::remove_if(found.begin(), found.end(), other), found.end());
        return found;
    }

    // The port by which each copy is left, from an entry to the next junction.
    std::vector<int> run(int entry) const {
        std::vector<int> exits{entry ^ 1};
        while (join(exits.back()) == UNSEEN) exits.push_back(genome_.partner(exits.back()) ^ 1);
        return exits;
    }

    void cross_over(int port, int other) {
        genome_.cross_over(port, other);
        edit_.changed.insert(edit_.changed.end(), {port, other});
    }

    void link(const std::vector<int>& lefts, const PhasedPair& pair) {
        for (int head = pair.left_vertex + 1; head < pair.right_vertex; head += 2)
            if (ports(head, UNSEEN).empty()) return;
        for (int port = lefts.front() ^ 1;; port = genome_.partner(port) ^ 1) {
            const bool last = place(port) == pair.right_vertex;
            const int wanted = last ? pair.right_junction : UNSEEN;
            if (join(port) != wanted) cross_over(port, ports(place(port), wanted).front());
            if (last) return;
        }
    }

    void part(int entry) {
        const int last = run(entry).back();
        for (int other : ports(place(last)))
            if (join(other) == UNSEEN) return cross_over(last, other);
    }
};

}  // namespace

Edit follow_phasing(Genome& genome, const std::vector<PhasedPair>& pairs, Random& random) {
    Edit edit;
    edit.first_new_port = genome.ports();
    Phaser phaser(genome, random, edit);
    for (const PhasedPair& pair : pairs)
        if (random.below(ONE_ERROR_IN)) phaser.follow(pair);
    return edit;
}

}  // namespace molecules
