"""An event as it acts in a history: its flow, and the junctions that it creates."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cnavg_cli.model.flow import Flow, Run, segment_runs
from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.sampler.posterior import Exchanges
from cnavg_cli.summary.geometry import FOLDBACK_SPAN, Locus, cut, stretch


class Break(NamedTuple):
    """Two new junction ends of opposite strands, which make the two sides of one break."""

    head: int
    tail: int
    gap: int
    """The bases lost between them. Below 0, the bases that both sides keep: a repeat."""


@dataclass(frozen=True)
class Effect:
    """What an event does to the genome."""

    graph: SequenceGraph
    flow: Flow
    created: frozenset[int]
    exchanges: Exchanges = ()

    @cached_property
    def runs(self) -> list[Run]:
        """The change of copy number, in segments."""
        return segment_runs(self.graph, self.flow)

    @cached_property
    def changes(self) -> list[tuple[Locus, int]]:
        """The change of copy number, in bases."""
        return [(stretch(self.graph, run.first, run.last), run.weight) for run in self.runs]

    @property
    def carried(self) -> list[int]:
        """The older junctions that it copies or removes."""
        return [junction for junction, _ in self.flow.junctions if junction not in self.created]

    @cached_property
    def sign(self) -> int:
        """1 if it only gains sequence, -1 if it only loses some, and otherwise 0."""
        signs = {1 if run.weight > 0 else -1 for run in self.runs}
        return sum(signs)

    @cached_property
    def joins(self) -> list[tuple[int, ...]]:
        """The ends of each junction that it creates, once for every copy."""
        return [
            self.graph.ends(junction)
            for junction, weight in self.flow.junctions
            if junction in self.created
            for _ in range(weight)
        ]

    @cached_property
    def changes_chromosome_ends(self) -> bool:
        """Whether it gains or loses a telomere, or an older loose end, which acts as one."""
        graph = self.graph
        if any(graph.is_loose_end(junction) for junction in self.carried):
            return True
        if any(not graph.contigs[contig].circular for contig, _ in self.flow.offsets):
            return True
        # A junction can sit on a contig's last base, so the last segment's weight does not tell.
        steps: dict[int, int] = {}
        for junction, weight in self.flow.junctions:
            for vertex in graph.ends(junction):
                contig = graph.contig_of(vertex)
                steps[contig] = steps.get(contig, 0) + (-weight if is_head(vertex) else weight)
        return any(steps.values())

    @cached_property
    def breaks(self) -> list[Break]:
        """The new junction ends that pair up, like brackets, across a lost or repeated stretch."""
        by_contig: dict[int, list[int]] = {}
        for vertex in sorted(vertex for ends in self.joins for vertex in ends):
            by_contig.setdefault(self.graph.contig_of(vertex), []).append(vertex)
        return [pair for item in by_contig.items() for pair in self._pair(*item)]

    def _pair(self, index: int, vertices: list[int]) -> list[Break]:
        contig = self.graph.contigs[index]
        if contig.circular:
            vertices = _from_level_zero(vertices, dict(self.flow.offsets).get(index, 0))
        # Once an arm comes or goes, distant ends bound that arm and are not one break.
        reach = FOLDBACK_SPAN if self.changes_chromosome_ends else contig.length
        breaks, waiting = [], list[int]()
        for vertex in vertices:
            if waiting and is_head(waiting[-1]) != is_head(vertex):
                bases = cut(self.graph, vertex) - cut(self.graph, waiting[-1])
                bases += contig.length if vertex < waiting[-1] else 0
                if bases <= reach:
                    other = waiting.pop()
                    lost = is_head(other)
                    breaks.append(
                        Break(other, vertex, bases) if lost else Break(vertex, other, -bases)
                    )
                    continue
            waiting.append(vertex)
        return breaks


def _from_level_zero(vertices: list[int], level: int) -> list[int]:
    """The ends around a circle, starting where copy number is unchanged."""
    for index, vertex in enumerate(vertices):
        if level == 0:
            return vertices[index:] + vertices[:index]
        level += -1 if is_head(vertex) else 1
    return vertices
