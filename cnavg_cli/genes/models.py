"""Genes on a graph's contigs, each read along its own strand.

A place on the reverse strand is minus its position, so that every transcript runs upwards.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.gene_models import Gene, Span
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.molecules.molecule import Piece


class Stretch(NamedTuple):
    """A piece of a molecule, in places along the strand that it reads."""

    contig: int
    forward: bool
    first: int
    last: int

    @classmethod
    def of(cls, graph: SequenceGraph, piece: Piece) -> "Stretch":
        contig, start, end = piece.span(graph)
        return cls(contig, True, start, end) if piece.forward else cls(contig, False, -end, -start)


@dataclass(frozen=True, eq=False)
class Model:
    """A gene from its promoter to its stop codon, or to its end if it has none."""

    number: int
    gene: Gene
    contig: int
    forward: bool
    start: int
    end: int

    @classmethod
    def of(cls, number: int, gene: Gene, contig: int) -> "Model":
        transcript = gene.transcript
        if transcript is None:
            return cls(number, gene, contig, True, gene.start, gene.end)
        left, right = transcript.exons[0][0], transcript.exons[-1][1]
        first, last = transcript.coding or (left, right)
        if transcript.forward:
            return cls(number, gene, contig, True, left, min(max(last, left), right))
        return cls(number, gene, contig, False, -right, -max(min(first, right), left))

    @property
    def is_coding(self) -> bool:
        return bool(self.gene.transcript and self.gene.transcript.coding)

    @property
    def span(self) -> Span:
        """In positions of the reference."""
        return (self.start, self.end) if self.forward else (-self.end, -self.start)

    @cached_property
    def exons(self) -> list[Span]:
        """In the order of transcription. A gene without a transcript is one exon."""
        spans = self.gene.transcript.exons if self.gene.transcript else [self.span]
        places = spans if self.forward else [(-end, -start) for start, end in reversed(spans)]
        return [(start, min(end, self.end)) for start, end in places if start <= self.end]

    def needed_before(self, place: int) -> int:
        """The bases before a place that the product needs: the coding ones, if it has any."""
        first = self.start
        if self.gene.transcript and (coding := self.gene.transcript.coding):
            first = coding[0] if self.forward else -coding[1]
        return sum(max(0, min(end + 1, place) - max(start, first)) for start, end in self.exons)

    def exon_at(self, place: int) -> int | None:
        """The index of the exon that holds a place."""
        index = bisect_right(self.exons, place, key=lambda exon: exon[0]) - 1
        return index if index >= 0 and place <= self.exons[index][1] else None

    def exons_within(self, first: int, last: int) -> range:
        """The indices of those that lie whole between two places."""
        lowest = bisect_left(self.exons, first, key=lambda exon: exon[0])
        return range(lowest, bisect_right(self.exons, last, key=lambda exon: exon[1]))


class Annotation:
    """The genes that lie on a graph's contigs, however the two spell them, in genome order."""

    def __init__(self, graph: SequenceGraph, genes: Sequence[Gene]) -> None:
        numbers = {contig_key(contig.name): number for number, contig in enumerate(graph.contigs)}
        placed = [(numbers[key], g) for g in genes if (key := contig_key(g.chrom)) in numbers]
        placed.sort(key=lambda pair: (pair[0], pair[1].start, pair[1].end, pair[1].name))
        self.graph = graph
        self.models = [Model.of(n, gene, contig) for n, (contig, gene) in enumerate(placed)]
        strands: dict[tuple[int, bool], list[tuple[int, int, int]]] = defaultdict(list)
        for model in self.models:
            strands[model.contig, model.forward].append((model.start, model.end, model.number))
        self._strands = {key: np.array(rows).T.copy() for key, rows in strands.items()}

    @property
    def has_transcripts(self) -> bool:
        return any(model.gene.transcript for model in self.models)

    def overlapping(self, stretch: Stretch) -> list[Model]:
        """The genes that a stretch reads some of, in their own direction."""
        if (table := self._strands.get((stretch.contig, stretch.forward))) is None:
            return []
        starts, ends, numbers = table
        found = numbers[(starts <= stretch.last) & (stretch.first <= ends)]
        return [self.models[number] for number in found.tolist()]
