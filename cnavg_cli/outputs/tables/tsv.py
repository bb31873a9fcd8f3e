"""The dialect of every table that cnavg writes: tabs, one header line, and `.` for no value.

Text that a spreadsheet would run as a formula gets an apostrophe in front, which `read_tsv` takes
off again. Strands and signed numbers are no formulas, and stay as they are.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored import atomic

MISSING = "."

_FORMULA = re.compile(r"""'*\s*[=+\-@"]""")
_SIGN_OR_NUMBER = re.compile(r"[+-]{1,2}|[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_CONTROL = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]")


def format_cell(value: object) -> str:
    """One cell. Floats get up to four decimals, and lists and tuples are joined with commas."""
    text = _CONTROL.sub(" ", _plain(value))
    if _FORMULA.match(text) and not _SIGN_OR_NUMBER.fullmatch(text):
        return "'" + text
    return text or MISSING


def _plain(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        return f"{value:z.4f}".rstrip("0").rstrip(".")
    if isinstance(value, list | tuple):
        return ",".join(map(_plain, value))
    return str(value)


def write_tsv(
    path: Path,
    columns: Sequence[str],
    rows: Iterable[Mapping[str, object]],
    *,
    header: bool = True,
) -> None:
    """Write these columns of each row, atomically. BED and its kin go without the header."""
    lines = ["\t".join(columns)] if header else []
    lines += ("\t".join(format_cell(row[column]) for column in columns) for row in rows)
    atomic.write_text(path, "".join(line + "\n" for line in lines))


def read_tsv(path: Path) -> list[dict[str, str | None]]:
    """The rows of a table that `write_tsv` wrote, as text, with `None` for no value."""
    remedy = "write the results again with cnavg summarize"
    try:
        lines = path.read_text(encoding="utf-8").splitlines()
    except OSError as error:
        raise DataError(f"cannot read {path}: {error.strerror}; {remedy}") from error
    except UnicodeDecodeError as error:
        raise DataError(f"{path} is not UTF-8 text; {remedy}") from error
    if not lines:
        raise DataError(f"{path} is empty; {remedy}")

    columns = lines[0].split("\t")
    rows = []
    for number, line in enumerate(lines[1:], start=2):
        cells = line.split("\t")
        if len(cells) != len(columns):
            raise DataError(
                f"{path}, line {number}: {len(cells)} cells under {len(columns)} columns; {remedy}"
            )
        rows.append(dict(zip(columns, map(_parse_cell, cells), strict=True)))
    return rows


def _parse_cell(cell: str) -> str | None:
    if cell == MISSING:
        return None
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
