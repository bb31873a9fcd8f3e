"""Rows of `events.tsv` that are one finding, as one event.

They make the same junctions and differ in what they do to copy number, so listing each would repeat
the finding with a part of its likelihood.
"""

from collections import defaultdict
from collections.abc import Sequence

from cnavg_cli.outputs.report.records import Event, Junction, Variant


def gather(rows: Sequence[Event]) -> list[Event]:
    """The table names the rows that go together. One of an earlier release has only junctions."""
    sets: dict[str | tuple[int, ...], list[Event]] = defaultdict(list)
    for row in rows:
        sets[row.family or tuple(row.junctions) or row.id].append(row)
    return [_as_one(members) for members in sets.values()]


def _as_one(rows: list[Event]) -> Event:
    """The likeliest row stands for them."""
    rows.sort(key=lambda row: (row.id != row.family, -row.likelihood))
    first = rows[0]
    # The rows are rivals, so their sum does for a table without the column.
    likelihood = max(
        first.set_likelihood or min(sum(row.likelihood for row in rows), 1), first.likelihood
    )
    if len(rows) == 1 and likelihood == first.likelihood:
        return first
    timed = [(row.before, row.likelihood) for row in rows if row.before is not None]
    weight = sum(share for _, share in timed)
    return first._replace(
        likelihood=round(likelihood, 4),
        error=None,
        before=round(sum(p * share for p, share in timed) / weight, 4) if weight else first.before,
        converged=first.converged if first.family else all(row.converged for row in rows),
        variants=tuple(
            Variant(row.id, row.type, row.likelihood, row.changes, row.converged) for row in rows
        ),
    )


def credit(junctions: Sequence[Junction], events: Sequence[Event]) -> list[Junction]:
    """Give each junction the likeliest of the gathered events that make it."""
    credited = list(junctions)
    for event in events:
        for place in event.junctions:
            junction = credited[place]
            if event.likelihood >= junction.likelihood:
                credited[place] = junction._replace(event=event.id, likelihood=event.likelihood)
    return credited
