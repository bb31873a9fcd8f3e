"""Which junctions are *focal*: short deletions and duplications with no other break near them.

No rival grouping of such a junction has any weight, so the kernel sums it out and does not sample
it. A short stretch between two loose ends is one too, whose junction was missed.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cnavg_cli.model.graph import is_head
from cnavg_cli.sampler.problem import Problem

_LONGEST = 3_000_000
_CLEARANCE = 100_000
"""A nearer end that faces it could be the other side of one of its breaks."""
_MOST_COPIES = 12
"""Of the DNA around it. Among more, as in an amplicon, it is sampled."""
_MOST_GROWTH = 4


class Site(NamedTuple):
    """The two vertices of a focal event, in genome order, and its one or two junctions."""

    left: int
    right: int
    junctions: tuple[int, ...]

    @property
    def sign(self) -> int:
        """-1 for a deletion, and 1 for a duplication."""
        return -1 if is_head(self.left) else 1

    @property
    def segments(self) -> range:
        """Those that it deletes or duplicates."""
        return range((self.left + 1) // 2, (self.right + 1) // 2)


def focal_sites(problem: Problem, copies: Sequence[int]) -> list[Site]:
    """In genome order. `copies` are those of the balanced genome, by segment."""
    taken: set[int] = set()
    sites = []
    for _, site in sorted(_candidates(problem, copies)):
        if taken.isdisjoint(site.junctions):
            taken.update(site.junctions)
            sites.append(site)
    return sorted(sites)


def _candidates(problem: Problem, copies: Sequence[int]) -> Iterator[tuple[int, Site]]:
    graph, calls, weights = problem.graph, problem.measurements.calls, dict(problem.end.junctions)
    for contig, junctions in enumerate(graph.junctions_on):
        inner = graph.segments_of(contig)[1:-1]
        ends = sorted(
            (v, j) for j in junctions for v in graph.ends(j) if graph.contig_of(v) == contig
        )
        for index, ((left, first), (right, second)) in enumerate(pairwise(ends)):
            site = Site(left, right, tuple({first: 0, second: 0}))
            missed = not calls[first] and not calls[second] and weights[first] == weights[second]
            if (
                is_head(left) == is_head(right)
                or not site.segments
                or not (missed or first == second)
            ):
                continue
            if site.segments[0] not in inner or site.segments[-1] not in inner:
                continue
            length = abs(graph.position(right) - graph.position(left))
            reach = max(length, min(_CLEARANCE, graph.contigs[contig].length // 20))
            neighbours = [(left, *end) for end in ends[max(index - 1, 0) : index]]
            neighbours += [(right, *end) for end in ends[index + 2 : index + 3]]
            crowded = any(
                (own + 1) // 2 == (other + 1) // 2
                or (
                    (calls[junction] or not missed)
                    and is_head(own) != is_head(other)
                    and abs(graph.position(own) - graph.position(other)) <= reach
                )
                for own, other, junction in neighbours
            )
            short = length <= min(_LONGEST, graph.contigs[contig].length // 10)
            if short and not crowded and _fits(problem, copies, site, weights.get(first, 0)):
                yield length, site


def _fits(problem: Problem, copies: Sequence[int], site: Site, weight: int) -> bool:
    """Whether one homologue of the DNA around it could hold all its copies."""
    flank = site.segments[0] - 1
    minor = (problem.minor_copy_number or [None] * len(copies))[flank]
    major = copies[flank] - round(minor or 0)
    room = major + (_MOST_GROWTH if site.sign > 0 else 0)
    return 0 < copies[flank] <= _MOST_COPIES and weight <= room
