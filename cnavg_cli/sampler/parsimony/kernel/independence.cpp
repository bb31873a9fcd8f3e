#include "independence.hpp"

namespace cnavg {

namespace {

// Rank modulo a prime never exceeds the true rank, and equals it unless the prime divides every
// full minor, which small weights make vanishingly rare.
constexpr std::int64_t PRIME = 2147483647;

int reduce(std::int64_t value) { return (value % PRIME + PRIME) % PRIME; }

// Clears the first term of `row`, which `pivot` shares, without dividing.
void eliminate(const Sparse& row, const Sparse& pivot, Sparse& out) {
    const std::int64_t row_factor = pivot[0].weight, pivot_factor = row[0].weight;
    out.clear();
    auto a = row.begin(), b = pivot.begin();
    while (a != row.end() || b != pivot.end()) {
        const bool from_row = b == pivot.end() || (a != row.end() && a->index <= b->index);
        const int index = from_row ? a->index : b->index;
        std::int64_t value = from_row ? row_factor * (a++)->weight : 0;
        if (b != pivot.end() && b->index == index) value -= pivot_factor * (b++)->weight;
        if (const int weight = reduce(value)) out.push_back({index, weight});
    }
}

}  // namespace

bool independent_in_each_epoch(const std::vector<const Event*>& events, const Graph& graph) {
    const int junctions = graph.junctions.size();
    thread_local std::vector<Sparse> pivots;
    thread_local Sparse row, reduced;
    pivots.resize(junctions + graph.contigs.size());
    int epoch = -1;
    for (const Event* event : events) {
        if (event->epoch() != epoch)
            for (Sparse& pivot : pivots) pivot.clear();
        epoch = event->epoch();
        row.clear();
        for (const Term& term : event->flow.junctions)
            row.push_back({term.index, reduce(term.weight)});
        for (const Term& term : event->flow.offsets)
            row.push_back({junctions + term.index, reduce(term.weight)});
        while (!row.empty() && !pivots[row[0].index].empty()) {
            eliminate(row, pivots[row[0].index], reduced);
            row.swap(reduced);
        }
        if (row.empty()) return false;
        pivots[row[0].index] = row;
    }
    return true;
}

}  // namespace cnavg
