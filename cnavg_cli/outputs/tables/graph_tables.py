"""`segments.tsv` and `junctions.tsv`, as far as they are known before sampling."""

from pathlib import Path

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.inputs.records import Breakend
from cnavg_cli.model.flow import segment_weights
from cnavg_cli.outputs.tables.tsv import write_tsv

SEGMENT_COLUMNS = (
    "chrom",
    "start",
    "end",
    "normal_copy_number",
    "input_copy_number",
    "copy_number",
    "minor_copy_number",
    "subclonal",
)
JUNCTION_COLUMNS = (
    "junction_id",
    "chrom1",
    "pos1",
    "strand1",
    "chrom2",
    "pos2",
    "strand2",
    "copy_number",
    "status",
    "reason",
    "subclonal",
    "unmeasured",
)


def segment_rows(balanced: BalancedGraph) -> list[dict[str, object]]:
    """One row for each segment of the graph, in genome order."""
    graph = balanced.graph
    normal = segment_weights(graph, balanced.normal)
    tumour = segment_weights(graph, balanced.tumour)
    return [
        {
            "chrom": graph.contigs[segment.contig].name,
            "start": segment.start,
            "end": segment.end,
            "normal_copy_number": normal[index],
            "input_copy_number": balanced.input_copy_number[index],
            "copy_number": tumour[index],
            "minor_copy_number": balanced.minor_copy_number[index],
            "subclonal": balanced.subclonal[index],
        }
        for index, segment in enumerate(graph.segments)
    ]


def junction_rows(balanced: BalancedGraph) -> list[dict[str, object]]:
    """One row for each of `balanced.records`, in the same order."""
    return [
        {
            "junction_id": record.id,
            **_breakend_cells(record.first, 1),
            **_breakend_cells(record.second, 2),
            "copy_number": record.copy_number,
            "status": record.status,
            "reason": record.reason,
            "subclonal": record.subclonal,
            "unmeasured": record.unmeasured,
        }
        for record in balanced.records
    ]


def _breakend_cells(end: Breakend | None, side: int) -> dict[str, object]:
    values = (end.chrom, end.pos, end.strand) if end else (None, None, None)
    return dict(zip((f"chrom{side}", f"pos{side}", f"strand{side}"), values, strict=True))


def write_graph_tables(balanced: BalancedGraph, directory: Path) -> None:
    """Write both tables into a directory that the caller has staged."""
    write_tsv(directory / "segments.tsv", SEGMENT_COLUMNS, segment_rows(balanced))
    write_tsv(directory / "junctions.tsv", JUNCTION_COLUMNS, junction_rows(balanced))
