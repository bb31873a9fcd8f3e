"""The tiny problems. Vertex 2s is the left end of segment s, and 2s + 1 its right end."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from benchmarks.exact.enumeration import Ceiling
from cnavg_cli.model import OMEGA, Contig, Flow, SequenceGraph
from cnavg_cli.model.graph import Junction
from cnavg_cli.sampler.problem import Problem

_CUTS = (0, 300, 500, 900, 1000, 1600, 1900, 2100)
"""Segments differ in length, so that a mix-up of two of them changes the score."""


class Case(NamedTuple):
    """A genome, by the segments of each contig, its junctions' copies and its contigs' offsets."""

    segments: Sequence[int]
    junctions: Mapping[Junction, int]
    offsets: Sequence[int]
    ceiling: Ceiling = Ceiling(steps=4, undone=2)
    ploidy: int = 2
    circular: bool = False
    wgd: Literal["0", "1", "2"] = "0"

    @property
    def problem(self) -> Problem:
        """To explain this genome from a normal one."""
        contigs = tuple(
            Contig(f"chr{number}", _CUTS[: size + 1], self.circular)
            for number, size in enumerate(self.segments, start=1)
        )
        return Problem(
            SequenceGraph(contigs, tuple(self.junctions)),
            Flow.of(offsets=dict.fromkeys(range(len(contigs)), self.ploidy)),
            Flow.of(dict(enumerate(self.junctions.values())), dict(enumerate(self.offsets))),
        )


_LOW = Ceiling(steps=3, undone=2)
"""For the cases with the most histories."""

CASES = {
    "deletion": Case([3], {(1, 4): 1}, [2]),
    "tandem-duplication": Case([3], {(2, 3): 1}, [2]),
    "inversion": Case([3], {(1, 3): 1, (2, 4): 1}, [2]),
    "reciprocal-translocation": Case([2, 2], {(1, 6): 1, (2, 5): 1}, [2, 2], _LOW),
    "unbalanced-translocation": Case([2, 2], {(1, 6): 1}, [2, 1]),
    "templated-insertion": Case([2, 3], {(1, 6): 1, (2, 7): 1}, [2, 2], _LOW),
    "breakpoint-reuse": Case([4], {(1, 4): 1, (1, 6): 1}, [2]),
    "deletion-in-duplication": Case([5], {(2, 7): 1, (3, 6): 1}, [1], ploidy=1),
    "cancelling-overlap": Case([5], {(1, 6): 1, (4, 7): 1}, [2]),
    "fold-back": Case([2], {(1, 1): 1}, [3]),
    "two-fold-backs": Case([3], {(2, 2): 1, (3, 3): 1}, [2]),
    "loose-end": Case([2], {(OMEGA, 1): 1}, [2]),
    "two-loose-ends": Case([3], {(OMEGA, 1): 1, (OMEGA, 4): 1}, [2]),
    "homozygous-deletion": Case([3], {(1, 4): 2}, [2]),
    "tandem-array": Case([3], {(2, 3): 3}, [2], Ceiling(steps=3, undone=3)),
    "amplified-circle": Case([3], {(1, 4): 1, (2, 3): 2}, [2], _LOW),
    "circular-deletion": Case([3], {(1, 4): 1}, [2], circular=True),
    "circular-inversion": Case([3], {(1, 3): 1, (2, 4): 1}, [2], ploidy=1, circular=True),
    # Three circles that touch in pairs, or two that each pass through all three segments.
    "no-primary-path": Case(
        [3], {(0, 3): 1, (2, 5): 1, (1, 4): 1}, [2], _LOW, ploidy=1, circular=True
    ),
    "carried-deletion": Case([3], {(1, 4): 2}, [3]),
    "carried-translocation": Case([2, 2], {(1, 6): 2}, [3, 1], _LOW),
    "one-doubling": Case([3], {(1, 4): 2}, [4], wgd="1"),
    "loss-around-a-doubling": Case([3], {(2, 3): 2}, [2], wgd="1"),
    "deletion-around-a-doubling": Case([3], {(1, 4): 3}, [4], wgd="1"),
    "two-doublings": Case([3], {(1, 4): 2}, [4], ploidy=1, wgd="2"),
    "losses-and-a-doubling": Case([1, 1], {}, [2, 3], wgd="1"),
}
