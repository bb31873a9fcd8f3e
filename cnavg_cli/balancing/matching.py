"""Which junction end goes with which copy-number step."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from cnavg_cli.balancing.genome import End, Genome
from cnavg_cli.balancing.profile import Step
from cnavg_cli.inputs.records import Strand

NEAR = 10_000
"""A step and a junction end this close are one break, unless the caller is known to be exact."""
FAR = 200_000
"""Further apart than this, they are not, however coarse the caller."""
LEAST_STEP = 0.5
"""A lower step may be noise."""
_FEWEST_OFFSETS = 5
_MOST_SHARING = 4
_ON_THE_BREAK = 20
"""A caller that segments at the junctions is off by no more than a microhomology."""
_ONE_BREAK = 1000
"""The two sides of one break lose or repeat fewer bases than this."""
_OPPOSITE: dict[Strand, Strand] = {"+": "-", "-": "+"}


class Surroundings(NamedTuple):
    """The signs that a chromosome really broke at a junction end."""

    step: float
    """The size of the copy-number step that the end would explain, or 0."""
    opposed_step: float
    """The size of a step in the other direction that no end explains, or 0."""
    partners: tuple[End, ...]
    """The ends that could be the other side of its break."""


class Match(NamedTuple):
    """A step, and a junction end that could explain it."""

    step: Step
    end: End

    @property
    def distance(self) -> int:
        """How far the step is from the end."""
        return self.step.distance(self.end.cut)


class Moves(NamedTuple):
    """A step, and the junction ends that some or all of it could move to."""

    step: Step
    ends: list[End]


class EndIndex:
    """Junction ends, to be looked up by the steps near them."""

    def __init__(self, ends: Iterable[End]) -> None:
        self._cuts: defaultdict[tuple[int, Strand], list[int]] = defaultdict(list)
        self._ends = sorted(set(ends))
        for end in self._ends:
            self._cuts[end.contig, end.strand].append(end.cut)

    def _beside(self, contig: int, cut: int, strand: Strand, count: int = 1) -> list[End]:
        cuts = self._cuts[contig, strand]
        after = bisect_left(cuts, cut)
        return [End(contig, each, strand) for each in cuts[max(after - count, 0) : after + count]]

    def flanking(self, contig: int, step: Step, strand: Strand, count: int = 1) -> list[Match]:
        """The closest `count` ends of this strand on each side of a step, nearest first."""
        ends = self._beside(contig, step.after.start - 1, strand, count)
        return sorted((Match(step, end) for end in ends), key=lambda match: match.distance)

    def distance(self, contig: int, step: Step, strand: Strand) -> float:
        """How far a step is from the nearest end of this strand."""
        matches = self.flanking(contig, step, strand)
        return matches[0].distance if matches else math.inf

    def fitting(self, contig: int, step: Step, count: int = 1) -> list[Match]:
        """The flanking ends that a step could move to without passing another step."""
        return [
            match
            for match in self.flanking(contig, step, step.strand, count)
            if step.before.start <= match.end.cut < step.after.end
        ]

    def best_matches(self, genome: Genome, reach: float) -> Iterator[Match]:
        """Each step with the nearest end that fits it, if that is within reach."""
        for contig, step in genome.steps:
            matches = self.fitting(contig, step)
            if matches and matches[0].distance <= reach:
                yield matches[0]

    def typical_offset(self, genome: Genome) -> float | None:
        """How far the copy-number caller usually puts a boundary from the break, if that shows."""
        offsets = [match.distance for match in self.best_matches(genome, FAR)]
        return median(offsets) if len(offsets) >= _FEWEST_OFFSETS else None

    def reach(self, genome: Genome) -> float:
        """How far a step can be from an end and still vouch for it."""
        offset = self.typical_offset(genome)
        if offset is None:
            return NEAR
        return _ON_THE_BREAK if offset <= _ON_THE_BREAK / 2 else min(max(NEAR, 4 * offset), FAR)

    def surroundings(self, genome: Genome) -> dict[End, Surroundings]:
        """What lies at each end."""
        reach = self.reach(genome)
        matches = sorted(self.best_matches(genome, reach), key=lambda match: -match.distance)
        fitting = {match.end: match.step.size for match in matches}
        explained = {(match.end.contig, match.step) for match in matches}
        opposed = {
            match.end: step.size
            for contig, step in genome.steps
            if (contig, step) not in explained
            for match in self.flanking(contig, step, _OPPOSITE[step.strand])[:1]
            if match.distance <= reach
        }
        return {
            end: Surroundings(fitting.get(end, 0), opposed.get(end, 0), self._partners(end))
            for end in self._ends
        }

    def _partners(self, end: End) -> tuple[End, ...]:
        others = self._beside(end.contig, end.cut, _OPPOSITE[end.strand])
        return tuple(other for other in others if abs(other.cut - end.cut) <= _ONE_BREAK)

    def possible_moves(self, genome: Genome) -> list[Moves]:
        """The ends that each step might belong to, in genome order.

        Several ends can share a step, as the two of a fold-back do.
        """
        precise, reach = not self.typical_offset(genome), self.reach(genome)
        moves = []
        for contig, step in genome.steps:
            nearest = self.fitting(contig, step)
            # A caller that puts its steps on the breaks has already said which end this is at.
            placed = precise and nearest and not nearest[0].distance
            ends = {match.end for match in nearest if match.distance <= (0 if placed else FAR)}
            sharing = self.fitting(contig, step, _MOST_SHARING)
            ends |= {match.end for match in sharing if match.distance <= reach}
            ends.discard(End(contig, step.after.start - 1, step.strand))
            if ends and step.size >= LEAST_STEP:
                moves.append(Moves(step, sorted(ends)))
        for left, right in pairwise(moves):
            if left.step.after is right.step.before and left.step.strand != right.step.strand:
                _keep_order(left, right)
        return moves


def _keep_order(left: Moves, right: Moves) -> None:
    """Drop the longest moves by which the steps around a gain or loss would pass each other."""
    while left.ends and right.ends and left.ends[-1].cut >= right.ends[0].cut:
        if left.step.distance(left.ends[-1].cut) > right.step.distance(right.ends[0].cut):
            del left.ends[-1]
        else:
            del right.ends[0]
