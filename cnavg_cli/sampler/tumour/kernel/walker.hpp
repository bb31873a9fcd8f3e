// One Metropolis-Hastings chain. docs/method.md lists the moves.
#pragma once

#include <memory>

#include "state.hpp"

namespace cnavg::tumour {

enum Move {
    RELINK,
    REGROUP,
    TERMINUS,
    RETIME,
    RECARRY,
    SHIFT,
    DISOMY,
    FLIP,
    CROSS,
    TOGGLE,
    REPLACE,
    MOVES
};
inline constexpr std::array<const char*, MOVES> MOVE_NAMES{
    "relink", "regroup", "terminus", "retime", "recarry", "shift",
    "disomy", "flip",    "cross",    "toggle", "replace"};

class Walker {
public:
    const Genome& genome;
    const Prior& prior;
    const int doublings;
    Random random;
    std::unique_ptr<State> state;
    double inverse_temperature = 1;  // Of the prior. That of the data is never below 1.
    bool fixed_rates = false;
    // Off early in burn-in, since an episode would hold its chains in the stage where they start.
    bool forms_episodes = true;
    std::array<double, MOVES> move_weights{34, 4, 12, 9, 3, 24, 1, 4, 1.5, 5, 4.5};
    // Pricing an event takes time in proportion to its junctions, so a larger one is tried less.
    double cheap_junctions = 12;
    // Added to each move's log Hastings ratio where the proposal raises the cost, so that a check
    // can show that it sees a wrong one.
    std::array<double, MOVES> ratio_errors{};
    // Proposals that reached their pricing, and those that were taken.
    std::array<std::int64_t, MOVES> tries{}, acceptances{};

    Walker(const Genome& genome, const Prior& prior, int doublings);

    // Moves take hold on these contigs as often as they are listed.
    void set_focus(const std::vector<int>& contigs);
    // Attempts so many moves, and draws the rates.
    void sweep(std::int64_t attempts);

private:
    // Where a molecule stands: at the vertex on one side of a cut.
    struct Place {
        int cut, homologue;
        bool head;
    };
    // A choice among the adjacencies at a vertex: an end, or REFERENCE.
    struct Fork {
        Place place;
        int taken, sign;
    };
    // The flow of a walk through the graph.
    struct Route {
        std::vector<Fork> forks;
        std::vector<std::pair<int, int>> slots;   // With their weights.
        std::vector<std::array<int, 3>> offsets;  // Contig, homologue and weight.

        void clear() { forks.clear(), slots.clear(), offsets.clear(); }
    };
    enum class Arrival { LOST, MOLECULE_END, GOAL };
    static constexpr int REFERENCE = -1;
    // Pricing so many cuts takes as long as pricing one junction of an event.
    static constexpr double CUTS_PER_JUNCTION = 4;

    std::vector<int> focus, doubtful, chain, goals;
    std::vector<double> fork_weights;
    Route route;

    void attempt(Move move);
    template <typename Ratio>
    void decide(Move move, Ratio log_ratio);
    int draw_end();
    int draw_near_cut(int cut);
    int draw_near_end(int end);
    bool is_worth_it(double junctions);
    const std::vector<int>& event_of(int end) const;
    void add_flow(const std::vector<int>& slots, const Counts& copies, bool with_threaded);
    void link(int a, int b, bool wraps);

    // grouping.cpp
    void rewire(Move move);
    void relink(int x, int y, double& log_ratio);
    void relocate(int label, int stage);
    void pass_chromosome(int end, int sign, int other);
    void complement(int end, std::int64_t shortest);
    void change_terminus();

    // timing.cpp
    void retime();
    void recarry();
    void shift();
    void shift_disomy();
    Counts host_copies(int end) const;
    Counts draw_carriers(int end, int stage, const Counts& host);
    double log_carriers(int end, int stage, const Counts& host, const Counts& carriers) const;
    double amount_chance(int slot, int copies, int sign, int first, int stop) const;
    std::array<int, 2> whole_amounts(int slot, int sign, int first, int stop) const;
    Place beyond(int end) const;
    template <typename Weight>
    double weigh_fork(Place place, int sign, Weight weight);
    template <typename Weight>
    Arrival follow(Place place, int sign, bool to_goals, int closing, Weight weight);
    template <typename Weight>
    double log_route(Weight weight);
    void add_route(const Counts& copies);

    // phasing.cpp
    void flip();
    void cross();
    void flip_end(int end, bool keep_right);
    void flip_link(int end, bool other_side);

    // presence.cpp
    void toggle();
    void replace();
    int hidden_end(int end);
    int draw_doubtful_end();
    int draw_slot_near(int end, bool head, Kind kind);
};

// `log_ratio` is the Hastings ratio, which may read the proposed state.
template <typename Ratio>
void Walker::decide(Move move, Ratio log_ratio) {
    if (!state->edits_are_sound() || !is_worth_it(state->plan() / CUTS_PER_JUNCTION))
        return state->undo();
    const Cost change = state->price_copies();
    if (change.prior == IMPOSSIBLE) return state->undo();
    ++tries[move];
    const double rise = inverse_temperature * (change.prior + state->price_events()) +
                        std::max(inverse_temperature, 1.0) * change.data;
    const double cost = rise - log_ratio() - (rise > 0 ? ratio_errors[move] : 0);
    if (!(cost < random.exponential())) return state->undo();
    ++acceptances[move];
    state->commit();
}

}  // namespace cnavg::tumour
