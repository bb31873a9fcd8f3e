// A copied stretch between two new junctions has two readings with the same flow.
//
// It is a template, which one molecule holds between both junctions. Or it is the overhang of a
// staggered break, and each side keeps one copy and one junction. A crossover turns the first into
// the second.
#pragma once

#include "editor.hpp"

namespace molecules {

// The odds of a template, as `summary/event_types.py` gives them.
struct TemplateOdds {
    double least_length, even_length, most, further;
};

// An `episomal` event makes a circle of its long stretches, so they are never overhangs.
void draw_overhangs(Genome& genome, Edit& edit, const TemplateOdds& odds, bool episomal,
                    Random& random);

}  // namespace molecules
