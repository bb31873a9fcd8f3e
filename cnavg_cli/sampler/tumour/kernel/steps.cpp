#include "steps.hpp"

#include <map>
#include <stdexcept>

#include "numbers.hpp"
#include "schedule.hpp"

namespace cnavg::tumour {

void tidy(Terms& terms) {
    std::sort(terms.begin(), terms.end());
    std::size_t kept = 0;
    for (std::size_t index = 0; index < terms.size(); ++index) {
        if (kept && terms[kept - 1].first == terms[index].first)
            terms[kept - 1].second += terms[index].second;
        else
            terms[kept++] = terms[index];
        kept -= !terms[kept - 1].second;
    }
    terms.resize(kept);
}

void absorb(Step& whole, Step& part) {
    for (auto& term : whole.edges) term.second *= whole.copies;
    for (const auto& [edge, weight] : part.edges)
        whole.edges.emplace_back(edge, weight * part.copies);
    whole.created.insert(whole.created.end(), part.created.begin(), part.created.end());
    whole.copies = 1;
    whole.episode = std::max(whole.episode, part.episode);
    tidy(whole.edges);
    part = {{}, {}, 0, part.stage};
}

namespace {

constexpr std::size_t MOST_IN_ONE_STEP = 4;
// A longer walk between two events' termini is read as two arms, and not as one event's link.
constexpr std::int64_t LONGEST_LINK = 1'000'000;
constexpr int MOST_FORKS = 12;

// The steps of one stage, in no order.
class Stage {
public:
    std::vector<Step> steps;

    Stage(const History& history, int stage, Random& random)
        : history(history),
          genome(history.genome),
          edges{int(genome.cuts.size())},
          stage(stage),
          random(random) {
        note_events();
        note_residuals();
        for (std::size_t index = 0; index < termini.size(); ++index) thread(termini[index]);
        for (int index = steps.size(); index > 1; --index)
            std::swap(steps[index - 1], steps[random.below(index)]);
        walk_molecules();
        walk_circles();
    }

private:
    struct Vertex {
        int cut, homologue;
        bool head;

        bool operator==(const Vertex& other) const {
            return cut == other.cut && homologue == other.homologue && head == other.head;
        }
    };
    // A walk stands at a vertex, to which it has added `excess` adjacencies beyond its segment.
    struct Position {
        Vertex vertex;
        int excess;
    };
    struct Option {
        int edge, change, end;
    };
    static constexpr int NONE = -1;

    const History& history;
    const Genome& genome;
    const Edges edges;
    const int stage;
    Random& random;
    std::vector<int> residuals, termini, step_of;
    std::vector<char> waiting;  // By end: a threaded terminus that has no walk yet.
    std::vector<Option> options;
    std::vector<double> weights;
    std::vector<Step> circles;

    Vertex vertex_of(int end) const {
        return {genome.cut_of(end), history.homologue(end), genome.is_head(end)};
    }
    static int segment_at(Vertex vertex) {
        return Edges::stretch(vertex.cut - vertex.head, vertex.homologue);
    }
    const Contig& contig_of(int cut) const { return genome.contigs[genome.cuts[cut].contig]; }

    // A circular contig's last adjacency is its first.
    int reference_at(int cut, int homologue) const {
        const Contig& contig = contig_of(cut);
        return Edges::reference(contig.circular && cut == contig.last ? contig.first : cut,
                                homologue);
    }

    void add_range(Terms& terms, int contig_index, int homologue, int first, int stop, int sign,
                   bool with_flanks) const {
        const Contig& contig = genome.contigs[contig_index];
        for (int cut = first; cut < stop; ++cut)
            if (!contig.circular || cut < contig.last)
                terms.emplace_back(Edges::reference(cut, homologue), sign);
        for (int cut = std::max(first - with_flanks, contig.first);
             cut < std::min(stop - !with_flanks, contig.last); ++cut)
            terms.emplace_back(Edges::stretch(cut, homologue), sign);
    }

    // Each chain is a step, unless it is part of a small closed episode, such as a swap.
    void number_steps() {
        std::map<int, std::vector<int>> events;
        for (int slot = 0; slot < int(history.junctions.size()); ++slot)
            if (const Junction& each = history.junctions[slot];
                each.present() && each.stage == stage)
                events[each.event].push_back(slot);
        step_of.assign(history.junctions.size(), NONE);
        const auto is_closed = [&](int slot) {
            return genome.slots[slot].sides == 2 &&
                   std::min(history.partner(2 * slot), history.partner(2 * slot + 1)) >= 0;
        };
        std::vector<int> chain;
        for (int slot = 0; slot < int(history.junctions.size()); ++slot) {
            const Junction& junction = history.junctions[slot];
            if (!junction.present() || junction.stage != stage || step_of[slot] != NONE) continue;
            const std::vector<int>& event = events[junction.event];
            history.chain(slot, chain);
            if (event.size() <= MOST_IN_ONE_STEP &&
                std::all_of(event.begin(), event.end(), is_closed))
                chain = event;
            for (int each : chain) step_of[each] = steps.size();
            steps.push_back({{}, {}, 1, stage, chain.size() < event.size() ? 1 + event[0] : 0});
        }
    }

    void note_events() {
        number_steps();
        waiting.resize(2 * history.junctions.size());
        for (int slot = 0; slot < int(history.junctions.size()); ++slot) {
            const Junction& junction = history.junctions[slot];
            if (!junction.present() || junction.stage != stage) continue;
            Step& step = steps[step_of[slot]];
            step.created.push_back(slot);
            step.edges.emplace_back(edges.junction(slot), 1);
            for (int end = 2 * slot; end < 2 * slot + genome.slots[slot].sides; ++end) {
                if (history.partner(end) == THREADED) termini.push_back(end), waiting[end] = true;
                if (!history.owns_link(end, junction)) continue;
                const Link link = history.link(end, junction);
                const Contig& contig = genome.contig_at(end);
                const int direct = link.wraps ? -link.sign : link.sign,
                          index = genome.contig_of(end);
                add_range(step.edges, index, history.homologue(end), link.first, link.stop, direct,
                          direct > 0);
                if (link.wraps)
                    add_range(step.edges, index, history.homologue(end), contig.first,
                              contig.last + 1, link.sign, true);
            }
        }
        for (Step& step : steps) tidy(step.edges);
        for (int index = termini.size(); index > 1; --index)
            std::swap(termini[index - 1], termini[random.below(index)]);
    }

    void note_residuals() {
        residuals.resize(edges.junction(history.junctions.size()));
        for (int cut = 0; cut < edges.cuts; ++cut) {
            const bool last = cut == contig_of(cut).last;
            for (int homologue = 0; homologue < 2; ++homologue) {
                const int change = history.residual(cut, homologue, stage);
                residuals[reference_at(cut, homologue)] = change;
                if (!last) residuals[Edges::stretch(cut, homologue)] = change;
            }
            for (int end : history.ends_at[cut]) {
                const int change = history.residual(history.junctions[end / 2], stage);
                residuals[edges.junction(end / 2)] = change;
                if (!genome.is_head(end))
                    residuals[segment_at(vertex_of(end))] += change + waiting[end];
            }
        }
    }

    // The adjacencies that could take a walk on, or else its segment.
    void list_options(Position at, bool by_segment) {
        options.clear();
        const auto offer = [&](int edge, int change, int end) {
            if (residuals[edge] * change > 0) options.push_back({edge, change, end});
        };
        if (by_segment) return offer(segment_at(at.vertex), at.excess, NONE);
        offer(reference_at(at.vertex.cut, at.vertex.homologue), -at.excess, NONE);
        for (int end : history.ends_at[at.vertex.cut])
            if (vertex_of(end) == at.vertex) offer(edges.junction(end / 2), -at.excess, end);
    }

    int waiting_at(Position at, int own_step) const {
        int found = NONE;
        for (int end : history.ends_at[at.vertex.cut])
            if (at.excess < 0 && waiting[end] && vertex_of(end) == at.vertex &&
                (found == NONE || step_of[end / 2] == own_step))
                found = end;
        return found;
    }

    // Crosses an edge. False if it was a telomere or a loose end.
    bool cross(Position& at, const Option& option, Terms& terms) {
        residuals[option.edge] -= option.change;
        terms.emplace_back(option.edge, option.change);
        Vertex& vertex = at.vertex;
        at.excess = option.change;
        if (edges.is_junction(option.edge)) {
            if (genome.slots[option.end / 2].sides == 1) return false;
            vertex = vertex_of(option.end ^ 1);
            return true;
        }
        if (option.edge % 2) {
            vertex.cut += vertex.head ? -1 : 1;
            at.excess = -option.change;
        } else if (const Contig& contig = contig_of(vertex.cut);
                   vertex.cut == contig.first || vertex.cut == contig.last) {
            if (!contig.circular) return false;
            vertex.cut = contig.first + contig.last - vertex.cut;
        }
        vertex.head = !vertex.head;
        return true;
    }

    // Takes all the further copies of a walk that the residuals hold, and returns their number.
    int further_copies(const Terms& terms, int fewest = 1) {
        int copies = terms.empty() ? 0 : std::numeric_limits<int>::max();
        for (const auto& [edge, weight] : terms)
            copies = std::min(copies, std::max(residuals[edge] / weight, 0));
        if (copies < fewest) return 0;
        for (const auto& [edge, weight] : terms) residuals[edge] -= copies * weight;
        return copies;
    }

    // Walks on to the end of a molecule, to a waiting terminus, which it returns, or to `goal`.
    // A loop of many more copies than the walk's own `scale` is set apart as an amplified circle.
    int walk(Position at, Terms& terms, int own_step, int scale, const Position* goal = nullptr) {
        std::map<std::array<int, 4>, std::size_t> visits;
        for (bool by_segment = true;;) {
            if (goal && at.vertex == goal->vertex && at.excess == goal->excess) return NONE;
            if (!history.ends_at[at.vertex.cut].empty()) {
                const std::array<int, 4> key{at.vertex.cut, at.vertex.homologue, at.vertex.head,
                                             at.excess};
                const auto [visit, is_new] = visits.try_emplace(key, terms.size());
                if (!is_new) set_loop_apart(terms, visit->second, scale, visits);
                visits[key] = terms.size();
            }
            const int terminus = waiting_at(at, own_step);
            if (terminus != NONE && step_of[terminus / 2] == own_step) return terminus;
            list_options(at, by_segment);
            if (options.empty() && terminus != NONE) return terminus;
            if (options.empty()) list_options(at, !by_segment);
            if (options.empty())
                throw std::logic_error("a stage's gains and losses do not balance");
            weights.clear();
            for (const Option& option : options)
                weights.push_back(std::abs(residuals[option.edge]));
            const Option option = options[draw_index(random, weights)];
            by_segment = edges.is_junction(option.edge) || option.edge % 2 == 0;
            if (!cross(at, option, terms)) return NONE;
        }
    }

    void set_loop_apart(Terms& terms, std::size_t from, int scale,
                        std::map<std::array<int, 4>, std::size_t>& visits) {
        Terms loop(terms.begin() + from, terms.end());
        tidy(loop);
        const int copies = further_copies(loop, 2 * scale);
        if (!copies) return;
        circles.push_back({loop, {}, copies + 1, stage});
        terms.resize(from);
        for (auto visit = visits.begin(); visit != visits.end();)
            visit = visit->second > from ? visits.erase(visit) : std::next(visit);
    }

    std::int64_t length(const Terms& terms) const {
        std::int64_t bases = 0;
        for (const auto& [edge, weight] : terms)
            if (!edges.is_junction(edge) && edge % 2)
                bases += genome.cuts[edge / 4 + 1].position - genome.cuts[edge / 4].position;
        return bases;
    }

    // A way from a terminus to the end of a molecule, through what the stage began with, or none.
    // It is a gain if it sets out along the terminus's own segment, and a loss if the other way.
    Terms arm(int end, int sign) {
        Terms terms;
        Position at{vertex_of(end), 1};
        for (int forks = 0, edge_count = sign < 0; forks < MOST_FORKS; ++edge_count) {
            const auto [cut, homologue, head] = at.vertex;
            options.clear();
            if (contig_of(cut).circular) break;
            if (edge_count % 2 == 0) {
                options.push_back({segment_at(at.vertex), sign, NONE});
            } else {
                if (history.clock.before(history.references[cut][homologue].copies, stage,
                                         history.normal(cut, homologue)))
                    options.push_back({reference_at(cut, homologue), sign, NONE});
                for (int other : history.ends_at[cut])
                    if (vertex_of(other) == at.vertex && history.junctions[other / 2].stage < stage)
                        options.push_back({edges.junction(other / 2), sign, other});
            }
            if (options.empty()) break;
            const Option option = options[random.below(options.size())];
            forks += option.end != NONE;
            residuals[option.edge] += sign;  // The other event takes it back.
            if (!cross(at, option, terms)) return terms;
        }
        return {};
    }

    // A walk may end at another event's terminus. Either the two are one event, or both go on to
    // the end of a molecule, and what one gains there the other loses.
    void thread(int end) {
        if (!waiting[end]) return;
        waiting[end] = false;
        const int own = step_of[end / 2];
        Position at{vertex_of(end), 1};
        Terms terms;
        list_options(at, true);
        const bool can_gain = !options.empty();
        list_options(at, false);
        const bool loses = !options.empty() && (!can_gain || random.coin());
        const bool goes_on = !loses || cross(at, options[random.below(options.size())], terms);
        const int met = goes_on ? walk(at, terms, own, 1) : NONE;
        steps[own].edges.insert(steps[own].edges.end(), terms.begin(), terms.end());
        tidy(steps[own].edges);
        if (met == NONE) return;
        waiting[met] = false;
        const int other = step_of[met / 2];
        if (other == own) return;
        const bool arrived_gaining = !terms.empty() && terms.back().second > 0;
        const Terms shared =
            length(terms) > LONGEST_LINK ? arm(met, arrived_gaining ? -1 : 1) : Terms{};
        for (const auto& [edge, weight] : shared) {
            steps[other].edges.emplace_back(edge, weight);
            steps[own].edges.emplace_back(edge, -weight);
        }
        tidy(steps[other].edges);
        tidy(steps[own].edges);
        if (!shared.empty()) return;
        for (int slot : steps[other].created) step_of[slot] = own;
        absorb(steps[own], steps[other]);
    }

    // Uses up an adjacency's residual, by walks that leave it at this vertex.
    void walk_from(int edge, Vertex vertex, const Vertex* other_end) {
        while (residuals[edge]) {
            const int sign = residuals[edge] > 0 ? 1 : -1, scale = std::abs(residuals[edge]);
            residuals[edge] -= sign;
            Terms terms{{edge, sign}};
            const Position goal{other_end ? *other_end : vertex, -sign};
            walk({vertex, sign}, terms, NONE, scale, other_end ? &goal : nullptr);
            tidy(terms);
            const int copies = 1 + further_copies(terms);
            (other_end ? circles : steps).push_back({terms, {}, copies, stage});
        }
    }

    void walk_molecules() {
        for (const Contig& contig : genome.contigs) {
            if (contig.circular) continue;
            const std::size_t first = steps.size();
            const int a = Edges::reference(contig.first, 0), b = Edges::reference(contig.first, 1);
            const bool disomy = std::abs(residuals[a]) == 1 && residuals[b] == -residuals[a];
            walk_from(a, {contig.first, 0, false}, nullptr);
            walk_from(b, {contig.first, 1, false}, nullptr);
            const auto is_whole = [&](const Step& step) {
                return std::any_of(step.edges.begin(), step.edges.end(), [&](const auto& term) {
                    return term.first / 4 == contig.last && term.first % 2 == 0;
                });
            };
            if (disomy && steps.size() == first + 2 && is_whole(steps[first]) &&
                is_whole(steps[first + 1]))
                absorb(steps[first], steps[first + 1]);
        }
        for (int cut = 0; cut < edges.cuts; ++cut) {
            if (cut == contig_of(cut).last && !contig_of(cut).circular)
                for (int homologue = 0; homologue < 2; ++homologue)
                    walk_from(Edges::reference(cut, homologue), {cut, homologue, true}, nullptr);
            for (int end : history.ends_at[cut])
                if (genome.slots[end / 2].sides == 1)
                    walk_from(edges.junction(end / 2), vertex_of(end), nullptr);
        }
    }

    void walk_circles() {
        for (int slot = 0; slot < int(history.junctions.size()); ++slot) {
            if (!residuals[edges.junction(slot)]) continue;
            const Vertex other = vertex_of(2 * slot + 1);
            walk_from(edges.junction(slot), vertex_of(2 * slot), &other);
        }
        for (const Contig& contig : genome.contigs) {
            for (int homologue = 0; contig.circular && homologue < 2; ++homologue) {
                const Vertex other{contig.last, homologue, true};
                walk_from(Edges::reference(contig.first, homologue),
                          {contig.first, homologue, false}, &other);
            }
        }
        for (Step& circle : circles)
            if (!joins_a_step(circle)) steps.push_back(std::move(circle));
    }

    // A loop that a walk passed by is part of its molecule, as a tandem duplication is.
    bool joins_a_step(const Step& circle) {
        for (Step& step : steps) {
            if (step.copies != circle.copies) continue;
            for (const auto& [edge, weight] : circle.edges) {
                const auto shared =
                    std::lower_bound(step.edges.begin(), step.edges.end(),
                                     std::pair{edge, std::numeric_limits<int>::min()});
                if (edges.is_junction(edge) || edge % 2 == 0 || shared == step.edges.end() ||
                    shared->first != edge || (shared->second < 0) != (weight < 0))
                    continue;
                step.edges.insert(step.edges.end(), circle.edges.begin(), circle.edges.end());
                tidy(step.edges);
                return true;
            }
        }
        return false;
    }
};

}  // namespace

std::vector<Step> draw_steps(const History& history, Random& random) {
    Schedule schedule(history);
    for (int stage = 0; stage < STAGES; ++stage) {
        if (history.clock.opens_with_doubling(stage)) schedule.double_genome();
        std::vector<Step> steps = Stage(history, stage, random).steps;
        steps.erase(std::remove_if(steps.begin(), steps.end(),
                                   [](const Step& step) { return !step.copies; }),
                    steps.end());
        schedule.add(std::move(steps));
    }
    return std::move(schedule.done);
}

}  // namespace cnavg::tumour
