"""Columns that are not the copy numbers they seem: capped states, a male's X, and bare bins."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import StatisticsError, correlation, linear_regression, median

from cnavg_cli.inputs.contigs import is_autosome, sex_chromosome
from cnavg_cli.inputs.records import SegmentCall
from cnavg_cli.inputs.segment_columns import Layout, has_suffix
from cnavg_cli.inputs.tables import column_key

_GOOD_FIT = 0.9
_HALVED = 0.7
"""Of a copy number: nearer to a half than to the whole."""
_FEWEST_BINS = 100
_MANY_TARGETS = 5000
_LONGEST_TARGET = 5000


def uncap(layout: Layout, segments: list[SegmentCall], warnings: list[str]) -> list[SegmentCall]:
    """Raise the segments in a caller's highest state, which stands for anything above it too."""
    table, dialect, roles, _ = layout
    capped = _capped_rows(layout)
    if not capped:
        return segments
    subject = f"{table.path.name}: {len(capped)} segments are in {dialect.name}'s highest state"
    source = roles.get("uncapped", roles.get("depth"))
    estimates = None if source is None else table.numbers(source)
    if estimates and "uncapped" not in roles:
        estimates = _scaled_to_copies(estimates, segments, capped)
    if source is None or estimates is None:
        warnings.append(f"{subject}, and may have more copies; raise the caller's maximum")
        return segments
    warnings.append(f"{subject}, so any further copies are taken from {table.label(source)}")
    raised = list(segments)
    for index in capped:
        stated, estimate = segments[index].copy_number, estimates[index]
        if stated is not None and estimate is not None and estimate > stated + 0.5:
            raised[index] = replace(segments[index], copy_number=round(estimate, 0))
    return raised


def _capped_rows(layout: Layout) -> set[int]:
    table, dialect, roles, _ = layout
    caps = {column_key(name): states for name, states in dialect.caps.items()}
    capped = set()
    for column in (roles[role] for role in ("copy_number", "major") if role in roles):
        if states := caps.get(column_key(table.header[column])):
            values = table.numbers(column)
            if (highest := max(filter(None, values), default=0)) in states:
                capped |= {index for index, value in enumerate(values) if value == highest}
    if "capped" in roles:
        capped |= {index for index, flag in enumerate(table.numbers(roles["capped"])) if flag}
    return capped


def _scaled_to_copies(
    depths: Sequence[float | None], segments: Sequence[SegmentCall], capped: set[int]
) -> list[float | None] | None:
    """Depth is linear in copy number, so the lower states give the scale."""
    by_state: dict[float, list[float]] = {}
    for index, (depth, segment) in enumerate(zip(depths, segments, strict=True)):
        usable = index not in capped and is_autosome(segment.chrom)
        if usable and depth is not None and abs(depth) < 1e6 and segment.copy_number:
            by_state.setdefault(segment.copy_number, []).append(depth)
    states, typical = list(by_state), list(map(median, by_state.values()))
    try:
        if not correlation(states, typical) > _GOOD_FIT:
            return None
    except (StatisticsError, ValueError, OverflowError):
        return None
    slope, intercept = linear_regression(states, typical)
    return [None if depth is None else (depth - intercept) / slope for depth in depths]


def correct_male_x(
    layout: Layout, segments: list[SegmentCall], warnings: list[str]
) -> list[SegmentCall] | None:
    """The segments, if the file shows that the patient is male.

    ichorCNA calls a male's X against two copies, and only its `logR_Copy_Number` against one.
    """
    table, _, roles, _ = layout
    on_x = [index for index, each in enumerate(segments) if sex_chromosome(each.chrom) == "X"]
    if "normal" in roles and on_x:
        normal = table.numbers(roles["normal"])
        return segments if median(normal[index] or 0 for index in on_x) == 1 else None
    if not {"state", "by_ratio"} <= roles.keys():
        return None
    states, by_ratio = table.numbers(roles["state"]), table.numbers(roles["by_ratio"])
    halved: Counter[bool] = Counter()
    for index in on_x:
        # Of one copy, a half could be noise.
        if (state := states[index] or 0) > 1 and (copies := by_ratio[index]) is not None:
            halved[copies < _HALVED * state] += segments[index].end - segments[index].start
    if halved[True] <= halved[False]:
        return None
    corrected = list(segments)
    for index in on_x:
        if segments[index].copy_number == states[index] and (copies := by_ratio[index]) is not None:
            corrected[index] = replace(segments[index], copy_number=round(copies, 0))
    if corrected != segments:
        warnings.append(
            f"{table.path.name}: X is a male's, called as if he had two, so its copies are taken "
            f"from {table.label(roles['by_ratio'])}"
        )
    return corrected


def looks_like_bins(layout: Layout, segments: Sequence[SegmentCall]) -> bool:
    """Bins or capture targets are many and alike in width, and each has a value of its own."""
    if has_suffix(layout.table.path, ".cnr"):
        return True
    ordered = sorted(segments, key=lambda segment: (segment.chrom, segment.start))
    changes = sum(a.copy_number != b.copy_number for a, b in pairwise(ordered))
    if len(segments) < _FEWEST_BINS or 2 * changes < len(segments):
        return False
    widths = [segment.end - segment.start for segment in segments]
    usual = median(widths)
    alike = sum(abs(width - usual) <= 0.02 * usual for width in widths)
    return alike > 0.8 * len(widths) or (len(widths) > _MANY_TARGETS and usual < _LONGEST_TARGET)
