#include "record.hpp"

#include <tuple>

namespace cnavg::tumour {

namespace {

struct Entry {
    // Twice the number of backbone steps before it, plus 1 if it is one. Then a random number.
    int epoch, place;
    double tie;
    Terms flow, alleles;
    int copies, episode = 0;
};

// One homologue replaces the other on the stretches where they change in opposite ways.
void note_exchanges(const Genome& genome, const Step& step, Terms& flow) {
    const Edges edges{int(genome.cuts.size())};
    int cut = -1, on_a = 0;
    for (const auto& [edge, weight] : step.edges) {
        if (edges.is_junction(edge) || edge % 2 == 0) continue;
        if (edge == Edges::stretch(edge / 4, 0)) {
            cut = edge / 4, on_a = weight;
        } else if (cut == edge / 4 && std::int64_t(on_a) * weight < 0) {
            flow.emplace_back(genome.coordinates.exchanges + genome.cuts[cut].segment, 1);
            flow.emplace_back(genome.coordinates.exchanges + genome.cuts[cut + 1].segment, -1);
        }
    }
}

Entry entry_of(const State& state, const Step& step, int index) {
    const Genome& genome = state.genome;
    const Edges edges{int(genome.cuts.size())};
    Entry entry{state.clock.epoch(step.stage), 2 * index + 1, 0, {}, {}, step.copies, step.episode};
    for (const auto& [edge, weight] : step.edges) {
        if (edges.is_junction(edge)) {
            const int number = edge - edges.junction(0), homologue = state.homologue(2 * number);
            const Slot& slot = genome.slots[number];
            if (slot.kind == Kind::RECOMBINATION)
                entry.alleles.emplace_back(slot.coordinate + homologue, weight);
            else
                entry.flow.emplace_back(slot.coordinate, weight);
            if (slot.kind == Kind::LOOSE && homologue) entry.alleles.push_back(entry.flow.back());
        } else if (const int contig = genome.cuts[edge / 4].contig;
                   edge % 2 == 0 && edge / 4 == genome.contigs[contig].first) {
            entry.flow.emplace_back(genome.coordinates.offsets + contig, weight);
            if (edge / 2 % 2) entry.alleles.push_back(entry.flow.back());
        }
    }
    note_exchanges(genome, step, entry.flow);
    return entry;
}

void add_focal(const Focal& focal, int homologue, int weight, Entry& entry) {
    for (int coordinate : focal.coordinates) {
        entry.flow.emplace_back(coordinate, weight);
        if (!focal.called && homologue) entry.alleles.emplace_back(coordinate, weight);
    }
}

// A CHANCE is labelled with the number of steps before it, and a gain or loss with its step.
Lineage lineage_of(const State& state, const std::vector<Step>& steps,
                   const std::vector<std::pair<int, int>>& acting,
                   const std::array<int, STAGES + 1>& firsts, int normal) {
    Lineage lineage{normal, {}};
    auto next = acting.begin();
    for (int stage = 0; stage < STAGES; ++stage) {
        const int epoch = state.clock.epoch(stage);
        if (state.clock.opens_with_doubling(stage))
            lineage.turns.push_back({Turn::DOUBLING, 0, 0, 0});
        lineage.turns.push_back({Turn::CHANCE, 0, firsts[stage], epoch});
        for (; next != acting.end() && next->first < firsts[stage + 1]; ++next) {
            const auto [index, weight] = *next;
            lineage.turns.insert(
                lineage.turns.end(), std::abs(weight),
                {weight > 0 ? Turn::GAIN : Turn::LOSS, steps[index].copies, index, epoch});
        }
        if (state.clock.closes_epoch(stage))
            lineage.turns.push_back({Turn::CHANCE, 0, firsts[stage + 1], epoch});
    }
    return lineage;
}

void add_focals(State& state, const std::vector<Step>& steps, bool likeliest, Random& random,
                std::vector<Entry>& entries, Record& record) {
    const Genome& genome = state.genome;
    std::vector<std::vector<std::pair<int, int>>> acting(2 * genome.cuts.size());
    std::array<int, STAGES + 1> firsts{};
    for (int index = 0; index < int(steps.size()); ++index) {
        for (int later = steps[index].stage + 1; later <= STAGES; ++later)
            firsts[later] = index + 1;
        for (const auto& [edge, weight] : steps[index].edges)
            if (edge / 2 < int(acting.size()) && edge % 2 && !genome.cuts[edge / 4].focals.empty())
                acting[edge / 2].emplace_back(index, weight);
    }
    record.presence.resize(genome.focals.size());
    for (int cut = 0; cut < int(genome.cuts.size()); ++cut) {
        if (genome.cuts[cut].focals.empty()) continue;
        const std::array<Lineage, 2> lineages{
            lineage_of(state, steps, acting[2 * cut], firsts, state.normal(cut, 0)),
            lineage_of(state, steps, acting[2 * cut + 1], firsts, state.normal(cut, 1))};
        for (int index : genome.cuts[cut].focals) {
            const Focal& focal = genome.focals[index];
            const Fate& fate = state.focals.draw(index, lineages, likeliest, random);
            record.presence[index] = fate.presence;
            if (fate.homologue == ABSENT) continue;
            const std::vector<Turn>& turns = lineages[fate.homologue].turns;
            if (focal.called) record.homologues[focal.coordinates[0]] = 3 * fate.homologue;
            entries.push_back({turns[fate.made_at].epoch,
                               2 * turns[fate.made_at].label,
                               random.uniform(),
                               {},
                               {},
                               1});
            add_focal(focal, fate.homologue, 1, entries.back());
            for (int turn : fate.carried_at)
                add_focal(focal, fate.homologue, turns[turn].what == Turn::GAIN ? 1 : -1,
                          entries[turns[turn].label]);
            if (!fate.growth) continue;
            entries.push_back(
                {state.clock.doublings, 2 * int(steps.size()) + 1, 0, {}, {}, fate.growth});
            add_focal(focal, fate.homologue, 1, entries.back());
        }
    }
}

}  // namespace

Record draw_record(State& state, bool likeliest, Random& random) {
    const Genome& genome = state.genome;
    const std::vector<Step> steps = draw_steps(state, random);
    std::vector<Entry> entries;
    for (const Step& step : steps) entries.push_back(entry_of(state, step, entries.size()));

    Record record;
    record.homologues.assign(genome.coordinates.loose_ends, ABSENT);
    for (int slot : state.present) {
        const auto [first, second] = state.junctions[slot].homologue;
        if (genome.slots[slot].kind == Kind::CALLED)
            record.homologues[genome.slots[slot].coordinate] =
                first + 2 * (genome.slots[slot].sides == 2 ? second : first);
    }
    add_focals(state, steps, likeliest, random, entries, record);

    std::stable_sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
        return std::tie(a.epoch, a.place, a.tie) < std::tie(b.epoch, b.place, b.tie);
    });
    for (Entry& entry : entries) {
        tidy(entry.flow);
        tidy(entry.alleles);
        if (!record.flows.empty() && record.epochs.back() == entry.epoch &&
            record.flows.back() == entry.flow && record.alleles.back() == entry.alleles) {
            record.copies.back() += entry.copies;
            continue;
        }
        record.flows.push_back(std::move(entry.flow));
        record.alleles.push_back(std::move(entry.alleles));
        record.copies.push_back(entry.copies);
        record.epochs.push_back(entry.epoch);
        record.episodes.push_back(entry.episode);
    }
    return record;
}

}  // namespace cnavg::tumour
