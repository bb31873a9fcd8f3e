"""The outline of an event: its change of copy number, without the small things that it carries.

The loss of a chromosome has a notch at each small deletion that came before it, so it is another
flow for each order of those. All have one outline.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, hstack

from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.sampler.posterior import Exchanges
from cnavg_cli.summary.flow_table import matrix

SMALL = 3_000_000
SMALL_SHARE = 0.1
"""A notch is small if it is no longer than `SMALL`, nor than this share of the whole event."""


def outlines(graph: SequenceGraph, flows: csr_array, exchanges: Sequence[Exchanges]) -> csr_array:
    """By row of a flow table: the steps of copy number at each cut, then those of exchange."""
    cuts = np.array([cut for contig in graph.contigs for cut in contig.cuts] * 2, np.int64)
    lengths = [len(contig.cuts) for contig in graph.contigs] * 2
    contigs = np.repeat(np.arange(len(lengths)), lengths)
    width = len(cuts) // 2

    def span(first: int, last: int, weight: int) -> list[tuple[int, int]]:
        contig = graph.segments[last].contig
        return [(first + contig, weight), (last + 1 + contig, -weight)]

    def onwards(vertex: int) -> list[tuple[int, int]]:
        last = graph.segments_of(graph.contig_of(vertex))[-1]
        return span((vertex + 1) // 2, last, -1 if is_head(vertex) else 1)

    units = [[t for v in graph.ends(j) for t in onwards(v)] for j in range(len(graph.junctions))]
    units += [span(s[0], s[-1], 1) for s in map(graph.segments_of, range(len(graph.contigs)))]
    replaced = matrix([[t for run in runs for t in span(*run, 1)] for runs in exchanges], width)
    steps = csr_array(hstack([flows @ matrix(units, width), replaced], format="csr"))
    steps.sum_duplicates()
    steps.eliminate_zeros()

    row = np.repeat(np.arange(steps.shape[0]), np.diff(steps.indptr))
    column, weight = steps.indices, steps.data
    changed = np.where(weight.cumsum()[:-1] != 0, np.diff(cuts[column]), 0)
    limit = np.minimum(SMALL_SHARE * np.bincount(row[:-1], changed, steps.shape[0]), SMALL)
    while True:
        gap = np.diff(cuts[column])
        notch = (np.diff(row) == 0) & (np.diff(contigs[column]) == 0) & (gap <= limit[row[:-1]])
        gone = _narrowest(np.where(notch & (weight[:-1] == -weight[1:]), gap, np.inf))
        if not len(gone):
            return csr_array((weight, (row, column)), shape=steps.shape)
        row, column, weight = (np.delete(a, np.r_[gone, gone + 1]) for a in (row, column, weight))


def _narrowest(gaps: NDArray[np.float64]) -> NDArray[np.intp]:
    """The finite gaps that are less than their neighbours, so that no two share a step."""
    around = np.r_[np.inf, gaps, np.inf]
    return np.flatnonzero((gaps < around[:-2]) & (gaps <= around[2:]))
