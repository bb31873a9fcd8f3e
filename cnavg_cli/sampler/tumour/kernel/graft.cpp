#include "graft.hpp"

#include <map>
#include <set>

namespace cnavg::tumour {

namespace {

// Nats. Histories that differ by less are left as they are, for the diagnostics to compare.
constexpr double MARGIN = 8;

// By contig: whether it is in the group.
using Group = std::vector<char>;

// The groups that contigs form if they are tied by at least so many junctions, from many to one.
std::vector<Group> groups(const State& host, const State& donor) {
    const Genome& genome = host.genome;
    std::map<std::pair<int, int>, int> ties;
    for (int slot = 0; slot < int(genome.slots.size()); ++slot)
        if (genome.slots[slot].sides == 2 &&
            (host.junctions[slot].present() || donor.junctions[slot].present()))
            ++ties[std::minmax({genome.contig_of(2 * slot), genome.contig_of(2 * slot + 1)})];
    std::vector<int> labels(genome.contigs.size());
    for (std::size_t contig = 0; contig < labels.size(); ++contig) labels[contig] = contig;
    std::vector<Group> found;
    std::set<Group> seen;
    for (int fewest : {8, 4, 3, 2, 1}) {
        for (const auto& [pair, count] : ties)
            if (const int from = labels[pair.first], to = labels[pair.second]; count >= fewest)
                std::replace(labels.begin(), labels.end(), from, to);
        for (int label : std::set<int>(labels.begin(), labels.end())) {
            Group group;
            for (int each : labels) group.push_back(each == label);
            if (seen.insert(group).second) found.push_back(group);
        }
    }
    return found;
}

// What is left of an episode or a swap falls apart into its chains if it is small.
void relabel(History& history) {
    std::map<int, std::vector<int>> events;
    for (int slot = 0; slot < int(history.junctions.size()); ++slot)
        if (history.junctions[slot].present())
            events[history.junctions[slot].event].push_back(slot);
    std::vector<int> chain;
    for (const auto& [label, slots] : events) {
        const auto joins = std::count_if(slots.begin(), slots.end(), [&](int slot) {
            return history.genome.slots[slot].sides == 2;
        });
        for (int slot : slots) {
            if (joins < FEWEST_IN_EPISODE) history.chain(slot, chain);
            history.junctions[slot].event = joins < FEWEST_IN_EPISODE ? chain[0] : slots[0];
        }
    }
}

// A junction that leaves the group stays the host's, and its end inside is linked to nothing.
// The result is null if that is no possible history.
std::unique_ptr<State> joined(const State& host, const State& donor, const Group& group) {
    const Genome& genome = host.genome;
    History history(genome, host.clock.doublings);
    const auto inside = [&](int end) { return group[genome.contig_of(end)]; };
    const auto crosses = [&](int slot) {
        return genome.slots[slot].sides == 2 && inside(2 * slot) != inside(2 * slot + 1);
    };
    for (int slot = 0; slot < int(genome.slots.size()); ++slot) {
        const bool taken = inside(2 * slot) && !crosses(slot);
        Junction& junction = history.junctions[slot] = (taken ? donor : host).junctions[slot];
        if (crosses(slot) && junction.present() != donor.junctions[slot].present()) return nullptr;
        if (!junction.present()) continue;
        if (taken) junction.event += host.events.size();
        for (int side = 0; side < genome.slots[slot].sides; ++side) {
            const int end = 2 * slot + side, other = donor.partner(end);
            if (!inside(end)) continue;
            junction.homologue[side] = donor.homologue(end);
            if (!taken || (other >= 0 && crosses(other / 2)))
                junction.partner[side] = THREADED, junction.wraps[side] = false;
        }
    }
    relabel(history);
    for (std::size_t contig = 0; contig < group.size(); ++contig)
        history.offsets[contig] = (group[contig] ? donor : host).offsets[contig];

    auto state = std::make_unique<State>(genome, host.rates.prior, host.clock.doublings);
    state->rates.load(host.rates.dump());
    state->work = host.work;
    return state->load(history.junctions, history.offsets) ? std::move(state) : nullptr;
}

}  // namespace

std::unique_ptr<State> graft(std::unique_ptr<State> host, const State& donor) {
    for (const Group& group : groups(*host, donor))
        if (auto trial = joined(*host, donor, group);
            trial && trial->score() < host->score() - MARGIN)
            host = std::move(trial);
    return host;
}

}  // namespace cnavg::tumour
