// Where a walker starts: the balanced genome, shared between the homologues at random but well,
// and all made in the last stage by events of one junction. Any balanced genome is possible so.
#pragma once

#include "state.hpp"

namespace cnavg::tumour {

bool load_start(State& state, Random& random);

}  // namespace cnavg::tumour
