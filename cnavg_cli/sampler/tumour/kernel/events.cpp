#include "events.hpp"

#include <numeric>
#include <tuple>

namespace cnavg::tumour {

namespace {

constexpr std::int64_t LONGEST_OVERHANG = 100;
// Interstitial exchanges are log-uniform over about three decades.
constexpr double EXCHANGE_LOG_RANGE = 7;
// And swapped stretches over three and a half.
constexpr double SHORTEST_SWAP = 10'000, SWAP_LOG_RANGE = 8;

// Lomax's distribution: like an exponential of this mean, with a heavier tail.
double spacing_density(double length, double mean) {
    const double scaled = 1 + length / mean;
    return 2 / (mean * scaled * scaled * scaled);
}

int first_bin(Spectrum spectrum, int sign) {
    return spectrum == LINK_LENGTHS && sign > 0 ? SIZE_BINS : 0;
}

}  // namespace

EventPrior::EventPrior(const History& history, const Rates& rates)
    : history(history), genome(history.genome), rates(rates), prior(rates.prior) {}

void EventPrior::survey(const std::vector<int>& slots) {
    breaks.clear();
    joins.clear();
    loose_ends = inferred = recombinations = termini = threaded = imbalance = 0;
    terminus_weight = 1;
    exposure = 0;
    for (int index : slots) {
        const Slot& slot = genome.slots[index];
        exposure += slot.exposure / slots.size();
        if (slot.kind == Kind::RECOMBINATION)
            ++recombinations;
        else if (slot.sides == 2)
            joins.push_back(index);
        else
            ++loose_ends, ++imbalance, inferred += slot.kind == Kind::LOOSE;
        for (int side = 0; side < slot.sides; ++side)
            survey_end(2 * index + side, history.junctions[index]);
    }
}

// `imbalance` counts the ends of molecules that the event adds, less two for each centromere.
void EventPrior::survey_end(int end, const Junction& junction) {
    const int other = junction.partner[end % 2];
    if (other >= 0 && !genome.is_head(end)) return;
    const Contig& contig = genome.contig_at(end);
    const std::int64_t position = genome.position(end);
    Break place{2 * genome.contig_of(end) + junction.homologue[end % 2],
                position,
                position,
                0,
                0,
                0,
                0,
                1,
                end};
    const auto note_loose = [&](int each) {
        if (genome.slots[each / 2].sides == 2) return;
        ++place.loose;
        if (genome.slots[each / 2].kind == Kind::CALLED) return;
        const double cell = genome.cuts[genome.cut_of(each)].cell;
        (other < 0 || place.cell ? place.place_cell : place.cell) = cell;
    };
    note_loose(end);
    if (other == THREADED) {
        ++termini, ++threaded;
        if (!contig.circular) terminus_weight = terminus_weight * prior.threaded_terminus;
        return breaks.push_back(place);
    }
    const Link link = history.link(end, junction);
    const std::int64_t far = other >= 0      ? genome.position(other)
                             : other == LEFT ? 0
                                             : genome.cuts[contig.last].position;
    if (contig.centromere < 0)
        threaded += other < 0;
    else if (std::min(position, far) < contig.centromere &&
             contig.centromere <= std::max(position, far))
        imbalance -= 2 * link.sign;
    if (other < 0) {
        ++termini;
        imbalance += link.sign;
        terminus_weight *= link.sign > 0 ? prior.terminal_gain : prior.terminal_loss;
    } else {
        note_loose(other);
        place.left = std::min(position, far);
        place.right = std::max(position, far);
        place.length = link.length;
        place.sign = link.sign;
    }
    breaks.push_back(place);
}

// The shares of the bins that a link too short to resolve could lie in. If no step in copy number
// shows it at all, it may as well have the other sign.
EventPrior::Bins EventPrior::unresolved_shares(Spectrum spectrum, const Break& link) const {
    Bins shares{};
    for (int sign : {link.sign, link.length ? link.sign : -link.sign})
        for (int first = first_bin(spectrum, sign), bin = size_bin(link.cell); bin-- > 0;)
            shares[first + bin] = rates.share(spectrum, first + bin);
    return shares;
}

// A density, or for an end that only a copy-number step places, the chance of its cell.
double EventPrior::length_weight(Spectrum spectrum, const Break& link) const {
    if (link.length >= link.cell)
        return rates.share(spectrum, first_bin(spectrum, link.sign) + size_bin(link.length)) *
               density_in_bin(link.length) * std::max(link.cell, 1.0);
    const Bins shares = unresolved_shares(spectrum, link);
    return std::accumulate(shares.begin(), shares.end(), 0.0);
}

void EventPrior::count_length(Spectrum spectrum, const Break& link, Tally& tally,
                              Random& random) const {
    const int bin = link.length < link.cell
                        ? draw_index(random, unresolved_shares(spectrum, link))
                        : first_bin(spectrum, link.sign) + size_bin(link.length);
    rates.count(spectrum, bin, tally, random);
}

bool EventPrior::is_inverted(int slot) const {
    return genome.is_head(2 * slot) == genome.is_head(2 * slot + 1);
}

int EventPrior::jump_bin(int slot) const {
    return (is_inverted(slot) ? 0 : SIZE_BINS) +
           size_bin(std::abs(genome.position(2 * slot) - genome.position(2 * slot + 1)));
}

// The density of a junction's second end given its first: as a near jump, and as a far one.
std::array<double, 2> EventPrior::jump_parts(Spectrum spectrum, int slot, bool of_cohort) const {
    const auto share = [&](int bin) {
        return of_cohort ? prior.spectra[spectrum].shares[bin] : rates.share(spectrum, bin);
    };
    const int a = 2 * slot, b = a + 1;
    const double far = share(FAR_BIN) / (2 * genome.length);
    if (genome.contig_of(a) != genome.contig_of(b)) return {0, far};
    const double homologue = !genome.contig_at(a).two_homologues() ? 1
                             : history.homologue(a) == history.homologue(b)
                                 ? 1 - prior.other_homologue
                                 : prior.other_homologue;
    const double density = density_in_bin(std::abs(genome.position(a) - genome.position(b)));
    return {share(jump_bin(slot)) * density * homologue / 2, far * homologue};
}

double EventPrior::chain_length_weight(Spectrum spectrum, int junctions) const {
    if (junctions < CHAIN_BINS) return std::log(rates.share(spectrum, junctions - 1));
    return std::log(rates.share(spectrum, CHAIN_BINS - 1) * (1 - prior.longer_chain)) +
           (junctions - CHAIN_BINS) * std::log(prior.longer_chain);
}

bool EventPrior::folds_back(int slot) const {
    const int a = 2 * slot, b = a + 1;
    return is_inverted(slot) && genome.contig_of(a) == genome.contig_of(b) &&
           std::abs(genome.position(a) - genome.position(b)) <= prior.foldback_span;
}

// A cell seldom survives a molecule with no centromere or with two, unless it is a bridge.
double EventPrior::centromere_weight() const {
    // Cutting out a circle leaves the count right, but the circle has none.
    if (joins.size() == 2 && breaks.size() == 2 && breaks[0].track == breaks[1].track &&
        !is_inverted(joins[0]) && std::all_of(breaks.begin(), breaks.end(), [](const Break& each) {
            return each.sign < 0 || (each.sign && each.length < LONGEST_OVERHANG);
        }))
        return prior.excised_circle;
    if (!imbalance || threaded || loose_ends == 2) return 1;
    if (loose_ends) return prior.hidden_centromere;
    if (joins.size() == 1 && folds_back(joins[0])) return 1;
    return std::pow(prior.centromere_error, std::abs(imbalance) / 2.0);
}

double EventPrior::log_links() const {
    Product product;
    for (const Break& link : breaks) {
        product *= link.place_cell;
        if (link.sign) product *= length_weight(LINK_LENGTHS, link);
    }
    return product.log();
}

double EventPrior::log_jumps(Spectrum spectrum, double* inverse_sum) const {
    Product product;
    for (int slot : joins) {
        const auto [near, far] = jump_parts(spectrum, slot);
        product *= near + far;
        if (inverse_sum) *inverse_sum += 1 / (near + far);
    }
    return product.log();
}

// A deletion or a tandem duplication, whose junction may have been missed.
double EventPrior::log_simple() const {
    const Break& link = breaks[0];
    const bool lost = link.sign < 0;
    return std::log(rates.expected[lost ? DELETION : DUPLICATION] * link.place_cell /
                    genome.length * length_weight(lost ? DELETION_SIZES : DUPLICATION_SIZES, link));
}

// One across older junctions, whose size is measured on the molecule that they made.
double EventPrior::log_derived(int slot, bool gains) const {
    const std::int64_t length = genome.slots[slot].derived[gains];
    if (length <= 0 || history.partner(2 * slot) != THREADED ||
        history.partner(2 * slot + 1) != THREADED)
        return -IMPOSSIBLE;
    const double size = rates.share(gains ? DUPLICATION_SIZES : DELETION_SIZES, size_bin(length)) *
                        density_in_bin(length);
    return std::log(prior.derived_molecule * rates.expected[gains ? DUPLICATION : DELETION] /
                    genome.length * size);
}

// The junction that closes the chain has no choice of where to go. It is any one, or the missed
// one.
double EventPrior::log_closed(bool missed) const {
    double closings = 0;
    const double jumps = log_jumps(CLOSED_JUMPS, &closings);
    const int junctions = joins.size() + missed;
    return std::log(rates.expected[CLOSED] / genome.length * (missed ? junctions : closings)) +
           chain_length_weight(CLOSED_LENGTHS, junctions) + jumps + log_links();
}

double EventPrior::log_open() const {
    double ends = terminus_weight * std::pow(prior.loose_terminus, loose_ends);
    for (int slot : joins)
        if (joins.size() > 1 && folds_back(slot)) ends *= prior.chained_foldback;
    for (const Break& link : breaks)
        if (link.length > prior.long_link) ends *= prior.long_open_link;
    return std::log(rates.expected[OPEN] / genome.length * ends) +
           chain_length_weight(OPEN_LENGTHS, joins.size()) + log_jumps(OPEN_JUMPS) + log_links();
}

// One break that is joined to nothing known, as most breaks in centromeres are.
double EventPrior::log_arm(int slot) const {
    const Cut& cut = genome.cuts[genome.slots[slot].cut[0]];
    const double anywhere = (1 - prior.pericentric_arms) * breaks[0].place_cell / genome.length;
    const double central = inferred ? prior.pericentric_arms * cut.pericentric : 0;
    return std::log(rates.expected[ARM] * (anywhere + central) / 2 * terminus_weight);
}

// One homologue replaces the other, out to a telomere or between two recombinations.
double EventPrior::log_exchange(const std::vector<int>& slots) const {
    const Cut& cut = genome.cuts[genome.slots[slots[0]].cut[0]];
    const double place = rates.expected[EXCHANGE] * cut.cell / genome.length;
    if (slots.size() == 1 && termini == 2) {
        const auto [a, b] = history.junctions[slots[0]].partner;
        if (a != b) return -IMPOSSIBLE;
        const double route = a == THREADED ? prior.threaded_terminus : 1;
        return std::log(place * (1 - prior.interstitial_exchange) * route / 2);
    }
    if (slots.size() != 2 || termini || breaks[0].sign == breaks[1].sign) return -IMPOSSIBLE;
    const double cell = genome.cuts[genome.slots[slots[1]].cut[0]].cell;
    const double size = cell / (breaks[0].length + cell) / EXCHANGE_LOG_RANGE;
    return std::log(place * prior.interstitial_exchange * size);
}

// The density of a link's length, if it is a whole fragment that was lost or copied.
double EventPrior::fragment_weight(const Break& link, double spacing) const {
    const double sign = link.sign > 0 ? prior.episode_gain : 1 - prior.episode_gain;
    const double cell = std::clamp(link.cell, 1.0, spacing / 2);
    return prior.episode_fragment * sign * spacing_density(link.length, spacing) * cell;
}

// Two stretches change places, by two exchanges that each break both of them.
double EventPrior::log_swap(const std::vector<int>& slots) {
    if (slots.size() != 4 || joins.size() != 4 || termini || walked.size() != 2) return -IMPOSSIBLE;
    // The second stretch lies as far off as the cohort's junctions reach.
    const auto [near, far] = jump_parts(CLOSED_JUMPS, joins[0], true);
    double density = rates.expected[SWAP] * (near + far) / (2 * genome.length);
    for (int first : {0, 2}) {
        const Break &a = breaks[first], &b = breaks[first + 1];
        const auto in_first_chain = [&](const Break& each) {
            return std::count(walked.begin(), walked.end(), each.end / 2);
        };
        if (a.track != b.track || in_first_chain(a) == in_first_chain(b)) return -IMPOSSIBLE;
        density *= 1 / (std::abs(b.left - a.right) + SHORTEST_SWAP) / SWAP_LOG_RANGE;
    }
    // If the two exchanges differ in orientation, one is an inversion across the other's junction.
    for (int slot : joins)
        if (history.partner(2 * slot) == 2 * slot + 1 || is_inverted(slot) != is_inverted(joins[0]))
            return -IMPOSSIBLE;
    return std::log(density) + log_links();
}

// Breaks come in runs along the homologues, and their ends are joined at random. It sorts them.
double EventPrior::log_episode() {
    std::sort(breaks.begin(), breaks.end(), [](const Break& a, const Break& b) {
        return std::tie(a.track, a.left, a.right, a.sign, a.loose) <
               std::tie(b.track, b.left, b.right, b.sign, b.loose);
    });
    const int count = joins.size(), kinds = prior.episode_new_regions.size();
    Product shared;
    shared *= rates.expected[EPISODE] * FEWEST_IN_EPISODE / (count * (count + 1.0));
    shared *= terminus_weight;
    for (const Break& each : breaks) {
        shared *= each.place_cell * (each.sign ? 1 : prior.episode_terminus);
        for (int end = 0; end < each.loose; ++end) shared *= prior.loose_terminus;
    }
    for (int slot : joins)
        if (history.partner(2 * slot) == 2 * slot + 1) shared *= prior.episode_simple;
    const double matchings = log_factorial(2 * count) - log_factorial(count) - count * LOG_2;

    std::array<Product, MOST_SPACINGS> links;
    std::array<Product, MOST_SPACINGS * MOST_SPACINGS> places;
    for (std::size_t index = 0; index < breaks.size(); ++index) {
        const Break& each = breaks[index];
        const double usual =
            each.sign ? (1 - prior.episode_fragment) * length_weight(LINK_LENGTHS, each) : 0;
        const bool follows = index && breaks[index - 1].track == each.track;
        const double gap = follows ? std::abs(each.left - breaks[index - 1].right) : 0;
        for (std::size_t scale = 0; scale < prior.episode_spacings.size(); ++scale) {
            const double spacing = prior.episode_spacings[scale];
            if (each.sign) links[scale] *= usual + fragment_weight(each, spacing);
            const double near = follows ? spacing_density(gap, spacing) : 0;
            for (int kind = 0; kind < kinds; ++kind) {
                const double fresh = index ? prior.episode_new_regions[kind] : 1;
                places[scale * kinds + kind] *= fresh / genome.length + (1 - fresh) * near;
            }
        }
    }
    components.resize(prior.episode_spacings.size() * kinds);
    for (std::size_t index = 0; index < components.size(); ++index)
        components[index] = places[index].log() + links[index / kinds].log();
    const double largest = *std::max_element(components.begin(), components.end());
    double sum = 0;
    for (double& component : components) sum += component = std::exp(component - largest);
    return shared.log() - matchings + largest + std::log(sum / components.size());
}

std::array<double, EventPrior::READINGS> EventPrior::readings(const std::vector<int>& slots) {
    survey(slots);
    std::array<double, READINGS> weights;
    weights.fill(-IMPOSSIBLE);
    history.chain(slots[0], walked);
    const bool connected = walked.size() == slots.size();
    if (recombinations) {
        if (connected && recombinations == int(slots.size())) weights[CHAIN] = log_exchange(slots);
        return weights;
    }
    if (connected) {
        if (joins.empty())
            weights[loose_ends == 1 ? CHAIN : MISSED] =
                loose_ends == 1 ? log_arm(slots[0]) : log_simple();
        else if (termini || loose_ends)
            weights[CHAIN] = log_open();
        else
            weights[CHAIN] = joins.size() == 1 ? log_simple() : log_closed(false);
        if (loose_ends == 2 && !joins.empty()) weights[MISSED] = log_closed(true);
        weights[CHAIN] += std::log(centromere_weight());
        if (loose_ends == 2) weights[MISSED] += std::log(rates.miss);
    }
    if (int(joins.size()) >= FEWEST_IN_EPISODE) weights[SHATTERED] = log_episode();
    weights[SWAPPED] = log_swap(slots);
    if (slots.size() == 1 && joins.size() == 1) {
        weights[DELETED] = log_derived(slots[0], false);
        weights[DUPLICATED] = log_derived(slots[0], true);
    }
    return weights;
}

double EventPrior::cost(const std::vector<int>& slots) {
    if (slots.empty()) return 0;
    const auto weights = readings(slots);
    const double density = std::accumulate(weights.begin(), weights.end(), -IMPOSSIBLE, log_sum);
    // Either of a vertex's two slots could hold each inferred loose end.
    return inferred * LOG_2 - density - joins.size() * std::log1p(-rates.miss) -
           std::log(exposure * rates.stage_share(history.junctions[slots[0]].stage));
}

void EventPrior::count(const std::vector<int>& slots, Tally& tally, Random& random) {
    auto weights = readings(slots);
    const double largest = *std::max_element(weights.begin(), weights.end());
    for (double& weight : weights) weight = std::exp(weight - largest);
    const int reading = draw_index(random, weights);
    ++tally.epochs[history.clock.epoch(history.junctions[slots[0]].stage)];
    tally.made += joins.size();
    tally.missed += reading == MISSED;
    if (recombinations) return void(++tally.counts[EXCHANGE]);
    if (reading == DELETED || reading == DUPLICATED) {
        const bool gains = reading == DUPLICATED;
        ++tally.counts[gains ? DUPLICATION : DELETION];
        return rates.count(gains ? DUPLICATION_SIZES : DELETION_SIZES,
                           size_bin(genome.slots[slots[0]].derived[gains]), tally, random);
    }
    if (reading == SWAPPED) {
        ++tally.counts[SWAP];
        for (const Break& link : breaks) count_length(LINK_LENGTHS, link, tally, random);
        return;
    }
    if (reading == SHATTERED) {
        ++tally.counts[EPISODE];
        const int scale = draw_index(random, components) / prior.episode_new_regions.size();
        for (const Break& link : breaks) {
            if (!link.sign) continue;
            const double usual = (1 - prior.episode_fragment) * length_weight(LINK_LENGTHS, link);
            if (random.chance(usual /
                              (usual + fragment_weight(link, prior.episode_spacings[scale]))))
                count_length(LINK_LENGTHS, link, tally, random);
        }
        return;
    }
    if (joins.empty() && loose_ends == 1) return void(++tally.counts[ARM]);
    const bool closed = reading == MISSED || !(termini || loose_ends);
    const int junctions = joins.size() + (reading == MISSED);
    if (closed && junctions == 1) {
        const bool lost = breaks[0].sign < 0;
        ++tally.counts[lost ? DELETION : DUPLICATION];
        return count_length(lost ? DELETION_SIZES : DUPLICATION_SIZES, breaks[0], tally, random);
    }

    ++tally.counts[closed ? CLOSED : OPEN];
    rates.count(closed ? CLOSED_LENGTHS : OPEN_LENGTHS, std::min(junctions, CHAIN_BINS) - 1, tally,
                random);
    for (const Break& link : breaks)
        if (link.sign) count_length(LINK_LENGTHS, link, tally, random);
    const Spectrum jumps = closed ? CLOSED_JUMPS : OPEN_JUMPS;
    components.clear();
    for (int slot : joins) {
        const auto [near, far] = jump_parts(jumps, slot);
        components.push_back(1 / (near + far));
    }
    const int closing = closed && reading != MISSED ? joins[draw_index(random, components)] : -1;
    for (int slot : joins) {
        if (slot == closing) continue;
        const auto [near, far] = jump_parts(jumps, slot);
        rates.count(jumps, random.chance(near / (near + far)) ? jump_bin(slot) : FAR_BIN, tally,
                    random);
    }
}

}  // namespace cnavg::tumour
