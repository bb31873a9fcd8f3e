// The variables of a history: each junction's making and copies, and each homologue's first edge.
// They fix the copies of every other edge at every stage.
#pragma once

#include <algorithm>

#include "clock.hpp"
#include "genome.hpp"

namespace cnavg::tumour {

// An end is linked to another end of its event, along the reference, or it is a terminus. From a
// terminus the event gains or loses the reference out to the LEFT or RIGHT telomere, or else it is
// THREADED through whatever the stage's gains and losses follow.
constexpr int LEFT = -1, RIGHT = -2, THREADED = -3;
constexpr int ABSENT = -1;

struct Junction {
    int event = ABSENT;
    int stage = 0;
    std::array<int, 2> homologue{}, partner{THREADED, THREADED};
    std::array<bool, 2> wraps{};  // Whether the link goes the other way round a circular contig.
    Counts copies{};

    bool present() const { return event != ABSENT; }
};

// A reference adjacency of one homologue, and how many of each stage's links gain and lose it.
struct Adjacency {
    Counts copies{}, gained{}, lost{};

    void add(int factor, const Adjacency& other) {
        tumour::add(copies, factor, other.copies);
        tumour::add(gained, factor, other.gained);
        tumour::add(lost, factor, other.lost);
    }
    bool empty() const {
        int any = 0;
        for (int stage = 0; stage < STAGES; ++stage)
            any |= copies[stage] | gained[stage] | lost[stage];
        return !any;
    }
};

// The cuts whose reference adjacencies a link changes: from `first` up to `stop`, or on a circular
// contig all the others.
struct Link {
    int first, stop, sign;
    bool wraps;
    std::int64_t length;
};

struct History {
    const Genome& genome;
    const Clock clock;
    std::vector<Junction> junctions;                   // By slot.
    std::vector<std::array<Counts, 2>> offsets;        // By contig and homologue.
    std::vector<std::array<Adjacency, 2>> references;  // By cut and homologue.
    std::vector<std::vector<int>> ends_at;             // By cut: the ends that are present, sorted.

    History(const Genome& genome, int doublings)
        : genome(genome),
          clock(doublings),
          junctions(genome.slots.size()),
          offsets(genome.contigs.size()),
          references(genome.cuts.size()),
          ends_at(genome.cuts.size()) {}

    int homologue(int end) const { return junctions[end / 2].homologue[end % 2]; }
    int partner(int end) const { return junctions[end / 2].partner[end % 2]; }
    int normal(int cut, int homologue) const {
        return genome.contigs[genome.cuts[cut].contig].normal[homologue];
    }

    // The copies of an adjacency after a stage's events, and before its gains and losses.
    int made(int cut, int homologue, int stage) const {
        const Adjacency& edge = references[cut][homologue];
        return clock.before(edge.copies, stage, normal(cut, homologue)) + edge.gained[stage] -
               edge.lost[stage];
    }
    int made(const Junction& junction, int stage) const {
        return clock.before(junction.copies, stage) + (junction.stage == stage);
    }
    // What the stage's gains and losses then add.
    int residual(int cut, int homologue, int stage) const {
        return references[cut][homologue].copies[stage] - made(cut, homologue, stage);
    }
    int residual(const Junction& junction, int stage) const {
        return junction.copies[stage] - made(junction, stage);
    }

    // The copies of the stretch from a cut to the next.
    std::array<Counts, 2> stretch(int cut) const {
        std::array<Counts, 2> copies{references[cut][0].copies, references[cut][1].copies};
        for (int end : ends_at[cut])
            if (!genome.is_head(end)) add(copies[homologue(end)], 1, junctions[end / 2].copies);
        return copies;
    }

    // Each link belongs to one of its ends.
    bool owns_link(int end, const Junction& junction) const {
        const int other = junction.partner[end % 2];
        return other >= 0 ? genome.is_head(end) : other != THREADED;
    }

    Link link(int end, const Junction& junction) const {
        const Contig& contig = genome.contig_at(end);
        const int other = junction.partner[end % 2];
        const int far = other >= 0      ? genome.cut_of(other)
                        : other == LEFT ? contig.first
                                        : contig.last;
        const int near_step = genome.step_at(end);
        const int far_step = other >= 0 ? genome.step_at(other) : far + (other == RIGHT);
        const int down = genome.is_head(end) ? near_step : far_step;
        const int up = near_step + far_step - down;
        const std::int64_t length = std::abs(genome.cuts[far].position - genome.position(end));
        Link link{std::min(down, up), std::max(down, up), down < up ? -1 : 1, false, length};
        if (junction.wraps[end % 2]) {
            link.wraps = true;
            link.sign = -link.sign;
            link.length = genome.cuts[contig.last].position - length;
        }
        return link;
    }

    // What a link adds to its homologue's first edge.
    int offset_of_link(int end, const Junction& junction) const {
        if (junction.partner[end % 2] == LEFT) return -genome.step(end);
        return junction.wraps[end % 2] && genome.is_head(end) ? link(end, junction).sign : 0;
    }

    // The slots that links connect to this one, in rising order.
    void chain(int slot, std::vector<int>& slots) const {
        slots.assign(1, slot);
        for (int side = 0; side < genome.slots[slot].sides; ++side) {
            int end = partner(2 * slot + side);
            for (; end >= 0 && end / 2 != slot; end = partner(end ^ 1)) {
                slots.push_back(end / 2);
                if (genome.slots[end / 2].sides == 1) break;
            }
            if (end >= 0 && end / 2 == slot) break;
        }
        std::sort(slots.begin(), slots.end());
    }
};

}  // namespace cnavg::tumour
