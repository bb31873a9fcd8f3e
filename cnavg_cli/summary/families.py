"""Families: events that are one finding, though histories differ on their extent.

The steps of a family create the same called junctions or, if they create none, the same loose ends.
Those that create nothing are a family if they have one outline.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.outlines import outlines
from cnavg_cli.summary.tally import Integers, blocks, largest_by_group

Keys = NDArray[np.int64]
"""A set stands as the sum of its members' random 64-bit keys, so that sets compare in bulk."""


@dataclass(frozen=True)
class Families:
    """They are numbered from 0."""

    of_event: Integers
    """By what the event usually creates."""
    of_step: NDArray[np.int32]
    """By what the step does create. It is -1 if that is no event's usual set."""
    leaders: Integers
    """By family: its likeliest event."""


def find_families(
    posterior: Posterior,
    flows: csr_array,
    usual: csr_array,
    called: NDArray[np.bool_],
    likelihood: NDArray[np.float64],
) -> Families:
    """`usual` is events by junctions, and 1 where the event creates it in most of its histories."""
    random = np.random.default_rng(0)
    keys = _keys(random, len(called))
    by_kind = keys * called, keys * ~called
    # An event that usually creates something can also be a later gain of what it made.
    idle = np.diff(usual.indptr) == 0
    for _, events, made in _steps(posterior, by_kind):
        idle[events[made == 0]] = True
    rows = np.flatnonzero(idle)
    exchanges = [posterior.exchanges.get(event, ()) for event in rows.tolist()]
    shapes = outlines(posterior.graph, flows[rows], exchanges)
    outline = _keys(random, len(idle))
    outline[rows] = _first(shapes @ _keys(random, shapes.shape[1]), outline[rows])

    own = _first(_first(*(usual @ each for each in by_kind)), outline)
    known, of_event = np.unique(own, return_inverse=True)
    of_step = np.empty(len(posterior.step_event), np.int32)
    for steps, events, made in _steps(posterior, by_kind):
        key, family = _first(made, outline[events]), of_event[events]
        other = np.flatnonzero(key != own[events])
        place = np.searchsorted(known, key[other]) % max(len(known), 1)
        family[other] = np.where(known[place] == key[other], place, -1)
        of_step[steps] = family
    return Families(of_event, of_step, largest_by_group(of_event, likelihood))


def _keys(random: np.random.Generator, count: int) -> Keys:
    return random.integers(-(2**63), 2**63, count, dtype=np.int64)


def _first(keys: Keys, otherwise: Keys) -> Keys:
    return np.where(keys != 0, keys, otherwise)


def _steps(
    posterior: Posterior, by_kind: tuple[Keys, Keys]
) -> Iterator[tuple[slice, NDArray[np.int32], Keys]]:
    """Block by block: some steps, their events, and the key of the set that each creates."""
    for histories in blocks(len(posterior), posterior.creator.size + len(posterior.step_event)):
        start, stop = posterior.bounds[[histories.start, histories.stop]]
        creator = posterior.creator[histories.start : histories.stop]
        present = creator >= 0
        steps, sums = creator[present] - start, np.zeros((2, stop - start), np.int64)
        for total, keys in zip(sums, by_kind, strict=True):
            np.add.at(total, steps, np.broadcast_to(keys, creator.shape)[present])
        yield slice(start, stop), posterior.step_event[start:stop], _first(*sums)
