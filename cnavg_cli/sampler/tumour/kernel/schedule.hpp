// The order of steps within a stage.
#pragma once

#include <stdexcept>

#include "steps.hpp"

namespace cnavg::tumour {

// Gains of up to this many copies are told one by one, so that each can carry other focal events.
constexpr int MOST_SINGLE_GAINS = 6;

// Puts a stage's steps in an order in which none lacks what it acts on. Those that wait for each
// other happen at once.
class Schedule {
public:
    std::vector<Step> done;

    explicit Schedule(const History& history) : edges{int(history.genome.cuts.size())} {
        copies.resize(edges.junction(history.junctions.size()));
        wanted.resize(copies.size());
        for (int edge = 0; edge < edges.junction(0); ++edge)
            copies[edge] = history.normal(edge / 4, edge / 2 % 2);
    }

    void double_genome() {
        for (int& count : copies) count *= 2;
    }

    void add(std::vector<Step> pending) {
        for (const Step& step : pending) want(step, 1);
        for (std::size_t left = pending.size(); left;) {
            const std::size_t before = left;
            left = 0;
            for (Step& step : pending) {
                if (step.copies && obstacle(step) == NONE) take(step);
                left += step.copies > 0;
            }
            if (left == before) unite(pending);
        }
    }

private:
    static constexpr int NONE = -1;
    const Edges edges;
    std::vector<int> copies, wanted;  // By edge: what is there, and the pending steps that copy it.

    void want(const Step& step, int sign) {
        for (const auto& [edge, weight] : step.edges) wanted[edge] += sign * (weight > 0);
    }

    int obstacle(const Step& step) const {
        for (const auto& [edge, weight] : step.edges) {
            if (weight < 0 && copies[edge] + weight * step.copies < (wanted[edge] > 0)) return edge;
            if (weight > 0 && !copies[edge] &&
                std::find(step.created.begin(), step.created.end(), edge - edges.junction(0)) ==
                    step.created.end())
                return edge;
        }
        return NONE;
    }

    void take(Step& step) {
        want(step, -1);
        bool gains = true;
        for (const auto& [edge, weight] : step.edges)
            copies[edge] += weight * step.copies, gains &= weight > 0;
        const int times = gains && step.copies > MOST_SINGLE_GAINS ? 1 : step.copies;
        step.copies /= times;
        if (!step.edges.empty()) done.insert(done.end(), times, step);
        step.copies = 0;
    }

    // Follows what waits for what until that comes round, and unites the last two.
    void unite(std::vector<Step>& pending) {
        const auto is_pending = [](const Step& step) { return step.copies > 0; };
        std::vector<char> seen(pending.size());
        auto step = std::find_if(pending.begin(), pending.end(), is_pending);
        while (true) {
            seen[step - pending.begin()] = true;
            const int edge = obstacle(*step);
            const bool unmade = edges.is_junction(edge) && !copies[edge];
            const auto awaited =
                std::find_if(pending.begin(), pending.end(), [&](const Step& other) {
                    if (!is_pending(other) || &other == &*step) return false;
                    if (unmade)
                        return std::count(other.created.begin(), other.created.end(),
                                          edge - edges.junction(0)) > 0;
                    return std::any_of(
                        other.edges.begin(), other.edges.end(),
                        [&](const auto& term) { return term.first == edge && term.second > 0; });
                });
            if (awaited == pending.end())
                throw std::logic_error("a step acts on what is not there");
            if (seen[awaited - pending.begin()]) {
                want(*step, -1), want(*awaited, -1);
                absorb(*awaited, *step);
                return want(*awaited, 1);
            }
            step = awaited;
        }
    }
};

}  // namespace cnavg::tumour
