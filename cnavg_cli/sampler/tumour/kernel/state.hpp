// A history with its costs, kept so that an edit is priced only where it acts.
#pragma once

#include "events.hpp"
#include "focal.hpp"

namespace cnavg::tumour {

// Minus the log of a density, apart by whether tempering flattens it.
struct Cost {
    double prior = 0, data = 0;

    void add(int sign, const Cost& other) {
        prior += sign * other.prior, data += sign * other.data;
    }
};

class State : public History {
public:
    Rates rates;
    Focals focals;
    std::vector<int> present;              // The slots in use, sorted.
    std::vector<std::vector<int>> events;  // By label: its slots, sorted.
    // The moves so far, weighted by what they took. Unlike a clock, it is the same on any machine.
    std::int64_t work = 0;

    State(const Genome& genome, const Prior& prior, int doublings);
    State(const State&) = delete;

    // False if these are no possible history, which leaves the state unusable.
    bool load(const std::vector<Junction>& all, const std::vector<std::array<Counts, 2>>& firsts);
    double score() const;
    // Draws the tumour's rates given the history.
    void draw_rates(Random& random);
    // Works out every cost afresh.
    void refresh();

    // A proposal edits junctions and offsets, is planned and priced, and is then committed or
    // undone.
    Junction& edit(int slot);
    Counts& edit_offset(int contig, int homologue);
    int unused_label() const { return free_labels.back(); }
    bool edits_are_sound() const;
    // Works out which reference adjacencies the edits change, and returns their number.
    int plan();
    // The change of the junctions and cuts. An IMPOSSIBLE prior ends the pricing.
    Cost price_copies();
    // The change of the events.
    double price_events();
    void commit();
    void undo();

private:
    struct Stretch {
        std::array<Counts, 2> copies;
        Cost cost;  // Its copy numbers and focal events, with its cut's factors.
    };
    struct OldOffset {
        int contig, homologue;
        Counts copies;
    };

    // Cuts whose reference adjacencies on one homologue all change alike.
    struct Run {
        int homologue, first, stop;
        Adjacency change;
    };

    EventPrior event_prior;
    std::vector<Stretch> stretches;
    std::vector<double> event_costs;
    std::vector<int> free_labels;

    std::vector<std::pair<int, Junction>> old_junctions;
    std::vector<char> edited;
    std::vector<OldOffset> old_offsets;
    // What the edits add to ranges of reference adjacencies. Each range has two marks, which pack
    // the homologue and cut where it starts or stops, its step's number, and whether to subtract
    // it.
    std::vector<Adjacency> steps;
    std::vector<std::int64_t> marks;
    std::vector<Run> runs;
    std::vector<int> dirty, labels;
    std::vector<Stretch> next_stretches;
    std::vector<std::vector<int>> next_events;
    std::vector<double> next_event_costs;
    bool applied = false;

    bool is_sound(int slot) const;
    bool links_agree(int slot) const;
    Cost junction_cost(int slot, const Junction& junction) const;
    Stretch price_stretch(int cut, const Stretch* known);
    void note_junction(int slot, const Junction& old, const Junction& now);
    void note_range(int homologue, int first, int stop, int sign, const Adjacency& step);
    template <int SIGN>
    void apply();
    void list_ends(int slot, bool there);
    void forget();
};

}  // namespace cnavg::tumour
