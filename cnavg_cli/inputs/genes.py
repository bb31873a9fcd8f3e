"""Read genes from a BED, GTF, GFF3 or genePred file."""

import logging
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.contigs import contig_sort_key
from cnavg_cli.inputs.gene_models import Gene, merged
from cnavg_cli.inputs.genepred import genepred_delimiter, genepred_genes
from cnavg_cli.inputs.gff import gff_genes, is_feature
from cnavg_cli.inputs.gff_skimming import can_skim, skim
from cnavg_cli.inputs.numbers import is_missing, looks_numeric
from cnavg_cli.inputs.segment_dialects import COMMON_NAMES
from cnavg_cli.inputs.tables import parse_table
from cnavg_cli.inputs.text import Line, can_reread, line_error, read_lines

__all__ = ["Gene", "read_genes"]

log = logging.getLogger(__name__)

_NAME_COLUMNS = ("gene_name", "gene_symbol", "symbol", "gene", "name")


def read_genes(path: Path) -> tuple[Gene, ...]:
    """The genes of a file, in the order of the genome."""
    if not can_reread(path):
        return _read(path)
    status = path.stat()
    return _remembered(path, status.st_ino, status.st_size, status.st_ctime_ns)


@lru_cache(maxsize=1)
def _remembered(path: Path, *version: int) -> tuple[Gene, ...]:
    """A run checks the file before it samples, and uses it afterwards."""
    return _read(path)


def _read(path: Path) -> tuple[Gene, ...]:
    rest = read_lines(path)
    top = [line for line in islice(rest, 1000) if not _is_for_browser(line)]
    if any(is_feature(line.text.split("\t")) for line in top):
        genes = gff_genes(path, skim(path) if can_skim(path) else chain(top, rest))
    elif delimiter := genepred_delimiter(top):
        genes = genepred_genes(path, chain(top, rest), delimiter)
    else:
        genes = _bed_genes(path, (line for line in chain(top, rest) if not _is_for_browser(line)))
    if not genes:
        raise DataError(f"{path} names no genes; give a BED file with names, a GTF or a GFF3")
    order = {chrom: contig_sort_key(chrom) for chrom in {gene.chrom for gene in genes}}
    return tuple(sorted(genes, key=lambda g: (order[g.chrom], g.start, g.end, g.name)))


def _is_for_browser(line: Line) -> bool:
    return line.text.startswith(("track ", "browser "))


def _bed_genes(path: Path, lines: Iterable[Line]) -> list[Gene]:
    names = [*(COMMON_NAMES[role] for role in ("chrom", "start", "end")), _NAME_COLUMNS]
    table = parse_table(path, lines, chain(*names), _is_bed_row)
    found = [column for role in names if (column := table.column(*role)) is not None]
    chrom, first, last, name = found if len(found) == len(names) else range(len(names))
    if table.rows and len(table.rows[0].cells) <= name:
        raise line_error(
            path, table.rows[0].line, "no gene name; give a BED file of four columns, or a GTF"
        )
    pieces = []
    starts, ends = table.positions(first, last)
    for row, contig, start, end in zip(table.rows, table.contigs(chrom), starts, ends, strict=True):
        if contig is None or start is None or end is None or not 0 <= start < end:
            raise line_error(path, row.line, "not a contig, a start and a later end; correct them")
        if not is_missing(row.cells[name]):
            pieces.append(Gene(row.cells[name], contig, start + 1, end))
    if 0 < len(pieces) < len(table.rows):
        log.warning("%s: left out %d rows with no name", path, len(table.rows) - len(pieces))
    return merged(pieces)


def _is_bed_row(cells: Sequence[str]) -> bool:
    return len(cells) >= 3 and looks_numeric(cells[1]) and looks_numeric(cells[2])
