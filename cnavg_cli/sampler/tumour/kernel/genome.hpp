// What is observed, and the junctions that a history may make. backbone.py builds and explains it.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace cnavg::tumour {

// Minus the log likelihood of each copy number. It is flat if empty, and rises beyond its end.
struct Table {
    std::vector<double> costs;

    double operator[](int copies) const {
        const int size = costs.size();
        return copies < size ? costs[copies] : size ? costs.back() + copies - size + 1 : 0;
    }
};

struct Contig {
    int first, last;  // Its cuts, which include both its ends.
    bool circular;
    std::array<int, 2> normal;  // By homologue.
    std::int64_t centromere;    // Below 0 if unknown.
    int start_offset;           // The balanced genome's copies of its first adjacency.

    bool two_homologues() const { return normal[1] > 0; }
};

struct Cut {
    int contig;
    std::int64_t position;
    int segment;         // The number, in the full graph, of the segment that starts here.
    double cell;         // The bases within which a copy-number step here could lie.
    double pericentric;  // Its share of the breaks that happen in centromeres.
    Table total, minor;  // Of the stretch up to the next cut.
    std::vector<int> ends, focals;
};

enum class Kind { CALLED, LOOSE, RECOMBINATION };

// A junction that a history may make. End 2s + i is side i of slot s.
struct Slot {
    Kind kind;
    int sides;
    std::array<int, 2> cut;
    std::array<bool, 2> head;  // Whether the end keeps the sequence to its left.
    int coordinate;
    int start_copies;
    Table copies;
    double false_weight;  // Of its call if it is not there, per expected false call.
    double exposure;      // How much likelier than elsewhere an event is to begin here.
    double circle_share;
    // What it would delete, and duplicate, across older junctions. Each is 0 if it could not.
    std::array<std::int64_t, 2> derived;
};

// A short deletion or duplication with no other break near it.
struct Focal {
    int cut, sign;
    std::int64_t length;
    bool called;
    std::vector<int> coordinates;  // Its junction, or its two loose ends.
    double cell, false_weight;
    std::vector<double> copies, total, minor;  // Likelihoods. The last holds for all beyond it.
};

// Where each part of a flow begins, as in coordinates.py.
struct Coordinates {
    int loose_ends, offsets, exchanges;
};

struct Genome {
    std::vector<Contig> contigs;
    std::vector<Cut> cuts;
    std::vector<Slot> slots;
    std::vector<Focal> focals;
    Coordinates coordinates;
    double length;  // Of all homologues together.

    int cut_of(int end) const { return slots[end / 2].cut[end % 2]; }
    bool is_head(int end) const { return slots[end / 2].head[end % 2]; }
    int contig_of(int end) const { return cuts[cut_of(end)].contig; }
    const Contig& contig_at(int end) const { return contigs[contig_of(end)]; }
    std::int64_t position(int end) const { return cuts[cut_of(end)].position; }
    // The first cut whose reference adjacency lies beyond the end's step in copy number.
    int step_at(int end) const { return cut_of(end) + !is_head(end); }
    int step(int end) const { return is_head(end) ? -1 : 1; }
};

}  // namespace cnavg::tumour
