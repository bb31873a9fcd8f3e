"""How a chain spends its effort.

A chain judges this by its own walkers alone. That is why chains run as separate jobs give the same
result as chains run together.
"""

from collections.abc import Sequence
from itertools import compress

import numpy as np
from scipy.sparse import csr_array

from cnavg_cli.sampler.packing import Kept, coordinates_of
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.spread import spread

WALKERS = 4
BUDGET = 256
"""The iterations that a chain takes unasked."""

_PILOT_ITERATIONS = 16 * WALKERS
_EXTRA_EFFORT = 6


def unsettled(reservoirs: Sequence[Reservoir[Kept]]) -> list[int]:
    """The junctions and contigs where the frequencies of events still depend on start or time."""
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
    doubtful = compress(number, ~events.settled)
    return sorted({index for flow in doubtful for index in coordinates_of(flow)})


def is_check(iteration: int) -> bool:
    """Whether the walkers are compared after this iteration. That happens ever more seldom."""
    return iteration == _PILOT_ITERATIONS or (iteration >= BUDGET and iteration.bit_count() == 1)


def foci(target: Target, unsettled: Sequence[int]) -> list[int]:
    """Where moves take hold: everywhere, and far more often where events have not settled."""
    return [*range(target.coordinates), *list(unsettled) * _EXTRA_EFFORT]
