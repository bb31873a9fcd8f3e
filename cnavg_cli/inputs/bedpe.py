"""Junctions from BEDPE and like tables, whose strands follow one of three conventions."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.bedpe_columns import Roles, read_bedpe_table
from cnavg_cli.inputs.bedpe_names import CLASSES
from cnavg_cli.inputs.junctions import CONNECTIONS, INSERTION, with_unique_ids
from cnavg_cli.inputs.limits import MAX_COPY_NUMBER
from cnavg_cli.inputs.numbers import is_missing, parse_number
from cnavg_cli.inputs.records import Breakend, JunctionCall, JunctionCalls, Strand
from cnavg_cli.inputs.samples import select_sample
from cnavg_cli.inputs.tables import Row, Table, column_key
from cnavg_cli.inputs.text import Line
from cnavg_cli.inputs.vcf_evidence import is_inherited

STRAND_CONVENTIONS = {"pcawg": (False, False), "brass": (False, True), "jabba": (True, True)}
"""Whether each convention has the first and the second strand the other way from ours."""

_STRANDS: dict[str, Strand] = {"+": "+", "-": "-", "1": "+", "+1": "+", "-1": "-", "\u2212": "-"}
_AGREEMENT = 0.8
_SAVANA_NAME = re.compile(r".*\|TUMOUR_([0-9]{1,9})[^|]*\|(?:([+-])([+-])?|<(INS)>|<\w+>)")
_NO_POSITION = "the row lacks a position"


def read_bedpe(
    path: Path, lines: Iterable[Line], sample: str | None, strands: str, columns: Mapping[str, str]
) -> JunctionCalls:
    table, roles, remarks = read_bedpe_table(path, lines, columns)
    numbers = {row.line: number for number, row in enumerate(table.rows)}
    table, name = select_sample(table, roles.get("sample"), sample)
    firsts, seconds = _breakends(table, roles)
    classes = [column_key(_cell(row, roles, "class") or "") for row in table.rows]
    written = [
        _call(table, row, roles, numbers[row.line], first, second)
        for row, first, second in zip(table.rows, firsts, seconds, strict=True)
    ]
    stated = [_as_stated(call, row, roles) for call, row in zip(written, table.rows, strict=True)]
    convention, warnings = _convention(path, written, stated, classes, strands)
    calls = with_unique_ids(
        oriented
        for call, kind in zip(stated, classes, strict=True)
        for oriented in _with_class(call, kind)
    )
    if doubled := len(calls) - len(stated):
        warnings.append(
            f"{path.name}: {doubled} inversions have no strands, and are taken to be two junctions "
            "each; name any columns of strands with --breakpoint-columns"
        )
    if unplaced := sum(call.rejection == _NO_POSITION for call in stated):
        warnings.append(f"{path.name}: {unplaced} rows lack a position, and are filtered out")
    stranded = any(_has_strand(call) and not call.strands_certain for call in stated)
    junctions = JunctionCalls(
        calls,
        "BEDPE",
        samples=(name,) if name else (),
        strands_settled=not stranded,
        warnings=tuple(warnings),
        remarks=tuple(remarks),
    )
    return reread_strands(junctions, convention) if convention and stranded else junctions


def reread_strands(calls: JunctionCalls, convention: str) -> JunctionCalls:
    """Calls whose strands are as the file wrote them, read in the given convention."""
    return replace(
        calls,
        junctions=tuple(_reread(call, convention) for call in calls.junctions),
        dialect=f"BEDPE ({convention} strands)",
        strands_settled=True,
    )


def _reread(call: JunctionCall, convention: str) -> JunctionCall:
    if call.strands_certain:
        return call
    flip_first, flip_second = STRAND_CONVENTIONS[convention]
    return replace(
        call,
        first=_flipped(call.first) if flip_first else call.first,
        second=_flipped(call.second) if flip_second and call.second else call.second,
    )


def _flipped(end: Breakend) -> Breakend:
    return end if end.strand is None else replace(end, strand="-" if end.strand == "+" else "+")


def _has_strand(call: JunctionCall) -> bool:
    return bool(call.first.strand or (call.second and call.second.strand))


def _cell(row: Row, roles: Roles, role: str) -> str | None:
    return (
        None if role not in roles or is_missing(row.cells[roles[role]]) else row.cells[roles[role]]
    )


def _breakends(table: Table, roles: Roles) -> list[list[Breakend | None]]:
    """The first and the second breakend of each row. An unknown one is `.` and -1."""
    start1, end1, start2, end2 = table.positions(
        *(
            roles.get(f"{edge}{side}", roles[f"start{side}"])
            for side in "12"
            for edge in ("start", "end")
        )
    )
    return [
        [
            _breakend(table, row, roles, side, chrom, start, end)
            for row, chrom, start, end in zip(
                table.rows, table.contigs(roles[f"chrom{side}"]), starts, ends, strict=True
            )
        ]
        for side, starts, ends in (("1", start1, end1), ("2", start2, end2))
    ]


def _breakend(
    table: Table,
    row: Row,
    roles: Roles,
    side: str,
    chrom: str | None,
    start: int | None,
    end: int | None,
) -> Breakend | None:
    # Portals list fusions that were seen only in RNA, with their genes but no place.
    if f"end{side}" not in roles and (start or 0) < 1:
        return None
    if start == end == -1 or (chrom is None and (start or 0) < 1):
        return None
    if chrom is None:
        raise table.error(row, roles[f"chrom{side}"], "is no contig; complete or remove the row")
    if start is None or end is None or start < 0 or end < 1:
        role = f"start{side}" if start is None or start < 0 else f"end{side}"
        column = roles.get(role, roles[f"start{side}"])
        raise table.error(row, column, "is no position; correct or remove the row")
    # An empty or reversed interval is not BED's, and its ends are taken as they stand.
    low, high = (start + 1, end) if start < end else (end, start)
    return Breakend(
        chrom, (low + high) // 2, _strand(table, row, roles, side), (high - low + 1) // 2
    )


def _strand(table: Table, row: Row, roles: Roles, side: str) -> Strand | None:
    if "strands" in roles:
        column = roles["strands"]
        pair = row.cells[column].replace("/", "").lstrip("'")
        cell = pair[int(side) - 1] if len(pair) == 2 and not is_missing(pair) else pair
    elif f"strand{side}" in roles:
        column = roles[f"strand{side}"]
        cell = row.cells[column].lstrip("'")  # A spreadsheet's guard against formulas.
    else:
        return None
    if cell not in _STRANDS and cell != "*" and not is_missing(cell):
        raise table.error(row, column, "is no strand; write +, - or a dot")
    return _STRANDS.get(cell)


def _call(
    table: Table,
    row: Row,
    roles: Roles,
    number: int,
    first: Breakend | None,
    second: Breakend | None,
) -> JunctionCall:
    if first is None:
        first, second = second, None
    if first is None and "end1" in roles:
        raise table.error(row, roles["chrom1"], "leaves the row with no breakend; remove it")
    in_normal = _amount(row, roles, "normal_support", 1e12)
    name, verdict = _cell(row, roles, "name"), _cell(row, roles, "filter")
    support = _amount(row, roles, "support", 1e12)
    return JunctionCall(
        id=name or "",
        first=first or Breakend(_cell(row, roles, "chrom1") or ".", 0, None),
        second=second,
        rejection=None if first and not _lacks_position(row, roles) else _NO_POSITION,
        failed_filter=None if verdict is None or column_key(verdict) == "pass" else verdict,
        copy_number=_amount(row, roles, "copy_number", MAX_COPY_NUMBER),
        allele_fraction=_amount(row, roles, "allele_fraction", 1),
        support=None if support is None else round(support),
        record_ids=(name,) if name else (),
        record_numbers=(number,),
        germline=(_cell(row, roles, "origin") or "").lower() == "germline"
        or is_inherited(in_normal, support),
    )


def _lacks_position(row: Row, roles: Roles) -> bool:
    """Whether an end has a contig but no place on it. LINX's 0 and -1 are no contigs."""
    return any(
        _cell(row, roles, f"chrom{side}") not in (None, "0", "-1")
        and _cell(row, roles, f"start{side}") in (None, "0", "-1")
        and f"end{side}" not in roles
        for side in "12"
    )


def _as_stated(call: JunctionCall, row: Row, roles: Roles) -> JunctionCall:
    """The call with the orientation that its row gives in a notation of one meaning, if any."""
    strands: Sequence[Strand | None] = ()
    if savana := _SAVANA_NAME.fullmatch(call.id):
        strands = [_STRANDS.get(strand) for strand in savana.groups()[1:3]] if savana[2] else ()
        call = replace(call, support=int(savana[1]), rejection=savana[4] and INSERTION)
        if strands and not strands[1]:
            call = replace(call, second=None)
    elif call.second:
        strands = CONNECTIONS.get(column_key(_cell(row, roles, "connection") or ""), ())
    if not strands:
        return call
    return replace(
        call,
        first=replace(call.first, strand=strands[0]),
        second=call.second and replace(call.second, strand=strands[1]),
        strands_certain=True,
    )


def _amount(row: Row, roles: Roles, role: str, highest: float) -> float | None:
    value = parse_number(_cell(row, roles, role) or "")
    return value if value is not None and 0 <= value <= highest else None


def _ordered(call: JunctionCall) -> tuple[Breakend, Breakend] | None:
    """The two ends from left to right, if they are on one contig."""
    if call.second is None or call.first.chrom != call.second.chrom:
        return None
    return (
        (call.first, call.second)
        if call.first.pos <= call.second.pos
        else (call.second, call.first)
    )


def _with_class(call: JunctionCall, kind: str) -> Iterator[JunctionCall]:
    """The call, with the strands that its class implies if it has none. An inversion is two."""
    ends = _ordered(call)
    if kind in ("ins", "insertion") and (ends or call.second is None):
        yield replace(call, rejection=INSERTION)
    elif ends is None or _has_strand(call) or kind not in CLASSES or not CLASSES[kind]:
        yield call
    else:
        for orientation in CLASSES[kind]:
            first, second = (replace(e, strand=s) for e, s in zip(ends, orientation, strict=True))
            yield replace(call, first=first, second=second, strands_certain=True)


def _convention(
    path: Path,
    calls: Sequence[JunctionCall],
    stated: Sequence[JunctionCall],
    classes: Sequence[str],
    chosen: str,
) -> tuple[str | None, list[str]]:
    """The chosen convention, or the only one that the other columns bear out, and any warnings."""
    witnesses: list[tuple[JunctionCall, Sequence[tuple[Strand | None, ...]]]] = []
    against_class = 0
    for call, certain, kind in zip(calls, stated, classes, strict=True):
        allowed = CLASSES.get(kind, ()) if _ordered(call) else ()
        against_class += bool(certain.strands_certain and allowed and not _fits(certain, allowed))
        if call.second and call.first.strand and call.second.strand:
            if certain.strands_certain:
                witnesses.append((call, [_orientation(certain)]))
            elif allowed:
                witnesses.append((call, allowed))
    votes = {
        name: sum(_fits(_reread(call, name), allowed) for call, allowed in witnesses)
        for name in STRAND_CONVENTIONS
    }
    best = [name for name, count in votes.items() if count == max(votes.values())]
    warnings = []
    if chosen != "auto" and chosen not in best:
        warnings.append(f"the class column fits the {best[0]} strand convention, not {chosen}")
    elif chosen == "auto" and votes[best[0]] < _AGREEMENT * len(witnesses):
        raise DataError(
            f"{path}: the strands contradict the class column under every convention; "
            f"choose one with --strands {'|'.join(STRAND_CONVENTIONS)}"
        )
    elif odd := len(witnesses) - votes[best[0]]:
        warnings.append(f"in {odd} rows the strands contradict the class or the connection type")
    if against_class:
        warnings.append(
            f"in {against_class} rows the class contradicts the connection type, which is followed"
        )
    convention = chosen if chosen != "auto" else best[0] if len(best) == 1 else None
    return convention, [f"{path.name}: {warning}" for warning in warnings]


def _orientation(call: JunctionCall) -> tuple[Strand | None, ...]:
    return tuple(end.strand for end in _ordered(call) or (call.first, call.second) if end)


def _fits(call: JunctionCall, allowed: Sequence[tuple[Strand | None, ...]]) -> bool:
    return _orientation(call) in allowed
