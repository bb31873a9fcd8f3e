// Crossovers that leave molecules which a cell could pass on.
//
// A tandem duplication and a free circle are the same flow. A circle is put back into its
// chromosome, unless the history goes on to multiply it.
#pragma once

#include <set>
#include <vector>

#include "editor.hpp"

namespace molecules {

// The circles that a history multiplies.
class Episomes {
public:
    explicit Episomes(const Graph& graph) : graph_(graph), made_(graph.edges()), gains_(made_) {}
    // Call for each step in order.
    void note(const Changes& changes, int copies);
    // Whether some multiplied circle has one of these junctions, or exactly these.
    bool share(const std::set<int>& junctions) const;
    bool include(const std::set<int>& junctions) const;

private:
    const Graph& graph_;
    std::vector<std::int64_t> made_, gains_;
    std::set<std::set<int>> circles_;
};

void integrate_circles(Genome& genome, const Edit& edit, const Episomes& episomes, Random& random);

// Puts back the circles that were multiplied once, and are now too few to be an ecDNA.
void integrate_remnants(Genome& genome, Random& random);

// Gives acentric molecules the spare centromeres of dicentrics and rings. Returns how many.
int share_centromeres(Genome& genome, Random& random);

}  // namespace molecules
