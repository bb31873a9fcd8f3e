"""The cells of a table as values, with the line named if one is damaged."""

import math
from collections.abc import Callable, Container
from pathlib import Path
from typing import TypeVar

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.tables.tsv import read_tsv

REMEDY = "write the results again with cnavg summarize"

_Record = TypeVar("_Record")


def split_names(cell: str, known: Container[str]) -> list[str]:
    """Split at the commas, except at those inside a known name. An unknown rest comes last."""
    names: list[str] = []
    partial = False
    for piece in cell.split(",") if cell else ():
        names.append(f"{names.pop()},{piece}" if partial else piece)
        partial = names[-1] not in known
    return names


class Row:
    """A table's row, whose methods raise `ValueError` with the cause."""

    def __init__(self, cells: dict[str, str | None]) -> None:
        self._cells = cells

    def optional(self, column: str) -> str | None:
        if column not in self._cells:
            raise ValueError(f"no column {column}")
        return self._cells[column]

    def text(self, column: str) -> str:
        if (cell := self.optional(column)) is None:
            raise ValueError(f"no value for {column}")
        return cell

    def number(self, column: str) -> float:
        cell = self.text(column)
        try:
            value = float(cell)
        except ValueError:
            value = math.nan
        if not math.isfinite(value):
            raise ValueError(f"{column} is {cell[:40]!r}, not a number")
        return value

    def optional_number(self, column: str) -> float | None:
        return None if self.optional(column) is None else self.number(column)

    def newer(self, column: str) -> str | None:
        """A column that the results of an earlier release lack."""
        return self._cells.get(column)

    def newer_number(self, column: str) -> float | None:
        return None if self.newer(column) is None else self.number(column)

    def whole(self, column: str) -> int:
        cell = self._cells.get(column) or ""
        return int(cell) if cell.isdecimal() and len(cell) < 16 else round(self.number(column))

    def cost(self) -> tuple[int, int]:
        return self.whole("cost_lower"), self.whole("cost_upper")

    def flag(self, column: str) -> bool:
        return self.text(column).lower() == "true"


def read_rows(path: Path, parse: Callable[[Row], _Record | None]) -> list[_Record]:
    records = []
    for line, cells in enumerate(read_tsv(path), start=2):
        try:
            record = parse(Row(cells))
        except ValueError as error:
            raise DataError(f"{path}, line {line}: {error}; {REMEDY}") from error
        if record is not None:
            records.append(record)
    return records
