"""The copy numbers in a segment table's rows, from whichever columns hold them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cnavg_cli.inputs.numbers import is_missing
from cnavg_cli.inputs.records import SegmentCall
from cnavg_cli.inputs.segment_columns import Roles
from cnavg_cli.inputs.tables import Table

_NUMERIC_ROLES = (
    *("copy_number", "major", "minor", "baf", "major2", "minor2", "fraction1", "fraction2"),
    *("cell_fraction", "sample_fraction"),
)
_CLONAL_FRACTION = 0.8
_FLAGGED = ("1", "true", "t", "y", "yes")
_ALLELE_PAIR = re.compile(r"([0-9]{1,6}) ?[|+] ?([0-9]{1,6})")


def read_values(table: Table, roles: Roles, places: Sequence[SegmentCall]) -> list[SegmentCall]:
    """The places with their copy numbers, or with ratios if there is a `log2` role."""
    if "log2" in roles:
        ratios = table.numbers(roles["log2"])
        return [replace(p, copy_number=ratio) for p, ratio in zip(places, ratios, strict=True)]
    total = roles.get("copy_number")
    if total is not None and any(_ALLELE_PAIR.fullmatch(row.cells[total]) for row in table.rows):
        return _from_pairs(table, total, places, mixed="clone_fraction" in roles)
    return _from_numbers(table, roles, places)


def _from_pairs(
    table: Table, column: int, places: Sequence[SegmentCall], *, mixed: bool
) -> list[SegmentCall]:
    """Cells such as `2|1`. If `mixed`, the mean of HATCHet's clones, by their fractions."""
    clones: dict[int, Sequence[float | None]] = {} if mixed else {column: [1.0] * len(places)}
    while mixed:
        states, share = (table.column(f"{kind}_clone{len(clones) + 1}") for kind in ("cn", "u"))
        if states is None or share is None:
            break
        clones[states] = table.numbers(share)
    segments = []
    for index, (row, place) in enumerate(zip(table.rows, places, strict=True)):
        present = []
        for each, shares in clones.items():
            if pair := _ALLELE_PAIR.fullmatch(row.cells[each]):
                present.append((int(pair[1]), int(pair[2]), max(shares[index] or 0, 0)))
            elif not is_missing(row.cells[each]):
                raise table.error(row, each, "is no pair of alleles such as 2|1; correct it")
        if tumour := sum(share for *_, share in present):
            a, b = (round(sum(c[n] * c[2] for c in present) / tumour, 6) for n in (0, 1))
            several = len({clone[:2] for clone in present if clone[2]}) > 1
            place = replace(
                place, copy_number=a + b, minor_copy_number=min(a, b), subclonal=several
            )
        segments.append(place)
    return segments


def _from_numbers(table: Table, roles: Roles, places: Sequence[SegmentCall]) -> list[SegmentCall]:
    numbers = {role: table.numbers(roles[role]) for role in _NUMERIC_ROLES if role in roles}
    flags = [roles[role] for role in ("subclonal", "subclonal2") if role in roles]
    # FACETS gives unaltered segments a fraction of 1, and clonal ones the purity.
    purity = max((f for f in numbers.get("sample_fraction", ()) if f and f < 1), default=1.0)
    segments = []
    for index, (row, place) in enumerate(zip(table.rows, places, strict=True)):
        values = {role: v for role, column in numbers.items() if (v := column[index]) is not None}
        if "fraction1" in values:
            values.setdefault("fraction2", 1 - values["fraction1"])
        total, minor = _total_and_minor(values)
        subclonal = (
            any(row.cells[flag].lower() in _FLAGGED for flag in flags)
            or ("whole_or_sub" in roles and row.cells[roles["whole_or_sub"]] == "sub")
            or 0 < values.get("fraction2", 0) < 1
            or values.get("cell_fraction", 1) < _CLONAL_FRACTION
            or values.get("sample_fraction", 1) < _CLONAL_FRACTION * purity
        )
        segments.append(SegmentCall(place.chrom, place.start, place.end, total, minor, subclonal))
    return segments


def _total_and_minor(values: Mapping[str, float]) -> tuple[float | None, float | None]:
    total, major, minor = (values.get(role) for role in ("copy_number", "major", "minor"))
    if major is not None and minor is not None:
        if {"major2", "minor2", "fraction2"} <= values.keys():
            major += (values["major2"] - major) * values["fraction2"]
            minor += (values["minor2"] - minor) * values["fraction2"]
        return major + minor if total is None else total, min(major, minor)
    if total is None or minor is not None:
        return total, None if total is None else minor
    if major is not None:
        return total, max(0.0, min(major, total - major))
    return total, max(0.0, total * (1 - values["baf"])) if "baf" in values else None
