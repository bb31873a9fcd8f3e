"""How long a chain runs, and where it spends its effort.

A chain judges this by its own walkers alone. That is why chains run as separate jobs give the same
result as chains run together.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from cnavg_cli.sampler.packing import coordinates_of, joined
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.spread import spread
from cnavg_cli.sampler.tumour.kept import Catalogue, Kept
from cnavg_cli.sampler.tumour.target import Target

WALKERS = 4

_HOTTEST = 0.7
_FIRST_CHECK = 64
"""Sweeps of each walker. Later checks come whenever that has doubled."""
_OWN_ERROR = 0.06
"""The standard error at which a chain is content. Four chains halve it."""
_EXTRA_EFFORT = 5
_ATTEMPTS, _FEWEST_SWEEPS = 8_000_000, 256
"""A chain's budget of moves, and the sweeps of each walker that it gets in any case."""


def burn_in(target: Target) -> int:
    """The sweeps over which a walker cools."""
    return 100


def inverse_temperature(sweep: int, sweeps: int) -> float:
    """In burn-in, of which the last quarter is at the target's."""
    return float(_HOTTEST ** max(1 - sweep / (0.75 * sweeps), 0))


def budget(target: Target) -> int:
    """The iterations after which a chain stops, settled or not."""
    return WALKERS * max(_ATTEMPTS // (WALKERS * target.sweep), _FEWEST_SWEEPS)


def is_check(iterations: int) -> bool:
    """Effort is redirected ever more seldom, so that adaptation dies away."""
    rounds, rest = divmod(iterations, WALKERS * _FIRST_CHECK)
    return not rest and rounds.bit_count() == 1


def unsettled_contigs(
    target: Target, reservoirs: Sequence[Reservoir[Kept]], catalogue: Catalogue
) -> list[int]:
    """Those with an event whose frequency, or side of the doubling, depends on start or time."""
    runs = [reservoir.mature for reservoir in reservoirs]
    rows = [
        np.union1d(2 * h.flows, 2 * h.flows[h.epochs < min(h.doublings, 1)] + 1)
        for run in runs
        for h in run
    ]
    columns = joined(rows, np.int32)
    bounds = np.cumsum([0, *map(len, rows)])
    presence = csr_array(
        (np.ones(len(columns), np.float32), columns, bounds), shape=(len(rows), 2 * len(catalogue))
    )
    judged = spread(presence, np.split(np.arange(len(rows)), np.cumsum(list(map(len, runs)))[:-1]))
    flows = list(catalogue)
    unsettled = np.flatnonzero((judged.error > _OWN_ERROR) | judged.stuck) // 2
    graph, layout = target.problem.graph, target.backbone.coordinates
    coordinates = {each for flow in set(unsettled.tolist()) for each in coordinates_of(flows[flow])}
    return sorted({contig for each in coordinates for contig in layout.contigs_of(graph, each)})


def focus(target: Target, unsettled: Sequence[int]) -> list[int]:
    """Where moves take hold: everywhere, and far more often where events have not settled."""
    return [*range(len(target.backbone.contigs)), *list(unsettled) * _EXTRA_EFFORT]
