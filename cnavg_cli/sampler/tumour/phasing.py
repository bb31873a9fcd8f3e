"""Kept histories by homologue, rebuilt from their flows and alleles when they are asked for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, Junction, SequenceGraph, head, tail
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.packing import terms_of
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.tumour.backbone import homologues
from cnavg_cli.sampler.tumour.coordinates import Coordinates
from cnavg_cli.sampler.tumour.kept import Kept


@dataclass(frozen=True)
class KeptPhasing:
    """The `Phasing` of histories that share a catalogue."""

    problem: Problem
    graph: SequenceGraph
    """The posterior's, which has the problem's segments and other junctions."""
    kept: Sequence[Kept]
    """The best one is last."""
    vectors: Sequence[bytes]

    @cached_property
    def _numbers(self) -> dict[Junction, int]:
        return {junction: number for number, junction in enumerate(self.graph.junctions)}

    @cached_property
    def homologues(self) -> NDArray[np.int8]:
        """By history, junction and end, in the order of the junction's vertices."""
        packed = np.full((len(self.kept) - 1, len(self.graph.junctions)), -1, np.int8)
        calls = zip(self.problem.graph.junctions, self.problem.measurements.calls, strict=True)
        old = [
            number
            for number, (junction, call) in enumerate(calls)
            if call and junction in self._numbers
        ]
        new = [self._numbers[self.problem.graph.junctions[number]] for number in old]
        packed[:, new] = np.array([history.homologues[old] for history in self.kept[:-1]])
        return np.where(
            packed[..., None] < 0, -1, packed[..., None] >> np.arange(2, dtype=np.int8) & 1
        ).astype(np.int8)

    def history(self, index: int | None) -> PhasedHistory:
        """One of the histories, or with `None` the best."""
        kept, given = self.kept[-1 if index is None else index], self.problem.graph
        layout, vertices = Coordinates.of(given), 2 * len(given.segments)
        contigs, on = len(given.contigs), kept.homologues.tolist()
        numbers: dict[Junction, int] = {}
        origins: list[int | None] = []

        def number(u: int, v: int, origin: Junction | None) -> int:
            if (junction := (min(u, v), max(u, v))) not in numbers:
                numbers[junction] = len(numbers)
                origins.append(self._numbers.get(origin) if origin else None)
            return numbers[junction]

        def flow(total: dict[int, int], on_b: dict[int, int]) -> Flow:
            junctions: Counter[int] = Counter()
            offsets = {}
            for coordinate in sorted(total.keys() | on_b.keys()):
                b = on_b.get(coordinate, 0)
                a = total.get(coordinate, 0) - b
                if coordinate < layout.loose_ends:
                    u, v = origin = given.junctions[coordinate]
                    u += 0 if u == OMEGA else vertices * (on[coordinate] & 1)
                    junctions[number(u, v + vertices * (on[coordinate] >> 1), origin)] += a
                elif coordinate < layout.offsets:
                    vertex = coordinate - layout.loose_ends
                    for shift, weight in ((0, a), (vertices, b)):
                        if weight:
                            junctions[number(OMEGA, vertex + shift, (OMEGA, vertex))] += weight
                elif coordinate < layout.exchanges:
                    offsets[coordinate - layout.offsets] = a
                    offsets[coordinate - layout.offsets + contigs] = b
                elif coordinate >= layout.recombinations:
                    segment, left = divmod(coordinate - layout.recombinations, 2)
                    ends = (
                        head(segment - 1) + vertices * left,
                        tail(segment) + vertices * (1 - left),
                    )
                    junctions[number(*ends, None)] += b
            return Flow.of(junctions, offsets)

        epochs: list[list[Step]] = [[] for _ in range(kept.doublings + 1)]
        columns = (kept.flows, kept.alleles, kept.copies, kept.epochs)
        for total, alleles, copies, epoch in zip(*(each.tolist() for each in columns), strict=True):
            parts = (dict(terms_of(self.vectors[vector])) for vector in (total, alleles))
            epochs[epoch].append(Step(flow(*parts), copies))
        start = {
            contig + homologue * contigs: copies
            for contig, normal in self.problem.start.offsets
            for homologue, copies in enumerate(homologues(normal))
        }
        return PhasedHistory(
            SequenceGraph(2 * given.contigs, tuple(numbers)),
            Flow.of(offsets=start),
            History(tuple(map(tuple, epochs))),
            2,
            tuple(origins),
        )
