"""Finding a column that the user names, or whose heading has further words around a known name."""

import re
from collections.abc import Collection, Iterable, Mapping

from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.inputs.samples import listing
from cnavg_cli.inputs.tables import Table, column_key
from cnavg_cli.inputs.text import quote

NO_COLUMN = "none"
_TUMOUR = {"tumor", "tumour", "intumor", "intumour", "cancer", "somatic", "t"}
_NORMAL = {"normal", "innormal", "germline", "control", "blood", "n"}
_NO_SAMPLE = {
    *("type", "count", "number", "num", "size", "frequency", "status", "cn", "copy", "ploidy"),
    *("reads", "support", "depth", "coverage", "format", "gt", "genotype", "other"),
}


def named_columns(
    table: Table, columns: Mapping[str, str], roles: Collection[str]
) -> dict[str, int | None]:
    """The columns that the user gave by name or number. `none` leaves a role without one."""
    found: dict[str, int | None] = {}
    for role, name in columns.items():
        if role not in roles:
            raise UsageError(
                f"{quote(role)} is no role of a column; choose from {', '.join(roles)}"
            )
        found[role] = table.header.index(name) if name in table.header else table.column(name)
        if found[role] is None and name in map(str, range(1, len(table.header) + 1)):
            found[role] = int(name) - 1
        if found[role] is None and name.lower() != NO_COLUMN:
            raise DataError(
                f"{table.path} has no column {quote(name)} for {role}; "
                f"choose from {listing(table.header)}"
            )
    return found


def words_of(heading: str) -> list[str]:
    """`tumourCopyNumber (hg19)` as tumour, copy, number, hg and 19."""
    return [word.lower() for word in re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+", heading)]


def resembling(
    table: Table,
    *wanted: Iterable[str],
    unless: Collection[str],
    taken: Collection[int],
) -> list[int]:
    """The columns whose words spell a name from each of `wanted`, and hold none of `unless`.

    The normal's columns never count, and the tumour's go before any others.
    """
    keys = [set(map(column_key, names)) for names in wanted]
    found = {}
    for column, heading in enumerate(table.header):
        words = words_of(heading)[:12]
        runs = {"".join(words[a:b]) for b in range(len(words) + 1) for a in range(b)}
        fits = all(runs & names for names in keys) and not any(word in unless for word in words)
        # ASCAT's nMajor is a number of copies, and not the normal's.
        whose = set(words_of(re.sub("(?i)^n_?(?=maj|min|tot)", "", heading)))
        if fits and column not in taken and not _NORMAL & whose:
            found[column] = bool(_TUMOUR & set(words))
    return [column for column, is_tumours in found.items() if is_tumours or not any(found.values())]


def sample_column(table: Table, taken: Collection[int]) -> dict[str, int]:
    """The role of a column that tells samples apart under some less usual heading, if any does."""
    for names in (["sample"], ["patient", "donor", "case", "cell line"]):
        for column in resembling(table, names, unless=_NO_SAMPLE, taken=taken):
            if not any(re.fullmatch(r"[0-9]*[.,][0-9]+", row.cells[column]) for row in table.rows):
                return {"sample": column}
    return {}


def only_one(table: Table, columns: list[int], role: str, flag: str) -> int:
    """The first of some columns, which must agree."""
    if any(row.cells[each] != row.cells[columns[0]] for each in columns for row in table.rows):
        raise DataError(
            f"{table.path} has {len(columns)} columns that could be {role} "
            f"({listing([table.header[each] for each in columns])}); choose with {flag} {role}=NAME"
        )
    return columns[0]


def describe(table: Table, roles: Mapping[str, int], flag: str) -> list[str]:
    """A remark on columns that were recognised by less than their whole names."""
    taken = ", ".join(f"{quote(table.header[at])} for {role}" for role, at in roles.items())
    return [f"{table.path.name}: taking {taken} (see {flag})"] if roles else []
