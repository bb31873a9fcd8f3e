"""Which column of a BEDPE is which: by name where there is a header, and else by content."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.bedpe_names import CLASSES, LAYOUTS, NAMES, OTHER_MEANINGS, SIDED, SIDES
from cnavg_cli.inputs.headings import describe, named_columns, only_one, resembling, sample_column
from cnavg_cli.inputs.junctions import CONNECTIONS
from cnavg_cli.inputs.numbers import is_missing, looks_numeric
from cnavg_cli.inputs.samples import listing
from cnavg_cli.inputs.tables import Table, column_key, parse_table
from cnavg_cli.inputs.text import Line, line_error

Roles = dict[str, int]

_PLACES = ("chrom1", "start1", "end1", "chrom2", "start2", "end2")
_NEEDED = ("chrom1", "start1", "chrom2", "start2")
_FLAG = "--breakpoint-columns"
_REMEDY = f"give a structural-variant VCF or a BEDPE, or name the columns with {_FLAG}"
_STRAND_PAIR = re.compile(r"'?[+-]/?[+-]")


def read_bedpe_table(
    path: Path, lines: Iterable[Line], columns: Mapping[str, str]
) -> tuple[Table, Roles, list[str]]:
    """The table, the column of each role, and remarks on those that had to be guessed."""
    columns = {re.sub("^pos(?=[12]$)", "start", role): name for role, name in columns.items()}
    known = [name for names in NAMES.values() for name in names]
    known += (
        name for names in (*LAYOUTS, columns) for name in names.values() if not name.isdigit()
    )
    table = parse_table(path, lines, known, _has_numbers if columns else _is_row)
    numbers = tuple(str(n + 1) for n in range(len(table.rows[0].cells))) if table.rows else ()
    given = named_columns(replace(table, header=table.header or numbers), columns, NAMES)
    chosen = {role: column for role, column in given.items() if column is not None}

    roles = {r: c for r, c in _by_name(table).items() if c not in chosen.values()} | chosen
    guessed: Roles = {}
    if not roles.keys() >= set(_NEEDED):
        guessed = _by_words(table, roles)
        fits = any(_is_row(row.cells) for row in table.rows) and _is_bedpe(table)
        if fits and not (roles | guessed).keys() >= set(_PLACES):
            beyond = {role: column for role, column in roles.items() if column >= len(_PLACES)}
            roles, guessed = _roles_by_content(table) | beyond | chosen, {}
    elif not roles.keys() & {"strand1", "strand2"}:
        guessed = {r: c for r, c in _by_words(table, roles).items() if r.startswith("strand")}
    missing = [role for role in _NEEDED if role not in roles | guessed]
    if missing and not table.header:
        raise line_error(path, table.rows[0].line, f"not a row of a BEDPE; {_REMEDY}")
    if missing:
        raise DataError(
            f"{path} is no VCF, and has no BEDPE column for {', '.join(missing)} "
            f"(it has {listing(table.header)}); {_REMEDY} {missing[0]}=NAME"
        )
    if "sample" not in roles and "sample" not in given:
        guessed |= sample_column(table, [*roles.values(), *guessed.values()])
    roles = _with_orientations(table, roles | guessed, given)
    roles = {role: column for role, column in roles.items() if given.get(role, 0) is not None}
    return table, roles, describe(table, guessed, _FLAG)


def _by_name(table: Table) -> Roles:
    roles = {
        role: column
        for role, names in NAMES.items()
        # BRASS has a second `strand1` and `strand2`, for the genes at the two ends.
        if (column := table.column(*names, leftmost=role.startswith("strand"))) is not None
    }
    for layout in LAYOUTS if not roles.keys() >= set(_NEEDED) else ():
        own = {r: c for r, name in layout.items() if (c := table.column(name)) is not None}
        if own.keys() >= set(_NEEDED):
            return roles | own
    return roles


def _by_words(table: Table, roles: Roles) -> Roles:
    """`Breakpoint 1 chromosome` holds a name for a position too, so contigs are found first."""
    found: Roles = {}
    for kind in ("chrom", "strand", "end", "start"):
        for side, words in SIDES.items():
            taken = [*roles.values(), *found.values()]
            columns = resembling(table, SIDED[kind], words, unless=OTHER_MEANINGS, taken=taken)
            if columns and kind + side not in roles:
                found[kind + side] = only_one(table, columns, kind + side, _FLAG)
    return found


def _with_orientations(table: Table, roles: Roles, given: Mapping[str, int | None]) -> Roles:
    """Cells such as `3to5` and `+-` are known by sight, whatever their column is called."""
    roles = {r: c for r, c in roles.items() if r in given or r not in ("strands", "connection")}
    places = [column for role, column in roles.items() if role[-1] in SIDES]
    for column in range(len(table.rows[0].cells) if table.rows else 0):
        cells = [row.cells[column] for row in table.rows if not is_missing(row.cells[column])]
        if column in places:
            continue
        if _mostly(column_key(cell) in CONNECTIONS for cell in cells if cell != "NtoN"):
            roles.setdefault("connection", column)
            roles = {r: c for r, c in roles.items() if r != "strands" or c != column}
        elif "strand1" not in roles and _mostly(map(bool, map(_STRAND_PAIR.fullmatch, cells))):
            roles.setdefault("strands", column)
    return roles


def _has_numbers(cells: Sequence[str]) -> bool:
    return len(cells) >= len(_NEEDED) and sum(map(looks_numeric, cells)) >= 2


def _is_row(cells: Sequence[str]) -> bool:
    """Two intervals, of which a single breakend leaves one blank."""
    sides = [cells[1:3], cells[4:6]] if len(cells) >= len(_PLACES) else []
    placed = [all(map(looks_numeric, side)) for side in sides]
    return any(placed) and all(
        is_placed or all(map(is_missing, cells[3 * n : 3 * n + 3]))
        for n, is_placed in enumerate(placed)
    )


def _is_bedpe(table: Table) -> bool:
    """A table of segments can have numbers in the same columns, so more than that is asked."""
    if ".bedpe" in table.path.name.lower():
        return True
    if "strand2" in _roles_by_content(table):
        return not _mostly(row.cells[3].isdigit() and len(row.cells[3]) > 3 for row in table.rows)
    contigs = {row.cells[0] for row in table.rows}
    return not table.header and _mostly(row.cells[3] in contigs for row in table.rows)


def _roles_by_content(table: Table) -> Roles:
    roles = {role: column for column, role in enumerate(_PLACES)}
    extra = {
        column: [row.cells[column].lstrip("'") for row in table.rows]
        for column in range(len(_PLACES), len(table.rows[0].cells))
    }
    stranded = [
        c
        for c, cells in extra.items()
        if _mostly(cell in ("+", "-") for cell in cells if cell != ".")
    ]
    if len(stranded) < 2 <= len(extra) - 2 and all(
        cell in ("1", "-1") for c in (8, 9) for cell in extra[c]
    ):
        stranded = [8, 9]
    roles |= dict(zip(("strand1", "strand2"), stranded, strict=False))
    for column, cells in extra.items():
        if _mostly(column_key(cell) in CLASSES for cell in cells if not is_missing(cell)):
            roles.setdefault("class", column)
    # Names can be those of classes, but they do not repeat.
    seventh = extra.get(len(_PLACES), [])
    distinct = len(extra) > 1 and len(set(seventh)) == len(seventh)
    if extra and (
        len(_PLACES) not in roles.values() or (distinct and len(_PLACES) not in stranded)
    ):
        roles["name"] = len(_PLACES)
    return roles


def _mostly(verdicts: Iterable[bool]) -> bool:
    counted = list(verdicts)
    return 2 * sum(counted) > len(counted)
