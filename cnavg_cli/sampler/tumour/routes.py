"""The shortest routes that a molecule could take from one end of a junction to the other."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from cnavg_cli.model.graph import SequenceGraph, is_head

_BASES_PER_JUNCTION = 10_000_000
"""A circle's size is its junctions, and one more for each such length."""
_LARGEST = 25.0
_SLACK = 1.3
"""So that a lone junction of a few megabases still pays it all."""
_CROSSING = 1_000
"""The bases that a junction counts for in the length of a derived stretch."""
_LONGEST_STRETCH, _MOST_NODES = 10_000_000, 200
_BATCH = 256


class Routes:
    """Through those of some junctions that have two ends.

    A molecule is at node 2n when it has come in at vertex n, and at 2n + 1 when it is to leave.
    """

    def __init__(self, graph: SequenceGraph, junctions: Sequence[int]) -> None:
        self._graph = graph
        self._joins = {j: graph.junctions[j] for j in junctions if not graph.is_loose_end(j)}
        vertices = sorted({vertex for ends in self._joins.values() for vertex in ends})
        self._node = node = {vertex: 2 * number for number, vertex in enumerate(vertices)}
        self._crossings = [
            (node[a] + 1, node[b]) for ends in self._joins.values() for a, b in (ends, ends[::-1])
        ]
        self._bases: dict[tuple[int, int], int] = {}
        for left, right in pairwise(vertices):
            if graph.contig_of(left) == graph.contig_of(right):
                bases = graph.position(right) - graph.position(left) + 1
                self._bases[node[left] + is_head(left), node[right] + is_head(right)] = bases
                self._bases[node[right] + 1 - is_head(right), node[left] + 1 - is_head(left)] = (
                    bases
                )

    def circle_shares(self) -> dict[int, float]:
        """How much of the smallest circle that it could close each junction is, or else 0.

        Gains and losses pay at the ends of their molecules, and a circle has none. So its
        junctions share the price.
        """
        node, joins = self._node, list(self._joins.values())
        edges = {edge: bases / _BASES_PER_JUNCTION for edge, bases in self._bases.items()}
        edges |= dict.fromkeys(self._crossings, 1.0)
        rows, columns = np.array(list(edges), np.int32).reshape(-1, 2).T
        matrix = csr_array((list(edges.values()), (rows, columns)), shape=(2 * len(node),) * 2)
        sizes: list[float] = []
        for first in range(0, len(joins), _BATCH):
            batch = joins[first : first + _BATCH]
            reached = dijkstra(matrix, indices=[node[v] for _, v in batch], limit=_LARGEST)
            sizes += (1 + reached[row, node[u] + 1] for row, (u, _) in enumerate(batch))
        return {j: min(_SLACK / size, 1.0) for j, size in zip(self._joins, sizes, strict=True)}

    def derived_lengths(self) -> dict[int, tuple[int, int]]:
        """What each would delete, and duplicate, on a molecule that other junctions had made.

        A length is 0 if the shortest such stretch is long, or crosses no junction.
        """
        onward: dict[int, list[tuple[int, int, bool]]] = defaultdict(list)
        for (first, second), bases in self._bases.items():
            onward[first].append((second, bases, False))
        for first, second in self._crossings:
            onward[first].append((second, _CROSSING, True))
        ends = {j: (self._node[u], self._node[v]) for j, (u, v) in self._joins.items()}
        return {
            j: (_stretch(onward, u + 1, v), _stretch(onward, v, u + 1))
            for j, (u, v) in ends.items()
        }


def _stretch(onward: Mapping[int, list[tuple[int, int, bool]]], start: int, goal: int) -> int:
    """Dijkstra's search, cut short. SciPy's would cost the whole graph for each junction."""
    queue, seen = [(0, start, False)], set[int]()
    while queue and len(seen) < _MOST_NODES:
        length, node, crossed = heappop(queue)
        if node == goal:
            return length if crossed else 0
        if node in seen:
            continue
        seen.add(node)
        for after, bases, crossing in onward[node]:
            itself = crossing and (node, after) == (start, goal)
            if length + bases <= _LONGEST_STRETCH and not itself:
                heappush(queue, (length + bases, after, crossed or crossing))
    return 0
