"""Where the centromeres lie in a graph, and which of them a molecule holds."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.molecules.molecule import Molecule


@dataclass(frozen=True)
class Centromeres:
    """`spans` go by contig, 1-based and closed, and may be empty."""

    graph: SequenceGraph
    spans: Sequence[tuple[int, int] | None] = ()

    def span(self, contig: int) -> tuple[int, int] | None:
        """None where it is unknown."""
        return self.spans[contig] if self.spans else None

    @cached_property
    def segments(self) -> list[int]:
        """By contig, which of its segments holds the middle of the centromere, or else -1."""
        places = []
        for number, contig in enumerate(self.graph.contigs):
            span = self.span(number)
            place = bisect_left(contig.cuts, sum(span) // 2) - 1 if span else -1
            places.append(min(max(place, 0), len(contig.cuts) - 2) if span else -1)
        return places

    def on(self, molecule: Molecule) -> list[int]:
        """The pieces that hold one.

        Parts that are joined make one, and a part will do for a molecule that has no other.
        """
        whole: list[int] = []
        partial, fused = [], False
        for index, piece in enumerate(molecule.pieces):
            contig, start, end = piece.span(self.graph)
            first, last = self.span(contig) or (0, -1)
            enters, leaves = (first <= self.graph.position(vertex) <= last for vertex in piece)
            holds = (
                last > 0 and self.graph.segments_of(contig)[self.segments[contig]] in piece.segments
            )
            if holds and not (fused and enters):
                whole.append(index)
            elif start <= last and first <= end:
                partial.append(index)
            fused = leaves and (holds or fused)
        return whole or partial[:1]

    def known(self, molecule: Molecule) -> bool:
        """Whether any of its contigs has a known centromere."""
        return any(self.span(self.graph.contig_of(piece.entry)) for piece in molecule.pieces)
