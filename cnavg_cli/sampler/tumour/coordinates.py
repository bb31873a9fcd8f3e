"""How the kernel and the checkpoint number the parts of a step.

A step has two sparse vectors. Its *flow* says what it does to junctions and total copy number, and
where one homologue replaces the other. Its *alleles* say which part of that is on homologue B.
Checkpoints hold these numbers, so the layout is fixed.
"""

from typing import NamedTuple

from cnavg_cli.model.graph import SequenceGraph


class Coordinates(NamedTuple):
    """Where each block begins. The called junctions come first, by their numbers in the graph."""

    loose_ends: int
    """By vertex, for those that were not called. In flows and in alleles."""
    offsets: int
    """By contig. In flows and in alleles."""
    exchanges: int
    """By segment, in flows: +1 where a replaced stretch begins, and -1 just after its end."""
    recombinations: int
    """In alleles: twice the segment after the cut, plus the homologue that is kept to its left."""
    stop: int

    @classmethod
    def of(cls, graph: SequenceGraph) -> "Coordinates":
        """The layout for a graph that holds every call."""
        segments = len(graph.segments)
        offsets = len(graph.junctions) + 2 * segments
        exchanges = offsets + len(graph.contigs)
        recombinations = exchanges + segments + 1
        stop = recombinations + 2 * segments
        return cls(len(graph.junctions), offsets, exchanges, recombinations, stop)

    def contigs_of(self, graph: SequenceGraph, coordinate: int) -> set[int]:
        """Those on which a coordinate of a flow lies."""
        if coordinate < self.loose_ends:
            return set(map(graph.contig_of, graph.ends(coordinate)))
        if coordinate < self.offsets:
            return {graph.contig_of(coordinate - self.loose_ends)}
        return {coordinate - self.offsets} if coordinate < self.exchanges else set()
