#include "start.hpp"

namespace cnavg::tumour {

namespace {

// Rough prices, in nats, which shape the start alone.
constexpr double RECOMBINATION = 14, SHARED_LOOSE_END = 10, UNEVEN = 3, SPLIT_JUNCTION = 5,
                 NOISE = 0.7;
constexpr double FAR = 3e7;
constexpr int MOST_SHARED = 8;

// Viterbi's algorithm along a contig. A state is twice A's copies, plus the last end's homologue.
class Sharing {
public:
    Sharing(const Genome& genome, int doublings, std::vector<Junction>& junctions, Random& random)
        : genome(genome), scale(1 << doublings), junctions(junctions), random(random) {}

    // Gives the junction ends their homologues, and returns the copies of A's first edge.
    int run(const Contig& contig) {
        layers.clear();
        total = contig.start_offset;
        costs.assign(2 * total + 2, 0);
        previous = ABSENT;
        for (int cut = contig.first; cut <= contig.last; ++cut) {
            pass_ends(cut, true);
            for (int end : genome.cuts[cut].ends)
                if (genome.slots[end / 2].kind == Kind::RECOMBINATION && end % 2 == 0)
                    recombine(end);
            pass_ends(cut, false);
            if (cut < contig.last) pass_stretch(contig, cut);
        }
        int state = std::min_element(costs.begin(), costs.end()) - costs.begin();
        for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
            const int before = layer->from[state];
            assign(layer->end, state / 2 - before / 2);
            state = before;
        }
        return state / 2;
    }

private:
    struct Layer {
        int end;
        std::vector<int> from;
    };

    const Genome& genome;
    const int scale;
    std::vector<Junction>& junctions;
    Random& random;
    std::vector<Layer> layers;
    std::vector<double> costs;
    int total, previous;

    void pass_ends(int cut, bool heads) {
        for (int end : genome.cuts[cut].ends)
            if (genome.is_head(end) == heads && genome.slots[end / 2].start_copies) pass_end(end);
    }

    void pass_end(int end) {
        const int copies = genome.slots[end / 2].start_copies, step = genome.step(end);
        const double apart =
            previous == ABSENT ? FAR : genome.position(end) - genome.position(previous);
        double change = std::max(std::log(FAR / (apart + 1000)) / 2, 0.0);
        if (previous == (end ^ 1)) change += SPLIT_JUNCTION;
        const bool shared = genome.slots[end / 2].kind == Kind::LOOSE && copies <= MOST_SHARED;
        const double bias = NOISE * draw_normal(random);
        total += step * copies;
        std::vector<double> next(2 * total + 2, IMPOSSIBLE);
        layers.push_back({end, std::vector<int>(next.size())});
        for (int state = 0; state < int(costs.size()); ++state) {
            for (int on_a = 0; on_a <= copies; on_a += shared ? 1 : copies) {
                const int a = state / 2 + step * on_a, homologue = !on_a;
                if (a < 0 || a > total) continue;
                const double cost = costs[state] + change * (homologue != state % 2) +
                                    bias * homologue + SHARED_LOOSE_END * (on_a && on_a < copies);
                if (cost < next[2 * a + homologue])
                    next[2 * a + homologue] = cost, layers.back().from[2 * a + homologue] = state;
            }
        }
        costs.swap(next);
        previous = end;
    }

    void recombine(int end) {
        const int best = std::min_element(costs.begin(), costs.end()) - costs.begin();
        const double recombined = costs[best] + RECOMBINATION;
        layers.push_back({end, std::vector<int>(costs.size())});
        for (int state = 0; state < int(costs.size()); ++state) {
            layers.back().from[state] = recombined < costs[state] ? best : state;
            costs[state] = std::min(costs[state], recombined);
        }
    }

    void pass_stretch(const Contig& contig, int cut) {
        const double share = double(genome.cuts[cut + 1].position - genome.cuts[cut].position) /
                             genome.cuts[contig.last].position;
        for (int state = 0; state < int(costs.size()); ++state) {
            const int a = state / 2, b = total - a;
            const double uneven = std::log1p(std::abs(a - scale * contig.normal[0])) +
                                  std::log1p(std::abs(b - scale * contig.normal[1]));
            costs[state] += genome.cuts[cut].minor[std::min(a, b)] + UNEVEN * share * uneven;
        }
    }

    // `change` is that of A's copies across the end.
    void assign(int end, int change) {
        const Slot& slot = genome.slots[end / 2];
        Junction& junction = junctions[end / 2];
        const int on_a = std::abs(change);
        if (slot.kind == Kind::RECOMBINATION) {
            junction.copies.back() = on_a;
            junction.homologue = {change > 0, change < 0};
            return;
        }
        junction.homologue[end % 2] = !on_a;
        if (!on_a || on_a == slot.start_copies) return;
        // A vertex's second slot follows its first.
        junction.copies.back() = on_a;
        junctions[end / 2 + 1].copies.back() = slot.start_copies - on_a;
        junctions[end / 2 + 1].homologue[0] = 1;
    }
};

// Makes in `stage` the junctions that have enough copies to have been doubled since.
void bring_forward(const State& state, int stage, std::vector<Junction>& junctions) {
    const Counts lineage = state.clock.lineage(stage, STAGES - 1);
    const int growth = state.clock.lineage(stage).back();
    for (int slot = 0; slot < int(junctions.size()); ++slot) {
        Junction& junction = junctions[slot];
        bool circular = false;
        for (int end = 2 * slot; end < 2 * slot + state.genome.slots[slot].sides; ++end)
            circular |= state.genome.contig_at(end).circular;
        if (circular || junction.copies.back() < growth) continue;
        junction.stage = stage;
        add(junction.copies, junction.copies.back() / growth, lineage);
    }
}

// The fewest copies of a homologue's first edge in `stage` that leave the last stage all it needs.
int first_copies(const Genome& genome, const Contig& contig, int homologue, int stage, int last,
                 const std::vector<Junction>& junctions) {
    int fewest = 0, now = 0;
    for (int cut = contig.first; cut <= contig.last; ++cut) {
        bool breaks_later = false;
        for (int end : genome.cuts[cut].ends)
            breaks_later |= junctions[end / 2].present() && junctions[end / 2].stage > stage &&
                            junctions[end / 2].homologue[end % 2] == homologue;
        for (bool heads : {true, false}) {
            for (int end : genome.cuts[cut].ends) {
                const Junction& junction = junctions[end / 2];
                if (genome.is_head(end) != heads || !junction.present() ||
                    junction.homologue[end % 2] != homologue)
                    continue;
                now += genome.step(end) * junction.copies[stage];
                last += genome.step(end) * junction.copies.back();
            }
            if (heads) fewest = std::max(fewest, (last || breaks_later) - now);
        }
    }
    return fewest;
}

// For each end of a late junction of one copy, another that faces it at its cut, or ABSENT.
std::vector<int> blunt_partners(const Genome& genome, const std::vector<Junction>& junctions) {
    std::vector<int> partners(2 * junctions.size(), ABSENT);
    const auto is_free = [&](int end) {
        const Junction& junction = junctions[end / 2];
        return partners[end] == ABSENT && junction.stage == STAGES - 1 &&
               junction.copies.back() == 1 && genome.slots[end / 2].kind == Kind::CALLED &&
               genome.slots[end / 2].sides == 2;
    };
    for (const Cut& cut : genome.cuts)
        for (int x : cut.ends)
            for (int y : cut.ends)
                if (is_free(x) && is_free(y) && genome.is_head(x) && !genome.is_head(y) &&
                    junctions[x / 2].homologue[x % 2] == junctions[y / 2].homologue[y % 2])
                    partners[x] = y, partners[y] = x;
    return partners;
}

// Links the closed chains of blunt breaks, and has all else happen a stage before them. A threaded
// gain cannot copy what its own stage has broken, so no one move could put such a chain after it.
void put_balanced_chains_last(const Genome& genome, std::vector<Junction>& junctions,
                              std::vector<std::array<Counts, 2>>& offsets) {
    const std::vector<int> partners = blunt_partners(genome, junctions);
    bool any = false;
    for (int slot = 0; slot < int(junctions.size()); ++slot) {
        int end = partners[2 * slot], first = slot;
        for (; end != ABSENT && end / 2 != slot; end = partners[end ^ 1])
            first = std::min(first, end / 2);
        if (end == ABSENT) continue;
        junctions[slot].event = first;
        junctions[slot].partner = {partners[2 * slot], partners[2 * slot + 1]};
        any = true;
    }
    if (!any) return;
    for (Junction& junction : junctions) {
        if (junction.partner[0] != THREADED) continue;
        junction.stage = std::min(junction.stage, STAGES - 2);
        junction.copies[STAGES - 2] = junction.copies.back();
    }
    for (auto& homologues : offsets)
        for (Counts& copies : homologues) copies[STAGES - 2] = copies.back();
}

}  // namespace

bool load_start(State& state, int epoch, Random& random) {
    const Genome& genome = state.genome;
    std::vector<Junction> junctions(genome.slots.size());
    for (std::size_t slot = 0; slot < junctions.size(); ++slot)
        junctions[slot].copies.back() = genome.slots[slot].start_copies;

    std::vector<std::array<Counts, 2>> offsets(genome.contigs.size());
    Sharing sharing(genome, state.clock.doublings, junctions, random);
    for (std::size_t index = 0; index < offsets.size(); ++index) {
        const Contig& contig = genome.contigs[index];
        const bool shared = contig.two_homologues() && !contig.circular;
        const int on_a = shared ? sharing.run(contig) : contig.start_offset;
        for (int homologue = 0; homologue < 2; ++homologue) {
            add(offsets[index][homologue], contig.normal[homologue], state.clock.lineage(0));
            offsets[index][homologue].back() = homologue ? contig.start_offset - on_a : on_a;
        }
    }
    for (std::size_t slot = 0; slot < junctions.size(); ++slot) {
        junctions[slot].stage = STAGES - 1;
        if (junctions[slot].copies.back()) junctions[slot].event = slot;
    }
    if (const int stage = (epoch + 1) * state.clock.stages_per_epoch() - 1; stage + 1 < STAGES) {
        bring_forward(state, stage, junctions);
        for (std::size_t index = 0; index < offsets.size(); ++index) {
            const Contig& contig = genome.contigs[index];
            for (int homologue = 0; homologue < 2 && !contig.circular; ++homologue) {
                if (!contig.normal[homologue]) continue;
                Counts& copies = offsets[index][homologue];
                const int first =
                    first_copies(genome, contig, homologue, stage, copies.back(), junctions);
                add(copies, first - copies[stage], state.clock.lineage(stage, STAGES - 1));
            }
        }
    }
    put_balanced_chains_last(genome, junctions, offsets);
    return state.load(junctions, offsets);
}

}  // namespace cnavg::tumour
