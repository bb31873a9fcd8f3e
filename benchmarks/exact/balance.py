"""Test the moves' Hastings ratios, however slowly they mix.

Walkers start at independent draws from the listed histories and take a few moves. If the kernel is
in detailed balance, the trips between two histories divide between the two directions as a known
binomial. The excess in one direction is summed over each kind of trip, and given as a z-score.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import click

from benchmarks.exact.cases import CASES
from benchmarks.exact.comparison import Experiment, scaled
from benchmarks.exact.enumeration import terms_of
from cnavg_cli.model import History
from cnavg_cli.sampler.parsimony.weights import FITTED
from cnavg_cli.sampler.problem import ChainSettings

Z_LIMIT = 4.5

_SOFTENING = 0.15
_LEAST_VARIANCE = 10
"""Below this, a sum of binomials is too far from normal to be judged."""


class Kind(NamedTuple):
    """What a trip changes, which tells most moves apart. Amounts go by the sign of their change."""

    doublings: int
    steps: int
    junction_amounts: int
    amounts: int


@dataclass
class Tally:
    """The trips of one kind, in either direction."""

    trips: int = 0
    excess: float = 0
    variance: float = 0

    @property
    def z(self) -> float:
        """How many standard deviations too many of them go forwards, or 0 if they are few."""
        return self.excess / math.sqrt(self.variance) if self.variance >= _LEAST_VARIANCE else 0


def experiments_on(name: str, seed: int) -> list[Experiment]:
    """A case under `parsimony`, and under weights so soft that every move is often accepted."""
    return [
        Experiment(CASES[name], ChainSettings(seed, score="parsimony")),
        Experiment(CASES[name], ChainSettings(seed), scaled(FITTED, _SOFTENING)),
    ]


def tally(
    experiments: Iterable[Experiment], draws: int, hastings: bool = True
) -> dict[Kind, Tally]:
    """By kind, the trips of so many walkers in each experiment."""
    tallies: dict[Kind, Tally] = defaultdict(Tally)
    for experiment in experiments:
        rng = Random(experiment.settings.seed)
        # Starts are drawn by the root of their probability, so that rare histories are tested too.
        roots = list(map(math.sqrt, experiment.probabilities.values()))
        starts = rng.choices(range(len(roots)), roots, k=draws)
        trips = Counter((start, experiment.walks.trip(start, rng, hastings)) for start in starts)
        for pair in {tuple(sorted((i, j))) for i, j in trips if j is not None and i != j}:
            kind, (i, j) = max(
                (_kind(experiment.histories[i], experiment.histories[j]), (i, j))
                for i, j in (pair, pair[::-1])
            )
            both, forwards = trips[i, j] + trips[j, i], roots[j] / (roots[i] + roots[j])
            tallies[kind].trips += both
            tallies[kind].excess += trips[i, j] - both * forwards
            tallies[kind].variance += both * forwards * (1 - forwards)
    return tallies


def _kind(before: History, after: History) -> Kind:
    doublings, steps, *amounts = (
        new - old for old, new in zip(_totals(before), _totals(after), strict=True)
    )
    return Kind(doublings, steps, *((change > 0) - (change < 0) for change in amounts))


def _totals(history: History) -> tuple[int, int, int, int]:
    terms = terms_of(history)
    junctions = sum(
        amount * abs(weight) for event, amount in terms for _, weight in event.junctions
    )
    return history.doublings, len(terms), junctions, sum(amount for _, amount in terms)


@click.command(help=__doc__)
@click.argument("cases", nargs=-1, type=click.Choice(list(CASES)), metavar="[CASE]...")
@click.option("--draws", default=5000, show_default=True, help="For each case and score.")
@click.option("--seed", default=1000, show_default=True)
def main(cases: Sequence[str], draws: int, seed: int) -> None:
    names = enumerate(cases or CASES, start=seed)
    tallies = tally((each for seed, name in names for each in experiments_on(name, seed)), draws)
    row = "{:>10}{:>7}{:>18}{:>9}{:>8}{:>7}"
    click.echo(row.format(*Kind._fields, "trips", "z"))
    for kind, each in sorted(tallies.items()):
        if each.z:
            click.echo(row.format(*kind, each.trips, f"{each.z:.1f}"))
    worst = max(abs(each.z) for each in tallies.values())
    click.echo(f"largest |z| {worst:.1f}: {'ok' if worst <= Z_LIMIT else 'FAILED'}")
    raise SystemExit(0 if worst <= Z_LIMIT else 1)


if __name__ == "__main__":
    main()
