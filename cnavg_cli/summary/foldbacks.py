"""Places where a chromosome turns back on itself, directly or through a few inserted shards."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.summary.geometry import distance, folds_back

SHARD = 5_000
"""Repair often catches pieces up to this long in a join."""

_MOST_JUNCTIONS = 5

_End = tuple[int, int]
"""A vertex, and a junction that ends there."""


class Foldback(NamedTuple):
    """Two nearby vertices of one strand, and the junctions that lead from one to the other."""

    first: int
    last: int
    junctions: tuple[int, ...]
    copies: int


def find_foldbacks(
    graph: SequenceGraph, among: Sequence[int], copies: Sequence[int]
) -> list[Foldback]:
    """The fold-backs in genome order. The two halves of a short inversion are none."""
    called = [j for j in among if not graph.is_loose_end(j)]
    ends = sorted((vertex, j) for j in called for vertex in graph.ends(j))
    across: dict[_End, _End] = {}
    for left, right in pairwise(ends):
        facing = is_head(right[0]) and not is_head(left[0])
        if facing and left[1] != right[1] and distance(graph, left[0], right[0]) <= SHARD:
            across[left], across[right] = right, left

    found = set()
    for end in ends:
        for vertex, junctions in _chains(graph, end, across):
            if folds_back(graph, end[0], vertex):
                first, last = sorted((end[0], vertex))
                found.add(Foldback(first, last, junctions, min(copies[j] for j in junctions)))
                break

    direct_first = sorted(found, key=lambda fold: (len(fold.junctions), fold))
    folds, taken = [], set[int]()
    for fold in direct_first:
        if taken.isdisjoint(fold.junctions):
            taken.update(fold.junctions)
            folds.append(fold)
    folds.sort()
    halves = {fold for pair in pairwise(folds) if _invert(*pair) for fold in pair}
    return [fold for fold in folds if fold not in halves]


def _chains(
    graph: SequenceGraph, end: _End, across: dict[_End, _End]
) -> Iterator[tuple[int, tuple[int, ...]]]:
    """The vertex reached and the junctions passed, after each further shard."""
    passed: list[int] = []
    at: _End | None = end
    while at and at[1] not in passed and len(passed) < _MOST_JUNCTIONS:
        vertex, junction = at
        passed.append(junction)
        far = sum(graph.junctions[junction]) - vertex
        yield far, tuple(sorted(passed))
        at = across.get((far, junction))


def _invert(first: Foldback, second: Foldback) -> bool:
    return (
        second.first < first.last
        and is_head(first.first) != is_head(second.first)
        and first.copies == second.copies
    )
