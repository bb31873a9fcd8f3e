"""The steps that draw a tumour's rates, against integrals over the rates' prior.

The history is held still. There are some two hundred rates, and mixtures tie them together, so the
integrals are sums over draws from the prior, each weighted by the kernel's own score.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from benchmarks.enumeration.walks import MOST_ERRORS
from cnavg_cli.sampler.reference.tumour.rates import PROCESSES, Rates
from cnavg_cli.sampler.tumour.prior import Gamma

_BATCHES = 100


class Means(NamedTuple):
    errors: float
    """The largest difference between a rate's two means, in standard errors."""
    errors_of_prior: float
    """The same for a step that ignores the history, which must fail."""

    @property
    def passed(self):
        return self.errors <= MOST_ERRORS < self.errors_of_prior


def compare_rates(exact, seed, states, draws):
    """At some states that have events. They are drawn evenly, so that rare kinds are among them."""
    case, rng = exact.case, np.random.default_rng(seed)
    # The score holds each expected count, whatever the history. The draws allow for that already.
    counts = {name: getattr(case.prior, name) for name in PROCESSES}
    tilted = case.prior._replace(
        **{name: Gamma(shape, mean / (1 + mean / shape)) for name, (shape, mean) in counts.items()}
    )
    priors = [Rates.draw(tilted, case.doublings, rng) for _ in range(draws)]
    nodes = [rates.dump() for rates in priors]
    allowed = np.array([sum(rates.expected.values()) for rates in priors])
    values, walker = np.array(nodes), case.walker(seed)
    walker.fixed_rates = False
    for number in rng.choice(np.flatnonzero(exact.features[:, 0]), states):
        state, scores = exact.states[number], []
        for rates in nodes:
            assert walker.load(*state, rates)
            scores.append(walker.score())
        weights = softmax(allowed - scores)
        means = weights @ values
        variance = weights**2 @ (values - means) ** 2 + 1e-20

        drawn = []
        for _ in range(draws):
            walker.sweep(0)
            drawn.append(walker.dump()[2])
        yield Means(_errors(np.array(drawn), means, variance), _errors(values, means, variance))


def _errors(sample, means, variance):
    batches = sample.reshape(_BATCHES, -1, len(means)).mean(axis=1)
    own = batches.var(axis=0, ddof=1) / _BATCHES
    return np.max(abs(batches.mean(axis=0) - means) / np.sqrt(variance + own))
