"""What the histories do to each homologue, and which breaks share one."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.model.flow import Flow, segment_runs, segment_weights
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.summary.geometry import Locus, stretch
from cnavg_cli.summary.tally import share


class AlleleChange(NamedTuple):
    """A change of copy number on homologue 0 or 1."""

    locus: Locus
    homologue: int
    weight: int


class Phase(NamedTuple):
    """Two neighbouring ends, each as a junction and a place among its vertices."""

    first: tuple[int, int]
    second: tuple[int, int]
    p_same_homologue: float
    """In the histories that have both junctions, and NaN if there are none."""


def allele_changes(phased: PhasedHistory, flow: Flow) -> list[AlleleChange]:
    """Those of one of the history's flows, in genome order."""
    changes = []
    for first, last, weight in segment_runs(phased.graph, flow):
        locus = stretch(phased.graph, first, last)
        homologue, contig = divmod(locus.contig, len(phased.graph.contigs) // phased.homologues)
        changes.append(AlleleChange(locus._replace(contig=contig), homologue, weight))
    return sorted(changes, key=lambda change: (change.locus[:2], change.homologue))


def allele_copy_numbers(phased: PhasedHistory) -> list[tuple[int, int]]:
    """By segment: what a history of two homologues leaves on each."""
    weights = segment_weights(phased.graph, phased.history.end(phased.start))
    half = len(weights) // 2
    return list(zip(weights[:half], weights[half:], strict=True))


def phases(
    graph: SequenceGraph, homologues: NDArray[np.int8], junctions: Iterable[int]
) -> list[Phase]:
    """For the ends of these called junctions, in genome order."""
    ends = sorted((v, j, side) for j in junctions for side, v in enumerate(graph.ends(j)))
    _, junction, side = np.array(ends, np.int64).reshape(-1, 3).T
    on = homologues[:, junction, side]
    both = (on[:, :-1] >= 0) & (on[:, 1:] >= 0)
    same = share((both & (on[:, :-1] == on[:, 1:])).sum(axis=0), both.sum(axis=0))
    return [
        Phase(left[1:], right[1:], p)
        for (left, right), p in zip(pairwise(ends), same.tolist(), strict=True)
        if graph.contig_of(left[0]) == graph.contig_of(right[0])
    ]
