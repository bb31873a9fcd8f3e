#include "layout.hpp"

namespace cnavg {

void Layout::place(const Flow& flow) {
    // At one vertex, removals come before additions, then junctions by number.
    keys.clear();
    for (std::size_t term = 0; term < flow.junctions.size(); ++term) {
        const auto [index, weight] = flow.junctions[term];
        const Junction& junction = graph.junctions[index];
        for (int side = 0; side < junction.sides(); ++side)
            keys.push_back(std::uint64_t(junction.vertices[side]) << 32 |
                           std::uint64_t(weight > 0) << 31 | term << 1 | side);
    }
    std::sort(keys.begin(), keys.end());

    ends.clear();
    stretches.clear();
    auto offset = flow.offsets.begin();
    for (const std::uint64_t key : keys) {
        const int vertex = key >> 32, term = (key & 0x7fffffff) >> 1, count = ends.size();
        const int contig = graph.vertices[vertex].contig, weight = flow.junctions[term].weight;
        for (; offset != flow.offsets.end() && offset->index <= contig; ++offset)
            stretches.push_back({offset->index, offset->weight, count, count});
        if (stretches.empty() || stretches.back().contig != contig)
            stretches.push_back({contig, 0, count, count});
        ends.push_back({vertex, term, int(key & 1), is_head(vertex) ? -weight : weight});
        ++stretches.back().stop;
    }
    for (const int count = ends.size(); offset != flow.offsets.end(); ++offset)
        stretches.push_back({offset->index, offset->weight, count, count});
}

void Layout::cut_slabs(const Flow& flow) {
    first_unit.assign(1, 0);
    unit_term.clear();
    for (const Term& term : flow.junctions) {
        for (int copy = std::abs(term.weight); copy; --copy)
            unit_term.push_back(first_unit.size() - 1);
        first_unit.push_back(unit_term.size());
    }
    slab_of.assign(2 * unit_term.size(), -1);
    slabs.clear();
    for (const Stretch& stretch : stretches) cut_stretch(stretch);
}

void Layout::cut_stretch(const Stretch& stretch) {
    const bool circular = graph.contigs[stretch.contig].circular;
    int level = stretch.offset;
    open.assign(std::abs(level), TELOMERE);
    wrapped.clear();
    for (int i = stretch.first; i < stretch.stop; ++i) {
        const End& end = ends[i];
        const int step = end.step > 0 ? 1 : -1;
        for (int unit = first_unit[end.term]; unit < first_unit[end.term + 1]; ++unit) {
            const int unit_end = 2 * unit + end.side;
            if (level * step >= 0) {
                open.push_back(unit_end);
            } else {
                const int from = open.back();
                open.pop_back();
                if (circular && from == TELOMERE)
                    wrapped.push_back(unit_end);
                else
                    add_slab(from, unit_end);
            }
            level += step;
        }
    }
    // On a circle, what is still open meets the slab of its own level across the origin.
    for (std::size_t depth = 0; !open.empty(); ++depth, open.pop_back())
        add_slab(open.back(), depth < wrapped.size() ? wrapped[depth] : TELOMERE);
}

void Layout::add_slab(int left, int right) {
    if (left != TELOMERE) slab_of[left] = slabs.size();
    if (right != TELOMERE) slab_of[right] = slabs.size();
    slabs.push_back({left, right});
}

void Layout::profile(std::vector<Touch>& touches) const {
    touches.clear();
    for (const Stretch& stretch : stretches) {
        const Contig& contig = graph.contigs[stretch.contig];
        const int last_head = 2 * contig.last_segment + 1;
        const std::size_t first_touch = touches.size();
        // A circle's last head belongs to its first cut.
        int stop = stretch.stop, wrapped_steps = 0;
        while (contig.circular && stop > stretch.first && ends[stop - 1].vertex == last_head)
            wrapped_steps += ends[--stop].step;

        int level = stretch.offset, next = stretch.first;
        for (int cut = contig.first_cut; cut <= contig.last_cut; ++cut) {
            if (level == 0 && !(cut == contig.first_cut && stop < stretch.stop)) {
                if (next == stop) break;
                cut = graph.vertices[ends[next].vertex].cut;
            }
            Touch touch{cut, std::int16_t(level), std::int16_t(level), 0};
            for (; next < stop && graph.vertices[ends[next].vertex].cut == cut; ++next) {
                level += ends[next].step;
                if (is_head(ends[next].vertex)) touch.reference = level;
            }
            touch.right = graph.cuts[cut].right < 0 ? 0 : level;
            if (graph.cuts[cut].left < 0) touch.left = 0;
            touches.push_back(touch);
        }
        if (stop < stretch.stop) touches[first_touch].left -= wrapped_steps;
    }
}

}  // namespace cnavg
