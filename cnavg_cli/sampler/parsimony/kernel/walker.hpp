// One Markov chain over histories. docs/method.md describes its moves.
#pragma once

#include "../../../kernel/random.hpp"
#include "splitter.hpp"
#include "state.hpp"

namespace cnavg {

enum class Move {
    RETIME,
    SWAP,
    SPLIT,
    FUSE,
    REPARTITION,
    MERGE,
    HAND_OVER,
    DIVIDE,
    COMBINE,
    BORROW,
    REPAY
};
constexpr std::array MOVE_NAMES{"retime",    "swap",   "split",   "fuse",   "repartition", "merge",
                                "hand over", "divide", "combine", "borrow", "repay"};

class Walker {
public:
    const Graph& graph;
    Random random;
    std::unique_ptr<State> state;
    std::vector<int> foci;  // Drawn uniformly, so a repeated one gets more effort.
    double inverse_temperature = 1;
    // A move on more junctions than this is tried less often, since it takes longer.
    int cheap_junctions = 8;

    // These serve the exact check, which tests moves alone and shows that it catches wrong ratios.
    std::array<bool, MOVE_NAMES.size()> enabled;
    std::array<double, MOVE_NAMES.size()> ratio_errors{};  // Added to the log Hastings ratio.
    bool hastings = true, counts_effort = true;

    explicit Walker(const Graph& graph);

    // Returns the number of proposals: the attempts that came as far as a history to score.
    std::int64_t run(std::int64_t attempts);

private:
    Splitter splitter;
    std::int64_t proposals = 0;
    double effort = 1;  // The chance that the move in hand had of being tried.
    Move move = Move::RETIME;
    Flow sum;
    Site first_site{}, second_site{};

    void attempt();
    void retime(Event& a);
    void swap_times(Event& a, Event& b);
    void split(Event& whole);
    void fuse(Event& a, Event& b);
    void repartition(Event& a, Event& b);
    void merge(Event& a, Event& b);
    void hand_over(Event& a, Event& b);
    void divide(Event& whole);
    void combine(Event& a, Event& b);
    void borrow(Event& b);
    void repay(Event& a, Event& b);

    bool begins(Move next);
    double effort_for(const Event* a, const Event& b) const;
    int epochs_open_to(int amount) const;
    void draw_time(Step& step);
    void perhaps_draw_time(Step& step);
    int draw_epoch(Step& step);
    double set_amount(Step& next, const Step& old, int amount);
    bool worth_retiming(std::size_t cuts);
    void lone_junction(int index, int sign, int arms, Flow& flow) const;
    int ways_to_draw(const Flow& flow);
    // A loan is the event of one junction that borrow() adds and repay() takes back.
    double log_borrowing(const Step& loan, int firsts);
    // The reverse move must find `first`, if given, at the first site, and the others at the
    // second. `log_ratio` gives the rest of the Hastings ratio, and is called only if it comes to
    // that.
    template <typename Ratio>
    void decide(Ratio log_ratio, const Event* first, const Event& second,
                const Event* third = nullptr);
};

}  // namespace cnavg
