"""UCSC's tables of transcripts: genePred, refFlat and refGene, or their columns under a header."""

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

from cnavg_cli.inputs.gene_models import Gene, Transcript, merged
from cnavg_cli.inputs.limits import MAX_POSITION
from cnavg_cli.inputs.numbers import is_missing
from cnavg_cli.inputs.tables import column_key
from cnavg_cli.inputs.text import Line, line_error

_CORE = (
    *("name", "chrom", "strand", "txstart", "txend", "cdsstart", "cdsend", "exoncount"),
    *("exonstarts", "exonends", "score", "name2"),
)
_ROW = re.compile(r"[+-](\t\d+){5}(\t[\d,]+){2}")
_MOST_TITLE_LINES = 100
_LEAST_CELLS = 5
_GENE_COLUMNS = ("name2", "genename", "genesymbol", "gene", "name", "transcript")


def genepred_delimiter(lines: Iterable[Line]) -> str | None:
    """What separates the cells of such a table. None if no line is its header or a row."""
    texts = [line.text for line in islice(lines, _MOST_TITLE_LINES)]
    return next((mark for mark in "\t,;" if any(_columns(_cells(t, mark)) for t in texts)), None)


def genepred_genes(path: Path, lines: Iterable[Line], delimiter: str) -> list[Gene]:
    """Each gene with its transcript of the longest coding sequence."""
    columns: Sequence[str] | None = None
    genes = []
    for number, text, _ in lines:
        cells = _cells(text, delimiter)
        if _is_header(cells):
            columns = _columns(cells)
        elif any(cells) and not text.startswith("#"):
            columns = columns or _columns(cells)
            if columns is None and sum(map(bool, cells)) < _LEAST_CELLS:
                continue  # A title.
            try:
                genes.append(_gene(dict(zip(columns or (), cells, strict=False))))
            except (KeyError, ValueError):
                complaint = "not a transcript with its contig and exons; the file may be truncated"
                raise line_error(path, number, complaint) from None
    return merged(genes)


def _cells(text: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=delimiter))]
    except csv.Error:
        return [text]


def _is_header(cells: Sequence[str]) -> bool:
    return any(cell.lower() == "exonstarts" for cell in cells)


def _columns(cells: Sequence[str]) -> Sequence[str] | None:
    if _is_header(cells):
        return [column_key(cell) for cell in cells]
    if _ROW.fullmatch("\t".join(cells[2:10])):
        return _CORE
    if _ROW.fullmatch("\t".join(cells[3:11])):
        return ("bin" if cells[0].isdigit() else "genename", *_CORE)
    return None


def _gene(row: dict[str, str]) -> Gene:
    starts, ends = (row[key].rstrip(",").split(",") for key in ("exonstarts", "exonends"))
    exons = sorted((int(start) + 1, int(end)) for start, end in zip(starts, ends, strict=True))
    names = [row[key] for key in _GENE_COLUMNS if row.get(key)]
    if (
        not names
        or is_missing(row["chrom"])
        or not all(0 < start <= end <= MAX_POSITION for start, end in exons)
    ):
        raise ValueError
    first, last = int(row["cdsstart"]) + 1, int(row["cdsend"])
    forward = {"+": True, "-": False}[row["strand"]]
    transcript = Transcript(
        names[-1], forward, tuple(exons), (first, last) if first <= last else None
    )
    return Gene(names[0], row["chrom"], exons[0][0], exons[-1][1], transcript)
