#include "focal.hpp"

#include <utility>

namespace cnavg::tumour {

namespace {

constexpr int MOST_GROWTH = 6;
constexpr double LEAST_WEIGHT = 1e-140;

double at(const std::vector<double>& table, int index) {
    return table[std::min<std::size_t>(index, table.size() - 1)];
}

// Of the data, if so many copies of the junction lie on this homologue.
double likelihood(const Focal& focal, int homologue, int junctions, std::array<int, 2> copies) {
    copies[homologue] += focal.sign * junctions;
    return at(focal.copies, junctions) * at(focal.total, copies[0] + copies[1]) *
           at(focal.minor, std::min(copies[0], copies[1]));
}

int after(const Turn& turn, int copies) {
    if (turn.what == Turn::DOUBLING) return 2 * copies;
    return copies + (turn.what == Turn::GAIN ? turn.amount : -(turn.what == Turn::LOSS));
}

// Its copies at the end, and the most that it ever has.
std::array<int, 2> extent(const Lineage& lineage) {
    int copies = lineage.normal, most = copies;
    for (const Turn& turn : lineage.turns) most = std::max(most, copies = after(turn, copies));
    return {copies, most};
}

}  // namespace

Focals::Focals(const Genome& genome, const Rates& rates) : genome(genome), rates(rates) {}

void Focals::refresh() {
    real_weights.clear();
    absent_weights.clear();
    for (const Focal& focal : genome.focals) {
        const bool lost = focal.sign < 0;
        const double size =
            rates.share(lost ? DELETION_SIZES : DUPLICATION_SIZES, size_bin(focal.length)) *
            density_in_bin(focal.length);
        const double seen = focal.called ? 1 - rates.miss : rates.miss * focal.cell * focal.cell;
        real_weights.push_back(rates.expected[lost ? DELETION : DUPLICATION] * size * seen /
                               genome.length);
        absent_weights.push_back(focal.called ? rates.expected[FALSE_CALL] * focal.false_weight
                                              : 1);
    }
}

// One can happen before each stage, and at the end of each epoch.
void Focals::trace(int cut, const std::array<Counts, 2>& copies) {
    const Clock& clock = rates.clock;
    for (int homologue = 0; homologue < 2; ++homologue) {
        auto& [normal, turns] = lineages[homologue];
        normal = genome.contigs[genome.cuts[cut].contig].normal[homologue];
        turns.clear();
        for (int stage = 0; stage < STAGES; ++stage) {
            const Turn chance{Turn::CHANCE, 0, 0, clock.epoch(stage)};
            if (clock.opens_with_doubling(stage)) turns.push_back({Turn::DOUBLING, 0, 0, 0});
            turns.push_back(chance);
            const int change =
                copies[homologue][stage] - clock.before(copies[homologue], stage, normal);
            turns.insert(turns.end(), std::abs(change),
                         {change > 0 ? Turn::GAIN : Turn::LOSS, 1, 0, 0});
            if (clock.closes_epoch(stage)) turns.push_back(chance);
        }
    }
}

double Focals::chance_weight(const Turn& turn) const {
    return rates.epoch_share[turn.epoch] / (rates.clock.stages_per_epoch() + 1);
}

double Focals::growth_weight(int extra) const {
    const double grows = rates.prior.tandem_growth;
    return extra ? grows / (extra * (extra + 1.0)) : 1 - grows;
}

// The prior weight of ending with each number of carriers. Returns the most that has any.
int Focals::carriers(const Lineage& lineage, Carriers& mass) const {
    const int most = extent(lineage)[1];
    if (most > MOST) return 0;
    std::fill_n(mass.begin(), most + 2, 0.0);
    int copies = lineage.normal;
    for (const Turn& turn : lineage.turns) {
        if (turn.what == Turn::CHANCE) {
            if (copies) mass[1] += chance_weight(turn);
        } else if (turn.what == Turn::DOUBLING) {
            for (int held = copies; held > 0; --held) mass[2 * held] = std::exchange(mass[held], 0);
        } else {
            const int step = turn.what == Turn::GAIN ? 1 : -1;
            for (int held = step > 0 ? copies : 1; held >= 1 && held <= copies; held -= step) {
                const double moved = mass[held] * (double(held) / copies);  // Never above it all.
                mass[held] -= moved;
                mass[held + step] += moved;
            }
        }
        copies = after(turn, copies);
    }
    return copies;
}

double Focals::cost(int cut, const std::array<Counts, 2>& copies) {
    trace(cut, copies);
    std::array<Carriers, 2> plain, grown;
    std::array<int, 2> held;
    for (int homologue = 0; homologue < 2; ++homologue) {
        held[homologue] = carriers(lineages[homologue], plain[homologue]);
        std::fill_n(grown[homologue].begin(), held[homologue] + MOST_GROWTH + 1, 0.0);
        for (int count = 1; count <= held[homologue]; ++count)
            for (int extra = 0; extra <= MOST_GROWTH; ++extra)
                grown[homologue][count + extra] += plain[homologue][count] * growth_weight(extra);
    }
    const std::array<int, 2> ends{copies[0].back(), copies[1].back()};
    Product product;
    for (int index : genome.cuts[cut].focals) {
        const Focal& focal = genome.focals[index];
        double real = 0;
        for (int homologue = 0; homologue < 2; ++homologue) {
            const Carriers& mass = (focal.sign > 0 ? grown : plain)[homologue];
            const int most = held[homologue] + (focal.sign > 0 ? MOST_GROWTH : 0);
            for (int count = 1; count <= most; ++count)
                real += mass[count] * likelihood(focal, homologue, count, ends);
        }
        product *= real_weights[index] * real +
                   absent_weights[index] * likelihood(focal, 0, 0, ends) + LEAST_WEIGHT;
    }
    return -product.log();
}

// futures[t][m] is the likelihood of the data, given m carriers before turn t.
void Focals::look_back(const Focal& focal, int homologue, const Lineage& lineage,
                       std::array<int, 2> ends) {
    auto& future = futures[homologue];
    if (future.size() <= lineage.turns.size()) future.resize(lineage.turns.size() + 1);
    int copies = ends[homologue];
    Carriers& last = future[lineage.turns.size()];
    last[0] = 0;
    for (int held = 1; held <= copies; ++held) {
        last[held] = focal.sign < 0 ? likelihood(focal, homologue, held, ends) : 0;
        for (int extra = 0; focal.sign > 0 && extra <= MOST_GROWTH; ++extra)
            last[held] += growth_weight(extra) * likelihood(focal, homologue, held + extra, ends);
    }
    for (int index = lineage.turns.size(); index-- > 0;) {
        const Turn& turn = lineage.turns[index];
        const Carriers& next = future[index + 1];
        const int step = turn.what == Turn::DOUBLING ? 0 : after(turn, 0);
        const int later =
            std::exchange(copies, turn.what == Turn::DOUBLING ? copies / 2 : copies - step);
        future[index][0] = 0;
        for (int held = 1; held <= copies; ++held) {
            const double taken = double(held) / copies, untaken = held <= later ? next[held] : 0;
            future[index][held] = turn.what == Turn::DOUBLING
                                      ? next[2 * held]
                                      : taken * next[held + step] + (1 - taken) * untaken;
        }
    }
}

const Fate& Focals::draw(int index, const std::array<Lineage, 2>& given, bool likeliest,
                         Random& random) {
    const Focal& focal = genome.focals[index];
    const std::array<int, 2> ends{extent(given[0])[0], extent(given[1])[0]};
    weights.clear();
    double real = 0;
    for (int homologue = 0; homologue < 2; ++homologue) {
        const Lineage& lineage = given[homologue];
        const bool followed = ends[homologue] && extent(lineage)[1] <= MOST;
        if (followed) look_back(focal, homologue, lineage, ends);
        for (std::size_t turn = 0; turn < lineage.turns.size(); ++turn) {
            const bool can = followed && lineage.turns[turn].what == Turn::CHANCE;
            weights.push_back(can ? chance_weight(lineage.turns[turn]) * futures[homologue][turn][1]
                                  : 0);
            real += real_weights[index] * weights.back();
        }
    }
    fate.presence =
        real / (real + absent_weights[index] * likelihood(focal, 0, 0, ends) + LEAST_WEIGHT);
    fate.homologue = ABSENT;
    fate.carried_at.clear();
    if (!(likeliest ? fate.presence > 0.5 : random.chance(fate.presence))) return fate;

    const auto choose = [&](const auto& options) {
        return likeliest ? int(std::max_element(options.begin(), options.end()) - options.begin())
                         : draw_index(random, options);
    };
    const int chosen = choose(weights), first_turns = given[0].turns.size();
    fate.homologue = chosen >= first_turns;
    fate.made_at = chosen - fate.homologue * first_turns;
    const Lineage& lineage = given[fate.homologue];
    int copies = lineage.normal, held = 0;
    for (int place = 0; place < int(lineage.turns.size()); ++place) {
        const Turn& turn = lineage.turns[place];
        held += place == fate.made_at;
        if (turn.what == Turn::DOUBLING) held *= 2;
        if (held && (turn.what == Turn::GAIN || turn.what == Turn::LOSS)) {
            const Carriers& next = futures[fate.homologue][place + 1];
            const std::array<double, 2> options{held < copies ? (copies - held) * next[held] : 0,
                                                held * next[after(turn, held)]};
            if (choose(options)) held = after(turn, held), fate.carried_at.push_back(place);
        }
        copies = after(turn, copies);
    }
    std::array<double, MOST_GROWTH + 1> growths{1};
    for (int extra = 0; focal.sign > 0 && extra <= MOST_GROWTH; ++extra)
        growths[extra] =
            growth_weight(extra) * likelihood(focal, fate.homologue, held + extra, ends);
    fate.growth = choose(growths);
    return fate;
}

void Focals::count(int cut, const std::array<Counts, 2>& copies, Tally& tally, Random& random) {
    trace(cut, copies);
    for (int index : genome.cuts[cut].focals) {
        const Focal& focal = genome.focals[index];
        if (draw(index, lineages, false, random).homologue == ABSENT) {
            tally.counts[FALSE_CALL] += focal.called;
            continue;
        }
        const bool lost = focal.sign < 0;
        ++tally.counts[lost ? DELETION : DUPLICATION];
        ++(focal.called ? tally.made : tally.missed);
        ++tally.epochs[lineages[fate.homologue].turns[fate.made_at].epoch];
        rates.count(lost ? DELETION_SIZES : DUPLICATION_SIZES, size_bin(focal.length), tally,
                    random);
    }
}

}  // namespace cnavg::tumour
