"""Cooling a walker: from its start in burn-in, and further for the best history."""

from collections.abc import Sequence

from cnavg_cli.errors import DataError
from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.target import Target

SWEEPS = 24

_HOTTEST = 0.7
_COOLED_BY = 20

_LONG_SWEEP, _MOST_STRETCH = 4_000, 4
"""A small graph can afford to cool more slowly, which gets it out of more poor minima."""

_QUENCH = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0)


def advance(target: Target, walker: _kernel.Walker, sweep: int) -> int:
    """Run one sweep, counted from 1, and return the number of proposals that it made."""
    walker.inverse_temperature = _HOTTEST ** max(1 - sweep / _COOLED_BY, 0)
    return walker.run(target.sweep * min(max(_LONG_SWEEP // target.sweep, 1), _MOST_STRETCH))


def quench(target: Target, timeline: Timeline, seed: Sequence[int]) -> Timeline:
    """The history of least score met on cooling this one further."""
    walker = target.walker(timeline, seed)
    if walker is None:
        raise DataError("a checkpoint is damaged: its best history is not legal; sample again")
    best, least = timeline, walker.score()
    for walker.inverse_temperature in _QUENCH:
        for _ in range(3):
            walker.run(target.sweep)
            if walker.score() < least:
                best, least = Timeline(*walker.dump()), walker.score()
    return best
