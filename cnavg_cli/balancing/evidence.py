"""What is known of each junction's copy number before balancing."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from scipy import sparse
from scipy.sparse.csgraph import connected_components

from cnavg_cli.balancing.candidates import Candidate
from cnavg_cli.balancing.costs import EXTRA_COPY, REWARDS, Ramp, nearest_whole, ramps
from cnavg_cli.balancing.genome import End
from cnavg_cli.balancing.matching import LEAST_STEP, Surroundings

_PULL = 3.0
"""The most that an estimate counts per copy. It is too little to make a loose end."""
_CLONAL = 0.7
"""A junction of fewer copies than this is not in every cell."""
_USUAL_COPIES = 2
"""A junction that nothing measures may well have as many, after a doubling."""
_FEWEST_TO_CALIBRATE = 8


class Estimate(NamedTuple):
    """Copy numbers from `low` to `high` fit equally, and others less so, on a scale of `spread`."""

    low: float
    high: float
    spread: float

    def cost(self, copies: float) -> float:
        """Half the squared distance from the range."""
        return (max(self.low - copies, copies - self.high, 0) / self.spread) ** 2 / 2


@dataclass(frozen=True)
class Evidence:
    """The case for one junction."""

    reward: float
    """For its first copy. Below 0 if the caller says that most cells lack it."""
    surroundings: tuple[Surroundings, ...]
    """Of each end."""
    tallest_step: float
    """At its ends, or further along its chain."""
    estimate: Estimate | None = None
    faint: bool = False
    """The caller's copy number or the reads say that it is subclonal."""

    @property
    def steps(self) -> list[float]:
        """The copy-number step at each end, or 0."""
        return [each.step for each in self.surroundings]

    @property
    def plausible_copies(self) -> int:
        """It could well have this many."""
        return max(nearest_whole(self.tallest_step), _USUAL_COPIES)

    @property
    def unmeasured(self) -> bool:
        """Whether neither a step nor the caller tells one copy from two."""
        ruled_out = self.faint or (self.estimate is not None and self.estimate.high < _USUAL_COPIES)
        return self.tallest_step < LEAST_STEP and not ruled_out

    def further_ramps(self) -> Iterator[Ramp]:
        """The cost of copies after the first."""
        if (estimate := self.estimate) is None:
            return iter([Ramp(EXTRA_COPY, math.inf)])

        def marginal(copy: float) -> float:
            slope = estimate.cost(copy + 1) - estimate.cost(copy)
            return max(slope, -_PULL, -self.reward) + EXTRA_COPY

        return ramps(marginal, _PULL, math.inf)

    def looks_subclonal(self, copies: int) -> bool:
        """Whether it seems to be in only some cells, given the copy number that it got."""
        # Steps of noise flank the junctions of a balanced event too, but those end up used.
        smallest = 0.4 if copies else 0.1
        return self.faint or all(smallest <= step < _CLONAL for step in self.steps)


class _Calibration(NamedTuple):
    reads_per_copy: float
    dispersion: float
    """The standard deviation of the estimate for one copy."""


def weigh(
    candidates: Sequence[Candidate],
    surroundings: Mapping[End, Surroundings],
    *,
    bare: bool,
) -> list[Evidence]:
    """The evidence for each candidate: from what lies at its ends and, unless bare, its caller."""
    sharing = Counter(end for candidate in candidates for end in candidate.ends)
    evident = _evident(candidates, surroundings, sharing)
    calibrations = {} if bare else _calibrate(evident)
    weighed = []
    for candidate, tallest in zip(
        candidates, _tallest_steps(candidates, surroundings), strict=True
    ):
        around = tuple(surroundings[end] for end in candidate.ends)
        reward = _reward(candidate.ends, around, sharing)
        evidence = Evidence(reward, around, tallest)
        weighed.append(evidence if bare else _with_callers(evidence, candidate, calibrations))
    return weighed


def _tallest_steps(
    candidates: Sequence[Candidate], surroundings: Mapping[End, Surroundings]
) -> list[float]:
    """For each junction, the tallest step on the chain that runs through breaks with no step."""
    numbers = {end: number for number, each in enumerate(candidates) for end in each.ends}
    links = sparse.dok_array((len(candidates), len(candidates)))
    for end, number in numbers.items():
        for partner in surroundings[end].partners:
            if max(surroundings[end].step, surroundings[partner].step) < LEAST_STEP:
                links[number, numbers[partner]] = 1
    chains = connected_components(links, directed=False)[1].tolist()
    tallest: defaultdict[int, float] = defaultdict(float)
    for chain, candidate in zip(chains, candidates, strict=True):
        tallest[chain] = max(tallest[chain], *(surroundings[end].step for end in candidate.ends))
    return [tallest[chain] for chain in chains]


def _reward(ends: Sequence[End], around: Sequence[Surroundings], sharing: Counter[End]) -> float:
    """A false call seldom lands on other signs of a break, so each end that does counts.

    Junctions with the same end share its signs: many to one place mark a repeat that draws reads.
    """
    if all(0 < each.step < LEAST_STEP for each in around):
        return REWARDS[0]
    confirmed = sum(
        max(any(other not in ends for other in each.partners), each.step, each.opposed_step)
        >= LEAST_STEP * sharing[end]
        for end, each in zip(ends, around, strict=True)
    )
    return REWARDS[confirmed if len(ends) == 2 else 0]


def _with_callers(
    bare: Evidence, candidate: Candidate, calibrations: Mapping[int, _Calibration]
) -> Evidence:
    for entry in candidate.entries:
        if (copies := entry.call.copy_number) is not None:
            reward = bare.reward * min(max(4 * (copies - 0.5), -0.5), 1)
            estimate = Estimate(copies, copies, math.hypot(0.3, 0.15 * copies))
            return replace(bare, reward=reward, estimate=estimate, faint=copies < _CLONAL)
    for entry in candidate.entries:
        if entry.call.support and entry.source in calibrations:
            reads_per_copy, dispersion = calibrations[entry.source]
            copies = entry.call.support / reads_per_copy
            spread = dispersion * math.sqrt(max(copies, 1))
            reward = bare.reward * min(max(2 * copies, 0.1), 1)
            estimate = Estimate(copies - 2 * spread, copies + 2 * spread, 2 * spread)
            faint = copies < min(0.5, 1 - 2.5 * spread)
            return replace(bare, reward=reward, estimate=estimate, faint=faint)
    return bare


def _evident(
    candidates: Sequence[Candidate], surroundings: Mapping[End, Surroundings], sharing: Counter[End]
) -> list[tuple[Candidate, float]]:
    """The junctions that have the same step at both ends, and the copy number that it shows."""
    evident = []
    for candidate in candidates:
        steps = [surroundings[end].step for end in candidate.ends if sharing[end] == 1]
        if len(steps) == 2 and min(steps) >= _CLONAL and max(steps) - min(steps) < 0.5:
            evident.append((candidate, sum(steps) / 2))
    return evident


def _calibrate(evident: Sequence[tuple[Candidate, float]]) -> dict[int, _Calibration]:
    """Each file's reads per copy."""
    known: defaultdict[int, list[tuple[int, float]]] = defaultdict(list)
    for candidate, copies in evident:
        for entry in candidate.entries:
            if entry.call.support:
                known[entry.source].append((entry.call.support, copies))

    calibrations = {}
    for source, pairs in known.items():
        if len(pairs) >= _FEWEST_TO_CALIBRATE and len({reads for reads, _ in pairs}) > 1:
            rate = median(reads / copies for reads, copies in pairs)
            errors = sorted(abs(reads / rate - copies) / copies**0.5 for reads, copies in pairs)
            # Nine in ten normal errors are within 1.645 deviations. The median would miss a tail.
            dispersion = errors[len(errors) * 9 // 10] / 1.645
            calibrations[source] = _Calibration(rate, max(dispersion, rate**-0.5))
    return calibrations
