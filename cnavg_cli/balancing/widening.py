"""A balanced graph with room for other answers: junctions that the balanced genome lacks."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from cnavg_cli.balancing.balanced import BalancedGraph, JunctionRecord
from cnavg_cli.balancing.cutting import end_at, vertex_at
from cnavg_cli.balancing.fates import loose_end_record
from cnavg_cli.balancing.genome import End
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import OMEGA, Junction, SequenceGraph

_OVERRULED = {
    "used": "the best history is better without it",
    "inferred": "a loose end of other histories than the best",
}


def with_unused_calls(balanced: BalancedGraph) -> BalancedGraph:
    """The graph cut at the unused calls' ends too, with their junctions after the others.

    Checkpoints number their junctions and segments by this graph, so it must stay as it is.
    """
    old = balanced.graph
    unused = {
        r.id: ends for r in balanced.records if r.status == "unused" and (ends := _ends(old, r))
    }
    cuts: defaultdict[int, set[int]] = defaultdict(set)
    for ends in unused.values():
        for end in ends:
            cuts[end.contig].add(end.cut)
    bare = SequenceGraph(
        tuple(
            replace(c, cuts=tuple(sorted({*c.cuts, *cuts[n]}))) for n, c in enumerate(old.contigs)
        )
    )
    kept = ([end_at(old, vertex) for vertex in old.ends(j)] for j in range(len(old.junctions)))
    numbers = {_junction(bare, ends): number for number, ends in enumerate(kept)}
    for junction in sorted(_junction(bare, ends) for ends in unused.values()):
        numbers.setdefault(junction, len(numbers))

    def placed(record: JunctionRecord) -> JunctionRecord:
        leader = (record.reason or "").removeprefix("duplicate of ")
        ends = unused.get(leader if record.status == "filtered" else record.id)
        return replace(record, junction=numbers[_junction(bare, ends)]) if ends else record

    within = [
        old.segments_of(piece.contig).start
        + bisect_left(old.contigs[piece.contig].cuts, piece.end)
        - 1
        for piece in bare.segments
    ]
    return replace(
        balanced,
        graph=SequenceGraph(bare.contigs, tuple(numbers)),
        input_copy_number=tuple(balanced.input_copy_number[segment] for segment in within),
        minor_copy_number=tuple(balanced.minor_copy_number[segment] for segment in within),
        subclonal=tuple(balanced.subclonal[segment] for segment in within),
        records=tuple(map(placed, balanced.records)),
    )


def as_sampled(wide: BalancedGraph, graph: SequenceGraph, tumour: Flow) -> BalancedGraph:
    """The tumour that the best history makes, on a graph with the same cuts and other junctions.

    A record whose junction is not among them gets none, and each new loose end gets a record.
    """
    numbers = {junction: number for number, junction in enumerate(graph.junctions)}
    weights = dict(tumour.junctions)

    def resolved(record: JunctionRecord, junction: int | None) -> JunctionRecord:
        if record.status == "filtered":
            return replace(record, junction=junction)
        copies = 0 if junction is None else weights.get(junction, 0)
        record = replace(record, junction=junction, copy_number=copies)
        if record.status == "unused":
            return replace(record, status="used", reason=None) if copies else record
        if copies:
            return record
        status = "unused" if record.status == "used" else record.status
        return replace(record, status=status, reason=_OVERRULED[record.status], unmeasured=False)

    records = [
        resolved(r, None if r.junction is None else numbers.get(wide.graph.junctions[r.junction]))
        for r in wide.records
    ]
    taken, known = {record.id for record in records}, set(wide.graph.junctions)
    for number, junction in enumerate(graph.junctions):
        if junction not in known:
            end = end_at(graph, junction[1])
            record = loose_end_record(graph, end, taken, "the best history needs a break here")
            records.append(resolved(record, number))
    return replace(wide, graph=graph, tumour=tumour, records=tuple(records))


def _ends(graph: SequenceGraph, record: JunctionRecord) -> list[End]:
    """None if one of them lies off the graph."""
    numbers = {contig_key(contig.name): number for number, contig in enumerate(graph.contigs)}
    ends = []
    for given in filter(None, (record.first, record.second)):
        contig = numbers.get(contig_key(given.chrom))
        if (
            contig is None
            or not given.strand
            or not 0 < given.pos <= graph.contigs[contig].cuts[-1]
        ):
            return []
        ends.append(End.beside(contig, given.pos, given.strand))
    return ends


def _junction(graph: SequenceGraph, ends: Iterable[End]) -> Junction:
    *_, u, v = sorted([OMEGA, *(vertex_at(graph, end) for end in ends)])
    return u, v
