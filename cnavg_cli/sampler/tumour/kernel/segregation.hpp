// The chance of each stage's gains and losses of molecules, given the copies before and after.
//
// Which molecules they were is summed out, as if they were threaded at random at every vertex. The
// sum then has a factor for each vertex and each end of a molecule. This is Bethe's approximation.
#pragma once

#include "history.hpp"
#include "rates.hpp"

namespace cnavg::tumour {

// Whether the cut's reference adjacencies never go below no copies, and are not copied from none.
bool is_possible(const History& history, int cut);

// Minus the log of the factors of a cut that passes that test, on both homologues.
double segregation_cost(const History& history, const Rates& rates, int cut);

// The part of that which depends on the tumour's rates of gain and loss.
double molecule_ends_cost(const History& history, const Rates& rates, int cut);

}  // namespace cnavg::tumour
