"""Which junctions belong together, however each history divides them into events.

Links come first from where the junctions lie, since a shattered region has no likely event, and
then from the histories. The rules are stated in docs/labels.md.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import groupby, pairwise

import numpy as np

from cnavg_cli.model.graph import head, tail
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.components import components
from cnavg_cli.summary.geometry import CLOSE, LONG_RANGE, SAME_LOCUS, distance
from cnavg_cli.summary.landscape import HIGH_COPY, Landscape
from cnavg_cli.summary.tally import Integers, thinned

Link = tuple[int, int]

SELF_CONTAINED = frozenset(
    {
        "deletion",
        "duplication",
        "tandem_duplication",
        "insertion",
        "inversion",
        "reciprocal_translocation",
        "templated_insertion",
        "inverted_duplication",
        "transposition",
        "segment_swap",
    }
)
SIMPLE = SELF_CONTAINED | {
    *("unbalanced_translocation", "terminal_gain", "terminal_loss"),
    *("arm_gain", "arm_loss", "isochromosome"),
}

MIN_INTERLEAVED = 3
AMPLIFIED = 2
"""A segment is amplified above this multiple of the ploidy."""

_HISTORIES = 200
_WINDOW = 8
"""Of the groups in one event, each is paired with this many others, so that work stays linear."""


def entangle(
    land: Landscape, posterior: Posterior, members: list[int], types: Mapping[int, str]
) -> list[list[int]]:
    """Divide these junctions into clusters, given the type of each one's likely event, if any."""
    if not members:
        return []
    count = len(land.graph.junctions)
    simple = {junction for junction, kind in types.items() if kind in SIMPLE}
    links = [*_close(land, simple), *_interleaved(land, simple)]
    links += [*_amplified(land, simple), *_high_copy(land), *_folded(land, types)]
    groups = components(count, links)
    creator = np.full((min(len(posterior), _HISTORIES), count), -1, np.int64)
    creator[:, members] = posterior.creator[thinned(len(posterior), _HISTORIES)][:, members]
    while len(joined := _created_together(creator, groups)):
        groups = components(count, joined)[groups]

    clusters: dict[int, list[int]] = {}
    for junction in members:
        clusters.setdefault(int(groups[junction]), []).append(junction)
    return list(clusters.values())


def _close(land: Landscape, simple: Set[int]) -> Iterator[Link]:
    """Neighbouring breaks, except of two plain deletions or duplications, as at a fragile site."""

    def plain(junction: int) -> bool:
        return (
            junction in simple
            and land.shapes[junction] in ("deletion", "duplication")
            and land.junction_copies[junction] <= HIGH_COPY
        )

    for (u, first), (v, second) in pairwise(land.all_ends):
        if distance(land.graph, u, v) <= CLOSE and not (plain(first) and plain(second)):
            yield first, second


def _interleaved(land: Landscape, simple: Set[int]) -> Iterator[Link]:
    for group in land.interleaved(land.junctions):
        if sum(junction not in simple for junction in group) >= MIN_INTERLEAVED:
            yield from pairwise(group)


def _amplified(land: Landscape, simple: Set[int]) -> Iterator[Link]:
    """Junctions on one amplified stretch. An arm does not bind the simple events on it."""
    for contig in range(len(land.graph.contigs)):
        segments = land.graph.segments_of(contig)
        for stretch in _runs(s for s in segments if land.copy_number[s] > AMPLIFIED * land.ploidy):
            focal = segments[0] < stretch[0] and stretch[-1] < segments[-1]
            yield from pairwise(
                junction
                for _, junction in land.ends_between(tail(stretch[0]), head(stretch[-1]))
                if junction not in simple or (focal and land.junction_copies[junction] > HIGH_COPY)
            )


def _high_copy(land: Landscape) -> Iterator[Link]:
    """Amplified junctions at one locus, even where a missed junction leaves a gap between them."""
    least = max(HIGH_COPY, AMPLIFIED * land.ploidy)
    high = [(v, j) for v, j in land.all_ends if land.junction_copies[j] > least]
    for (u, first), (v, second) in pairwise(high):
        if distance(land.graph, u, v) <= SAME_LOCUS:
            yield first, second


def _runs(numbers: Iterable[int]) -> Iterator[list[int]]:
    for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0]):
        yield [number for _, number in run]


def _folded(land: Landscape, types: Mapping[int, str]) -> Iterator[Link]:
    """Each run of fold-backs, with the breaks among them that may have ended the cycles."""

    def is_local(junction: int) -> bool:
        return types.get(junction) in SELF_CONTAINED and land.shapes[junction] != "translocation"

    for run in land.foldback_runs:
        junctions = [junction for fold in run for junction in fold.junctions]
        for left, right in pairwise(run):
            if distance(land.graph, left.last, right.first) <= LONG_RANGE:
                among = land.ends_between(left.first, right.last)
                junctions += (j for _, j in among if not is_local(j))
        yield from pairwise(junctions)


def _created_together(creator: Integers, groups: Integers) -> Integers:
    """Pairs of groups of which one event creates a junction each, in most of the histories."""
    count = len(groups)
    cells = np.sort(creator * count + groups, axis=1)
    distinct = (np.diff(cells, axis=1, prepend=-1) > 0) & (cells >= 0)
    history = np.nonzero(distinct)[0]
    step, group = np.divmod(cells[distinct], count)
    found = []
    for shift in range(1, _WINDOW + 1):
        at = np.flatnonzero(step[shift:] == step[:-shift])
        found.append((group[at] * count + group[at + shift]) * len(creator) + history[at])
    keys = np.sort(np.concatenate(found))
    pairs, histories = np.unique(
        keys[np.diff(keys, prepend=-1) > 0] // len(creator), return_counts=True
    )
    return np.column_stack(np.divmod(pairs[2 * histories > len(creator)], count))
