#include "splitter.hpp"

#include <cmath>
#include <limits>

namespace cnavg {

namespace {

constexpr double NEVER = -std::numeric_limits<double>::infinity();

// A product of many probabilities, with one logarithm per few hundred factors.
class Product {
public:
    void operator*=(double factor) {
        product *= factor;
        if (product > 1e-200) return;
        logarithm += std::log(product);
        product = 1;
    }
    double log() const { return logarithm + std::log(product); }

private:
    double product = 1, logarithm = 0;
};

}  // namespace

int Splitter::term_at(Site site) const {
    if (!site.is_cut) return place_of(whole->junctions, site.index);
    for (const Breakend& end : graph.cuts[site.index].breakends)
        if (const int term = place_of(whole->junctions, end.junction); term >= 0) return term;
    return -1;
}

void Splitter::prepare(const Flow& flow, Site first, Site second, bool forwards) {
    whole = &flow;
    first_term = term_at(first);
    second_term = term_at(second);
    if (second_term == first_term) second_term = -1;
    layout.place(flow);
    layout.cut_slabs(flow);

    route.clear();
    unit_seen.assign(layout.unit_term.size(), false);
    term_seen.assign(flow.junctions.size(), false);
    shares.resize(flow.junctions.size());
    for (const int term : {first_term, second_term})
        if (term >= 0) follow(layout.first_unit[term], forwards);
    for (std::size_t unit = 0; unit < unit_seen.size(); ++unit) follow(unit, forwards);
}

// Lists a whole cycle. One that passes through omega goes on from its other end.
void Splitter::follow(int unit, int side) {
    if (unit_seen[unit]) return;
    bool starts_cycle = true;
    walk(unit, side, starts_cycle);
    const std::size_t ahead = route.size();
    walk(unit, !side, starts_cycle);
    std::reverse(route.begin() + ahead, route.end());
}

void Splitter::walk(int unit, int side, bool& starts_cycle) {
    for (int end = 2 * unit + side;;) {
        unit_seen[end / 2] = true;
        const int term = layout.unit_term[end / 2];
        if (!term_seen[term]) {
            term_seen[term] = true;
            route.push_back({term, starts_cycle});
            starts_cycle = false;
        }
        if (layout.slab_of[end] < 0) return;
        const Layout::Slab& slab = layout.slabs[layout.slab_of[end]];
        const int partner = slab.left == end ? slab.right : slab.left;
        if (partner == Layout::TELOMERE || unit_seen[partner / 2]) return;
        end = partner ^ 1;
    }
}

// Draws the shares if given a generator. Either way, returns their log probability.
double Splitter::allocate(Random* random) {
    const double switch_chance = 1.0 / (route.size() + 1);
    Product probability;
    bool in_part = true;
    for (const auto [term, starts_cycle] : route) {
        const int weight = std::abs(whole->junctions[term].weight);
        int& share = shares[term];
        if (weight > 1) {
            if (random) share = random->coin() ? 1 + random->below(weight - 1) : 0;
            const bool divided = share > 0 && share < weight;
            probability *= divided ? 0.5 / (weight - 1) : 0.5;
            if (divided) continue;
        }
        const double chance = term == first_term    ? 1
                              : term == second_term ? 0
                              : starts_cycle        ? 0.5
                              : in_part             ? 1 - switch_chance
                                                    : switch_chance;
        if (random) share = random->chance(chance) ? weight : 0;
        in_part = share > 0;
        probability *= in_part ? chance : 1 - chance;
    }
    return probability.log();
}

int Splitter::part_step(const Layout::End& end) const {
    return end.step > 0 ? shares[end.term] : -shares[end.term];
}

// The level, counted from the origin's, at which one part spends most of a circle.
int Splitter::commonest_level(const Layout::Stretch& stretch, bool of_part) {
    const Contig& contig = graph.contigs[stretch.contig];
    const int zero = layout.slab_of.size();
    level_lengths.assign(2 * zero + 1, 0);
    int level = zero;
    std::int64_t from = contig.start;
    for (int i = stretch.first; i < stretch.stop; ++i) {
        const Layout::End& end = layout.ends[i];
        level_lengths[level] += graph.vertices[end.vertex].position - from;
        from = graph.vertices[end.vertex].position;
        level += of_part ? part_step(end) : end.step - part_step(end);
    }
    level_lengths[level] += contig.end - from;
    return std::max_element(level_lengths.begin(), level_lengths.end()) - level_lengths.begin() -
           zero;
}

// False if the part does not close on a circle.
bool Splitter::natural_offsets(const Layout::Stretch& stretch, std::array<int, 4>& offsets) {
    int part_rise = 0, whole_rise = 0;
    for (int i = stretch.first; i < stretch.stop; ++i) {
        part_rise += part_step(layout.ends[i]);
        whole_rise += layout.ends[i].step;
    }
    if (!graph.contigs[stretch.contig].circular) {
        offsets = {0, -part_rise, stretch.offset, stretch.offset + whole_rise - part_rise};
        return true;
    }
    if (part_rise) return false;
    const int own = -commonest_level(stretch, true);
    const int rest = stretch.offset + commonest_level(stretch, false);
    offsets = {own, own, rest, rest};
    return true;
}

double Splitter::stray_chance(const Layout::Stretch& stretch) const {
    return (graph.contigs[stretch.contig].circular ? 0.3 : 0.2) / layout.stretches.size();
}

double Splitter::offset_probability(const Layout::Stretch& stretch,
                                    const std::array<int, 4>& natural, int offset) const {
    const double stray = stray_chance(stretch);
    double probability = 0;
    for (const int candidate : natural)
        probability += candidate == offset                 ? 1 - stray
                       : std::abs(candidate - offset) == 1 ? stray / 2
                                                           : 0;
    return probability / natural.size();
}

double Splitter::draw(Random& random, Flow& part) {
    const double log_shares = allocate(&random);
    part.clear();
    Product probability;
    std::array<int, 4> natural;
    for (const Layout::Stretch& stretch : layout.stretches) {
        if (!natural_offsets(stretch, natural)) return NEVER;
        int offset = natural[random.below(natural.size())];
        if (random.chance(stray_chance(stretch))) offset += random.sign();
        probability *= offset_probability(stretch, natural, offset);
        if (offset) part.offsets.push_back({stretch.contig, offset});
    }
    for (std::size_t term = 0; term < shares.size(); ++term) {
        const auto [index, weight] = whole->junctions[term];
        if (shares[term])
            part.junctions.push_back({index, weight > 0 ? shares[term] : -shares[term]});
    }
    return log_shares + probability.log();
}

double Splitter::log_probability(const Flow& part) {
    std::fill(shares.begin(), shares.end(), 0);
    for (const auto [index, weight] : part.junctions) {
        const int term = place_of(whole->junctions, index);
        if (term < 0) return NEVER;
        const int limit = whole->junctions[term].weight;
        if (weight * limit < 0 || std::abs(weight) > std::abs(limit)) return NEVER;
        shares[term] = std::abs(weight);
    }
    Product probability;
    std::size_t offsets_met = 0;
    std::array<int, 4> natural;
    for (const Layout::Stretch& stretch : layout.stretches) {
        if (!natural_offsets(stretch, natural)) return NEVER;
        const int offset = weight_of(part.offsets, stretch.contig);
        offsets_met += offset != 0;
        probability *= offset_probability(stretch, natural, offset);
    }
    return offsets_met < part.offsets.size() ? NEVER : allocate(nullptr) + probability.log();
}

}  // namespace cnavg
