// A state as an ordered list of steps on the edges of both homologues.
//
// A stage's gains and losses are taken apart into walks: from each threaded terminus, then between
// the ends of molecules, then round circles. A walk only goes the way that its edges must change,
// so no sum of walks takes an edge below none.
#pragma once

#include "../../../kernel/random.hpp"
#include "history.hpp"

namespace cnavg::tumour {

// Edges are numbered so: each cut has its reference adjacency and then the stretch after it, for A
// and then B. The junctions follow, by slot.
struct Edges {
    int cuts;

    static int reference(int cut, int homologue) { return 4 * cut + 2 * homologue; }
    static int stretch(int cut, int homologue) { return reference(cut, homologue) + 1; }
    int junction(int slot) const { return 4 * cuts + slot; }
    bool is_junction(int edge) const { return edge >= 4 * cuts; }
};

using Terms = std::vector<std::pair<int, int>>;

// Sorts by index, adds up each index's weights, and drops the zeros.
void tidy(Terms& terms);

struct Step {
    Terms edges;
    std::vector<int> created;  // Slots.
    int copies = 1, stage = 0;
    int episode = 0;  // Shared by the chains of one episode, and otherwise 0.
};

// Makes two steps one, and leaves the part with no copies.
void absorb(Step& whole, Step& part);

// In an order in which every step acts on what is there.
std::vector<Step> draw_steps(const History& history, Random& random);

}  // namespace cnavg::tumour
