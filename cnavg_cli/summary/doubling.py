"""Whole-genome doublings, as events with a likelihood like any other."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from cnavg_cli.sampler.diagnostics import Judge
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.identity import doubling_id
from cnavg_cli.summary.tally import walker_groups

DOUBLINGS = (1, 2)


class Doubling(NamedTuple):
    """The first or the second doubling."""

    id: str
    likelihood: float
    likelihood_se: float
    converged: bool
    exact: bool
    by_group: list[float]


def describe_doublings(posterior: Posterior) -> list[Doubling]:
    """The probability of at least one doubling, and that of two."""
    held = posterior.doublings[:, None] >= np.array(DOUBLINGS)
    judged = Judge(posterior)(csr_array(held))
    group, given = walker_groups(posterior), posterior.doubling_probabilities
    doublings = []
    for column, number in enumerate(DOUBLINGS):
        name = doubling_id(number)
        by_group = (np.bincount(group, held[:, column]) / np.bincount(group)).tolist()
        if given:
            p = min(sum(p for count, p in given.items() if count >= number), 1)
            doublings.append(Doubling(name, float(p), 0.0, True, True, by_group))
        else:
            mean, error, converged, _ = (values[column].item() for values in judged)
            doublings.append(Doubling(name, mean, error, converged, False, by_group))
    return doublings
