// The tumour score, in two parts: the shape of each event, and what happens over time at each cut.
// sampler/reference/scores.py is the plain version, and sampler/parsimony/weights.py explains the
// weights.
#pragma once

#include "event.hpp"
#include "partition.hpp"

namespace cnavg {

struct Weights {
    double extra_junction, reciprocal, templated, span, arm_gain, arm_loss, telomere, gain, loss,
        loss_after_doubling, circular_contig, circle, repeat, amplification, recurrence, reuse,
        carriage, phase, invalid;
};

class TumourScore {
public:
    Weights weights;

    TumourScore(const Graph& graph, const Weights& weights);

    // `created` says, by term, which junctions the step is the first to add.
    double event_cost(const Step& step, int doublings, const std::vector<char>& created,
                      const Layout& layout);
    double cut_cost(int cut, int doublings, const std::vector<Visit>& visits);

private:
    // Slabs joined end to end through carried junctions.
    struct Piece {
        std::int64_t length;
        int created_ends, telomeres, sign;
        bool whole_circle;
    };
    struct Running {
        std::int64_t weight;
        bool exists;
    };

    const Graph& graph;
    Partition partition;
    std::vector<Piece> pieces;
    std::vector<Running> running;
    std::vector<double> logarithms;

    int gather_pieces(const Flow& flow, const std::vector<char>& created, const Layout& layout);
    double whole_piece_cost(const Piece& piece, int epoch) const;
    double choice(std::int64_t segment, int segment_change, std::int64_t adjacency,
                  int change) const;
    double log_of(std::int64_t count) const;
};

}  // namespace cnavg
