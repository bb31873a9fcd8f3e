#include "genome.hpp"

#include <algorithm>

namespace molecules {

std::vector<int> Genome::ports_at(int vertex) const {
    std::vector<int> found = tails_[vertex / 2];
    for (int& port : found) port += vertex % 2;
    return found;
}

int Genome::add(int vertex, int birth) {
    const int tail = ports();
    std::vector<int>& tails = tails_[vertex / 2];
    copies_.push_back({vertex / 2, birth, static_cast<int>(tails.size())});
    tails.push_back(tail);
    ports_.resize(tail + 2);
    ++counts_[graph.segment_edge(vertex)];
    return tail + vertex % 2;
}

void Genome::remove(int port) {
    Copy& copy = copies_[port / 2];
    std::vector<int>& tails = tails_[copy.segment];
    copies_[tails.back() / 2].slot = copy.slot;
    tails[copy.slot] = tails.back();
    tails.pop_back();
    copy.slot = NONE;
    --counts_[graph.segment_edge(vertex(port))];
}

void Genome::cut(int port) {
    --counts_[edge(port)];
    if (partner(port) != NONE) ports_[partner(port)] = {};
    ports_[port] = {};
}

void Genome::join(int port, int other, int edge) {
    ++counts_[edge];
    ports_[port] = {edge, other};
    if (other != NONE) ports_[other] = {edge, port};
}

void Genome::cross_over(int port, int other) {
    if (partner(port) == other) return;
    std::swap(ports_[port], ports_[other]);
    for (int end : {port, other})
        if (partner(end) != NONE) ports_[partner(end)].partner = end;
}

void Genome::double_all() {
    const int old = ports();
    std::vector<int> twin(old, NONE);
    for (int tail = 0; tail < old; tail += 2) {
        if (!alive(tail)) continue;
        twin[tail] = add(vertex(tail), birth(tail));
        twin[tail + 1] = twin[tail] + 1;
    }
    for (int port = 0; port < old; ++port)
        if (alive(port) && partner(port) < port)
            join(twin[port], partner(port) == NONE ? NONE : twin[partner(port)], edge(port));
}

Thread Genome::thread(int port) const {
    Thread found;
    int behind = partner(port);
    for (; behind != NONE && behind != (port ^ 1); behind = partner(behind ^ 1))
        found.entries.push_back(behind ^ 1);
    found.circular = behind != NONE;
    std::reverse(found.entries.begin(), found.entries.end());
    found.entries.push_back(port);
    if (found.circular) return found;
    for (int ahead = partner(port ^ 1); ahead != NONE; ahead = partner(ahead ^ 1))
        found.entries.push_back(ahead);
    return found;
}

std::vector<Thread> Genome::threads() const {
    std::vector<Thread> found;
    Marks seen;
    for (int tail = 0; tail < ports(); tail += 2) {
        if (!alive(tail) || seen.has(tail)) continue;
        found.push_back(thread(tail));
        for (int port : found.back().entries) seen.add(port);
    }
    return found;
}

int Genome::centromeres(const Thread& thread) const {
    return std::count_if(thread.entries.begin(), thread.entries.end(),
                         [&](int port) { return graph.centromeric(vertex(port)); });
}

}  // namespace molecules
