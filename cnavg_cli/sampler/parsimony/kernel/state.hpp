// A history, indexed by junction and by cut so that a move reads and rescores only what it touches.
#pragma once

#include <deque>
#include <memory>

#include "parsimony.hpp"
#include "screen.hpp"
#include "support.hpp"
#include "tumour.hpp"

namespace cnavg {

// No junction weight or offset of an event goes beyond this.
constexpr int MAX_WEIGHT = 8;

struct Scoring {
    bool parsimony;
    Weights weights;
    std::vector<double> doubling_costs;  // By number of doublings; infinite where ruled out.
};

// Where a move takes hold: a junction or a cut.
struct Site {
    bool is_cut;
    int index;
};

class State {
public:
    // Replaces `old` (null for a new event) by `next` (of amount 0 to remove it).
    struct Edit {
        Event* old;
        Event next;
        Layout layout;
        std::vector<char> created;
        std::size_t cursor;
        bool alive() const { return next.amount > 0; }
    };

    const Graph& graph;
    const Scoring scoring;
    const int doublings;

    State(const Graph& graph, const Scoring& scoring, int doublings);

    // False if the steps are no legal history, which leaves the state unusable.
    bool load(const std::vector<Step>& steps);
    std::vector<const Event*> in_order() const;
    double score() const;
    // The log density of the times, which gives each order of n steps and K doublings K!/(n+K)!.
    double log_measure() const;

    int count(Site site) const;
    Event* at(Site site, int position) const;

    // A proposal: begin() it, edit() events, price it in two stages, and perhaps commit() it.
    void begin();
    Event& edit(Event* old);
    bool edits_in_range() const;
    double log_measure_change() const;
    double price_events();
    bool edits_legal();
    // Adds `inverse_temperature` times the change to `cost`. False if the screen drops the proposal
    // on the way.
    bool price_order(double inverse_temperature, Screen& screen, double& cost);
    bool edits_independent();
    void commit();

    // What the site would hold after the edits. Both need edits_legal() first.
    bool holds(Site site, const Event& event) const;
    int count_after(Site site) const;

private:
    struct User {
        Event* event;
        int weight;
    };

    struct Addition {
        std::int64_t stamp;  // The time holds only for the proposal of this stamp.
        double time;
    };

    TumourScore tumour;
    ParsimonyScore parsimony;
    Support support;

    std::vector<std::unique_ptr<Event>> events, spare;
    std::vector<int> epoch_sizes;
    mutable std::vector<int> edited_epoch_sizes;
    std::vector<std::vector<User>> users;    // By junction, in order of time.
    std::vector<std::vector<Visit>> visits;  // By cut, in order of time.
    std::vector<double> cut_costs;
    double parsimony_cost = 0, next_parsimony_cost = 0;

    std::deque<Edit> edit_pool;  // Keeps its buffers from one proposal to the next.
    std::vector<Edit*> edits;
    std::int64_t stamp = 0;
    std::vector<Addition> first_additions;  // By junction.
    std::vector<Event*> displaced;
    std::vector<int> touched, dirty, changed, merged;
    std::vector<double> dirty_costs;
    std::vector<Visit> scratch;
    std::vector<const Event*> sequence;

    const Event* creator(int junction) const;
    void edit_displaced_creators();
    bool creates(const Event& event, int junction) const;
    bool undoes_a_step(const Event& event) const;
    void find_dirty_cuts();
    void visits_after(int cut, bool committed, std::vector<Visit>& out);
    void list_events_after();
    void unlist(Event& event);
    void enlist(Event& event);
};

}  // namespace cnavg
