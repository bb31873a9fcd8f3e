"""A molecule as a walk in the sequence graph."""

from collections.abc import Iterator
from typing import NamedTuple

from cnavg_cli.model.graph import SequenceGraph

TELOMERE = -1
ORIGIN = -2
"""Joins that are no junction: the end of a contig, and the place where a circular one closes."""


class Piece(NamedTuple):
    """An unbroken stretch of the reference, entered at one vertex and left at another."""

    entry: int
    exit: int

    @property
    def forward(self) -> bool:
        """Whether it runs as the reference does."""
        return self.entry < self.exit

    @property
    def segments(self) -> range:
        """In the order of the reference."""
        return range(min(self) // 2, max(self) // 2 + 1)

    def span(self, graph: SequenceGraph) -> tuple[int, int, int]:
        """Its contig, and its least and greatest base."""
        first, last = graph.segments[min(self) // 2], graph.segments[max(self) // 2]
        return first.contig, first.start, last.end


class Molecule(NamedTuple):
    """Equal molecules have equal walks, wherever they were entered."""

    circular: bool
    walk: tuple[int, ...]
    """A join, and then for each piece its entry, its exit and the next join.

    A circle's last join is its first.
    """

    @property
    def pieces(self) -> list[Piece]:
        """In order."""
        return list(map(Piece, self.walk[1::3], self.walk[2::3]))

    @property
    def junctions(self) -> list[int]:
        """In order, with any loose ends. On a circle the first follows the first piece."""
        return [join for join in self.walk[3 * self.circular :: 3] if join >= 0]

    def reversed(self) -> "Molecule":
        """The other strand."""
        return Molecule(self.circular, self.walk[::-1])

    def length(self, graph: SequenceGraph) -> int:
        """The number of bases."""
        return sum(end - start + 1 for _, start, end in (p.span(graph) for p in self.pieces))

    def links(self) -> Iterator["Link"]:
        """Each two junction ends with only reference between them."""
        walk = self.walk
        entries, exits = zip(walk[::3], walk[1::3]), zip(walk[3::3], walk[2::3])  # noqa: B905
        starts = [end for end in entries if end[0] != ORIGIN]
        stops = [end for end in exits if end[0] != ORIGIN]
        if walk[0] == ORIGIN:
            stops = stops[1:] + stops[:1]
        for start, stop in zip(starts, stops, strict=True):
            if start[0] >= 0 and stop[0] >= 0:
                yield (start, stop) if start <= stop else (stop, start)


End = tuple[int, int]
"""A junction, and one of its vertices."""
Link = tuple[End, End]
Karyotype = dict[Molecule, int]
"""The molecules of one cell, with their copies."""
