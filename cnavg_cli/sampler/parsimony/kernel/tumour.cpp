#include "tumour.hpp"

#include <cmath>
#include <utility>

namespace cnavg {

namespace {

// Only what is there can be copied or removed.
bool impossible(std::int64_t before, std::int64_t amount, int change) {
    return change && (before <= 0 || before + amount * change < 0);
}

}  // namespace

TumourScore::TumourScore(const Graph& graph, const Weights& weights)
    : weights(weights), graph(graph), logarithms(256) {
    for (std::size_t count = 1; count < logarithms.size(); ++count)
        logarithms[count] = std::log(count);
}

double TumourScore::log_of(std::int64_t count) const {
    return count < std::int64_t(logarithms.size()) ? logarithms[count] : std::log(count);
}

// Returns how many ends of carried junctions do not lie on material that goes the same way.
int TumourScore::gather_pieces(const Flow& flow, const std::vector<char>& created,
                               const Layout& layout) {
    pieces.clear();
    for (const Layout::Slab& slab : layout.slabs) {
        const int open = (slab.left == Layout::TELOMERE) + (slab.right == Layout::TELOMERE);
        pieces.push_back({slab.length, 0, open, slab.sign, slab.whole_circle});
    }
    partition.reset(pieces.size());
    int reused = 0;
    for (std::size_t unit = 0; unit < layout.unit_term.size(); ++unit) {
        const int term = layout.unit_term[unit], weight = flow.junctions[term].weight;
        const int a = layout.slab_of[2 * unit], b = layout.slab_of[2 * unit + 1];
        if (created[term] && int(unit) == layout.first_unit[term]) {
            ++pieces[a].created_ends;
            if (b >= 0) ++pieces[b].created_ends;
            continue;
        }
        reused += layout.slabs[a].sign * weight < 0;
        if (b < 0) {
            ++pieces[a].telomeres;
        } else {
            reused += layout.slabs[b].sign * weight < 0;
            partition.join(a, b);
        }
    }
    for (int slab = 0; slab < int(pieces.size()); ++slab) {
        const int root = partition.find(slab);
        if (root == slab) continue;
        pieces[root].length += pieces[slab].length;
        pieces[root].created_ends += pieces[slab].created_ends;
        pieces[root].telomeres += pieces[slab].telomeres;
        pieces[root].sign += pieces[slab].sign;
    }
    return reused;
}

double TumourScore::whole_piece_cost(const Piece& piece, int epoch) const {
    if (piece.whole_circle) return weights.circular_contig;
    if (piece.sign > 0) return weights.gain;
    return epoch ? weights.loss_after_doubling : weights.loss;
}

double TumourScore::event_cost(const Step& step, int doublings, const std::vector<char>& created,
                               const Layout& layout) {
    double cost = weights.reuse * gather_pieces(step.flow, created, layout);
    int created_ends = 0, telomere_change = 0, chromosomes = 0, templates = 0;
    double chromosome_cost = 0, length = 0, closeness = 1;
    for (int slab = 0; slab < int(pieces.size()); ++slab) {
        if (partition.find(slab) != slab) continue;
        const Piece& piece = pieces[slab];
        created_ends += piece.created_ends;
        length += piece.length;
        if (piece.created_ends == 2) {
            closeness *= (piece.length + graph.resolution) / graph.length;
            if (closeness < 1e-200) cost += std::log(std::exchange(closeness, 1));
            if (piece.length == 0) cost += weights.reciprocal;
            templates += piece.length && piece.sign > 0;
        } else if (piece.created_ends == 1) {
            cost += piece.sign > 0 ? weights.arm_gain : weights.arm_loss;
            telomere_change += piece.sign > 0 ? 1 : -1;
        } else if (piece.telomeres) {
            ++chromosomes;
            chromosome_cost += whole_piece_cost(piece, step.epoch());
        }
    }
    cost += std::log(closeness) + weights.span * length / graph.length;
    cost += weights.telomere * std::abs(telomere_change);
    if (created_ends > 2) cost += weights.templated * templates;

    // A whole chromosome counts as one more junction, so that it does not hide in another event.
    const double junctions = created_ends / 2.0;
    cost += weights.extra_junction * std::max(0.0, junctions + chromosomes - 1);
    int copied = 0;
    for (std::size_t term = 0; term < created.size(); ++term) {
        const int weight = step.flow.junctions[term].weight;
        if (created[term])
            cost += weights.recurrence * (weight - 1);
        else
            copied += std::max(weight, 0);
    }
    cost += weights.carriage * log_of(1 + copied) / logarithms[2];

    const int copies = step.copies(doublings);
    const bool only_gains = std::all_of(layout.slabs.begin(), layout.slabs.end(),
                                        [](const Layout::Slab& slab) { return slab.sign > 0; });
    cost += chromosome_cost * (only_gains ? 1 + log_of(copies) / logarithms[2] : copies);
    if (!created_ends) {
        if (!chromosomes)
            cost += only_gains ? weights.circle + weights.amplification * log_of(copies)
                               : weights.circle * copies;
    } else if (copies > 1) {
        const bool tandem = only_gains && created_ends == 2 && telomere_change == 0;
        cost += tandem ? weights.repeat + weights.amplification * log_of(copies - 1)
                       : weights.recurrence * junctions * (copies - 1);
    }
    return cost;
}

// Minus the log of the share of a segment's copies that go on by this adjacency.
double TumourScore::choice(std::int64_t segment, int segment_change, std::int64_t adjacency,
                           int change) const {
    if (segment_change * change <= 0 || adjacency <= 0 || segment <= adjacency) return 0;
    return std::min(std::abs(segment_change), std::abs(change)) *
           (log_of(segment) - log_of(adjacency));
}

double TumourScore::cut_cost(int index, int doublings, const std::vector<Visit>& visits) {
    const Cut& cut = graph.cuts[index];
    const std::int64_t normal = graph.contigs[cut.contig].normal_copies << doublings;
    std::int64_t left = normal, reference = normal, right = normal;
    running.assign(cut.breakends.size(), {0, false});
    const bool inner = cut.left >= 0 && cut.right >= 0;
    int invalid = 0;
    double choices = 0;
    for (const Visit& visit : visits) {
        const std::int64_t amount = visit.amount, passing = amount * visit.reference;
        // Most events only pass over a cut, and find what they need there.
        const std::int64_t scarcest = std::min({left, reference, right});
        if (inner && !visit.has_junction && scarcest > 0 && scarcest + passing >= 0) {
            const double share = log_of(std::max(left, reference)) +
                                 log_of(std::max(right, reference)) - 2 * log_of(reference);
            choices += std::abs(visit.reference) * share;
            left += passing, reference += passing, right += passing;
            continue;
        }
        const bool bad_left = impossible(left, amount, visit.left);
        const bool bad_right = impossible(right, amount, visit.right);
        invalid += bad_right && (!bad_left || cut.origin);
        invalid += !bad_left && !bad_right && impossible(reference, amount, visit.reference);
        choices += choice(left, visit.left, reference, visit.reference) +
                   choice(right, visit.right, reference, visit.reference);
        for (std::size_t i = 0; visit.has_junction && i < running.size(); ++i) {
            const Breakend& end = cut.breakends[i];
            Running& junction = running[i];
            const int change = weight_of(visit.event->flow.junctions, end.junction);
            if (end.side == 0 && (junction.exists || change < 0))
                invalid += impossible(junction.weight, amount, change);
            choices += is_head(end.vertex) ? choice(left, visit.left, junction.weight, change)
                                           : choice(right, visit.right, junction.weight, change);
            junction.weight += amount * change;
            junction.exists |= change > 0;
        }
        left += amount * visit.left;
        reference += amount * visit.reference;
        right += amount * visit.right;
    }
    // A path meets each choice from both of its sides.
    return weights.invalid * invalid + weights.phase * choices / 2;
}

}  // namespace cnavg
