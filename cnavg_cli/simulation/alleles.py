"""A history replayed on two homologues, and held against the minor alleles of its input."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cnavg_cli.simulation.copy_number import Run, parse_alleles
from cnavg_cli.simulation.forecasts import Tally

CLEAR = 0.2
"""A minor allele is clear if it lies this close to a whole number."""


class AlleleStep(NamedTuple):
    """A row of history.tsv, or a true event."""

    type: str
    copies: int
    allele_change: str


class AlleleSegment(NamedTuple):
    """A row of segments.tsv. Its level is the normal copy number."""

    normal: Run
    minor: float | None
    copies: tuple[int, int] | None


class Replay:
    """The copies of homologues A and B after some steps. An odd normal copy belongs to A."""

    def __init__(self, normal: Sequence[Run], steps: Iterable[AlleleStep]) -> None:
        changes = [(step, list(parse_alleles(step.allele_change))) for step in steps]
        runs = [*normal, *(run for _, terms in changes for _, run in terms)]
        self._cuts = sorted({(run.chrom, cut) for run in runs for cut in (run.left, run.right)})
        self._copies = np.zeros((2, len(self._cuts)), dtype=np.int64)
        for run in normal:
            self._copies[:, self._span(run)] = [[run.level - run.level // 2], [run.level // 2]]
        known = self._copies.any(axis=0)

        self.impossible_steps = 0
        """Those that take a homologue below 0, or copy what is not there."""
        for step, terms in changes:
            if step.type == "wgd":
                self._copies *= 2
                continue
            change = np.zeros_like(self._copies)
            for homologue, run in terms:
                change[homologue, self._span(run)] += step.copies * run.level
            wrong = (change != 0) & ((self._copies <= 0) | (self._copies + change < 0))
            self.impossible_steps += bool((wrong & known).any())
            self._copies += change

    def _span(self, run: Run) -> slice:
        return slice(*(bisect_left(self._cuts, (run.chrom, cut)) for cut in (run.left, run.right)))

    def within(self, run: Run) -> list[tuple[int, tuple[int, int]]]:
        """The bases, and the copies of A and B, of each part of a run whose ends it has seen."""
        span = self._span(run)
        cuts = pairwise(cut for _, cut in self._cuts[span.start : span.stop + 1])
        parts = zip(cuts, self._copies[:, span].T.tolist(), strict=True)
        return [(right - left, (a, b)) for (left, right), (a, b) in parts]


@dataclass(frozen=True)
class AlleleCheck:
    """What needs no truth, and so serves for real tumours too."""

    contradicted: Tally
    """Of the bases with a clear minor allele."""
    impossible_steps: int
    bases_not_adding_up: int
    """Where the replay differs from `copy_number_a` and `copy_number_b`."""


def check_alleles(segments: Sequence[AlleleSegment], history: Sequence[AlleleStep]) -> AlleleCheck:
    """Replay the best history, and compare it with segments.tsv."""
    replay = Replay([segment.normal for segment in segments], history)
    clear = contradicted = unequal = 0
    for normal, minor, stated in segments:
        for bases, copies in replay.within(normal):
            unequal += bases * (copies != stated)
            if minor is not None and abs(minor - round(minor)) <= CLEAR:
                clear += bases
                contradicted += bases * (min(copies) != round(minor))
    return AlleleCheck(Tally(contradicted, clear), replay.impossible_steps, unequal)
