// Freeing a walker from the traps that its cooling fell into, with the help of another walker.
//
// This is no Markov move, so it belongs to burn-in.
#pragma once

#include <memory>

#include "state.hpp"

namespace cnavg::tumour {

// The host, with the donor's history of each group of contigs where that is far more probable.
std::unique_ptr<State> graft(std::unique_ptr<State> host, const State& donor);

}  // namespace cnavg::tumour
