// Molecules as walks in the ordinary graph, where homologues and recombinations cannot be seen.
#pragma once

#include <vector>

#include "genome.hpp"

namespace molecules {

struct Molecule {
    bool circular;
    // A join, and then for each piece its first vertex, its last vertex and the next join. It is
    // the least of all the ways to spell the molecule.
    std::vector<int> walk;
    int copies;
    // Those that made its junctions, or copied some of it.
    std::vector<int> steps;
};

// `makers` gives by edge the step that first made it, or NONE.
std::vector<Molecule> read_molecules(const Genome& genome, const std::vector<int>& makers);

}  // namespace molecules
