"""A chain's walkers and kept histories as arrays, in terms of flows and not of the kernel."""

from collections.abc import Iterable, Sequence

import numpy as np

from cnavg_cli.sampler.damage import Arrays, Damage, require
from cnavg_cli.sampler.packing import Kept, Timeline, joined, to_table
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.stored_chain import StoredChain, WalkerEntry


def save(
    walkers: Sequence[_kernel.Walker], reservoirs: Sequence[Reservoir[Kept]]
) -> tuple[list[WalkerEntry], Arrays]:
    """An entry for each walker, and the arrays of all steps. `StoredChain` reads them."""
    timelines = [Timeline(*walker.dump()) for walker in walkers]
    entries = [
        WalkerEntry(
            doublings=timeline.doublings,
            steps=len(timeline.flows),
            random=[f"{word:016x}" for word in walker.random],
        )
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


def load_walkers(target: Target, stored: StoredChain) -> list[_kernel.Walker]:
    """Raises `Damage` unless each stands at a legal history of the target."""
    counts = {history.doublings for each in stored.reservoirs for history in each.kept}
    require(counts <= {target.doublings}, "a history has doublings that the settings rule out")
    require(len(stored.timelines) <= len(stored.reservoirs) + 1, "walkers does not fit the rest")
    walkers = []
    for entry, timeline in zip(stored.header.walkers, stored.timelines, strict=True):
        walker = target.walker(timeline, ())
        if walker is None:
            raise Damage("a walker's history is not legal")
        walker.random = entry.words
        walkers.append(walker)
    return walkers
