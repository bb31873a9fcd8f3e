"""How counts and their shares vary between tumours, by maximum likelihood about the plain mean."""

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln
from scipy.stats import nbinom

FLOOR = 0.01
"""The share that is spread evenly over the bins, since other callers see other sizes."""


def fit_shares(counts):
    """The mean shares of the columns, a row for each tumour, and their Dirichlet concentration."""
    counts = counts[counts.sum(axis=1) > 0]
    totals = counts.sum(axis=1)
    shares = (1 - FLOOR) * (counts / totals[:, None]).mean(axis=0) + FLOOR / counts.shape[1]

    def log_likelihood(concentration):
        weights = concentration * shares
        within = (gammaln(counts + weights) - gammaln(weights)).sum()
        return within + (gammaln(concentration) - gammaln(totals + concentration)).sum()

    return shares, likeliest(log_likelihood)


def fit_rate(counts):
    """The shape and mean of a gamma distribution of Poisson rates."""
    mean = counts.mean()
    return likeliest(lambda shape: nbinom.logpmf(counts, shape, shape / (shape + mean)).sum()), mean


def likeliest(log_likelihood):
    best = minimize_scalar(lambda x: -log_likelihood(np.exp(x)), bounds=(-5, 10), method="bounded")
    return float(np.exp(best.x))
