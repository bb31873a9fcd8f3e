"""`phase.tsv`, and `segments.tsv` with what the best history leaves on each homologue."""

from pathlib import Path

from cnavg_cli.outputs.tables.graph_tables import SEGMENT_COLUMNS, segment_rows
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.outputs.tables.spelling import end_vertices
from cnavg_cli.outputs.tables.tsv import write_tsv
from cnavg_cli.summary.findings import Findings

PHASE_COLUMNS = ("junction_a", "end_a", "junction_b", "end_b", "p_same_homologue")
_ALLELE_COLUMNS = ("copy_number_a", "copy_number_b")


def write_segments(path: Path, findings: Findings, names: Names) -> None:
    """Every segment of the graph."""
    rows = [row | dict.fromkeys(_ALLELE_COLUMNS) for row in segment_rows(names.balanced)]
    for row, copies in zip(rows, findings.allele_copy_numbers, strict=False):
        row.update(zip(_ALLELE_COLUMNS, copies, strict=True))
    write_tsv(path, (*SEGMENT_COLUMNS, *_ALLELE_COLUMNS), rows)


def write_phase(path: Path, findings: Findings, names: Names) -> None:
    """Each two neighbouring ends of called junctions, in genome order."""
    graph = names.balanced.graph

    def spelled(junction: int, side: int) -> tuple[str, int]:
        (record,) = names.records([junction])
        turned = end_vertices(graph, record) != graph.ends(junction)
        return record.id, 2 - side if turned else 1 + side

    cells = ((*spelled(*first), *spelled(*second), p) for first, second, p in findings.phases)
    write_tsv(path, PHASE_COLUMNS, (dict(zip(PHASE_COLUMNS, row, strict=True)) for row in cells))
