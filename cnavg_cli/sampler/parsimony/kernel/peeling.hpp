// A first guess at the gains that carried junctions up, for a walker to start from.
#pragma once

#include "event.hpp"
#include "random.hpp"

namespace cnavg {

// Takes copies of whole molecules, circles or chromosomes, off a genome, the most abundant first.
// Each runs through a junction of more than `most` copies, and leaves one of each adjacency behind,
// except for the junctions that it creates.
// Copies are counted in `unit`s, which is what later doublings make of one.
std::vector<Step> peel_molecules(const Graph& graph, const Flow& genome, int unit, int most,
                                 Random& random);

}  // namespace cnavg
