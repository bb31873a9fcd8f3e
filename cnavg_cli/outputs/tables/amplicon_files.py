"""An ecDNA as AmpliconArchitect would write it, so that its viewers can draw the circles."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from cnavg_cli.model.graph import OMEGA, SequenceGraph, head, is_head, tail
from cnavg_cli.molecules.circles import Ecdna
from cnavg_cli.molecules.molecule import Karyotype
from cnavg_cli.outputs.stored import atomic

_SEQUENCE_HEADER = (
    "SequenceEdge: StartPosition, EndPosition, PredictedCopyCount, AverageCoverage, Size, "
    "NumberReadsMapped"
)
_BREAKPOINT_HEADER = (
    "BreakpointEdge: StartPosition->EndPosition, PredictedCopyCount, NumberOfReadPairs, "
    "HomologySizeIfAvailable(<0ForInsertions), Homology/InsertionSequence"
)


def write_amplicon_files(
    directory: Path, name: str, ecdna: Ecdna, karyotype: Karyotype, graph: SequenceGraph
) -> None:
    """`NAME_cycles.txt` has every rival. `NAME_graph.txt` has the best history's copies."""
    pieces = (piece for circle in ecdna.circles for piece in circle.molecule.pieces)
    segments = sorted({segment for piece in pieces for segment in piece.segments})
    files = {"cycles": _cycles(graph, segments, ecdna), "graph": _graph(graph, segments, karyotype)}
    for kind, lines in files.items():
        atomic.write_text(directory / f"{name}_{kind}.txt", "".join(f"{line}\n" for line in lines))


def _cycles(graph: SequenceGraph, segments: Sequence[int], ecdna: Ecdna) -> Iterator[str]:
    numbers = {segment: number for number, segment in enumerate(segments, start=1)}

    def place(first: int, last: int) -> str:
        left, right = graph.segments[first], graph.segments[last]
        return f"{graph.contigs[left.contig].name}\t{left.start}\t{right.end}"

    runs = groupby(segments, lambda s: (graph.segments[s].contig, s - numbers[s]))
    for number, run in enumerate((list(run) for _, run in runs), start=1):
        yield f"Interval\t{number}\t{place(run[0], run[-1])}"
    yield "List of cycle segments"
    yield from (f"Segment\t{numbers[segment]}\t{place(segment, segment)}" for segment in segments)
    for number, circle in enumerate(ecdna.circles, start=1):
        walk = ",".join(
            f"{numbers[segment]}{'-+'[piece.forward]}"
            for piece in circle.molecule.pieces
            for segment in piece.segments[:: 1 if piece.forward else -1]
        )
        yield f"Cycle={number};Copy_count={circle.copies:.1f};Segments={walk}"


def _graph(graph: SequenceGraph, segments: Sequence[int], karyotype: Karyotype) -> Iterator[str]:
    """Reads are not known here, and are given as 0."""
    inside = set(segments)
    sequence, concordant, junctions = Counter[int](), Counter[int](), Counter[int]()
    for molecule, copies in karyotype.items():
        for junction in molecule.junctions:
            junctions[junction] += copies
        for span in (piece.segments for piece in molecule.pieces):
            for segment in range(max(span.start, segments[0]), min(span.stop, segments[-1] + 1)):
                sequence[segment] += copies
                concordant[segment] += copies * (segment + 1 in span)

    def spell(vertex: int) -> str:
        chrom = graph.contigs[graph.contig_of(vertex)].name
        return f"{chrom}:{graph.position(vertex)}{'-+'[is_head(vertex)]}"

    yield _SEQUENCE_HEADER
    for s in segments:
        ends = f"{spell(tail(s))}\t{spell(head(s))}"
        yield f"sequence\t{ends}\t{sequence[s]:.1f}\t0.0\t{graph.segments[s].length}\t0"
    yield _BREAKPOINT_HEADER
    edges = [
        ("concordant", head(s), tail(s + 1), concordant[s])
        for s in segments
        if s + 1 in inside and graph.segments[s].contig == graph.segments[s + 1].contig
    ]
    edges += [
        ("discordant", v, u, junctions[junction])
        for junction, (u, v) in enumerate(graph.junctions)
        if u != OMEGA and u // 2 in inside and v // 2 in inside
    ]
    for kind, u, v, copies in edges:
        yield f"{kind}\t{spell(u)}->{spell(v)}\t{copies:.1f}\t0\tNone\tNone"
