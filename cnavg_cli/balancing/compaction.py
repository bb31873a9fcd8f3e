"""From balanced pieces to the graph that is stored, without the cuts that turned out idle.

A cut stays if a junction or loose end is at it, or if the input says different things on its two
sides. A piece that a step moved across joins the segment whose copy number it took.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean
from typing import NamedTuple

from cnavg_cli.balancing.costs import nearest_whole
from cnavg_cli.balancing.cutting import end_at, vertex_at
from cnavg_cli.balancing.formulation import Balance, Measurements
from cnavg_cli.balancing.genome import End, Genome
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, Contig, Junction, SequenceGraph, tail

Ends = tuple[End, ...]


class Stretch(NamedTuple):
    """A segment of the final graph."""

    end: int
    copies: int
    input_copy_number: float | None
    minor: float | None
    subclonal: bool


@dataclass(frozen=True)
class Compacted:
    """The final graph and genomes."""

    graph: SequenceGraph
    normal: Flow
    tumour: Flow
    stretches: list[Stretch]
    numbers: dict[Ends, int]
    """The number in the graph of each junction and loose end."""


def compact(genome: Genome, measurements: Measurements, balance: Balance) -> Compacted:
    """Keep the junctions that have copies, and the cuts that mean something."""
    weights: Counter[Ends] = Counter()
    for candidate, copies in zip(measurements.candidates, balance.junctions, strict=True):
        if copies:
            weights[candidate.ends] += copies
    for vertex, copies in balance.loose_ends.items():
        weights[end_at(measurements.pieces.graph, vertex),] += copies

    breaks = {(end.contig, end.cut) for ends in weights for end in ends}
    by_contig = [
        list(_stretches(measurements, balance, contig, breaks))
        for contig in range(len(genome.chromosomes))
    ]
    bare = SequenceGraph(
        tuple(
            Contig(chromosome.name, (0, *(each.end for each in stretches)), chromosome.circular)
            for chromosome, stretches in zip(genome.chromosomes, by_contig, strict=True)
        )
    )
    placed = sorted((_junction(bare, ends), ends) for ends in weights)
    attached: Counter[int] = Counter()
    for junction, ends in placed:
        for vertex in junction:
            attached[vertex] += weights[ends]
    offsets = {
        contig: stretches[0].copies - attached[tail(bare.segments_of(contig).start)]
        for contig, stretches in enumerate(by_contig)
    }
    return Compacted(
        graph=SequenceGraph(bare.contigs, tuple(junction for junction, _ in placed)),
        normal=Flow.of(offsets=dict(enumerate(each.normal for each in genome.chromosomes))),
        tumour=Flow.of({index: weights[ends] for index, (_, ends) in enumerate(placed)}, offsets),
        stretches=[stretch for stretches in by_contig for stretch in stretches],
        numbers={ends: index for index, (_, ends) in enumerate(placed)},
    )


def _junction(graph: SequenceGraph, ends: Ends) -> Junction:
    *_, u, v = sorted([OMEGA, *(vertex_at(graph, end) for end in ends)])
    return u, v


def _stretches(
    measurements: Measurements, balance: Balance, contig: int, breaks: set[tuple[int, int]]
) -> Iterator[Stretch]:
    graph, called = measurements.pieces.graph, measurements.pieces.called
    runs: list[list[int]] = []
    for piece in graph.segments_of(contig):
        at_break = (contig, graph.segments[piece].start - 1) in breaks
        if not runs or at_break or called[piece] != called[piece - 1]:
            runs.append([])
        runs[-1].append(piece)

    for run in runs:
        end, copies = graph.segments[run[-1]].end, balance.copies[run[0]]
        if not called[run[0]]:
            yield Stretch(end, copies, None, None, False)
            continue
        unmoved = [piece for piece in run if balance.levels[piece] == copies] or run
        groups = [list(group) for _, group in groupby(unmoved, lambda p: _label(measurements, p))]
        ends = [*(graph.segments[group[0]].start - 1 for group in groups[1:]), end]
        for group, group_end in zip(groups, ends, strict=True):
            yield _describe(measurements, group, group_end, copies)


def _label(measurements: Measurements, piece: int) -> tuple[int, int | None, bool]:
    span = measurements.pieces.spans[piece]
    minor = None if span.minor is None else nearest_whole(span.minor)
    return nearest_whole(span.copy_number), minor, measurements.precision.looks_subclonal(span)


def _describe(measurements: Measurements, group: Sequence[int], end: int, copies: int) -> Stretch:
    spans = [measurements.pieces.spans[piece] for piece in group]
    lengths = [measurements.pieces.graph.segments[piece].length for piece in group]
    minors = [span.minor for span in spans if span.minor is not None]
    return Stretch(
        end,
        copies,
        input_copy_number=round(fmean([span.copy_number for span in spans], lengths), 4),
        minor=round(fmean(minors, lengths), 4) if minors else None,
        subclonal=measurements.precision.looks_subclonal(spans[0]),
    )
