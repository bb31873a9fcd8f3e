"""How long a chain runs, and where it spends its effort.

A chain judges this by its own walkers alone. That is why chains run as separate jobs give the same
result as chains run together.
"""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from cnavg_cli.sampler.packing import coordinates_of, joined
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.spread import spread
from cnavg_cli.sampler.tumour import _kernel
from cnavg_cli.sampler.tumour.kept import Catalogue, Kept
from cnavg_cli.sampler.tumour.target import Target

WALKERS = 4

_HOTTEST = 0.9
"""More heat leaves loose ends that cooling does not remove."""
_FIRST_CHECK, _FIRST_STOP = 32, 96
"""Sweeps of each walker."""
_OWN_ERROR = 0.07
"""The standard error at which a chain is content. Four chains halve it."""
_WELCOME_ERROR, _MOST_EFFORT = 0.04, 10
"""A contig with a larger error gets more moves, by the square of the ratio and up to a limit."""
_WORK, _USUAL_CUTS, _GROWTH = 36_000_000, 300, 0.65
"""A chain's budget, in the kernel's units, which grows by this power beyond so many cuts."""
_WORK_PER_COOLING_MOVE = 9
"""So many units of the budget buy one move of burn-in, which thus takes up to two fifths."""
_BURN_IN = 32, 100
_FEWEST_SWEEPS = 16
"""Each walker samples this long, whatever is left of the budget."""


def budget(target: Target) -> int:
    """The work after which a chain stops, settled or not."""
    return round(_WORK * math.pow(max(target.cuts / _USUAL_CUTS, 1), _GROWTH))


def is_spent(target: Target, work: int, iterations: int) -> bool:
    """Whether a chain has used its budget, and its walkers have had equal turns."""
    sweeps, rest = divmod(iterations, WALKERS)
    return not rest and sweeps >= _FEWEST_SWEEPS and work >= budget(target)


def burn_in(target: Target) -> int:
    """The sweeps over which a walker cools."""
    moves = budget(target) // (_WORK_PER_COOLING_MOVE * WALKERS * len(target.doublings))
    return min(max(moves // target.sweep, _BURN_IN[0]), _BURN_IN[1])


def cool(walker: _kernel.Walker, target: Target, sweep: int) -> None:
    """Make one sweep of burn-in."""
    done = sweep / burn_in(target)
    walker.inverse_temperature = _HOTTEST ** max(1 - done / 0.75, 0)
    # At first the cohort's rates hold, or a poor start would teach the rates that suit it.
    walker.fixed_rates = done < 1 / 6
    walker.forms_episodes = done >= 0.6
    walker.sweep(target.sweep)
    walker.inverse_temperature, walker.forms_episodes, walker.fixed_rates = 1, True, False


def is_check(iterations: int) -> bool:
    """Effort is redirected ever more seldom, so that adaptation dies away."""
    rounds, rest = divmod(2 * iterations, WALKERS * _FIRST_CHECK)
    return not rest and rounds > 1 and rounds // (rounds & -rounds) in (1, 3)


def may_stop(iterations: int) -> bool:
    """Walkers that agree any sooner may only share a bias."""
    return iterations >= WALKERS * _FIRST_STOP


def unsettled_contigs(
    target: Target, reservoirs: Sequence[Reservoir[Kept]], catalogue: Catalogue
) -> list[int]:
    """Those with an event whose frequency, or side of the doubling, depends on start or time.

    Each is listed once for every further share of the moves that it should get.
    """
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
    if not ((judged.error > _OWN_ERROR) | judged.stuck | judged.dissent).any():
        return []
    flows, efforts = list(catalogue), Counter[int]()
    graph, layout = target.problem.graph, target.backbone.coordinates
    for column in np.flatnonzero(judged.error > _WELCOME_ERROR).tolist():
        effort = min(round((judged.error[column] / _WELCOME_ERROR) ** 2), _MOST_EFFORT)
        for coordinate in coordinates_of(flows[column // 2]):
            for contig in layout.contigs_of(graph, coordinate):
                efforts[contig] = max(efforts[contig], effort)
    return sorted(efforts.elements())


def focus(target: Target, unsettled: Sequence[int]) -> list[int]:
    """Where moves take hold: everywhere, and more often where events have not settled."""
    return [*range(len(target.backbone.contigs)), *unsettled]
