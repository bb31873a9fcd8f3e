// One event, done to explicit molecules: copy what it gains, drop what it loses, break, and join.
//
// A flow does not say which copy of a segment it acts on. That is drawn among the molecules that
// fit, and an event keeps to the molecules that it has already touched. Where none fits, two copies
// of a segment cross over, which revises an earlier draw.
#pragma once

#include <set>
#include <vector>

#include "genome.hpp"

namespace molecules {

struct Copied {
    // The copy's two ends, and the template's port that matches the first.
    int first, last, original;
    double length;
};

struct Edit {
    int first_new_port = 0;
    // A port of each molecule that was joined or crossed over.
    std::vector<int> changed;
    std::vector<Copied> copied;
    // The junctions that are new, without recombinations.
    std::set<int> made;
    // Whether it adds or removes a telomere or a loose end.
    bool open = false;
    bool repaired = false;
};

class Editor {
public:
    Editor(Genome& genome, Random& random)
        : genome_(genome),
          graph_(genome.graph),
          random_(random),
          due_(graph_.edges()),
          broken_(2 * graph_.segments()) {}

    // No count may fall below zero. An `episomal` event acts on a circle if it can.
    Edit apply(Changes changes, int step, bool episomal);

private:
    static constexpr int GAIN = 1, LOSS = -1;

    Genome& genome_;
    const Graph& graph_;
    Random& random_;
    Edit edit_;
    int step_ = NONE;
    // By edge, what the event has still to add or remove.
    std::vector<std::int64_t> due_;
    // By vertex, the ports that wait to be joined.
    std::vector<std::vector<int>> broken_;
    std::vector<int> unsettled_;
    Marks touched_, traced_;

    struct Trace {
        Thread stretch;
        // Whether the telomere or loose end at its start, and at its end, goes with it.
        bool capped[2] = {false, false};
        bool fits = true;
    };

    bool due(int edge, int sign) const { return edge != NONE && due_[edge] * sign > 0; }
    bool segment_due(int vertex, int sign) const { return due(graph_.segment_edge(vertex), sign); }
    std::vector<int> holders(int edge);
    void touch(int port);
    void touch_circle(const Changes& changes);
    void act_on_stretches(const Changes& changes, int sign);
    int choose(const std::vector<int>& candidates, int sign);
    bool leads_on(int port, int start, int sign) const;
    Trace trace(int start, int sign, bool repair);
    void cross_over(int port, std::vector<int> others);
    void copy(const Trace& trace);
    void drop(const Thread& stretch);
    int add(int vertex);
    void cut(int port);
    void join(int port, int other, int edge);
    int take_broken(int vertex);
};

}  // namespace molecules
