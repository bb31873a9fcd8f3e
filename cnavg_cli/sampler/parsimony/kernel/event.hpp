// A step of a history as the kernel holds it.
#pragma once

#include "layout.hpp"

namespace cnavg {

// Time runs from 0 to the number of doublings plus 1, and its whole part is the epoch. The amount
// is the step's multiplier in the final genome: its copies, doubled by each later doubling. In
// those units a doubling changes no weight, so running sums can ignore it.
struct Step {
    Flow flow;
    int amount = 0;
    double time = 0;

    int epoch() const { return int(time); }
    int copies(int doublings) const { return amount >> (doublings - epoch()); }
};

struct Event : Step {
    std::vector<Touch> profile;
    int place = -1;  // In the state's list.
    bool edited = false;
};

}  // namespace cnavg
