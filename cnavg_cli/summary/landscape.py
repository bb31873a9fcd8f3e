"""The tumour genome as it ends up, which is what clusters and their labels are judged on."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from cnavg_cli.model.flow import segment_weights
from cnavg_cli.model.graph import SequenceGraph, is_head
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary.foldbacks import Foldback, find_foldbacks
from cnavg_cli.summary.geometry import LONG_RANGE, Locus, Shape, distance, shape, site

HIGH_COPY = 5
"""A junction with more copies than this has been amplified."""

LEAST_GAIN = 0.5
"""A stretch is gained from this many copies above the ploidy."""


@dataclass(frozen=True)
class Landscape:
    """Copy numbers and junction shapes of the end of a problem."""

    problem: Problem
    doubtful: frozenset[int] = frozenset()
    """Junctions to pass over, besides those that the tumour lacks."""

    @property
    def graph(self) -> SequenceGraph:
        """The graph that the tumour lies on."""
        return self.problem.graph

    @cached_property
    def copy_number(self) -> list[int]:
        """By segment."""
        return segment_weights(self.graph, self.problem.end)

    @cached_property
    def junction_copies(self) -> list[int]:
        """By junction."""
        weights = dict(self.problem.end.junctions)
        return [weights.get(junction, 0) for junction in range(len(self.graph.junctions))]

    @cached_property
    def junctions(self) -> list[int]:
        """Those that the tumour has. The graph also holds those of other histories."""
        return [j for j, n in enumerate(self.junction_copies) if n and j not in self.doubtful]

    @cached_property
    def called(self) -> list[bool]:
        """By junction: whether it came from the input, and is no inferred loose end."""
        if calls := self.problem.measurements.calls:
            return [call is not None for call in calls]
        return [shape != "loose" for shape in self.shapes]

    def centromere(self, contig: int) -> Locus | None:
        """None where it is unknown. One beyond the segments, as on an acrocentric, ends them."""
        spans, cuts = self.problem.measurements.centromeres, self.graph.contigs[contig].cuts
        if not spans or not (span := spans[contig]):
            return None
        return Locus(contig, min(span[0], cuts[-1]) - 1, max(span[1], cuts[0] + 1))

    def arm(self, vertex: int) -> tuple[int, int]:
        """Its contig, and 1 beyond the middle of the centromere or else 0."""
        contig, place, _ = site(self.graph, vertex)
        centromere = self.centromere(contig)
        return contig, int(bool(centromere and 2 * place > centromere.left + centromere.right))

    @cached_property
    def ploidy(self) -> float:
        """The mean copy number of the contigs that the normal or the tumour has."""
        present = {contig for contig, _ in self.problem.start.offsets}
        pairs = [
            (segment.length, copies)
            for segment, copies in zip(self.graph.segments, self.copy_number, strict=True)
            if copies or segment.contig in present
        ]
        return sum(n * copies for n, copies in pairs) / max(sum(n for n, _ in pairs), 1)

    @cached_property
    def shapes(self) -> list[Shape]:
        """By junction."""
        return [shape(self.graph, self.graph.ends(j)) for j in range(len(self.graph.junctions))]

    @cached_property
    def foldback_runs(self) -> list[list[Foldback]]:
        """All fold-backs in genome order, in groups that one series of cycles could have made."""
        runs: list[list[Foldback]] = []
        for fold in find_foldbacks(self.graph, self.junctions, self.junction_copies):
            if runs and self._on_one_gain(runs[-1][-1].last, fold.first):
                runs[-1].append(fold)
            else:
                runs.append([fold])
        return runs

    @cached_property
    def foldback_of(self) -> dict[int, Foldback]:
        """By junction, for those that are part of one."""
        return {j: fold for run in self.foldback_runs for fold in run for j in fold.junctions}

    def _on_one_gain(self, u: int, v: int) -> bool:
        """Whether two vertices are near, or less than half a contig apart with a gain between."""
        graph = self.graph
        apart = distance(graph, u, v)
        if apart <= LONG_RANGE or 2 * apart >= graph.contigs[graph.contig_of(u)].length:
            return apart <= LONG_RANGE
        between = range((u + 1) // 2, (v + 1) // 2)
        bases = sum(graph.segments[s].length * self.copy_number[s] for s in between)
        return bases / apart >= self.ploidy + LEAST_GAIN

    @cached_property
    def all_ends(self) -> list[tuple[int, int]]:
        """The `ends` of every junction of the tumour."""
        return self.ends(self.junctions)

    def ends_between(self, first: int, last: int) -> list[tuple[int, int]]:
        """The ends at these two vertices and all those between."""
        ends = self.all_ends
        return ends[bisect_left(ends, (first,)) : bisect_left(ends, (last + 1,))]

    @cached_property
    def reference_copies(self) -> list[int]:
        """By segment: the copies that go on into the next one, or into the telomere."""
        copies = list(self.copy_number)
        for vertex, junction in self.all_ends:
            if is_head(vertex):
                copies[vertex // 2] -= self.junction_copies[junction]
        return copies

    def ends(self, junctions: Iterable[int]) -> list[tuple[int, int]]:
        """Each end of these junctions as a vertex and its junction, in genome order."""
        return sorted((vertex, j) for j in junctions for vertex in self.graph.ends(j))

    def ends_in(self, junctions: Iterable[int], loci: Sequence[Locus]) -> Iterator[bool]:
        """For each end of these junctions, whether it lies in one of the loci."""
        breaks = (site(self.graph, v) for junction in junctions for v in self.graph.ends(junction))
        return (
            any(at.contig == contig and at.left <= cut <= at.right for at in loci)
            for contig, cut, _ in breaks
        )

    def beyond(self, vertex: int) -> int | None:
        """The segment on the other side of the break at a vertex, if the contig goes on."""
        segments = self.graph.segments_of(self.graph.contig_of(vertex))
        neighbour = vertex // 2 + (1 if is_head(vertex) else -1)
        return neighbour if neighbour in segments else None

    def interleaved(self, junctions: Iterable[int]) -> list[list[int]]:
        """The junctions within one contig, in groups that are linked by spans that cross."""
        within = [j for j in junctions if self.shapes[j] not in ("loose", "translocation")]
        groups: list[list[int]] = []
        opened: dict[int, int] = {}
        # Unfinished groups, innermost last: when each began, its open spans and its members.
        stack: list[tuple[int, int, list[int]]] = []
        for time, (_, junction) in enumerate(self.ends(within)):
            if junction not in opened:
                opened[junction] = time
                stack.append((time, 1, [junction]))
                continue
            began, unclosed, members = stack.pop()
            while began > opened[junction]:
                began, outer_unclosed, outer = stack.pop()
                outer += members
                unclosed, members = unclosed + outer_unclosed, outer
            if unclosed > 1:
                stack.append((began, unclosed - 1, members))
            else:
                groups.append(members)
        return groups
