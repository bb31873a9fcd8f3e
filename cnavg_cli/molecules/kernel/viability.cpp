#include "viability.hpp"

#include <algorithm>

namespace molecules {
namespace {

// Fewer gains of a closed walk, or gains of a shorter one, are more often a tandem array than an
// ecDNA.
constexpr int LEAST_GAINS = 4;
constexpr double LEAST_LENGTH = 5000;
constexpr std::size_t MOST_HOSTS = 24;

using Crossing = std::pair<int, int>;

// The places where a circle could cross over with another molecule: its templates, then the rest.
std::vector<Crossing> crossings(const Genome& genome, const Thread& circle, const Edit& edit,
                                Random& random) {
    Marks own;
    for (int port : circle.entries) own.add(port);
    std::vector<Crossing> found, rest;
    double weights = 0;
    for (const Copied& stretch : edit.copied) {
        if (!own.has(stretch.first) || own.has(stretch.original)) continue;
        found.emplace_back(stretch.first, stretch.original);
        // The shorter a stretch, the likelier that it is the repeat at the site of an insertion.
        const double odds = weights > 0 ? 1 / (stretch.length * weights) : 0;
        if (random.wins(odds)) std::swap(found.front(), found.back());
        weights += 1 / stretch.length;
    }
    for (int port : circle.entries)
        for (int other : genome.ports_at(genome.vertex(port)))
            if (!own.has(other)) rest.emplace_back(port, other);
    random.shuffle(rest);
    found.insert(found.end(), rest.begin(), rest.end());
    found.resize(std::min(found.size(), MOST_HOSTS));
    return found;
}

void integrate(Genome& genome, const Thread& circle, const Edit& edit, const Episomes& episomes,
               Random& random) {
    std::set<int> junctions;
    bool duplicate = !edit.made.empty();
    for (int port : circle.entries) {
        if (genome.graph.is_junction(genome.edge(port))) junctions.insert(genome.edge(port));
        duplicate &= port >= edit.first_new_port;
    }
    const bool episome = episomes.share(junctions), ring = genome.centromeres(circle) > 0;
    if (junctions.empty() || episomes.include(junctions) || (episome && !duplicate)) return;
    for (const auto& [port, other] : crossings(genome, circle, edit, random)) {
        const Thread host = genome.thread(other);
        if (host.circular ? !duplicate : episome) continue;
        if (ring && genome.centromeres(host)) continue;
        return genome.cross_over(port, other);
    }
}

// The ports beyond which a molecule can give up a centromere.
std::vector<int> spare_ports(const Genome& genome, const Thread& thread) {
    const int total = genome.centromeres(thread);
    if (thread.circular) return total ? thread.entries : std::vector<int>{};
    std::vector<int> ports;
    int passed = 0;
    for (int port : thread.entries) {
        if (0 < passed && passed < total) ports.push_back(port);
        passed += genome.graph.centromeric(genome.vertex(port));
        if (0 < passed && passed < total) ports.push_back(port ^ 1);
    }
    return ports;
}

}  // namespace

void Episomes::note(const Changes& changes, int copies) {
    std::set<int> junctions;
    bool closed = true, first = false;
    double length = 0;
    for (const auto& [edge, weight] : changes) {
        closed &= weight > 0 && graph_.ends(edge).first != OMEGA;
        length += weight * graph_.length(edge);
        if (!graph_.is_junction(edge)) continue;
        junctions.insert(edge);
        first |= !made_[edge]++;
    }
    if (!closed || copies == first || length < LEAST_LENGTH) return;
    for (int junction : junctions) gains_[junction] += copies - first;
    circles_.insert(junctions);
}

bool Episomes::share(const std::set<int>& junctions) const {
    return std::any_of(junctions.begin(), junctions.end(),
                       [&](int junction) { return gains_[junction] >= LEAST_GAINS; });
}

bool Episomes::include(const std::set<int>& junctions) const {
    return circles_.count(junctions) && share(junctions);
}

void integrate_circles(Genome& genome, const Edit& edit, const Episomes& episomes, Random& random) {
    std::vector<int> left = edit.changed;
    std::sort(left.begin(), left.end());
    std::vector<bool> seen(left.size());
    for (std::size_t n = 0; n < left.size(); ++n) {
        if (seen[n] || !genome.alive(left[n])) continue;
        const Thread thread = genome.thread(left[n]);
        if (thread.circular) integrate(genome, thread, edit, episomes, random);
        if (n + 1 == left.size()) break;
        for (int port : thread.entries)
            for (auto at = std::lower_bound(left.begin(), left.end(), port & ~1);
                 at != left.end() && *at / 2 == port / 2; ++at)
                seen[at - left.begin()] = true;
    }
}

void integrate_remnants(Genome& genome, Random& random) {
    std::vector<Thread> circles = genome.threads();
    const auto linear = [](const Thread& thread) { return !thread.circular; };
    circles.erase(std::remove_if(circles.begin(), circles.end(), linear), circles.end());
    std::vector<bool> on_circle(genome.ports() / 2);
    std::vector<int> copies(genome.graph.segments());
    for (const Thread& circle : circles) {
        std::set<int> segments;
        for (int port : circle.entries) {
            on_circle[port / 2] = true;
            segments.insert(genome.vertex(port) / 2);
        }
        for (int segment : segments) ++copies[segment];
    }
    const auto stays = [&](int port) {
        return copies[genome.vertex(port) / 2] > LEAST_GAINS ||
               genome.graph.centromeric(genome.vertex(port)) ||
               genome.graph.join(genome.edge(port)) == ORIGIN;
    };
    for (const Thread& circle : circles) {
        if (std::any_of(circle.entries.begin(), circle.entries.end(), stays)) continue;
        std::vector<Crossing> found;
        for (int port : circle.entries)
            for (int other : genome.ports_at(genome.vertex(port)))
                if (!on_circle[other / 2]) found.emplace_back(port, other);
        if (found.empty()) continue;
        const auto [port, other] = found[random.below(found.size())];
        genome.cross_over(port, other);
        for (int entry : circle.entries) on_circle[entry / 2] = false;
    }
}

int share_centromeres(Genome& genome, Random& random) {
    std::vector<bool> acentric(genome.ports() / 2);
    std::vector<int> donors;
    for (const Thread& thread : genome.threads()) {
        if (genome.centromeres(thread))
            donors.push_back(thread.entries.front());
        else if (!thread.circular)
            for (int port : thread.entries) acentric[port / 2] = true;
    }
    int shared = 0;
    while (!donors.empty()) {
        std::vector<Crossing> found;
        for (int port : spare_ports(genome, genome.thread(donors.back())))
            for (int other : genome.ports_at(genome.vertex(port)))
                if (acentric[other / 2]) found.emplace_back(port, other);
        donors.pop_back();
        if (found.empty()) continue;
        const auto [port, other] = found[random.below(found.size())];
        for (int entry : genome.thread(other).entries) acentric[entry / 2] = false;
        genome.cross_over(port, other);
        donors.insert(donors.end(), {port, other});
        ++shared;
    }
    return shared;
}

}  // namespace molecules
