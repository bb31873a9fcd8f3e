"""Reading some columns of a table of results, with one line for whatever is wrong."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.numbers import is_missing, parse_number
from cnavg_cli.inputs.tables import read_table
from cnavg_cli.inputs.text import line_error, quote

Parsed = TypeVar("Parsed")

REMEDY = "give the directory that cnavg run or summarize wrote"


def read_rows(path: Path, columns: str, parse: Callable[..., Parsed]) -> list[Parsed]:
    """Call `parse` on the named cells of each row. A missing value is the empty text.

    A column whose name ends in `?` is newer than some results, and is then missing in every row.
    """
    names = columns.replace("?", "").split()
    table = read_table(path, names)
    places = [table.column(name) for name in names]
    for name, place in zip(columns.split(), places, strict=True):
        if place is None and not name.endswith("?"):
            raise DataError(f"{path} has no column {name}; {REMEDY}")
    parsed = []
    for line, cells in table.rows:
        try:
            parsed.append(
                parse(*("" if c is None or is_missing(cells[c]) else cells[c] for c in places))
            )
        except ValueError as error:
            raise line_error(path, line, f"{error}; {REMEDY}") from error
    return parsed


def items(cell: str) -> frozenset[str]:
    """The members of a list with commas."""
    return frozenset(item.strip() for item in cell.split(",") if item.strip())


def number(cell: str) -> float:
    """Any finite number."""
    value = parse_number(cell)
    if value is None:
        raise ValueError(f"{quote(cell)} is no number")
    return value


def probability(cell: str) -> float:
    """A number from 0 to 1."""
    value = parse_number(cell)
    if value is None or not 0 <= value <= 1:
        raise ValueError(f"{quote(cell)} is no probability")
    return value


def optional_probability(cell: str) -> float | None:
    """`None` for a missing value."""
    return probability(cell) if cell else None


def whole(cell: str) -> int:
    """A whole number, such as a position or a count of copies."""
    value = parse_number(cell)
    if value is None or not value.is_integer() or abs(value) > 2**53:
        raise ValueError(f"{quote(cell)} is no whole number")
    return int(value)
