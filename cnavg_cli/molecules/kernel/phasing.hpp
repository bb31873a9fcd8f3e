// Crossovers that make the tumour's molecules agree with what a caller saw in the reads.
#pragma once

#include <vector>

#include "editor.hpp"

namespace molecules {

enum class Relation { same_molecule, same_homologue, other_homologue };

// Two junction ends of the ordinary graph that face each other: a tail, and a head to its right.
struct PhasedPair {
    int left_junction, left_vertex, right_junction, right_vertex;
    Relation relation;
};

// The crossovers may be between homologues, so no step can follow them.
Edit follow_phasing(Genome& genome, const std::vector<PhasedPair>& pairs, Random& random);

}  // namespace molecules
