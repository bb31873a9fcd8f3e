"""How far walkers disagree on the share of their histories that hold an event."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import stdtrit

MAX_STANDARD_ERROR = 0.05

_OWN_ANSWER = 0.4
"""A walker dissents if it is this far from the others, on one side, in both halves of its run."""

_LEAST_DRIFT = 0.05
_FALSE_ALARMS = 0.01
"""The chance that the test of drift fails any event of a table that has none."""

_CONTESTED = 0.1
"""An event is contested if its frequency is at least this far from both 0 and 1."""

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Spread:
    """Each array has an entry per event."""

    mean: Floats
    error: Floats
    """The standard error of the mean."""
    stuck: NDArray[np.bool_]
    """Walkers differ more from each other than over time, so the mean reflects their starts."""
    dissent: NDArray[np.bool_]
    """Some walker holds to its own answer. It may be the only one that has found the right one."""
    drift: Floats
    """The second half of all runs less the first, where that is more than chance, and else 0."""

    @property
    def settled(self) -> NDArray[np.bool_]:
        """Whether the walkers agree on the whole."""
        return (self.error <= MAX_STANDARD_ERROR) & ~self.stuck

    @property
    def trusted(self) -> NDArray[np.bool_]:
        """Whether a much longer run should give the same, to within 0.1."""
        return np.asarray(self.settled & ~self.dissent & (self.drift == 0))


def spread(presence: csr_array, by_walker: Sequence[NDArray[np.intp]]) -> Spread:
    """Judge a table of histories by events, given each walker's rows in order.

    The error is the larger of the estimates from whole runs and from halves, which show drift.
    """
    halves = [half for rows in by_walker for half in np.array_split(rows, 2)]
    sizes = np.array([len(rows) for rows in halves], np.float64)
    # Wider indices here would have SciPy widen a copy of the table's.
    rows, starts = (
        np.concatenate(halves).astype(np.int32),
        np.r_[0, sizes.cumsum()].astype(np.int32),
    )
    members = csr_array(
        (np.ones(len(rows), np.float32), rows, starts), (len(halves), presence.shape[0])
    )
    counts = (members @ presence).astype(np.float64)
    mean, error, between = _batches(counts[::2] + counts[1::2], sizes[::2] + sizes[1::2])
    _, error_of_halves, _ = _batches(counts[np.flatnonzero(sizes)], sizes[sizes > 0])
    doubt = np.minimum(mean, 1 - mean)
    stuck = (doubt >= _CONTESTED) & (between > mean * (1 - mean) / 2)

    dissent, drift = np.zeros(len(mean), bool), np.zeros(len(mean))
    if len(by_walker) > 1 and sizes.all():
        # Most events are too rare or too sure to fail either test.
        open_ = np.flatnonzero(2 * doubt >= min(_OWN_ANSWER / len(by_walker), _LEAST_DRIFT))
        shares = counts[:, open_].toarray() / sizes[:, None]
        dissent[open_] = _dissent(shares[::2], shares[1::2])
        drift[open_] = _drift(shares[1::2] - shares[::2])
    return Spread(mean, np.maximum(error, error_of_halves), stuck, dissent, drift)


def _batches(counts: csr_array, sizes: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean, its error if batches are independent, and the variance of their means."""
    total = sizes.sum()
    squares = counts * counts
    mean = counts.sum(axis=0) / total
    deviation = squares.sum(axis=0) - 2 * mean * (sizes @ counts) + mean**2 * (sizes @ sizes)
    variance = np.maximum(deviation, 0) * len(sizes) / max(len(sizes) - 1, 1)
    return mean, np.sqrt(variance) / total, (1 / sizes) @ squares / total - mean**2


def _dissent(first: Floats, second: Floats) -> NDArray[np.bool_]:
    """Both are walkers by events, for one half of the runs."""
    own = (first + second) / 2
    others = (own.sum(axis=0) - own) / (len(own) - 1)
    apart = np.maximum(np.minimum(first, second) - others, others - np.maximum(first, second))
    return np.asarray(apart.max(axis=0) >= _OWN_ANSWER)


def _drift(changes: Floats) -> Floats:
    """A paired t-test over the walkers, which sees them leave a bias that all their starts had."""
    walkers, events = changes.shape
    mean, error = changes.mean(axis=0), changes.std(axis=0, ddof=1) / np.sqrt(walkers)
    critical = -stdtrit(walkers - 1, _FALSE_ALARMS / 2 / max(events, 1))
    return np.where(np.abs(mean) >= np.maximum(critical * error, _LEAST_DRIFT), mean, 0.0)
