"""Counts over the sampled histories, in arrays. Nothing here looks at what an event is."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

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
    usual: csr_array
    """Events by junctions: 1 where it creates it in most of the histories that hold the event."""

    def created(self, event: int) -> frozenset[int]:
        """One row of `usual`."""
        return frozenset(self.usual.indices[slice(*self.usual.indptr[event : event + 2])].tolist())


def table(posterior: Posterior, labels: NDArray[np.int32], count: int) -> csr_array:
    """Histories by labels: 1 where some step has the label. Steps labelled -1 have none."""
    labelled = labels >= 0
    sizes = (int(labelled[a:b].sum()) for a, b in pairwise(posterior.bounds.tolist()))
    bounds = np.cumsum([0, *sizes], dtype=np.int32)
    ones = np.ones(bounds[-1], np.float32)
    found = csr_array((ones, labels[labelled], bounds), (len(posterior), count))
    found.sum_duplicates()
    found.data[:] = 1
    return found


def before_doubling(posterior: Posterior) -> NDArray[np.bool_]:
    """By step: whether a doubling follows it and none precedes it."""
    doubled = np.repeat(posterior.doublings > 0, np.diff(posterior.bounds))
    return np.asarray(doubled & (posterior.step_epoch == 0))


def occurrences(posterior: Posterior, labels: NDArray[np.int32], events: Integers) -> Occurrences:
    """Find these events, or families, in every history. `labels` gives that of each step."""
    row_of = np.full(len(posterior.events) + 1, -1, dtype=np.int32)
    row_of[events] = np.arange(len(events))
    found, count = np.empty((4, len(labels)), np.int32), 0
    for histories in blocks(len(posterior), len(posterior.step_event)):
        start, stop = posterior.bounds[histories.start], posterior.bounds[histories.stop]
        steps = start + np.flatnonzero(row_of[labels[start:stop]] >= 0)
        rows, held_by = row_of[labels[steps]], posterior.step_history[steps]
        keys = held_by.astype(np.int64) * len(events) + rows
        _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
        copies = np.bincount(inverse, weights=posterior.step_copies[steps], minlength=len(first))
        found[:, count : count + len(first)] = rows[first], held_by[first], steps[first], copies
        count += len(first)
    return Occurrences(*found[:, :count])


def usual_copies(found: Occurrences, count: int) -> Integers:
    """By row: the most frequent multiplicity, and the smaller of two that tie."""
    base = int(found.copies.max(initial=0)) + 1
    keys, counts = np.unique(found.row.astype(np.int64) * base + found.copies, return_counts=True)
    usual = np.zeros(count, dtype=np.int64)
    winners = keys[largest_by_group(keys // base, counts)]
    usual[winners // base] = winners % base
    return usual


def events_before_doubling(posterior: Posterior, found: Occurrences, count: int) -> Floats:
    """By row: how often it comes first, in the histories that hold it and a doubling."""
    doubled = posterior.doublings[found.history] > 0
    early = doubled & (posterior.step_epoch[found.step] == 0)
    return share(*(np.bincount(found.row[mask], minlength=count) for mask in (early, doubled)))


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


def creators(posterior: Posterior) -> Creators:
    """Count how often each event creates each junction."""
    total, held = len(posterior.events), posterior.presence.sum(axis=0)
    likeliest = np.zeros(posterior.creator.shape[1], dtype=np.int64)
    usual = [np.zeros(0, np.int64)]
    for block in blocks(len(likeliest), posterior.creator.size):
        steps = posterior.creator[:, block.start : block.stop]
        present = steps >= 0
        keys = np.broadcast_to(np.array(block) * total, steps.shape)[present]
        keys, counts = np.unique(keys + posterior.step_event[steps[present]], return_counts=True)
        junction, event = np.divmod(keys, total)
        likeliest[np.unique(junction)] = event[largest_by_group(junction, counts)]
        usual.append(keys[2 * counts > held[event]])
    junction, event = np.divmod(np.concatenate(usual), max(total, 1))
    table = csr_array((np.ones(len(event), np.int64), (event, junction)), (total, len(likeliest)))

    # Only the best history has these, so it is the one to ask.
    unsampled = held[posterior.best_events] == 0
    made = posterior.best.created()
    pairs = {(posterior.best_events[s], j) for s in np.flatnonzero(unsampled) for j in made[s]}
    event, junction = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
    only = posterior.creator.max(axis=0) < 0
    for index, junctions in zip(posterior.best_events.tolist(), made, strict=True):
        likeliest[[j for j in junctions if only[j]]] = index
    table += csr_array((np.ones(len(event), np.int64), (event, junction)), table.shape)
    return Creators(likeliest, table)


def thinned(count: int, most: int) -> Integers:
    """At most `most` of `count` indices, evenly spread."""
    return np.linspace(0, count - 1, min(count, most)).astype(np.int64)


def blocks(count: int, cells: int) -> Iterator[range]:
    """The rows of a table of so many cells, a few at a time."""
    size = max(1, _BLOCK * count // max(cells, 1))
    return (range(start, min(start + size, count)) for start in range(0, count, size))


def largest_by_group(groups: Integers, counts: Integers | Floats) -> Integers:
    """The index of each group's largest count, and the first of those that tie."""
    order = np.lexsort((-counts, groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def share(part: Integers, whole: Integers) -> Floats:
    """NaN where the whole is 0."""
    return np.where(whole > 0, part / np.maximum(whole, 1), np.nan)
