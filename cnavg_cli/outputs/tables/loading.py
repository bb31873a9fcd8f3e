"""A directory of results as pandas DataFrames."""

import json
import logging
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.text import read_text
from cnavg_cli.outputs.tables.column_types import column_type, fits
from cnavg_cli.outputs.tables.summary_file import FORMAT_VERSION
from cnavg_cli.outputs.tables.tsv import read_tsv

log = logging.getLogger(__name__)

_TABLES = frozenset(
    (
        *("events", "history", "order", "clusters", "junctions", "segments", "genes"),
        *("phase", "links", "molecules", "fusions", "circles", "cohort", "cohort_events"),
    )
)
_REMEDY = "write the results again with cnavg summarize"
_PARSERS: dict[str, Any] = {"string": str, "Int64": int, "float64": float, "boolean": "true".__eq__}


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """Each table is an attribute named after its file: `events` is events.tsv."""

    directory: Path
    summary: dict[str, Any]
    """The content of summary.json, and empty in a directory that has none, such as a cohort's."""
    tables: dict[str, pd.DataFrame]

    def __getattr__(self, name: str) -> pd.DataFrame:
        # By way of vars, since copying and unpickling ask before any field is set.
        tables: dict[str, pd.DataFrame] = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"these results have no {name}.tsv, only {', '.join(tables)}")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __repr__(self) -> str:
        return f"<cnavg results in {self.directory}: {', '.join(self.tables)}>"


def load(directory: str | os.PathLike[str]) -> Results:
    """Read every table of a directory of results as a typed DataFrame, and its summary."""
    folder = Path(directory)
    paths = sorted(folder.glob("[!.]*.tsv"))
    if not any(path.stem in _TABLES for path in paths):
        raise DataError(f"{folder} holds no results; name a directory that cnavg wrote")
    summary = _summary(folder / "summary.json")
    tables = {}
    for path in paths:
        try:
            tables[path.stem] = _frame(path)
        except DataError:
            if path.stem in _TABLES:
                raise
            log.warning("%s is left out, since it is not a table as cnavg writes them", path)
    return Results(folder, summary, tables)


def _summary(path: Path) -> dict[str, Any]:
    if not path.exists():
        return {}
    try:
        summary: dict[str, Any] = json.loads(read_text(path))
        newer = summary["format_version"] > FORMAT_VERSION
    except (ValueError, KeyError, TypeError) as error:
        raise DataError(f"{path} is damaged, or is not cnavg's; {_REMEDY}") from error
    if newer:
        raise DataError(f"{path} is in a newer format than this cnavg reads; upgrade cnavg")
    return summary


def _frame(path: Path) -> pd.DataFrame:
    rows = read_tsv(path)
    names = rows[0] if rows else path.read_text(encoding="utf-8").splitlines()[0].split("\t")
    columns = {}
    for name in names:
        cells = [row[name] for row in rows]
        kind = column_type(name, cells)
        for line, cell in enumerate(cells, start=2):
            if not fits(kind, cell):
                raise DataError(f"{path}, line {line}: {name} cannot be {cell!r}; {_REMEDY}")
        values = [None if cell is None else _PARSERS[kind](cell) for cell in cells]
        columns[name] = pd.Series(values, dtype=kind)
    return pd.DataFrame(columns)
