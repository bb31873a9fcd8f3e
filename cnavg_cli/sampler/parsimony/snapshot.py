"""A chain's walkers and kept histories as arrays, in terms of flows and not of the kernel."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from cnavg_cli.sampler.damage import Arrays, Damage, require, stored_array
from cnavg_cli.sampler.packing import Timeline, joined, to_table
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.reservoir import Reservoir
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.stored_histories import check_histories, read_events, read_runs

_Count = Annotated[int, Field(ge=0, lt=2**63)]
_Word = Annotated[str, Field(pattern="^[0-9a-f]{16}$")]


class WalkerEntry(BaseModel, strict=True):
    """What the arrays do not say of a walker."""

    doublings: _Count
    steps: _Count
    random: Annotated[list[_Word], Field(min_length=4, max_length=4)]


class Header(BaseModel, strict=True):
    """The attributes of `Chain` that have these names, and its walkers and then its candidates."""

    index: _Count
    iterations: _Count
    proposals: _Count
    width: _Count
    burnt_in: _Count
    finalists: list[_Count]
    unsettled: list[_Count] | None
    walkers: list[WalkerEntry]

    @classmethod
    def of(cls, stored: dict[str, Any]) -> "Header":
        """Raises `Damage` for a value that is missing or of the wrong kind."""
        try:
            return cls.model_validate(stored)
        except ValidationError as error:
            place = ".".join(map(str, error.errors()[0]["loc"]))
            raise Damage(f"{place} is missing or not valid") from error


def save(
    walkers: Sequence[_kernel.Walker], reservoirs: Sequence[Reservoir]
) -> tuple[list[dict[str, Any]], Arrays]:
    """A JSON entry for each walker, and the arrays of all steps."""
    timelines = [Timeline(*walker.dump()) for walker in walkers]
    entries = [
        {
            "doublings": timeline.doublings,
            "steps": len(timeline.flows),
            "random": [f"{word:016x}" for word in walker.random],
        }
        for walker, timeline in zip(walkers, timelines, strict=True)
    ]
    kept = [history for reservoir in reservoirs for history in reservoir.kept]
    table: dict[bytes, int] = {}

    def numbered(flows: Iterable[bytes]) -> list[int]:
        return [table.setdefault(flow, len(table)) for flow in flows]

    arrays: Arrays = {
        "state_event": joined((numbered(timeline.flows) for timeline in timelines), np.int32),
        "state_copies": joined((timeline.copies for timeline in timelines), np.int32),
        "state_time": joined((timeline.times for timeline in timelines), np.float64),
        "sweeps": np.array([reservoir.sweeps for reservoir in reservoirs], np.int64),
        "kept_count": np.array([len(reservoir.kept) for reservoir in reservoirs], np.int32),
        "kept_sweep": np.array([history.sweep for history in kept], np.int64),
        "kept_score": np.array([history.score for history in kept], np.float64),
        "kept_doublings": np.array([history.doublings for history in kept], np.int8),
        "kept_steps": np.array([len(history.flows) for history in kept], np.int32),
        "step_event": joined((numbered(history.flows) for history in kept), np.int32),
        "step_copies": joined((history.copies for history in kept), np.int32),
        "step_epoch": joined((history.epochs for history in kept), np.int8),
    }
    arrays["event_sizes"], arrays["event_terms"] = to_table(list(table))
    return entries, arrays


def load(
    target: Target, entries: Sequence[WalkerEntry], arrays: Arrays
) -> tuple[list[_kernel.Walker], list[Reservoir]]:
    """The inverse of `save`. Raises `Damage` unless every history fits the target."""
    events = read_events(target.graph, arrays)
    reservoirs = [Reservoir(*run) for run in read_runs(target.problem, events, arrays)]
    counts = {entry.doublings for entry in entries}
    counts.update(history.doublings for each in reservoirs for history in each.kept)
    require(counts <= set(target.doublings), "a history has doublings that the settings rule out")

    total = sum(entry.steps for entry in entries)
    event = stored_array(arrays, "state_event", np.int32, total)
    copies = stored_array(arrays, "state_copies", np.int32, total)
    times = stored_array(arrays, "state_time", np.float64, total)
    require((times >= 0) & (times < max(target.doublings) + 1), "a step is in no epoch")
    doublings = np.array([entry.doublings for entry in entries], np.int64)
    sizes = np.array([entry.steps for entry in entries], np.int64)
    check_histories(target.problem, events, doublings, sizes, event, copies, times.astype(np.int8))

    walkers = []
    steps = slice(0, 0)
    for entry in entries:
        steps = slice(steps.stop, steps.stop + entry.steps)
        flows = [events.packed[number] for number in event[steps].tolist()]
        timeline = Timeline(entry.doublings, flows, copies[steps].tolist(), times[steps].tolist())
        walker = target.walker(timeline, ())
        if walker is None:
            raise Damage("a walker's history is not legal")
        words = [int(word, 16) for word in entry.random]
        require(any(words), "a walker's random state is empty")
        walker.random = words
        walkers.append(walker)
    return walkers, reservoirs
