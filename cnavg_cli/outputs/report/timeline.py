"""The likely events along the genome, in bands before and after the doubling."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from cnavg_cli.outputs.report.records import LIKELY, Event, Locus, Results
from cnavg_cli.outputs.report.windows import merge

SURE = 0.8
"""One thing is said to come before another from this probability."""

EPOCHS = ("Before the doubling", "Timing unclear", "After the doubling")

_MOST_ROWS = 9
_MARK_WIDTH = 0.007
"""The share of the genome that a dot covers."""


class Entry(NamedTuple):
    """A stretch of a likely event, or else an end of a junction that no likely event creates."""

    locus: Locus
    row: int
    event: int | None
    junction: int | None


class Band(NamedTuple):
    name: str
    events: int
    rows: int
    entries: list[Entry]


def epoch(before: float | None) -> int:
    """The place in `EPOCHS` of what precedes the first doubling with this probability."""
    if before is None:
        return 1
    return 0 if before >= SURE else 2 if before + SURE <= 1 else 1


def bands(results: Results) -> list[Band]:
    """The three epochs, or one band for a genome that did not double."""
    doubled = results.summary.doubled
    names = EPOCHS if doubled else ("Likely events",)
    starts = [0, *accumulate(contig.length for contig in results.contigs)]
    found = []
    for number, name in enumerate(names):
        events = [
            index
            for index in results.likely
            if not doubled or epoch(results.events[index].before) == number
        ]
        loci = [(at, e) for e in events for at in _stretches(results.events[e], starts[-1])]
        entries = list(_stack(loci, starts))
        rows = max((mark.row + 1 for mark in entries), default=0)
        ticks = [
            Entry(end.locus, rows, None, index)
            for index, junction in enumerate(results.junctions)
            if junction.in_tumour and junction.likelihood <= LIKELY
            if not doubled or epoch(junction.before) == number
            for end in junction.ends
        ]
        found.append(Band(name, len(events), max(rows + bool(ticks), 3), entries + ticks))
    return found


def _stretches(event: Event, genome: int) -> list[Locus]:
    """Its main locus, and any other change long enough to be seen as more than a dot."""
    changed = merge(locus for locus, _ in event.changes)
    long = [locus for locus in changed if locus.length > _MARK_WIDTH * genome / 2]
    return merge([*long, event.locus] if event.locus else long)


def _stack(loci: list[tuple[Locus, int]], starts: list[int]) -> Iterator[Entry]:
    """Each on the first row with room for it. When all are taken, on the one that is free first."""
    width = _MARK_WIDTH * starts[-1]
    taken = [-width] * _MOST_ROWS
    for locus, event in sorted(loci):
        left = starts[locus.contig] + locus.start
        free = (row for row, right in enumerate(taken) if right + width <= left)
        row = next(free, taken.index(min(taken)))
        taken[row] = max(taken[row], left + locus.length)
        yield Entry(locus, row, event, None)
