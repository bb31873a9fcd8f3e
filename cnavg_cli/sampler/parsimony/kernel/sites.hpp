// Pairs of sites for moves to take hold of. Their distribution must not depend on the history:
// that is what lets a move and its reverse share a pair, and keeps the Hastings ratio local.
#pragma once

#include <utility>

#include "../../../kernel/random.hpp"
#include "state.hpp"

namespace cnavg {

// `focus` is a junction, or the number of junctions plus a contig.
std::pair<Site, Site> draw_sites(const Graph& graph, int focus, Random& random);

}  // namespace cnavg
