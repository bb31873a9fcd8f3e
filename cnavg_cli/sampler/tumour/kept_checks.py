"""Checks of stored steps and histories against their graph, on whole arrays at once.

The arrays are those of `harvest.py`, which has checked their types, sizes and step numbers.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.model.graph import OMEGA, SequenceGraph
from cnavg_cli.sampler.damage import MOST_COPIES, Arrays, require, stored_array
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.stored_histories import bounds_of, steps_within
from cnavg_cli.sampler.tumour.coordinates import Coordinates

_BLOCK = 2**19
"""So many numbers, by history and coordinate, are worked on at once."""

Integers = NDArray[np.integer[Any]]


def check_vectors(graph: SequenceGraph, arrays: Arrays) -> None:
    """Each vector fits the part that it plays in a step, and each flow is balanced."""
    layout, sizes = Coordinates.of(graph), arrays["vector_sizes"]
    coordinates, weights = arrays["vector_terms"].astype(np.int64).T
    require((coordinates >= 0) & (coordinates < layout.stop), "a step is not on the graph")
    require(steps_within(coordinates, sizes) > 0, "a step's terms are out of order")
    require((weights != 0) & (abs(weights) <= MOST_COPIES), "a step's weight is out of range")

    in_flow, in_alleles = (
        np.repeat(np.bincount(arrays[name], minlength=len(sizes)) > 0, sizes)
        for name in ("step_flow", "step_alleles")
    )
    exchange = (coordinates >= layout.exchanges) & (coordinates < layout.recombinations)
    recombination, called = coordinates >= layout.recombinations, coordinates < layout.loose_ends
    require(~(in_flow & recombination | in_alleles & (called | exchange)), "a step is malformed")
    after = (coordinates[recombination] - layout.recombinations) // 2
    require(~np.isin(2 * after, _firsts(graph)), "a recombination is at a contig's end")
    open_stretches = np.r_[0, np.cumsum(weights * exchange)]
    paired = np.isin(open_stretches, (0, 1)).all() and not open_stretches[bounds_of(sizes)].any()
    require(paired, "a replaced stretch has no end")

    flows = _vectors(layout, arrays)[np.unique(arrays["step_flow"])]
    rises = np.zeros((layout.stop, len(_circles(graph))), np.int64)
    for column, contig in enumerate(_circles(graph)):
        segments = graph.segments_of(contig)
        for vertex in range(2 * segments.start, 2 * segments.stop):
            rises[layout.loose_ends + vertex, column] = _rise(vertex)
        for junction in set(graph.junctions_on[contig]):
            ends = (v for v in graph.ends(junction) if v // 2 in segments)
            rises[junction, column] = sum(map(_rise, ends))
    require(flows @ rises == 0, "a step is not balanced")


def end_digests(arrays: Arrays) -> NDArray[np.uint64]:
    """By history, a sum over the genome that it ends in, with an arbitrary factor for each part.

    Histories end in different genomes, so only this shows that one's steps have been altered.
    Checkpoints hold these numbers, so the factors are fixed. All arithmetic is modulo 2**64.
    """
    coordinates, weights = arrays["vector_terms"].astype(np.int64).astype(np.uint64).T
    factors = coordinates + np.uint64(1)
    for _ in range(2):
        factors = factors * np.uint64(0x9E3779B97F4A7C15)
        factors ^= factors >> np.uint64(29)
    vectors = _sums(weights * (factors | np.uint64(1)), arrays["vector_sizes"])
    steps = vectors[arrays["step_flow"]] + np.uint64(0x10000001B4) * vectors[arrays["step_alleles"]]
    made = _sums(_amounts(arrays).astype(np.uint64) * steps, arrays["kept_steps"])
    return made + arrays["kept_doublings"].astype(np.uint64)


def check_ends(problem: Problem, arrays: Arrays) -> None:
    """Each history ends where it did when it was stored, in a genome of two homologues."""
    graph, layout = problem.graph, Coordinates.of(problem.graph)
    doublings = arrays["kept_doublings"].astype(np.int64)
    stored = stored_array(arrays, "kept_end", np.uint64, len(doublings))
    require(end_digests(arrays) == stored, "a history does not add up to its tumour")

    vectors, amounts = _vectors(layout, arrays), _amounts(arrays)
    bounds, shape = bounds_of(arrays["kept_steps"]), (len(doublings), vectors.shape[0])
    flows, alleles = (
        csr_array((amounts, arrays[name], bounds), shape=shape, copy=True)
        for name in ("step_flow", "step_alleles")
    )
    homologues = arrays["kept_homologues"].reshape(len(doublings), layout.loose_ends)
    ends = np.array(graph.junctions, np.int64).reshape(-1, 2)
    misfit = "a history's homologues do not fit its junctions"
    require((homologues >= -1) & (homologues <= 3), misfit)
    require(np.isin(homologues[:, ends[:, 0] == OMEGA], (-1, 0, 3)), misfit)

    normal = np.zeros(len(graph.contigs), np.int64)
    for contig, copies in problem.start.offsets:
        normal[contig] = copies
    junctions, offsets = abs(vectors[:, : layout.loose_ends]), slice(*layout[1:3])
    size = max(_BLOCK // layout.stop, 1)
    for rows in (slice(first, first + size) for first in range(0, len(doublings), size)):
        require(((flows[rows] @ junctions).toarray() > 0) == (homologues[rows] >= 0), misfit)
        total, on_b = ((steps[rows] @ vectors).toarray() for steps in (flows, alleles))
        total[:, offsets] += normal << doublings[rows, None]
        on_b[:, offsets] += normal // 2 << doublings[rows, None]
        for homologue, own in enumerate((total - on_b, on_b)):
            called = total[:, : layout.loose_ends]
            at_ends = [called * (homologues[rows] >> side & 1 == homologue) for side in (0, 1)]
            _check_homologue(graph, ends, homologue, own, at_ends, on_b[:, layout.recombinations :])


def _check_homologue(
    graph: SequenceGraph,
    ends: Integers,
    homologue: int,
    own: Integers,
    called: list[Integers],
    recombinations: Integers,
) -> None:
    """All are by history. `called` is by side and junction, and 0 where the end is elsewhere."""
    layout, negative = Coordinates.of(graph), "a history ends with negative copies"
    joined = own[:, layout.loose_ends : layout.offsets].copy()
    offsets = own[:, layout.offsets : layout.exchanges]
    for copies in (joined, offsets, recombinations, *called):
        require(copies >= 0, negative)
    for side, copies in enumerate(called):
        real = np.flatnonzero(ends[:, side] != OMEGA)
        terms = (np.ones(len(real), np.int64), (real, ends[real, side]))
        joined += copies @ csr_array(terms, shape=(len(ends), joined.shape[1]))
    joined[:, 1:-1:2] += recombinations[:, 2 + homologue :: 2]
    joined[:, ::2] += recombinations[:, 1 - homologue :: 2]

    # The level after a tail is a segment's copies, and after a head those of the adjacency.
    joined[:, 1::2] *= -1
    levels, firsts = joined.cumsum(axis=1), _firsts(graph)
    before = levels[:, firsts] - joined[:, firsts]
    require(np.minimum.reduceat(levels, firsts, axis=1) - before + offsets >= 0, negative)
    rises = np.add.reduceat(joined, firsts, axis=1)
    require(rises[:, _circles(graph)] == 0, "a history's circles do not close")


def _vectors(layout: Coordinates, arrays: Arrays) -> csr_array:
    coordinates, weights = arrays["vector_terms"].astype(np.int64).T
    sizes = arrays["vector_sizes"]
    return csr_array((weights, coordinates, bounds_of(sizes)), shape=(len(sizes), layout.stop))


def _amounts(arrays: Arrays) -> NDArray[np.int64]:
    """By step: its copies, doubled by each later doubling."""
    later = np.repeat(arrays["kept_doublings"], arrays["kept_steps"]) - arrays["step_epoch"]
    return np.asarray(arrays["step_copies"].astype(np.int64) << later)


def _sums(values: NDArray[np.uint64], sizes: Integers) -> NDArray[np.uint64]:
    running = np.concatenate([np.zeros(1, np.uint64), values.cumsum()])
    return np.diff(running[bounds_of(sizes)])


def _firsts(graph: SequenceGraph) -> list[int]:
    """The first vertex of each contig."""
    return [2 * graph.segments_of(contig).start for contig in range(len(graph.contigs))]


def _circles(graph: SequenceGraph) -> list[int]:
    return [number for number, contig in enumerate(graph.contigs) if contig.circular]


def _rise(vertex: int) -> int:
    return -1 if vertex % 2 else 1
