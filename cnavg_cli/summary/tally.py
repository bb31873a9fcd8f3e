"""Counts over the sampled histories, in arrays. Nothing here looks at what an event is."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.sampler.posterior import Posterior

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]

_GROUPS = 8

_BLOCK = 2_000_000
"""Cells of the table of creators that are counted at a time, which bounds memory."""


@dataclass(frozen=True)
class Occurrences:
    """Where some events occur. Each array has an entry per event and history that holds it."""

    row: NDArray[np.int32]
    """The event, as its place in the list that was asked for."""
    history: NDArray[np.int32]
    step: NDArray[np.int32]
    """The event's first step in that history."""
    copies: NDArray[np.int32]
    """The sum over all its steps in that history."""


@dataclass(frozen=True)
class Creators:
    """Which events create which junctions."""

    likeliest: Integers
    """By junction: the event that creates it in the most histories."""
    created: dict[int, frozenset[int]]
    """By event: the junctions that it creates in most of the histories that hold it."""


def occurrences(posterior: Posterior, events: Integers) -> Occurrences:
    """Find these events in every history."""
    row_of = np.full(len(posterior.events), -1, dtype=np.int32)
    row_of[events] = np.arange(len(events))
    parts = []
    for histories in _blocks(len(posterior), len(posterior.step_event)):
        start, stop = posterior.bounds[histories.start], posterior.bounds[histories.stop]
        steps = start + np.flatnonzero(row_of[posterior.step_event[start:stop]] >= 0)
        rows, held_by = row_of[posterior.step_event[steps]], posterior.step_history[steps]
        keys = held_by.astype(np.int64) * len(events) + rows
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        copies = np.bincount(inverse, weights=posterior.step_copies[steps], minlength=len(first))
        part = np.stack([rows[first], held_by[first], steps[first], copies], dtype=np.float64)
        parts.append(part.astype(np.int32))
    return Occurrences(*np.concatenate(parts, axis=1))


def usual_copies(found: Occurrences, count: int) -> Integers:
    """By row: the most frequent multiplicity, and the smaller of two that tie."""
    base = int(found.copies.max(initial=0)) + 1
    keys, counts = np.unique(found.row.astype(np.int64) * base + found.copies, return_counts=True)
    usual = np.zeros(count, dtype=np.int64)
    winners = keys[_largest_by_group(keys // base, counts)]
    usual[winners // base] = winners % base
    return usual


def events_before_doubling(posterior: Posterior, found: Occurrences, count: int) -> Floats:
    """By row: how often it comes first, in the histories that hold it and a doubling."""
    doubled = posterior.doublings[found.history] > 0
    early = doubled & (posterior.step_epoch[found.step] == 0)
    return _share(*(np.bincount(found.row[mask], minlength=count) for mask in (early, doubled)))


def walker_groups(posterior: Posterior) -> Integers:
    """By history: its walker's group. Many short runs are pooled, since each alone is noisy."""
    walkers, walker = np.unique(posterior.walker, return_inverse=True)
    return np.asarray(walker * min(len(walkers), _GROUPS) // len(walkers), dtype=np.int64)


def likelihood_by_group(posterior: Posterior, found: Occurrences, count: int) -> Floats:
    """Rows by groups of walkers: the share of each group's histories that hold the event."""
    group = walker_groups(posterior).astype(np.int32)
    kept = np.bincount(group)
    held = np.bincount(found.row * len(kept) + group[found.history], minlength=count * len(kept))
    return np.asarray(held.reshape(count, len(kept)) / kept, dtype=np.float64)


def junctions_before_doubling(posterior: Posterior) -> Floats:
    """By junction: how often it is created first, in the histories that hold a doubling."""
    doubled = posterior.creator[posterior.doublings > 0]
    early = np.count_nonzero((posterior.step_epoch[doubled] == 0) & (doubled >= 0), axis=0)
    return _share(early, np.count_nonzero(doubled >= 0, axis=0))


def creators(posterior: Posterior, events: Integers, held: Integers) -> Creators:
    """Count creators. `held` is the number of histories that hold each event of the posterior."""
    total = len(posterior.events)
    wanted = np.zeros(total, dtype=bool)
    wanted[events] = True
    likeliest = np.zeros(posterior.creator.shape[1], dtype=np.int64)
    created: dict[int, set[int]] = {event: set() for event in events.tolist()}
    for block in _blocks(len(likeliest), posterior.creator.size):
        steps = posterior.creator[:, block.start : block.stop]
        keys = (np.array(block) * total + posterior.step_event[steps])[steps >= 0]
        keys, counts = np.unique(keys, return_counts=True)
        junction, event = np.divmod(keys, total)
        likeliest[np.unique(junction)] = event[_largest_by_group(junction, counts)]
        usual = wanted[event] & (2 * counts > held[event])
        for index, created_junction in zip(
            event[usual].tolist(), junction[usual].tolist(), strict=True
        ):
            created[index].add(created_junction)
    return Creators(likeliest, {event: frozenset(made) for event, made in created.items()})


def thinned(count: int, most: int) -> Integers:
    """At most `most` of `count` indices, evenly spread."""
    return np.linspace(0, count - 1, min(count, most)).astype(np.int64)


def _blocks(count: int, cells: int) -> Iterator[range]:
    size = max(1, _BLOCK * count // max(cells, 1))
    return (range(start, min(start + size, count)) for start in range(0, count, size))


def _largest_by_group(groups: Integers, counts: Integers) -> Integers:
    """The index of each group's largest count, and the first of those that tie."""
    order = np.lexsort((-counts, groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def _share(part: Integers, whole: Integers) -> Floats:
    return np.where(whole > 0, part / np.maximum(whole, 1), np.nan)
