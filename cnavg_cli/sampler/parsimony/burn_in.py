"""Burn-in: a walker cools from its start, and settles on a number of doublings.

On a large genome no single move gets from one number of doublings to another. So a walker may begin
as one candidate for each, of which those that fall behind are dropped.
"""

from collections.abc import Sequence

from cnavg_cli.errors import DataError
from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.target import Target

SWEEPS = 24

_HOTTEST = 0.7
_COOLED_BY = 20
_MARGINS = {4: 1.0, 10: 0.4, 20: 0.15}
"""After these sweeps: how far a candidate may trail the best, in nats per coordinate."""

_LONG_SWEEP, _MOST_STRETCH = 4_000, 4
"""A small graph can afford to cool more slowly, which gets it out of more poor minima."""

_QUENCH = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0)


def advance(target: Target, candidates: list[_kernel.Walker], sweep: int) -> int:
    """Run one sweep, counted from 1, and return the number of proposals that it made."""
    proposals = 0
    attempts = target.sweep * min(max(_LONG_SWEEP // target.sweep, 1), _MOST_STRETCH)
    for walker in candidates:
        walker.inverse_temperature = _HOTTEST ** max(1 - sweep / _COOLED_BY, 0)
        walker.burning_in = walker.fix_doublings = True
        proposals += walker.run(attempts)
        walker.burning_in, walker.fix_doublings = False, len(target.doublings) == 1
    if sweep in _MARGINS:
        limit = min(map(energy, candidates)) + _MARGINS[sweep] * (target.coordinates + 50)
        candidates[:] = [walker for walker in candidates if energy(walker) <= limit]
    return proposals


def energy(walker: _kernel.Walker) -> float:
    """Minus the log density of the walker's history, by which candidates are ranked."""
    return walker.score() - walker.log_measure()


def quench(target: Target, timeline: Timeline, seed: Sequence[int]) -> Timeline:
    """The history of least score met on cooling this one further."""
    walker = target.walker(timeline, seed)
    if walker is None:
        raise DataError("a checkpoint is damaged: its best history is not legal; sample again")
    walker.burning_in = walker.fix_doublings = True
    best, least = timeline, walker.score()
    for walker.inverse_temperature in _QUENCH:
        for _ in range(3):
            walker.run(target.sweep)
            if walker.score() < least:
                best, least = Timeline(*walker.dump()), walker.score()
    return best
