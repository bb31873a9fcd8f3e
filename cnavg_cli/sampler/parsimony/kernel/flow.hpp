// Flows in junction coordinates, as in model/flow.py.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <vector>

namespace cnavg {

struct Term {
    int index, weight;
    bool operator==(const Term& other) const {
        return index == other.index && weight == other.weight;
    }
};

using Sparse = std::vector<Term>;

// Where `index` stands among the terms, or -1.
inline int place_of(const Sparse& terms, int index) {
    const auto found = std::lower_bound(terms.begin(), terms.end(), index,
                                        [](const Term& term, int i) { return term.index < i; });
    return found != terms.end() && found->index == index ? int(found - terms.begin()) : -1;
}

inline int weight_of(const Sparse& terms, int index) {
    const int place = place_of(terms, index);
    return place < 0 ? 0 : terms[place].weight;
}

// out = a + factor * b. Results go to an argument so that the hot loop never allocates.
inline void add(const Sparse& a, int factor, const Sparse& b, Sparse& out) {
    out.clear();
    auto next = a.begin();
    for (const Term& term : b) {
        while (next != a.end() && next->index < term.index) out.push_back(*next++);
        int weight = factor * term.weight;
        if (next != a.end() && next->index == term.index) weight += (next++)->weight;
        if (weight) out.push_back({term.index, weight});
    }
    out.insert(out.end(), next, a.end());
}

struct Flow {
    Sparse junctions, offsets;

    bool operator==(const Flow& other) const {
        return junctions == other.junctions && offsets == other.offsets;
    }
    bool undoes(const Flow& other) const {
        const auto opposite = [](const Sparse& a, const Sparse& b) {
            return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](Term x, Term y) {
                return x.index == y.index && x.weight == -y.weight;
            });
        };
        return opposite(junctions, other.junctions) && opposite(offsets, other.offsets);
    }
    void clear() {
        junctions.clear();
        offsets.clear();
    }
    void negate() {
        for (Term& term : junctions) term.weight = -term.weight;
        for (Term& term : offsets) term.weight = -term.weight;
    }
};

inline void add(const Flow& a, int factor, const Flow& b, Flow& out) {
    add(a.junctions, factor, b.junctions, out.junctions);
    add(a.offsets, factor, b.offsets, out.offsets);
}

}  // namespace cnavg
