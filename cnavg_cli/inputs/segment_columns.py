"""Which column of a segment table is which, and which caller wrote it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.headings import describe, named_columns, only_one, resembling, sample_column
from cnavg_cli.inputs.numbers import is_missing, looks_numeric
from cnavg_cli.inputs.samples import listing
from cnavg_cli.inputs.segment_dialects import (
    COMMON_NAMES,
    DIALECTS,
    HEADERLESS,
    OTHER_MEANINGS,
    SegmentDialect,
)
from cnavg_cli.inputs.tables import Table, parse_table
from cnavg_cli.inputs.text import Line, line_error

Roles = dict[str, int]

_PLACES = ("chrom", "start", "end")
_FLAG = "--columns"


class Layout(NamedTuple):
    """A table and the meaning of its columns. `log2` is a role only if nothing gives copies."""

    table: Table
    dialect: SegmentDialect
    roles: Roles
    remarks: list[str]


def read_layout(path: Path, lines: Iterable[Line], columns: Mapping[str, str]) -> Layout:
    known = [name for names in COMMON_NAMES.values() for name in names]
    known += (name for name in columns.values() if not name.isdigit())
    table = _with_header(parse_table(path, lines, known, _is_row), columns)
    dialect = next(d for d in DIALECTS if all(table.column(n) is not None for n in d.signature))
    given = named_columns(table, columns, COMMON_NAMES)
    roles = _by_name(table, dialect, given)
    if _has_copies(roles):
        roles.pop("log2", None)
    elif "log2" not in roles and _is_igv_layout(table, roles):
        roles |= {"sample": 0, "log2": len(table.header) - 1}
    guessed = _by_words(table, dialect, roles, given)
    if "sample" not in roles and "sample" not in given:
        guessed |= sample_column(table, [*roles.values(), *guessed.values()])
    roles |= guessed

    missing = [role for role in _PLACES if role not in roles]
    if "log2" not in roles and not _has_copies(roles):
        missing.append("copy_number")
    if missing:
        raise DataError(
            f"{table.path} has no column for {', '.join(missing)} "
            f"(it has {listing(table.header)}); "
            f"if it is a segment table, name them, as in {_FLAG} {missing[0]}=NAME"
        )
    return Layout(table, dialect, roles, describe(table, guessed, _FLAG))


def has_suffix(path: Path, suffix: str) -> bool:
    return suffix in map(str.lower, path.suffixes)


def _has_copies(roles: Roles) -> bool:
    return "copy_number" in roles or {"major", "minor"} <= roles.keys()


def _by_name(table: Table, dialect: SegmentDialect, given: Mapping[str, int | None]) -> Roles:
    roles = {role: column for role, column in given.items() if column is not None}
    values_named = bool(roles.keys() & {"copy_number", "major", "log2"})
    for role in {**COMMON_NAMES, **dialect.names}:
        if role in given or (values_named and role not in (*_PLACES, "sample")):
            continue
        own = dialect.names.get(role)
        # An empty entry rules the common names out: Battenberg's `ntot` is not its fitted state.
        names = () if own == () else (*(own or ()), *COMMON_NAMES.get(role, ()))
        if (column := table.column(*names, remedy=f"choose with {_FLAG} {role}=N")) is not None:
            roles[role] = column
    return roles


def _by_words(
    table: Table, dialect: SegmentDialect, roles: Roles, given: Mapping[str, int | None]
) -> Roles:
    """Columns for the roles that are still open. A known caller's other columns are left alone."""
    wanted = list(_PLACES)
    has_values = "log2" in roles or _has_copies(roles)
    if not has_values:
        wanted += ["minor", "major", "copy_number", "log2"]
    elif not dialect.signature and "log2" not in roles and not given:
        wanted.append("minor")
    found: Roles = {}
    for role in wanted:
        if role in roles or role in given or (role == "log2" and _has_copies(roles | found)):
            continue
        names = [name for name in COMMON_NAMES[role] if name not in ("from", "to")]
        taken = [*roles.values(), *found.values()]
        columns = resembling(table, names, unless=OTHER_MEANINGS[role], taken=taken)
        if len(columns) == 1 or (columns and not (role == "minor" and has_values)):
            found[role] = only_one(table, columns, role, _FLAG)
        elif role in _PLACES:
            break
    return found


def _is_igv_layout(table: Table, roles: Roles) -> bool:
    """The `.seg` format fixes the order of the columns, and leaves their names free."""
    places = [roles.get(role) for role in _PLACES]
    return has_suffix(table.path, ".seg") and places == [1, 2, 3] and len(table.header) > 4


def _shape(cells: Sequence[str]) -> str:
    directions = ("gain", "loss", "neutral", "normal")
    return " ".join(
        "number"
        if looks_numeric(cell) or is_missing(cell)
        else "direction"
        if cell.lower() in directions
        else "text"
        for cell in cells[:12]
    )


def _implied_header(cells: Sequence[str]) -> tuple[str, ...] | None:
    shape = _shape(cells)
    for pattern, header in HEADERLESS:
        if re.fullmatch(pattern.replace("name", "(number|text)"), shape):
            return (*header, *[""] * len(cells))[: len(cells)]
    return None


def _is_row(cells: Sequence[str]) -> bool:
    return len(cells) >= 3 and "number number" in _shape([cell for cell in cells if cell])


def _with_header(table: Table, columns: Mapping[str, str]) -> Table:
    if table.header or not table.rows:
        return table
    first = table.rows[0]
    header = next(filter(None, (_implied_header(row.cells) for row in table.rows[:100])), None)
    if header is None and not columns:
        raise line_error(
            table.path,
            first.line,
            "segments without a header, in no known layout; "
            "add the header 'chrom start end copy_number', or number the columns with --columns",
        )
    return replace(table, header=header or tuple(str(i + 1) for i in range(len(first.cells))))
