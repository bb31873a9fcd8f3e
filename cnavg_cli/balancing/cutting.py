"""The genome cut into pieces at every junction end and every boundary of the copy-number calls.

No step is moved here. The few bases between a step and a junction end become a piece of their own,
which is cheap to change, so it is balancing that decides which end a step moves to.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from cnavg_cli.balancing.genome import End, Genome
from cnavg_cli.balancing.profile import Span
from cnavg_cli.inputs.records import Strand
from cnavg_cli.model.graph import Contig, SequenceGraph, head, is_head, tail


@dataclass(frozen=True)
class Pieces:
    """A graph without junctions whose segments are the pieces, and what the input says of each."""

    graph: SequenceGraph
    spans: tuple[Span, ...]
    """The span that holds each piece. In a gap it is the one before, failing that the one after."""
    called: tuple[bool, ...]
    """False in a gap."""


def cut_genome(genome: Genome, ends: Iterable[End]) -> Pieces:
    """Cut each chromosome. One of unknown length grows to hold its last junction end."""
    cuts: defaultdict[int, set[int]] = defaultdict(set)
    lengths = [chromosome.length for chromosome in genome.chromosomes]
    for end in ends:
        cuts[end.contig].add(end.cut)
        lengths[end.contig] = max(lengths[end.contig], end.position)
    contigs, spans, called = [], [], []
    for index, chromosome in enumerate(genome.chromosomes):
        boundaries = {cut for span in chromosome.spans for cut in (span.start - 1, span.end)}
        ordered = tuple(sorted({0, lengths[index]} | boundaries | cuts[index]))
        contigs.append(Contig(chromosome.name, ordered, chromosome.circular))
        starts = [span.start for span in chromosome.spans]
        for last_base in ordered[1:]:
            span = chromosome.spans[max(bisect_right(starts, last_base) - 1, 0)]
            spans.append(span)
            called.append(span.start <= last_base <= span.end)
    return Pieces(SequenceGraph(tuple(contigs)), tuple(spans), tuple(called))


def segment_after(graph: SequenceGraph, contig: int, cut: int) -> int:
    """The number of the segment that starts just after a cut."""
    return graph.segments_of(contig).start + bisect_left(graph.contigs[contig].cuts, cut)


def vertex_at(graph: SequenceGraph, end: End) -> int:
    """The vertex that a junction end attaches to."""
    following = segment_after(graph, end.contig, end.cut)
    return head(following - 1) if end.strand == "+" else tail(following)


def end_at(graph: SequenceGraph, vertex: int) -> End:
    """The inverse of `vertex_at`."""
    strand: Strand = "+" if is_head(vertex) else "-"
    return End.beside(graph.contig_of(vertex), graph.position(vertex), strand)
