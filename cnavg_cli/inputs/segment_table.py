"""Segments from a caller's table: find its dialect, then read its columns by their roles."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from cnavg_cli.errors import DataError
from cnavg_cli.inputs.contigs import is_autosome, numbered_sex_chromosomes
from cnavg_cli.inputs.limits import MAX_COPY_NUMBER
from cnavg_cli.inputs.log2 import looks_like_copy_number, looks_like_log2
from cnavg_cli.inputs.records import SegmentCall, SegmentCalls
from cnavg_cli.inputs.samples import select_sample
from cnavg_cli.inputs.segment_columns import Roles, has_suffix, read_layout
from cnavg_cli.inputs.segment_corrections import correct_male_x, looks_like_bins, uncap
from cnavg_cli.inputs.segment_dialects import SegmentDialect
from cnavg_cli.inputs.segment_values import read_values
from cnavg_cli.inputs.tables import Table
from cnavg_cli.inputs.text import Line, line_error

_LOWEST_COPY_NUMBER = -1.0


def read_segment_table(
    path: Path, lines: Iterable[Line], sample: str | None, columns: Mapping[str, str]
) -> SegmentCalls:
    """The segments of one sample. Under `from_log2`, they hold ratios, yet to be converted."""
    layout = read_layout(path, lines, columns)
    table, dialect, roles, remarks = layout
    table, name = select_sample(table, roles.get("sample"), sample)
    warnings = [f"{path.name}: {dialect.caution}"] if dialect.caution else []
    table = _without_germline(table, roles, warnings)
    layout = layout._replace(table=table)

    segments = read_values(table, roles, _places(table, roles, dialect, warnings))
    segments = uncap(layout, _name_sex_chromosomes(segments, dialect), warnings)
    as_male = correct_male_x(layout, segments, warnings)
    segments = as_male or segments
    _check_values(
        table, roles, dialect, segments, named="log2" in columns or "copy_number" in columns
    )
    if looks_like_bins(layout, segments):
        warnings.append(
            f"{path.name}: the rows look like unsegmented bins, whose noise will pass for events; "
            "give the caller's segments, such as CNVkit's .cns and not its .cnr"
        )
    return SegmentCalls(
        tuple(segments),
        dialect.name,
        sample=name or _read_group_sample(table),
        altered_only=dialect.altered_only,
        baseline=_baseline(table, roles, segments),
        from_log2="log2" in roles,
        warnings=tuple(warnings),
        male=as_male is not None,
        relative_x=dialect.relative_x and as_male is None,
        remarks=tuple(remarks),
    )


def _without_germline(table: Table, roles: Roles, warnings: list[str]) -> Table:
    if "origin" not in roles:
        return table
    rows = tuple(row for row in table.rows if row.cells[roles["origin"]].lower() != "germline")
    if len(rows) < len(table.rows):
        warnings.append(f"{table.path.name}: left out {len(table.rows) - len(rows)} germline rows")
    return replace(table, rows=rows)


def _places(
    table: Table, roles: Roles, dialect: SegmentDialect, warnings: list[str]
) -> list[SegmentCall]:
    """Each row's place in 1-based closed coordinates, with no value yet."""
    places = []
    starts, ends = table.positions(roles["start"], roles["end"], halves=True)
    chroms = table.contigs(roles["chrom"])
    for row, chrom, start, end in zip(table.rows, chroms, starts, ends, strict=True):
        if chrom is None:
            raise table.error(row, roles["chrom"], "is no contig; complete or remove the row")
        if start is None or start < 0:
            raise table.error(row, roles["start"], "is no position; correct or remove the row")
        if end is None or end < max(start, 1):
            raise table.error(
                row, roles["end"], f"is no end for a segment from {start}; correct it"
            )
        places.append(SegmentCall(chrom, start, end, None))
    zero_based = dialect.zero_based
    if zero_based is None and (zero_based := _looks_zero_based(table.path, places)):
        warnings.append(f"{table.path.name}: the starts look 0-based, as in BED, and are read so")
    return [replace(p, start=min(max(p.start + bool(zero_based), 1), p.end)) for p in places]


def _looks_zero_based(path: Path, places: Sequence[SegmentCall]) -> bool:
    ordered = sorted(places, key=lambda place: (place.chrom, place.start))
    steps = [b.start - a.end for a, b in pairwise(ordered) if a.chrom == b.chrom]
    if steps.count(0) != steps.count(1):
        return steps.count(0) > steps.count(1)
    return any(place.start == 0 for place in places) or has_suffix(path, ".bed")


def _check_values(
    table: Table,
    roles: Roles,
    dialect: SegmentDialect,
    segments: Sequence[SegmentCall],
    named: bool,
) -> None:
    column = next(roles[role] for role in ("log2", "copy_number", "major") if role in roles)
    name = table.header[column]
    if "log2" in roles:
        if not named and looks_like_copy_number(segments):
            raise DataError(
                f"{table.path}: {table.label(column)} is named as log2 ratios but looks like copy "
                f"numbers or plain ratios; say which with --columns copy_number={name} "
                f"or --columns log2={name}"
            )
        return
    if not named and not dialect.altered_only and looks_like_log2(segments):
        raise DataError(
            f"{table.path}: {table.label(column)} looks like log2 ratios, not copy numbers; "
            f"give --columns log2={name} with --purity and --ploidy, "
            f"or else --columns copy_number={name}"
        )
    lowest = -MAX_COPY_NUMBER if dialect.negative_copies else _LOWEST_COPY_NUMBER
    for row, segment in zip(table.rows, segments, strict=True):
        for value in (segment.copy_number, segment.minor_copy_number):
            if value is not None and not abs(value) <= MAX_COPY_NUMBER:
                complaint = f"is beyond the limit of {MAX_COPY_NUMBER:,} copies; correct it"
                raise line_error(table.path, row.line, f"copy number {value:g} {complaint}")
        if segment.copy_number is not None and segment.copy_number <= lowest:
            raise table.error(row, column, "is a negative copy number; correct it, or write NA")


def _name_sex_chromosomes(
    segments: Sequence[SegmentCall], dialect: SegmentDialect
) -> list[SegmentCall]:
    extents = {s.chrom: s.end for s in sorted(segments, key=lambda segment: segment.end)}
    names = numbered_sex_chromosomes(extents, expected=dialect.numbers_x)
    return [replace(s, chrom=names[s.chrom]) if s.chrom in names else s for s in segments]


def _baseline(table: Table, roles: Roles, segments: Sequence[SegmentCall]) -> int | None:
    """The copy number that the caller took for unaltered, if its gains and losses show it."""
    if "direction" not in roles:
        return None
    levels: dict[str, list[float]] = {"gain": [], "loss": []}
    for row, segment in zip(table.rows, segments, strict=True):
        if segment.copy_number is not None and is_autosome(segment.chrom):
            levels.get(row.cells[roles["direction"]].lower(), []).append(segment.copy_number)
    if levels["gain"] and levels["loss"] and min(levels["gain"]) - max(levels["loss"]) == 2:
        return round(min(levels["gain"])) - 1
    return None


def _read_group_sample(table: Table) -> str | None:
    matches = (re.match(r"@RG\t.*\bSM:([^\t]+)", text) for text in table.preamble)
    return next((match[1] for match in matches if match), None)
