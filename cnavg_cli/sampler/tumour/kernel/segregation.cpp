#include "segregation.hpp"

namespace cnavg::tumour {

namespace {

// The adjacencies at one vertex, among which a stage shares its segment's gains and losses.
class Vertex {
public:
    void add(int made, int residual) {
        copies += made;
        if (residual > 0) {
            gained += residual;
            ++gainers;
            gainer = made;
            ways_gained += log_multichoose(made, residual);
        } else if (residual < 0) {
            lost -= residual;
            ways_lost += log_choose(made, -residual);
        }
    }

    // Losses fall on copies at random. Gains all come from one copy, or else from Pólya's urn.
    double cost(const Prior& prior) const {
        double cost = lost ? log_choose(copies, lost) - ways_lost : 0;
        if (gained == 1) cost += log_of(copies) - ways_gained;
        if (gained > 1) {
            const double urn = std::exp(ways_gained - log_multichoose(copies, gained));
            const double single = gainers == 1 ? double(gainer) / copies : 0;
            cost -= std::log(prior.one_parent * single + (1 - prior.one_parent) * urn + 1e-300);
        }
        if (gained && lost) cost += prior.conversion + 2 * log_of(std::min(gained, lost));
        return cost;
    }

private:
    int copies = 0, gained = 0, lost = 0, gainers = 0, gainer = 0;
    double ways_gained = 0, ways_lost = 0;
};

double vertex_cost(const History& history, const Prior& prior, int cut, int homologue, bool head) {
    const Adjacency& edge = history.references[cut][homologue];
    const auto is_here = [&](int end) {
        return history.genome.is_head(end) == head && history.homologue(end) == homologue;
    };
    double cost = 0;
    int busy = 0;  // A bit for each stage in which anything changes here. The others cost nothing.
    for (int stage = 0; stage < STAGES; ++stage) {
        const int kept = history.clock.before(edge.copies, stage, history.normal(cut, homologue));
        busy |= bool(edge.gained[stage] | edge.lost[stage] | (edge.copies[stage] - kept)) << stage;
    }
    for (int end : history.ends_at[cut]) {
        if (!is_here(end)) continue;
        const Counts& copies = history.junctions[end / 2].copies;
        for (int stage = 0; stage < STAGES; ++stage)
            busy |= (copies[stage] != history.clock.before(copies, stage)) << stage;
    }
    for (int stage = 0; stage < STAGES; ++stage) {
        if (!(busy >> stage & 1)) continue;
        const int reference =
            history.clock.before(edge.copies, stage, history.normal(cut, homologue));
        const int links = edge.gained[stage] + edge.lost[stage];
        const int made = reference + edge.gained[stage] - edge.lost[stage];
        const int residual = edge.copies[stage] - made;
        Vertex vertex;
        vertex.add(made, residual);
        int segment = reference;
        bool breaks = false;
        for (int end : history.ends_at[cut]) {
            const Junction& junction = history.junctions[end / 2];
            if (junction.stage > stage || !is_here(end)) continue;
            const int change = history.residual(junction, stage);
            segment += history.clock.before(junction.copies, stage);
            breaks |= junction.stage == stage;
            if (junction.stage < stage || change) vertex.add(history.made(junction, stage), change);
            if (!change) continue;
            cost += prior.junction_copies * log_of(std::abs(change));
            // No molecule's end pays for a circle, so its junctions do, unless DNA around them goes
            // too.
            if (std::int64_t(change) * residual <= 0)
                cost += prior.circle * history.genome.slots[end / 2].circle_share *
                        std::max(-change, 1);
        }
        if (breaks && !segment) return IMPOSSIBLE;
        cost += vertex.cost(prior);
        if (links) cost += links * (log_of(segment) - log_of(reference));
    }
    // A molecule meets each choice from both of its sides.
    return cost / 2;
}

double telomeres_cost(const History& history, const Rates& rates, int cut) {
    double sum = 0;
    for (int stage = 0; stage < STAGES; ++stage) {
        const int a = history.residual(cut, 0, stage), b = history.residual(cut, 1, stage);
        const double apart = rates.molecules_cost(stage, history.made(cut, 0, stage), a) +
                             rates.molecules_cost(stage, history.made(cut, 1, stage), b) +
                             (history.normal(cut, 1) ? rates.disomy() : 0);
        const bool swapped = std::abs(a) == 1 && b == -a;
        sum += swapped ? -std::log(std::exp(-apart) + rates.disomy() / 2) : apart;
    }
    return sum;
}

// A circular contig has no ends, so each stretch pays its share of a whole one's price.
double circular_cost(const History& history, const Prior& prior, int cut) {
    const Genome& genome = history.genome;
    const Contig& contig = genome.contigs[genome.cuts[cut].contig];
    double cost = 0;
    for (int homologue = 0; homologue < 2; ++homologue) {
        if (history.references[contig.first][homologue].copies !=
            history.references[contig.last][homologue].copies)
            return IMPOSSIBLE;
        for (int stage = 0; stage < STAGES; ++stage)
            cost += log_of(1 + std::abs(history.residual(cut, homologue, stage))) / LOG_2;
    }
    const double bases = genome.cuts[std::min(cut + 1, contig.last)].position -
                         genome.cuts[std::max(cut - 1, contig.first)].position;
    return prior.circular_contig * cost * bases / (2.0 * genome.cuts[contig.last].position);
}

}  // namespace

double molecule_ends_cost(const History& history, const Rates& rates, int cut) {
    const Contig& contig = history.genome.contigs[history.genome.cuts[cut].contig];
    const bool telomere = !contig.circular && (cut == contig.first || cut == contig.last);
    double cost = telomere ? telomeres_cost(history, rates, cut) : 0;
    for (int end : history.ends_at[cut]) {
        if (history.genome.slots[end / 2].sides == 2) continue;
        const Junction& loose = history.junctions[end / 2];
        for (int stage = loose.stage; stage < STAGES; ++stage)
            cost += rates.molecules_cost(stage, history.made(loose, stage),
                                         history.residual(loose, stage));
    }
    return cost / 2;
}

double segregation_cost(const History& history, const Rates& rates, int cut) {
    const Genome& genome = history.genome;
    double cost = 0;
    int vertices = 0, inferred = 0;
    for (int end : history.ends_at[cut]) {
        const int homologue = history.homologue(end),
                  bit = 1 << (2 * genome.is_head(end) + homologue);
        if (!(vertices & bit))
            cost += vertex_cost(history, rates.prior, cut, homologue, genome.is_head(end));
        vertices |= bit;
        if (genome.slots[end / 2].kind != Kind::LOOSE) continue;
        if (inferred & bit) return IMPOSSIBLE;
        // With both of a vertex's slots in use there are two labellings, and not four.
        if (inferred & 3 << 2 * genome.is_head(end)) cost -= LOG_2;
        inferred |= bit;
    }
    if (genome.contigs[genome.cuts[cut].contig].circular)
        cost += circular_cost(history, rates.prior, cut);
    return cost + molecule_ends_cost(history, rates, cut);
}

}  // namespace cnavg::tumour
