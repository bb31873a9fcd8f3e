"""Copy number, or a change of it, as steps along the contigs and as the text of `cn_change`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

Steps = Counter[tuple[str, int]]
"""By contig and number of bases to the left: how far copy number rises there."""

HOMOLOGUES = "AB"

_ALLELE_RUN = re.compile(r"(.+):(\d{1,18})-(\d{1,18}):([AB]):([+-]\d{1,18})")
_RUN = re.compile(r"(.+):(\d{1,18})-(\d{1,18}):([+-]\d{1,18})")


class Run(NamedTuple):
    """Bases `left + 1` to `right` of a contig, at one level."""

    chrom: str
    left: int
    right: int
    level: int


def steps_of(runs: Iterable[Run]) -> Steps:
    """The steps of a sum of runs. Some may be 0."""
    steps: Steps = Counter()
    for chrom, left, right, level in runs:
        steps[chrom, left] += level
        steps[chrom, right] -= level
    return steps


def runs_of(steps: Mapping[tuple[str, int], int]) -> Iterator[Run]:
    """The longest runs whose level is not 0."""
    level = 0
    for (chrom, left), (_, right) in pairwise(sorted(place for place in steps if steps[place])):
        level += steps[chrom, left]
        if level:
            yield Run(chrom, left, right, level)


def format_change(runs: Iterable[Run]) -> str:
    """`chr1:1001-5000:-1;chr2:1-900:+1`."""
    return ";".join(f"{chrom}:{left + 1}-{right}:{level:+d}" for chrom, left, right, level in runs)


def parse_change(text: str) -> Iterator[Run]:
    """The inverse of `format_change`. Raises `ValueError` on other text."""
    for term in filter(None, text.split(";")):
        if not (match := _RUN.fullmatch(term)):
            raise ValueError(f"{term[:60]!r} is no change of copy number")
        yield Run(match[1], int(match[2]) - 1, int(match[3]), int(match[4]))


def format_alleles(runs: Iterable[tuple[int, Run]]) -> str:
    """`chr1:1001-5000:A:-1;chr1:1001-5000:B:+1`, from runs on homologues 0 and 1."""
    return ";".join(
        f"{chrom}:{left + 1}-{right}:{HOMOLOGUES[homologue]}:{level:+d}"
        for homologue, (chrom, left, right, level) in runs
    )


def parse_alleles(text: str) -> Iterator[tuple[int, Run]]:
    """The inverse of `format_alleles`. Raises `ValueError` on other text."""
    for term in filter(None, text.split(";")):
        if not (match := _ALLELE_RUN.fullmatch(term)):
            raise ValueError(f"{term[:60]!r} is no change of an allele")
        run = Run(match[1], int(match[2]) - 1, int(match[3]), int(match[5]))
        yield HOMOLOGUES.index(match[4]), run
