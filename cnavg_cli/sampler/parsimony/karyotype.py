"""What broad copy number says about the number of doublings, counted in gains and losses."""

from functools import cache
from statistics import fmean
from typing import NamedTuple

from cnavg_cli.model.flow import segment_weights
from cnavg_cli.sampler.problem import Problem


class Steps(NamedTuple):
    """The fewest gains and losses, averaged along each contig and summed over contigs."""

    total: float
    """To reach the total copy number."""
    unseen: float
    """More that the alleles need. A chromosome at 2 + 0 looks untouched to a history."""


@cache
def _fewest_steps(start: int, end: int, doublings: int) -> int:
    """Single gains and losses that take `start` copies to `end` through the doublings."""
    if not doublings:
        return abs(end - start)
    # What is gone cannot come back, so a lineage that survives keeps at least one copy.
    lowest = min(end, 1)
    return min(
        _fewest_steps(start, before, doublings - 1) + abs(end - 2 * before)
        for before in {max(lowest, end // 2), max(lowest, (end + 1) // 2), start << (doublings - 1)}
    )


def karyotype_steps(problem: Problem, doublings: int) -> Steps:
    """Count the steps from the normal karyotype to the tumour's through so many doublings."""
    graph = problem.graph
    totals = segment_weights(graph, problem.end)
    minors = problem.minor_copy_number or [None] * len(totals)
    total = unseen = 0.0
    for contig, normal in problem.start.offsets:
        lengths = {segment: graph.segments[segment].length for segment in graph.segments_of(contig)}
        together = {s: _fewest_steps(normal, totals[s], doublings) for s in lengths}
        total += fmean(together.values(), list(lengths.values()))
        more = {
            segment: _allele_steps(totals[segment], minor, doublings) - together[segment]
            for segment in lengths
            if normal == 2 and (minor := minors[segment]) is not None
        }
        if more:
            unseen += fmean(more.values(), [lengths[segment] for segment in more])
    return Steps(total, unseen)


def _allele_steps(total: int, estimate: float, doublings: int) -> int:
    minor = min(max(round(estimate), 0), total // 2)
    return sum(_fewest_steps(1, allele, doublings) for allele in (minor, total - minor))
