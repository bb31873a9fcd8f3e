"""What balancing pays to depart from the input, in rough units of negative log probability.

All costs but that of a loose end are convex, which keeps the programme close to a network flow.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cnavg_cli.balancing.genome import Genome
from cnavg_cli.balancing.profile import Span, median_by_length

LOOSE_END = 5.0
"""At a copy-number step, where all that it takes is a missed junction."""
HIDDEN_LOOSE_END = 8.5
"""Elsewhere it takes a missed junction that hides the step of a called one."""
REWARDS = (3.0, 9.0, 12.0)
"""For using a junction, by how many of its ends show other signs of a break.

With none it cannot buy a loose end, or even trade a plain one for a hidden one. With one it buys a
hidden loose end, and with two it buys two plain ones.
"""
FIRM = 22.0
"""Per copy. Loose ends on both sides of a piece cost less, so a dearer change is not offered."""
LEAST_CHANGE = 0.02
"""Per copy, for a piece too short to see or in a gap."""
EXTRA_COPY = 0.001
"""Per copy of a junction: of answers that fit equally well, the smallest wins."""

_SHORTEST_CALL = 7.0
"""Per copy, to overrule a call of one base: dearer than one loose end, cheaper than two."""
_TRUSTED_LENGTH = 10_000
_RESOLUTION = 5000
_COARSEST = 50_000
_FEWEST_CALLS = 20
"""With fewer, the shortest call says little about what the caller can see."""
_LEAST_NOISE = 0.2
_MOST_NOISE = 0.25
_OUTLIER = 3.75
"""A long call is never off by this many standard deviations."""
_MAD_TO_SD = 1.4826


class Ramp(NamedTuple):
    """Up to `width` further copies, each at `cost`."""

    cost: float
    width: float


def ramps(marginal: Callable[[float], float], steepest: float, limit: float) -> Iterator[Ramp]:
    """A convex cost as ramps of growing width. `marginal(k)` is the cost of the k-th copy."""
    done = 0.0
    while done < limit:
        width = min(max(1, done // 2), limit - done)
        cost = marginal(done + (width + 1) / 2)
        if cost >= steepest:
            yield Ramp(steepest, limit - done)
            return
        yield Ramp(cost, width)
        done += width


def nearest_whole(copy_number: float) -> int:
    """The possible copy number nearest to a measured one."""
    return max(0, math.floor(copy_number + 0.5))


def _rounding(span: Span) -> float:
    return nearest_whole(span.copy_number) - max(span.copy_number, 0)


def _normal_ramps(misfit: float, spread: float, steepest: float, limit: float) -> Iterator[Ramp]:
    """Ramps for a normal error, from a whole number that is `misfit` beyond the measured one."""
    return ramps(lambda copy: max(LEAST_CHANGE, (misfit + copy - 0.5) / spread**2), steepest, limit)


@dataclass(frozen=True)
class Precision:
    """How far the copy-number caller can be trusted, judged from its own output."""

    noise: float
    """The spread of its copy numbers about whole numbers."""
    resolution: float
    """To change this many bases inside a call by one copy costs one unit."""
    trusted_length: float
    """Each such length of a call adds a loose end's cost to overruling it."""

    @classmethod
    def of(cls, genome: Genome, typical_offset: float) -> "Precision":
        """Measure it. A small genome was called at a finer scale than a human one."""
        spans = [span for chromosome in genome.chromosomes for span in chromosome.spans]
        misfit = median_by_length(
            (abs(_rounding(span)), min(span.length, 1_000_000)) for span in spans
        )
        inner = [span.length for each in genome.chromosomes for span in each.spans[1:-1]]
        shortest = min(*inner, _COARSEST) if len(inner) >= _FEWEST_CALLS else 0
        return cls(
            noise=_MAD_TO_SD * misfit,
            resolution=max(_RESOLUTION, typical_offset, shortest),
            trusted_length=min(_TRUSTED_LENGTH, genome.length / 1000),
        )

    def looks_subclonal(self, span: Span) -> bool:
        """Whether the caller says so, or a long call is too far from a whole number for noise."""
        tolerance = max(0.2, 3 * math.hypot(self.noise, 0.01 * span.copy_number))
        misfit = abs(_rounding(span))
        return span.subclonal or (
            span.length >= self.trusted_length and misfit > min(tolerance, 0.35)
        )

    def level_ramps(self, span: Span, direction: int) -> Iterator[Ramp]:
        """The cost of taking a whole call up (+1) or down (-1) from its nearest whole number."""
        whole, spread = nearest_whole(span.copy_number), self._spread(span)
        misfit = direction * _rounding(span)
        limit = math.inf if direction > 0 else whole
        if self.is_long(span):
            limit = min(limit, math.floor(_OUTLIER * spread - misfit))
        return _normal_ramps(misfit, spread, self._steepest(span), limit)

    def step_ramps(self, before: Span, after: Span, direction: int) -> Iterator[Ramp]:
        """The cost of the step between two calls going up or down from its nearest whole number.

        A wrong purity or ploidy shifts neighbours alike, so a step is known better than its levels.
        """
        size = after.copy_number - before.copy_number
        spread = max(self._spread(before), self._spread(after))
        return _normal_ramps(direction * (round(size) - size), spread, FIRM, math.inf)

    def is_long(self, span: Span) -> bool:
        """Whether a call is long enough that only noise could make it wrong."""
        return self._steepest(span) == FIRM

    def move_cost(self, distance: int) -> float:
        """The cost of a step being this far from where it was called."""
        return max(distance / self.resolution, LEAST_CHANGE)

    def piece_cost(self, span: Span, length: int) -> float:
        """The cost per copy by which a piece differs from the rest of its call, unseen."""
        share = self._steepest(span) * length / span.length
        return max(self.move_cost(length), share)

    def _spread(self, span: Span) -> float:
        relative = 0.02 if _rounding(span) else 0.01
        return math.hypot(
            min(max(self.noise, _LEAST_NOISE), _MOST_NOISE), relative * span.copy_number
        )

    def _steepest(self, span: Span) -> float:
        return min(FIRM, _SHORTEST_CALL + LOOSE_END * span.length / self.trusted_length)
