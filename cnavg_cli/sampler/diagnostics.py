"""Whether the likelihoods would change with the seed, or with a longer run."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.spread import MAX_STANDARD_ERROR, spread

EXACT = 0.01
"""A summed-out probability is exact if it varies by less than this with the rest of the history."""

_MIN_HISTORIES = 8
"""Unless two walkers have this many there is nothing to judge by, and nothing passes."""


class Verdict(NamedTuple):
    """Each array has an entry for each column of a table of histories."""

    mean: NDArray[np.float64]
    error: NDArray[np.float64]
    converged: NDArray[np.bool_]
    drift: NDArray[np.float64]


@dataclass(frozen=True)
class Judge:
    """Compares the walkers of a posterior on anything that a history either has or lacks."""

    posterior: Posterior

    @cached_property
    def by_walker(self) -> list[NDArray[np.intp]]:
        """Each walker's histories."""
        walker = self.posterior.walker
        return [np.flatnonzero(walker == each) for each in np.unique(walker)]

    @cached_property
    def long_runs(self) -> list[NDArray[np.intp]]:
        """Those that are long enough to compare, if there are two."""
        runs = [rows for rows in self.by_walker if len(rows) >= _MIN_HISTORIES]
        return runs if len(runs) > 1 else []

    def __call__(self, table: csr_array) -> Verdict:
        """Histories without homologues keep the rule that their chains were stopped by."""
        found = spread(table, self.by_walker)
        passed = found.trusted if self.posterior.phasing else found.settled
        return Verdict(found.mean, found.error, passed & bool(self.long_runs), found.drift)


@dataclass(frozen=True)
class Diagnostics:
    """Arrays follow `Posterior.events`."""

    likelihood: NDArray[np.float64]
    likelihood_se: NDArray[np.float64]
    event_converged: NDArray[np.bool_]
    summed_out: NDArray[np.bool_]
    """Whether the likelihood is a mean of exact probabilities, and no count of histories."""
    exact: NDArray[np.bool_]
    drift: NDArray[np.float64]
    score_rhat: float
    """Like `score_ess` it decides nothing, since the score also has the rates and doublings."""
    score_ess: float


def diagnose(posterior: Posterior) -> Diagnostics:
    """Compare the walkers on every event and on the score."""
    judge = Judge(posterior)
    likelihood, error, converged, drift = judge(posterior.presence)
    variation = np.full(len(likelihood), np.inf)
    for index, flow in enumerate(posterior.events if posterior.focal else ()):
        if len(flow.junctions) <= 2 and index not in posterior.exchanges:
            likelihood[index], variation[index] = posterior.focal.get(
                flow, (likelihood[index], np.inf)
            )
    # However the histories are correlated, a mean errs by no more than one of its terms.
    steady = (variation < EXACT) | ((variation <= MAX_STANDARD_ERROR) & bool(judge.long_runs))
    runs = judge.long_runs
    rhat, ess = _score_diagnostics(posterior.score, runs) if runs else (np.nan, 0.0)
    return Diagnostics(
        likelihood=likelihood,
        likelihood_se=np.minimum(error, variation),
        event_converged=converged | steady,
        summed_out=np.isfinite(variation),
        exact=variation < EXACT,
        drift=np.where(steady, 0.0, drift),
        score_rhat=rhat,
        score_ess=ess,
    )


def _score_diagnostics(
    score: NDArray[np.float64], by_walker: list[NDArray[np.intp]]
) -> tuple[float, float]:
    length = min(map(len, by_walker)) // 2
    evenly = [rows[np.arange(2 * length) * len(rows) // (2 * length)] for rows in by_walker]
    halves = score[np.array(evenly)].reshape(-1, length)
    # Rounding errors in a score that never changes are no disagreement.
    return split_rhat_and_ess(halves.round(6))


def split_rhat_and_ess(halves: NDArray[np.float64]) -> tuple[float, float]:
    """R-hat and effective size of equally long sequences, on the ranks of their values.

    Autocorrelations are summed in pairs until the first negative pair, as Geyer proposed.
    """
    count, length = halves.shape
    _, value, ties = np.unique(halves, return_inverse=True, return_counts=True)
    if len(ties) == 1:
        return 1.0, float(halves.size)
    ranks = (np.cumsum(ties) - ties / 2)[value].reshape(halves.shape)
    within = ranks.var(axis=1, ddof=1).mean()
    overall = within * (length - 1) / length + ranks.mean(axis=1).var(ddof=1)
    if within == 0:
        return np.inf, float(count)

    spectrum = np.fft.rfft(ranks - ranks.mean(axis=1, keepdims=True), 2 * length)
    covariance = np.fft.irfft(np.abs(spectrum) ** 2)[:, :length].mean(axis=0) / length
    correlation = 1 - (within - covariance) / overall
    pairs = correlation[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    pairs = pairs[np.logical_and.accumulate(pairs > 0)]
    correlation_time = max(2 * np.minimum.accumulate(pairs).sum() - 1, 1.0)
    return float(np.sqrt(overall / within)), float(halves.size / correlation_time)
