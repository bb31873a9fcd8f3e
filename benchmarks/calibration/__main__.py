"""Draw tumours from the prior, sample their histories, and see where the truth ranks.

If the sampler's density were that of the forward process, the ranks would be uniform: their mean
would be 0.5, and 90% would lie in the middle 90%. KS is Kolmogorov and Smirnov's distance from
that. Exits 1 if a statistic is not uniform at p < 0.001.
"""

import time
from collections import defaultdict
from itertools import pairwise

import click
import numpy as np
from scipy.stats import kstest

from benchmarks.calibration.ranks import claims, ranks, sample
from benchmarks.calibration.tumours import draw_tumour

_LEAST_P = 0.001
_LIKELIHOODS = (0, 1e-9, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 1 + 1e-9)
_RANKS = "{:21}{:>8}{:>8}{:>9}{:>11}{:>12}{:>6}{:>8}  {}"
_CLAIMS = "{:21}{:>8}{:>8}{:>9}"


@click.command(help=__doc__)
@click.option("--tumours", default=240, show_default=True, help="Every other one has doubled.")
@click.option("--iterations", default=256, show_default=True)
@click.option("--seed", default=1000, show_default=True)
def main(tumours, iterations, seed):
    rng, found, stated = np.random.default_rng(seed), defaultdict(list), []
    for number in range(seed, seed + tumours):
        tumour = draw_tumour(number)
        histories = sample(tumour, number, iterations)
        for name, rank in ranks(tumour, histories, rng).items():
            found[name].append(rank)
        stated += claims(tumour, histories)

    titles = ("statistic", "tumours", "truth", "sampled", "mean rank", "middle 90%", "KS", "p")
    click.echo(_RANKS.format(*titles, "ranks by tenths"))
    uniform = [_show_ranks(name, each) for name, each in found.items()]
    _show_claims(stated)
    click.echo(f"\n{sum(uniform)} of {len(uniform)} uniform in {time.process_time():.0f} CPU s")
    raise SystemExit(0 if all(uniform) else 1)


def _show_ranks(name, found):
    quantiles, truths, means = np.array(found).T
    test = kstest(quantiles, "uniform")
    inside = np.mean(abs(quantiles - 0.5) <= 0.45)
    figures = (truths.mean(), means.mean(), quantiles.mean(), inside, test.statistic)
    tenths = " ".join(map(str, np.histogram(quantiles, 10, (0, 1))[0]))
    cells = (*(f"{figure:.2f}" for figure in figures), f"{test.pvalue:.1g}", tenths)
    click.echo(_RANKS.format(name, len(found), *cells))
    return test.pvalue >= _LEAST_P


def _show_claims(stated):
    likelihoods, true = np.array(stated).T
    click.echo("\n" + _CLAIMS.format("junction sets", "number", "stated", "true"))
    for low, high in pairwise(_LIKELIHOODS):
        if (inside := (likelihoods >= low) & (likelihoods < high)).any():
            name = f"{low:.2f} to {high:.2f}" if low else "never sampled"
            shares = (f"{each[inside].mean():.3f}" for each in (likelihoods, true))
            click.echo(_CLAIMS.format(name, inside.sum(), *shares))


if __name__ == "__main__":
    main()
