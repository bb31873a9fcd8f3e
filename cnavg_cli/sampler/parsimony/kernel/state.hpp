// A history, indexed by junction and by cut so that a move finds the events at a site.
#pragma once

#include <deque>
#include <memory>

#include "parsimony.hpp"
#include "support.hpp"

namespace cnavg {

// No junction weight or offset of an event goes beyond this.
constexpr int MAX_WEIGHT = 8;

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
        bool alive() const { return next.amount > 0; }
    };

    const Graph& graph;
    const int doublings;

    State(const Graph& graph, int doublings);

    // False if the steps are no legal history, which leaves the state unusable.
    bool load(const std::vector<Step>& steps);
    std::vector<const Event*> in_order() const;
    double score() const { return cost; }
    // The log density of the times, which gives each order of n steps and K doublings K!/(n+K)!.
    double log_measure() const;

    int count(Site site) const;
    Event* at(Site site, int position) const;

    // A proposal: begin() it, edit() events, price it, and perhaps commit() it.
    void begin();
    Event& edit(Event* old);
    bool edits_in_range() const;
    double log_measure_change() const;
    bool edits_legal();
    double score_change();  // After edits_legal(), and before the next two.
    bool edits_independent();
    void commit();

    // What the site would hold after the edits. Both need edits_legal() first.
    bool holds(Site site, const Event& event) const;
    int count_after(Site site) const;

private:
    using Events = std::vector<Event*>;

    ParsimonyScore parsimony;
    Support support;

    std::vector<std::unique_ptr<Event>> events, spare;
    std::vector<int> epoch_sizes;
    mutable std::vector<int> edited_epoch_sizes;
    std::vector<Events> by_junction, by_cut;  // In order of time.
    double cost = 0, next_cost = 0;

    std::deque<Edit> edit_pool;  // Keeps its buffers from one proposal to the next.
    std::vector<Edit*> edits;
    std::vector<const Event*> sequence;

    const Events& events_at(Site site) const;
    bool undoes_a_step(const Event& event) const;
    void unlist(Event& event);
    void enlist(Event& event);
};

}  // namespace cnavg
