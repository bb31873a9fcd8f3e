// A state written out as a history, with its focal events, in the coordinates of coordinates.py.
#pragma once

#include "state.hpp"
#include "steps.hpp"

namespace cnavg::tumour {

struct Record {
    // By step, in order of time.
    std::vector<Terms> flows, alleles;
    std::vector<int> copies, epochs, episodes;
    // By called junction: twice the homologue of its second end, plus that of its first, or ABSENT.
    std::vector<std::int8_t> homologues;
    // By focal event: the chance that it happened, given the other steps.
    std::vector<double> presence;
};

// With `likeliest`, the focal events take their likeliest course.
Record draw_record(State& state, bool likeliest, Random& random);

}  // namespace cnavg::tumour
