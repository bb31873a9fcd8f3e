#include "replay.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <stdexcept>

namespace molecules {
namespace {

constexpr double MOST_WORK = 2e8;

double size(const Changes& changes) {
    double total = 0;
    for (const Change& change : changes) total += std::abs(static_cast<double>(change.weight));
    return total;
}

bool possible(const Genome& genome, const Changes& changes, int copies) {
    return std::all_of(changes.begin(), changes.end(), [&](const Change& change) {
        return genome.count(change.edge) + copies * change.weight >= 0;
    });
}

// The sum of the steps that would remove what is not there. It waits until it is possible.
class Backlog {
public:
    bool empty() const { return weights_.empty(); }
    void add(const Step& step) {
        for (const auto& [edge, weight] : step.changes)
            if (!(weights_[edge] += step.copies * weight)) weights_.erase(edge);
    }
    void double_all() {
        for (auto& [edge, weight] : weights_) weight *= 2;
    }
    // Nothing, if it must wait longer.
    Changes release(const Genome& genome) {
        Changes changes;
        for (const auto& [edge, weight] : weights_) {
            if (genome.count(edge) + weight < 0) return {};
            changes.push_back({edge, weight});
        }
        weights_.clear();
        return changes;
    }

private:
    std::map<int, std::int64_t> weights_;
};

// A circle's birth and growth may come as one step. That is many copies, and not one long circle.
Step in_lowest_terms(Step step) {
    int factor = 0;
    for (const auto& [edge, weight] : step.changes) {
        if (weight < 0) return step;
        factor = std::gcd(factor, weight);
    }
    if (factor < 2 || step.copies > 1) return step;
    for (auto& [edge, weight] : step.changes) weight /= factor;
    step.copies = factor;
    return step;
}

}  // namespace

Replayer::Replayer(Graph graph, const Flow& start, const TemplateOdds& odds)
    : graph_(std::move(graph)),
      start_(graph_.changes(start)),
      odds_(odds),
      episomes_(graph_),
      makers_(graph_.edges(), NONE),
      work_(size(start_)) {
    if (!possible(Genome(graph_), start_, 1))
        throw std::invalid_argument("the first genome has fewer than no copies of an edge");
}

void Replayer::add_step(const Flow& event, int copies) {
    if (copies < 1) throw std::invalid_argument("a step has no copies");
    Step step = in_lowest_terms({graph_.changes(event), copies});
    for (const auto& [edge, weight] : step.changes)
        if (graph_.is_junction(edge) && weight > 0 && makers_[edge] == NONE) makers_[edge] = steps_;
    episomes_.note(step.changes, step.copies);
    work_ += step.copies * (1 + size(step.changes));
    epochs_.back().push_back(std::move(step));
    ++steps_;
}

void Replayer::add_doubling() {
    epochs_.emplace_back();
    work_ *= 2;
}

void Replayer::add_pair(const PhasedPair& pair) {
    const int left = pair.left_vertex, right = pair.right_vertex;
    if (left < 0 || left >= right || right >= graph_.ordinary_vertices() || left % 2 ||
        right % 2 == 0 || pair.left_junction < 0 || pair.right_junction < 0)
        throw std::invalid_argument("two phased ends do not face each other");
    pairs_.push_back(pair);
}

Outcome Replayer::replay(std::uint64_t seed) const {
    if (work_ > MOST_WORK) throw std::invalid_argument("the history has too many copies to replay");
    Outcome outcome;
    Random random(seed);
    Genome genome(graph_);
    Editor editor(genome, random);
    Backlog backlog;
    int number = NONE;
    const auto apply = [&](const Changes& changes) {
        std::set<int> made, carried;
        bool closed = true;
        for (const auto& [edge, weight] : changes) {
            closed &= graph_.ends(edge).first != OMEGA;
            if (graph_.is_junction(edge)) (genome.count(edge) ? carried : made).insert(edge);
        }
        const bool episomal = episomes_.share(made.empty() && closed ? carried : made);
        Edit edit = editor.apply(changes, number, episomal);
        draw_overhangs(genome, edit, odds_, episomal, random);
        integrate_circles(genome, edit, episomes_, random);
        return edit.repaired;
    };

    apply(start_);
    for (std::size_t epoch = 0; epoch < epochs_.size(); ++epoch) {
        if (epoch == 1) outcome.before_doubling = read_molecules(genome, makers_);
        if (epoch) genome.double_all(), backlog.double_all();
        for (const Step& step : epochs_[epoch]) {
            ++number;
            bool repaired = !possible(genome, step.changes, step.copies);
            if (repaired)
                backlog.add(step);
            else
                for (int copy = 0; copy < step.copies; ++copy) repaired |= apply(step.changes);
            if (!backlog.empty()) apply(backlog.release(genome));
            outcome.repaired_steps += repaired;
        }
        if (!backlog.empty()) apply(backlog.release(genome));
        outcome.moved_centromeres += share_centromeres(genome, random);
    }
    if (!backlog.empty())
        throw std::invalid_argument("the history ends with fewer than no copies of an edge");
    integrate_remnants(genome, random);
    integrate_circles(genome, follow_phasing(genome, pairs_, random), episomes_, random);
    outcome.molecules = read_molecules(genome, makers_);
    return outcome;
}

}  // namespace molecules
