// Explicit molecules: every copy of every segment, and what each of its two ends is joined to.
//
// Copy `c` has the ports `2c` and `2c + 1`, at its segment's tail and head.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "graph.hpp"

namespace molecules {

constexpr int NONE = -1;

// The standard fixes this engine's output, though not that of its distributions.
class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}
    std::size_t below(std::size_t bound) { return engine_() % bound; }
    // True with these odds.
    bool wins(double odds) { return double(engine_() >> 11) * 0x1p-53 * (1 + odds) >= 1; }
    template <class T>
    void shuffle(std::vector<T>& items) {
        for (std::size_t n = items.size(); n > 1; --n) std::swap(items[n - 1], items[below(n)]);
    }

private:
    std::mt19937_64 engine_;
};

// A set of copies that is emptied in constant time.
class Marks {
public:
    void clear() { ++round_; }
    bool has(int port) const {
        return std::size_t(port / 2) < rounds_.size() && rounds_[port / 2] == round_;
    }
    void add(int port) {
        if (std::size_t(port / 2) >= rounds_.size()) rounds_.resize(port + 1);
        rounds_[port / 2] = round_;
    }

private:
    std::vector<std::uint64_t> rounds_;
    std::uint64_t round_ = 1;
};

// A molecule or a stretch of one, as the port by which each copy is entered.
struct Thread {
    std::vector<int> entries;
    bool circular = false;
};

class Genome {
public:
    explicit Genome(const Graph& graph)
        : graph(graph), counts_(graph.edges()), tails_(graph.segments()) {}

    const Graph& graph;

    int ports() const { return static_cast<int>(ports_.size()); }
    bool alive(int port) const { return copies_[port / 2].slot != NONE; }
    int vertex(int port) const { return 2 * copies_[port / 2].segment + port % 2; }
    // The step that made this copy, or NONE.
    int birth(int port) const { return copies_[port / 2].birth; }
    // NONE at a broken end.
    int edge(int port) const { return ports_[port].edge; }
    // NONE at a broken end, a telomere or a loose end.
    int partner(int port) const { return ports_[port].partner; }
    int count(int edge) const { return counts_[edge]; }
    std::vector<int> ports_at(int vertex) const;

    // A new copy of a vertex's segment with both ends broken. Returns its port at that vertex.
    int add(int vertex, int birth);
    // Both ends must be broken.
    void remove(int port);
    void cut(int port);
    // `other` is NONE for omega.
    void join(int port, int other, int edge);
    // Two ports at the same place exchange what lies beyond them. No edge's count changes.
    void cross_over(int port, int other);
    void double_all();

    Thread thread(int port) const;
    std::vector<Thread> threads() const;
    int centromeres(const Thread& thread) const;

private:
    struct Port {
        int edge = NONE, partner = NONE;
    };
    struct Copy {
        int segment, birth, slot;
    };
    std::vector<Port> ports_;
    std::vector<Copy> copies_;
    std::vector<int> counts_;
    std::vector<std::vector<int>> tails_;
};

}  // namespace molecules
