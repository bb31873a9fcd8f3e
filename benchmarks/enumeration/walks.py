"""Two tests of a walker against an exact distribution.

`frequencies` runs all moves together, and sees a state that cannot be reached. `balance` runs one
move from exact draws, so that the others cannot make up for a wrong ratio.
"""

import math
from typing import NamedTuple

import numpy as np

from benchmarks.enumeration.states import key_of
from cnavg_cli.sampler.tumour._kernel import MOVES

MOST_ERRORS = 5.0
"""Standard errors. Some thousands of comparisons are made, and none should fail by chance."""
MOST_DIFFERENCE = 0.05
_BATCHES, _BURN_IN, _LEAST_SHARE = 100, 20_000, 0.01
_LOOKS, _GAP, _MOST_ROUNDS = 4000, 500, 10


class Frequencies(NamedTuple):
    coverage: float
    """The share of the looks that were under the ceiling."""
    difference: float
    """The largest, between the frequency and the probability of any value of any variable."""
    errors: float
    """The largest in standard errors, and its variable."""
    worst: str

    @property
    def passed(self):
        return self.difference <= MOST_DIFFERENCE and self.errors <= MOST_ERRORS


def frequencies(exact, seed, *, frozen=False):
    """Run one walker until its frequencies are precise, or its time is up."""
    walker = exact.case.walker(seed)
    assert walker.start()
    walker.sweep(_BURN_IN)
    if frozen:
        # The likeliest state is the hardest to tell from the distribution.
        walker.load(*exact.states[exact.probabilities.argmax()], None)
    seen = []
    for rounds in range(1, _MOST_ROUNDS + 1):
        for _ in range(_LOOKS):
            walker.sweep(0 if frozen else _GAP)
            if (number := exact.numbers.get(key_of(walker))) is not None:
                seen.append(number)
        coverage = len(seen) / (rounds * _LOOKS)
        if len(seen) < _BATCHES:
            return Frequencies(coverage, 1.0, math.inf, "it is seldom under the ceiling")
        names, differences, errors = zip(*_marginals(exact, seen), strict=True)
        if max(errors) <= MOST_DIFFERENCE / MOST_ERRORS:
            break
    ratios = np.divide(differences, errors)
    return Frequencies(coverage, max(differences), ratios.max(), names[ratios.argmax()])


def _marginals(exact, seen):
    """For each value of each variable: how far off its frequency is, and its standard error."""
    batches = np.array(seen[: len(seen) // _BATCHES * _BATCHES]).reshape(_BATCHES, -1)
    for name, column in zip(exact.names, exact.features.T, strict=True):
        least, looks = int(column.min()), column[batches]
        for value, chance in enumerate(np.bincount(column - least, exact.probabilities), least):
            if _LEAST_SHARE < chance < 1 - _LEAST_SHARE:
                means = (looks == value).mean(axis=1)
                variance = max(means.var(ddof=1) / _BATCHES, chance * (1 - chance) / batches.size)
                yield f"{name} = {value}", abs(means.mean() - chance), variance**0.5


class Balance(NamedTuple):
    changes: int
    """The trials that ended at another state under the ceiling."""
    errors: float
    worst: str

    @property
    def passed(self):
        return self.errors <= MOST_ERRORS


def balance(exact, move, seed, trials, ratio=1.0):
    """A reversible move takes an exact draw from s to t as often as from t to s.

    So any variable rises as often as it falls. The trials are independent, and those that end above
    the ceiling can be left out. `ratio` multiplies the Hastings ratio where the score rises.
    """
    walker = exact.case.walker(seed, MOVES.index(move))
    walker.move_weights = [float(name == move) for name in MOVES]
    attempts = _attempts_per_change(exact, walker, seed)
    walker.ratio_errors = [math.log(ratio) * (name == move) for name in MOVES]
    pairs = []
    for first in exact.draw(np.random.default_rng(seed), trials if attempts else 0).tolist():
        walker.load(*exact.states[first], None)
        walker.sweep(attempts)
        if (last := exact.numbers.get(key_of(walker), first)) != first:
            pairs.append((first, last))
    first, last = np.array(pairs, int).reshape(-1, 2).T
    steps = np.c_[
        exact.features[last] - exact.features[first],
        (exact.scores[last] - exact.scores[first]).round(9),
    ]
    errors = abs(np.sign(steps).sum(axis=0)) / np.sqrt(np.maximum((steps != 0).sum(axis=0), 1))
    return Balance(len(pairs), errors.max(), [*exact.names, "score"][errors.argmax()])


def _attempts_per_change(exact, walker, seed, draws=100, attempts=100, most=300):
    """Or 0 if the move is never taken here."""
    for number in exact.draw(np.random.default_rng([seed, 1]), draws):
        walker.load(*exact.states[number], None)
        walker.sweep(attempts)
    taken = sum(walker.acceptances)
    return taken and min(2 * draws * attempts // taken, most)
