// A history, done step by step to explicit molecules.
#pragma once

#include <cstdint>
#include <vector>

#include "overhangs.hpp"
#include "phasing.hpp"
#include "reading.hpp"
#include "viability.hpp"

namespace molecules {

struct Step {
    Changes changes;
    int copies;
};

struct Outcome {
    // At the end, and just before the first doubling if there is one.
    std::vector<Molecule> molecules, before_doubling;
    int repaired_steps = 0, moved_centromeres = 0;
};

class Replayer {
public:
    Replayer(Graph graph, const Flow& start, const TemplateOdds& odds);
    Replayer(const Replayer&) = delete;

    void add_step(const Flow& event, int copies);
    void add_doubling();
    void add_pair(const PhasedPair& pair);

    // About how many copies of edges a replay makes and removes.
    double work() const { return work_; }
    Outcome replay(std::uint64_t seed) const;

private:
    Graph graph_;
    Changes start_;
    TemplateOdds odds_;
    std::vector<std::vector<Step>> epochs_{1};
    std::vector<PhasedPair> pairs_;
    Episomes episomes_;
    std::vector<int> makers_;
    int steps_ = 0;
    double work_ = 0;
};

}  // namespace molecules
