"""How a chain spends its effort, and when it may stop.

A chain judges this by its own walkers alone. That is why chains run as separate jobs give the same
result as chains run together.
"""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cnavg_cli.sampler.packing import coordinates_of
from cnavg_cli.sampler.parsimony import burn_in
from cnavg_cli.sampler.parsimony.reservoir import Reservoir
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.spread import spread

PILOTS = 4
"""The walkers that every chain starts with."""

_PILOT_SWEEPS = 16
PILOT_ITERATIONS = PILOTS * _PILOT_SWEEPS

_MOST_WALKERS = 32
_STUCK_PER_WALKER = 2
_FIRST_STOP = 256
_SWEEPS = 1280
_EXTRA_EFFORT = 6


class Verdict(NamedTuple):
    """Junctions and contigs, as the walkers' histories so far show them."""

    unsettled: list[int]
    stuck: list[int]


def compare(reservoirs: Sequence[Reservoir]) -> Verdict:
    """Find where the frequencies of events still depend on start or time."""
    runs = [reservoir.mature for reservoir in reservoirs]
    number: dict[bytes, int] = {}
    held = [
        [number.setdefault(flow, len(number)) for flow in dict.fromkeys(history.flows)]
        for run in runs
        for history in run
    ]
    bounds = np.cumsum([0, *map(len, held)])
    columns = np.fromiter((event for events in held for event in events), np.int32, bounds[-1])
    presence = csr_array(
        (np.ones(len(columns), np.float32), columns, bounds), shape=(len(held), len(number))
    )
    stops = np.cumsum([len(run) for run in runs])
    events = spread(presence, np.split(np.arange(len(held)), stops[:-1]))
    return Verdict(
        *(
            sorted({index for flow in compress(number, mask) for index in coordinates_of(flow)})
            for mask in (~events.settled, events.stuck)
        )
    )


def width(target: Target, stuck: int, histories: int) -> int:
    """How many walkers to run, given the number of coordinates on which the pilots are stuck.

    A small tangle yields to long runs. In a large one a walker stays near its start however long it
    runs, and only many starts make the likelihoods independent of the seed.
    """
    most = PILOTS if target.parsimony else min(_MOST_WALKERS, histories // _PILOT_SWEEPS)
    walkers = PILOTS
    while walkers * _STUCK_PER_WALKER < stuck and 2 * walkers <= most:
        walkers *= 2
    return walkers


def is_check(iteration: int, walkers: int) -> bool:
    """Whether the walkers are compared after this iteration, with a view to stopping."""
    least = max(_FIRST_STOP, walkers * _PILOT_SWEEPS)
    return iteration >= least and iteration.bit_count() == 1


def budget(target: Target, walkers: int) -> int:
    """The most iterations that a chain takes unasked. Small graphs get more, shorter ones."""
    if target.parsimony:
        return _FIRST_STOP
    sweeps = max(_SWEEPS, 3_000_000 // target.sweep)
    return walkers * (sweeps // walkers - burn_in.SWEEPS)


def foci(target: Target, unsettled: Sequence[int]) -> list[int]:
    """Where moves take hold: everywhere, and far more often where events have not settled."""
    return [*range(target.coordinates), *list(unsettled) * _EXTRA_EFFORT]
