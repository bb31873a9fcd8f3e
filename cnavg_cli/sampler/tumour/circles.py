"""How much of a circle each junction is.

Gains and losses pay at the ends of their molecules, and a circle has none. So its junctions share
the price, each by the smallest circle that it could close.
"""

from collections.abc import Sequence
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
_BATCH = 256


def circle_shares(graph: SequenceGraph, junctions: Sequence[int]) -> dict[int, float]:
    """For those of these junctions that have two ends. It is 0 if one closes no small circle."""
    joins = [graph.junctions[j] for j in junctions if not graph.is_loose_end(j)]
    vertices = sorted({vertex for ends in joins for vertex in ends})
    # A molecule is at node 2n when it has come in at vertex n, and at 2n + 1 when it is to leave.
    node = {vertex: 2 * number for number, vertex in enumerate(vertices)}
    edges = {(node[a] + 1, node[b]): 1.0 for ends in joins for a, b in (ends, ends[::-1])}
    for left, right in pairwise(vertices):
        if graph.contig_of(left) == graph.contig_of(right):
            size = (graph.position(right) - graph.position(left) + 1) / _BASES_PER_JUNCTION
            edges[node[left] + is_head(left), node[right] + is_head(right)] = size
            edges[node[right] + 1 - is_head(right), node[left] + 1 - is_head(left)] = size
    rows, columns = np.array(list(edges), np.int32).reshape(-1, 2).T
    matrix = csr_array((list(edges.values()), (rows, columns)), shape=(2 * len(node),) * 2)

    sizes: list[float] = []
    for first in range(0, len(joins), _BATCH):
        batch = joins[first : first + _BATCH]
        reached = dijkstra(matrix, indices=[node[v] for _, v in batch], limit=_LARGEST)
        sizes += (1 + reached[row, node[u] + 1] for row, (u, _) in enumerate(batch))
    two_ended = (j for j in junctions if not graph.is_loose_end(j))
    return {j: min(_SLACK / size, 1.0) for j, size in zip(two_ended, sizes, strict=True)}
