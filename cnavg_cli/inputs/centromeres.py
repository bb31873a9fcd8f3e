"""Read the places of centromeres from a BED file, or from UCSC's cytoband or gap table."""

from collections.abc import Sequence
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.assemblies import Interval
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.numbers import looks_numeric
from cnavg_cli.inputs.tables import column_key, parse_table
from cnavg_cli.inputs.text import line_error, read_lines

_REMEDY = "give a BED file of centromeres, or a UCSC cytoband file"
_NAMES = ("chrom", "chromosome", "chr", "contig")
_STARTS = ("chromstart", "start")
_ENDS = ("chromend", "end")
_CENTROMERIC = {"acen", "centromere"}
_OTHER_FEATURES = {"gneg", "gpos50", "gpos100", "telomere"}


def read_centromeres(path: Path) -> dict[str, Interval]:
    """By contig key, the stretch that spans its centromeric rows, 1-based and closed."""
    table = parse_table(path, read_lines(path), _NAMES + _STARTS + _ENDS, _is_interval)
    if not table.rows or len(table.rows[0].cells) < 3:
        raise DataError(f"{path} holds no intervals; {_REMEDY}")
    # UCSC's database dumps start with a column of bin numbers.
    first = int(not looks_numeric(table.rows[0].cells[1]) and len(table.rows[0].cells) > 3)
    named = [table.column(*names) for names in (_NAMES, _STARTS, _ENDS)]
    chrom, start, end = (first + n if at is None else at for n, at in enumerate(named))
    labels = [set(map(column_key, row.cells)) for row in table.rows]
    mixed = any(each & _OTHER_FEATURES for each in labels)

    found: dict[str, Interval] = {}
    for row, label, name, low, high in zip(
        table.rows, labels, table.contigs(chrom), *table.positions(start, end), strict=True
    ):
        if name is None or low is None or high is None or not 0 <= low <= high:
            raise line_error(path, row.line, f"not a contig, a start and an end; {_REMEDY}")
        if label & _CENTROMERIC or not mixed:
            here = min(low + 1, max(high, 1)), max(high, 1)
            before = found.get(contig_key(name), here)
            found[contig_key(name)] = min(before[0], here[0]), max(before[1], here[1])
    if not found:
        raise DataError(f"{path} marks no band as acen or centromere; {_REMEDY}")
    return found


def _is_interval(cells: Sequence[str]) -> bool:
    return any(len(cells) > n + 1 and all(map(looks_numeric, cells[n : n + 2])) for n in (1, 2))
