"""One contig's copy-number calls, put in order: no overlaps, no equal neighbours, and its steps."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from cnavg_cli.inputs.records import SegmentCall, Strand

SHORT_GAP = 1000
"""A shorter gap is a matter of how the caller reports its bins, and goes to the call before it."""


@dataclass(frozen=True)
class Span:
    """A called stretch of one copy number, 1-based and closed."""

    start: int
    end: int
    copy_number: float
    minor: float | None = None
    subclonal: bool = False

    @property
    def length(self) -> int:
        """The number of bases."""
        return self.end - self.start + 1


@dataclass(frozen=True)
class Step:
    """A change of copy number between neighbouring spans, or somewhere in the gap between them."""

    before: Span
    after: Span

    @property
    def size(self) -> float:
        """The number of copies gained or lost."""
        return abs(self.after.copy_number - self.before.copy_number)

    @property
    def strand(self) -> Strand:
        """The strand of a breakend that would explain it."""
        return "+" if self.after.copy_number < self.before.copy_number else "-"

    def distance(self, cut: int) -> int:
        """How far the step would have to move to lie after base `cut`."""
        return max(self.before.end - cut, cut - (self.after.start - 1), 0)


def steps_between(spans: Sequence[Span]) -> list[Step]:
    """Every change of copy number along a contig."""
    return [Step(a, b) for a, b in pairwise(spans) if a.copy_number != b.copy_number]


def resolve_overlaps(calls: Iterable[SegmentCall]) -> tuple[list[Span], int]:
    """Disjoint spans, and how many bases had rows that disagree. The shorter row wins there.

    A row that starts on the last base of another gives that base up: the table is half-open.
    """
    rows = [
        Span(call.start, call.end, call.copy_number, call.minor_copy_number, call.subclonal)
        for call in calls
        if call.copy_number is not None
    ]
    last_bases = {row.end for row in rows if row.length > 1}
    starting: defaultdict[int, list[Span]] = defaultdict(list)
    for row in rows:
        shares_base = row.start in last_bases and row.length > 1
        starting[row.start + shares_base].append(row)

    spans, disputed = [], 0
    open_rows: list[tuple[tuple[float, ...], int, Span]] = []
    for start, following in pairwise(sorted({*starting, *(row.end + 1 for row in rows)})):
        for row in starting.get(start, ()):
            heapq.heappush(open_rows, (_precedence(row), id(row), row))
        while open_rows and open_rows[0][2].end < start:
            heapq.heappop(open_rows)
        if open_rows:
            winner = open_rows[0][2]
            spans.append(replace(winner, start=start, end=following - 1))
            rivals = (row for *_, row in open_rows if row.end >= start)
            if any(row.copy_number != winner.copy_number for row in rivals):
                disputed += following - start
    return spans, disputed


def _precedence(row: Span) -> tuple[float, ...]:
    minor = -1 if row.minor is None else row.minor
    return row.length, row.start, row.copy_number, minor, row.subclonal


def fit_to_contig(spans: Sequence[Span], length: int, baseline: float | None) -> tuple[Span, ...]:
    """Clip spans to the contig, close short gaps, and join equal neighbours.

    With a `baseline`, every gap has that copy number.
    """
    inside = [replace(span, end=min(span.end, length)) for span in spans if span.start <= length]
    filled = (
        _close_short_gaps(inside, length) if baseline is None else _fill(inside, length, baseline)
    )
    joined: list[Span] = []
    for span in filled:
        if joined and replace(joined[-1], start=joined[-1].end + 1, end=span.end) == span:
            span = replace(span, start=joined.pop().start)
        joined.append(span)
    return tuple(joined)


def _close_short_gaps(spans: Sequence[Span], length: int) -> Iterator[Span]:
    following_starts = [*(span.start for span in spans[1:]), length + 1]
    for span, following in zip(spans, following_starts, strict=False):
        short = min(SHORT_GAP, span.length // 10)
        start = 1 if span is spans[0] and span.start - 1 <= short else span.start
        end = following - 1 if following - 1 - span.end <= short else span.end
        yield replace(span, start=start, end=end)


def _fill(spans: Sequence[Span], length: int, baseline: float) -> Iterator[Span]:
    covered = 0
    for span in spans:
        if span.start > covered + 1:
            yield Span(covered + 1, span.start - 1, baseline)
        yield span
        covered = span.end
    if covered < length:
        yield Span(covered + 1, length, baseline)


def median_by_length(values: Iterable[tuple[float, int]]) -> float:
    """The median over bases of (value, length) pairs."""
    ordered = sorted(values)
    remaining = sum(length for _, length in ordered) / 2
    for value, length in ordered:
        remaining -= length
        if remaining <= 0:
            return value
    raise ValueError("there is no median of no bases")
