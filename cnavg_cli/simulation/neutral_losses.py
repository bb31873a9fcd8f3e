"""Calls of copy-neutral loss of heterozygosity against the true recombinations and disomies."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cnavg_cli.simulation.alleles import AlleleStep, Replay
from cnavg_cli.simulation.copy_number import Run, parse_alleles
from cnavg_cli.simulation.karyotype import MB
from cnavg_cli.simulation.measures import LIKELY, Counts
from cnavg_cli.simulation.truth import Truth

MECHANISMS = ("recombination", "disomy")
SHORTEST = 10 * MB


class Stretch(NamedTuple):
    """Bases `left + 1` to `right` of a contig."""

    chrom: str
    left: int
    right: int

    @property
    def length(self) -> int:
        """The number of bases."""
        return self.right - self.left

    def matches(self, other: "Stretch") -> bool:
        """Whether each covers half of the other."""
        shared = min(self.right, other.right) - max(self.left, other.left)
        return self.chrom == other.chrom and 2 * shared >= max(self.length, other.length)


def neutral_loss_counts(truth: Truth, rows: Iterable[tuple[Stretch, float]]) -> Counts:
    """Judge the rows of type `copy_neutral_loh`, each with its likelihood."""
    true = list(_true_losses(truth))
    calls = [call for call, p in _pooled(rows).items() if p > LIKELY and call.length > SHORTEST]
    wanted = [stretch for stretch, shows in true if shows and stretch.length > SHORTEST]
    correct = sum(any(call.matches(stretch) for stretch, _ in true) for call in calls)
    found = sum(any(map(stretch.matches, calls)) for stretch in wanted)
    return Counts(len(calls), correct, len(wanted), found)


def _pooled(rows: Iterable[tuple[Stretch, float]]) -> dict[Stretch, float]:
    """Rival extents add their likelihoods to that of the likeliest."""
    pools: dict[Stretch, float] = {}
    for stretch, likelihood in sorted(rows, key=lambda row: -row[1]):
        head = next(filter(stretch.matches, pools), stretch)
        pools[head] = pools.get(head, 0) + likelihood
    return pools


def _true_losses(truth: Truth) -> Iterator[tuple[Stretch, bool]]:
    """Each replacement, and whether it still shows.

    It shows if most of it ends without the one homologue and with extra copies of the other.
    Otherwise a later loss has undone it, or a doubling kept it from losing heterozygosity.
    """
    normal = [Run(c.name, 0, c.length, c.normal_copy_number) for c in truth.contigs]
    final = Replay(normal, (AlleleStep(e.type, e.copies, e.allele_change) for e in truth.events))
    for event in truth.events:
        terms = list(parse_alleles(event.allele_change)) if event.type in MECHANISMS else []
        for chrom, lost in {(run.chrom, side) for side, run in terms if run.level < 0}:
            gains = [r for side, r in terms if r.chrom == chrom and side != lost and r.level > 0]
            losses = [r for side, r in terms if r.chrom == chrom and side == lost and r.level < 0]
            left = max(min((run.left for run in some), default=0) for some in (gains, losses))
            right = min(max((run.right for run in some), default=0) for some in (gains, losses))
            if left < right:
                showing = sum(
                    bases
                    for bases, copies in final.within(Run(chrom, left, right, 0))
                    if not copies[lost] and copies[1 - lost] > 2**truth.doublings
                )
                yield Stretch(chrom, left, right), 2 * showing > right - left
