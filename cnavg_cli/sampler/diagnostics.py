"""Whether the likelihoods would change with the seed, or with a longer run."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.spread import spread

MAX_RHAT = 1.1
MIN_EFFECTIVE_SIZE = 100
LIKELY = 0.2

_MIN_HISTORIES = 8
"""Unless two walkers have this many there is nothing to judge by, and nothing passes."""


@dataclass(frozen=True)
class Diagnostics:
    """Arrays follow `Posterior.events`, and `junction_converged` the graph's junctions."""

    likelihood: NDArray[np.float64]
    likelihood_se: NDArray[np.float64]
    event_converged: NDArray[np.bool_]
    junction_converged: NDArray[np.bool_]
    score_rhat: float
    score_ess: float
    agreement: float
    """The share of the events from `LIKELY` up that have converged."""
    doubling_se: float
    converged: bool


def diagnose(posterior: Posterior) -> Diagnostics:
    """Compare the walkers on every event, on the doubling and on the score."""
    by_walker = [np.flatnonzero(posterior.walker == w) for w in np.unique(posterior.walker)]
    judged = [rows for rows in by_walker if len(rows) >= _MIN_HISTORIES]
    enough = len(judged) > 1
    events = spread(posterior.presence, by_walker)
    event_converged = events.settled & enough

    junction_converged = np.full(posterior.creator.shape[1], enough)
    unsettled_steps = ~event_converged[posterior.step_event]
    for creators in posterior.creator:
        junction_converged &= ~unsettled_steps[creators] | (creators < 0)

    counts = csr_array(posterior.doublings[:, None] == np.unique(posterior.doublings))
    doublings = spread(counts, by_walker)
    rhat, ess = _score_diagnostics(posterior.score, judged) if enough else (np.nan, 0.0)
    likely = event_converged[events.mean >= LIKELY]
    return Diagnostics(
        likelihood=events.mean,
        likelihood_se=events.error,
        event_converged=event_converged,
        junction_converged=junction_converged,
        score_rhat=rhat,
        score_ess=ess,
        agreement=float(likely.mean()) if len(likely) else 1.0,
        doubling_se=float(doublings.error.max()),
        converged=bool(
            event_converged.all()
            and doublings.settled.all()
            and rhat <= MAX_RHAT
            and ess >= MIN_EFFECTIVE_SIZE
        ),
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
