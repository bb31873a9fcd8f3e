// Where a walker starts: the balanced genome, shared between the homologues at random but well,
// and made by events of one junction. Each comes at the end of `epoch` if it has the copies for
// that, and otherwise in the last stage. Any balanced genome is possible so.
#pragma once

#include "state.hpp"

namespace cnavg::tumour {

bool load_start(State& state, int epoch, Random& random);

}  // namespace cnavg::tumour
