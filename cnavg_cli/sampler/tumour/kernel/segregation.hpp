// The chance of each stage's gains and losses of molecules, given the copies before and after.
//
// Which molecules they were is summed out, as if they were threaded at random at every vertex. The
// sum then has a factor for each vertex and each end of a molecule. This is Bethe's approximation.
#pragma once

#include "history.hpp"
#include "rates.hpp"

namespace cnavg::tumour {

// Whether a reference adjacency never goes below no copies, and is not copied from none.
inline bool is_possible(const Clock& clock, const Adjacency& edge, int normal) {
    for (int stage = 0; stage < STAGES; ++stage) {
        const int left = clock.before(edge.copies, stage, normal) - edge.lost[stage];
        if ((left | edge.copies[stage]) < 0 || (!left && (edge.gained[stage] | edge.copies[stage])))
            return false;
    }
    return true;
}

// Minus the log of the factors of a cut whose two adjacencies pass that test.
double segregation_cost(const History& history, const Rates& rates, int cut);

// The part of that which depends on the tumour's rates of gain and loss.
double molecule_ends_cost(const History& history, const Rates& rates, int cut);

}  // namespace cnavg::tumour
