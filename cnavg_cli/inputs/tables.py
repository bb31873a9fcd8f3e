"""Tables as people save them: any delimiter, quoting, letter case, title or blank rows."""

import csv
import logging
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.limits import MAX_HEADER_LINES, MAX_POSITION, MAX_RECORDS
from cnavg_cli.inputs.numbers import is_missing, looks_numeric, parse_number, thousands_mark
from cnavg_cli.inputs.text import Line, line_error, quote, read_lines

log = logging.getLogger(__name__)

_DELIMITERS = ("\t", ";", ",", "|", " ")
_MAX_TITLE_LINES = 100
_MAX_CELL_LINES = 100
_BLANK = re.compile(r'[\s,;|"`]*')
_SPREADSHEET_ERROR = re.compile(r"#(N/A|(REF|VALUE|DIV/0|NUM|NULL)!|NAME\?)")
TOTALS = re.compile(r"((grand |sub-?)?totals?|sum|mean|average):?", re.I)
_LEAST_HALVED = 10_000
"""A smaller position that ends in .5 is more likely in megabases than midway between two bases."""
_SPACED_CELL = re.compile(r'"[^"]*"|\S+')


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Table:
    """Rows of trimmed cells, all of one width. `header` is empty if the file has none."""

    path: Path
    header: tuple[str, ...]
    rows: tuple[Row, ...]
    preamble: tuple[str, ...] = ()

    def column(self, *names: str, leftmost: bool = False, remedy: str = "") -> int | None:
        """The column with the first of these names, whatever the case and punctuation.

        A name that starts with `*` matches the end of a column's name. Columns of one name must
        agree, unless the `leftmost` will do.
        """
        keys = [column_key(name) for name in self.header]
        for name in names:
            found = [index for index, key in enumerate(keys) if _matches(key, name)]
            rivals = () if leftmost else found[1:]
            if any(row.cells[i] != row.cells[found[0]] for i in rivals for row in self.rows):
                raise DataError(
                    f"{self.path} has {len(found)} columns that could be {quote(name)}; "
                    f"remove or rename all but one{remedy and ', or '}{remedy}"
                )
            if found:
                return found[0]
        return None

    def label(self, column: int) -> str:
        return f"column {quote(self.header[column]) if self.header else column + 1}"

    def error(self, row: Row, column: int, complaint: str) -> DataError:
        cell = quote(row.cells[column])
        return line_error(self.path, row.line, f"{cell} in {self.label(column)} {complaint}")

    def numbers(self, column: int) -> list[float | None]:
        """A column's values, with `None` where there is none."""
        points = any("." in row.cells[column].strip(".") for row in self.rows)
        values = []
        for row in self.rows:
            cell = row.cells[column]
            value = parse_number(cell)
            if value is None and not is_missing(cell):
                raise self.error(row, column, "is not a number; correct it, or write NA")
            if points and thousands_mark([cell]) == ",":
                raise self.error(row, column, "has a comma where others have a point; use one")
            values.append(value)
        return values

    def contigs(self, column: int) -> list[str | None]:
        """A column of contig names. pandas writes chromosome 1 as 1.0 if another cell is empty."""
        names: dict[str, str | None] = {}
        for row in self.rows:
            if (cell := row.cells[column]) in names:
                continue
            if _SPREADSHEET_ERROR.match(cell) or TOTALS.fullmatch(cell):
                raise self.error(row, column, "is no contig; correct or remove the row")
            name = unicodedata.normalize("NFKC", cell)
            value = None if name.isdigit() else parse_number(name)
            whole = value is not None and value.is_integer() and 0 < value < 100
            names[cell] = f"{value:g}" if whole else None if is_missing(name) else name
        return [names[row.cells[column]] for row in self.rows]

    def positions(self, *columns: int, halves: bool = False) -> list[list[int | None]]:
        """The whole numbers of each column. They are read together, to tell 1.000 from 1,000.

        With `halves`, a boundary midway between two bases is rounded up in the first column, which
        holds starts, and down in the others.
        """
        mark = thousands_mark(row.cells[column] for column in columns for row in self.rows)
        shifts = [halves * (0.5 if index == 0 else -0.5) for index in range(len(columns))]
        return [
            [self._position(row, column, mark, shift) for row in self.rows]
            for column, shift in zip(columns, shifts, strict=True)
        ]

    def _position(self, row: Row, column: int, mark: str | None, shift: float) -> int | None:
        cell = row.cells[column]
        if is_missing(cell):
            return None
        value = parse_number(cell.replace(mark, "") if mark and "e" not in cell.lower() else cell)
        if value is not None and abs(value) > MAX_POSITION:
            raise self.error(row, column, f"is over the limit of {MAX_POSITION:,}; correct it")
        if value is not None and value > _LEAST_HALVED and value % 1 == 0.5:
            value += shift
        if value is None or not value.is_integer():
            raise self.error(row, column, "is not a whole number; correct it")
        return int(value)


def column_key(name: str) -> str:
    """What is the same in `Start_Position`, `start.position` and `#Start Position`."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def read_table(path: Path, known_columns: Iterable[str]) -> Table:
    """A table whose header is the first line that names two of `known_columns`.

    Failing that, the widest of the first lines is taken for the header, so that the caller can say
    which columns are missing.
    """
    return parse_table(path, read_lines(path), known_columns)


def parse_table(
    path: Path,
    lines: Iterable[Line],
    known_columns: Iterable[str],
    is_row: Callable[[Sequence[str]], bool] = lambda cells: False,
) -> Table:
    """As `read_table`. A table has no header if `is_row` holds for a line before one is found."""
    filled = (line for line in lines if not _BLANK.fullmatch(line.text))
    top = _top(path, filled)
    known = {column_key(name) for name in known_columns}
    first, delimiter, has_header = _find_start(top, known, is_row)
    header = _trim(_split(top[first].text, delimiter)) if has_header else ()
    rows = list(_rows(path, chain(top[first + has_header :], filled), delimiter, header))
    if not has_header:
        _check_nothing_above(path, top[:first], delimiter)
    while rows and len(header) > 3 and _is_footnote(rows[-1]):
        log.warning("%s, line %d: taken for a footnote, and left out", path, rows.pop().line)
    if header and rows and _has_row_names(header, rows):
        header = ("", *header)
    width = len(header) or max((len(_trim(row.cells)) for row in rows), default=0)
    return Table(
        path,
        header,
        tuple(_fit(path, rows, width)),
        tuple(line.text for line in top[:first]),
    )


def _matches(key: str, name: str) -> bool:
    return key.endswith(column_key(name)) if name.startswith("*") else key == column_key(name)


def _is_comment(line: Line) -> bool:
    return line.text.startswith("#") and not _SPREADSHEET_ERROR.match(line.text)


def _top(path: Path, lines: Iterator[Line]) -> list[Line]:
    """The lines among which the table must start: any metadata, and some more."""
    top = []
    for line in lines:
        top.append(line)
        if not line.text.startswith(("#", "@")):
            break
        if len(top) > MAX_HEADER_LINES:
            raise header_too_long(path)
    if not top:
        raise DataError(f"{path} is empty; check the step that wrote it")
    return top + list(islice(lines, _MAX_TITLE_LINES))


def header_too_long(path: Path) -> DataError:
    return DataError(
        f"{path} has over {MAX_HEADER_LINES:,} header lines, the limit; remove those not needed"
    )


def _check_nothing_above(path: Path, lines: Iterable[Line], delimiter: str) -> None:
    """Where there is no header, an odd first row must not pass for a title."""
    for line in lines:
        numbers = sum(map(looks_numeric, _split(line.text, delimiter)))
        if numbers >= 2 and not line.text.startswith(("#", "@")):
            raise line_error(
                path, line.number, "unlike the rows below it; correct it, or start it with #"
            )


def _is_footnote(row: Row) -> bool:
    words = row.cells[0].split()
    return not any(row.cells[1:]) and len(words) > 2 and sum(map(looks_numeric, words)) < 2


def _find_start(
    top: Sequence[Line], known: set[str], is_row: Callable[[Sequence[str]], bool]
) -> tuple[int, str, bool]:
    """The index of the table's first line, the delimiter, and whether that line is a header."""
    header, widest = None, None
    for index, line in enumerate(top):
        if line.text.startswith(("@", "##")):
            continue
        splits = {delimiter: _trim(_split(line.text, delimiter)) for delimiter in _DELIMITERS}
        hits = {d: len(known & set(map(column_key, cells))) for d, cells in splits.items()}
        best = max(_DELIMITERS, key=hits.__getitem__)
        # A title may mention a column or two, so the line that names the most wins.
        # A row can seem to name some too: chr1 and chr2 are columns of a BEDPE, and contigs.
        if hits[best] > (header[0] if header else 1) and not is_row(splits[best]):
            header = (hits[best], index, best)
        # Splitting at spaces would drop the empty cells of a row that fits the line above.
        fits = widest is not None and 1 < widest[0] == len(_split(line.text, widest[2]))
        tried = () if _is_comment(line) else _DELIMITERS[:-1] if fits else _DELIMITERS
        row_delimiter = next((d for d in tried if is_row(splits[d])), None)
        if row_delimiter is not None:
            if header is None or header[2] != row_delimiter:
                return _start_above_row(top, index, row_delimiter)
            break
        for delimiter in _DELIMITERS[:-1]:
            if widest is None or len(splits[delimiter]) > widest[0]:
                widest = (len(splits[delimiter]), index, delimiter)
    _, index, delimiter = header or widest or (0, len(top) - 1, "\t")
    return index, delimiter, True


def _start_above_row(top: Sequence[Line], index: int, delimiter: str) -> tuple[int, str, bool]:
    """Lines as wide as the first good row, just above it, are odd rows or an unknown header."""
    cells = _split(top[index].text, delimiter)
    widths = range(len(_trim(cells)), len(cells) + 1)
    while index:
        above = _trim(_split(top[index - 1].text, delimiter))
        if len(above) not in widths or (delimiter == " " and above[0].startswith("#")):
            break
        index -= 1
        if all(parse_number(cell) is None for cell in above):
            return index, delimiter, True
    return index, delimiter, False


def _split(text: str, delimiter: str) -> tuple[str, ...]:
    if delimiter == " ":
        cells = [cell.strip('"') for cell in _SPACED_CELL.findall(text)]
    elif '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:  # A cell beyond the csv module's size limit: CNVkit's list of genes.
            cells = [cell.strip('"') for cell in text.split(delimiter)]
    else:
        cells = text.split(delimiter)
    return tuple(cell.strip() for cell in cells)


def _trim(cells: tuple[str, ...]) -> tuple[str, ...]:
    width = len(cells)
    while width and not cells[width - 1]:
        width -= 1
    return cells[:width]


def _rows(
    path: Path, lines: Iterable[Line], delimiter: str, header: tuple[str, ...]
) -> Iterator[Row]:
    body = list(islice(lines, MAX_RECORDS + 1))
    if len(body) > MAX_RECORDS:
        raise DataError(f"{path} has over {MAX_RECORDS:,} rows, the limit; filter it first")
    for line in _unbroken(path, iter(body), delimiter):
        cells = _split(line.text, delimiter)
        # Tables that were joined with `cat` repeat their header.
        if _is_comment(line) or cells[: len(header) or None] == header:
            continue
        if not line.terminated:
            log.warning("%s has no line break at its end; check that it is complete", path)
        yield Row(line.number, cells)


def _unbroken(path: Path, lines: Iterator[Line], delimiter: str) -> Iterator[Line]:
    """The lines, joined where a quoted cell holds a line break."""
    open_cell = re.compile(rf'(^|{re.escape(delimiter)})"([^"]|"")*+$')
    for line in lines:
        if line.text.count('"') % 2 and not _is_comment(line) and open_cell.search(line.text):
            for rest in islice(lines, _MAX_CELL_LINES):
                line = Line(line.number, f"{line.text} {rest.text}", rest.terminated)
                if line.text.count('"') % 2 == 0:
                    break
            else:
                raise line_error(path, line.number, "a quotation mark is never closed; close it")
        yield line


def _has_row_names(header: tuple[str, ...], rows: Sequence[Row]) -> bool:
    """R's `write.table` numbers the rows, and gives that column no name."""
    names = {row.cells[0] for row in rows}
    return (
        len(names) == len(rows)
        and all(name.isdigit() for name in names)
        and all(len(_trim(row.cells)) == len(header) + 1 for row in rows)
    )


def _fit(path: Path, rows: Sequence[Row], width: int) -> Iterator[Row]:
    for row in rows:
        filled = [cell for cell in row.cells if cell]
        if filled and len(filled) < width and TOTALS.fullmatch(filled[0]):
            raise line_error(
                path, row.line, f"{quote(filled[0])} starts a row of totals; remove it"
            )
        if len(row.cells) < width or any(row.cells[width:]):
            cause = (
                "quote any cell that holds the delimiter"
                if len(row.cells) > width
                else "the file may be truncated"
                if row is rows[-1]
                else "complete or remove the row"
            )
            raise line_error(
                path, row.line, f"{len(row.cells)} fields where the table has {width}; {cause}"
            )
        yield Row(row.line, row.cells[:width])
