"""Test each move's Hastings ratio, however slowly it mixes.

Walkers that have only one move and its reverse start at independent draws from the listed
histories, and take a few steps. In detailed balance, the trips between two histories divide between
the two directions as a known binomial. Each row gives the largest z-score of an excess in one
direction: for the kernel as it is, and then with that move's ratio cut to a third, which must
be caught.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from random import Random
from typing import NamedTuple

import click

from benchmarks.exact.cases import CASES
from benchmarks.exact.comparison import Experiment
from benchmarks.exact.enumeration import terms_of
from benchmarks.exact.walks import Variant
from cnavg_cli.model import History

Z_LIMIT = 4.5

_LEAST_VARIANCE = 10
"""Below this, a sum of binomials is too far from normal to be judged."""


class Trial(NamedTuple):
    """A case on which some moves are often accepted, a sound walker, and a faulty one."""

    case: str
    sound: Variant
    faulty: Variant
    rarity: int = 1
    """How many times the usual number of draws it needs."""

    def run(self, draws: int, seed: int) -> tuple[int, float, float]:
        """The sound walker's trips and largest z-score, and the faulty one's z-score."""
        trips, sound = _imbalance(self.case, self.sound, self.rarity * draws, seed)
        return trips, sound, _imbalance(self.case, self.faulty, self.rarity * draws, seed)[1]


def _trials(case: str, *moves: str, rarity: int = 1) -> dict[str, Trial]:
    return {move: Trial(case, Variant(moves), Variant(moves, wrong=move), rarity) for move in moves}


_THINNED = Variant(("merge",), cheap_junctions=1)
TRIALS = {
    **_trials("one-doubling", "retime"),
    **_trials("carried-deletion", "swap"),
    **_trials("breakpoint-reuse", "split", "fuse"),
    **_trials("amplified-circle", "repartition", rarity=2),
    **_trials("carried-deletion", "merge"),
    **_trials("cancelling-overlap", "hand over", rarity=4),
    **_trials("deletion-around-a-doubling", "divide", "combine"),
    **_trials("inversion", "borrow", "repay", rarity=2),
    "effort": Trial("amplified-circle", _THINNED, _THINNED._replace(counts_effort=False)),
}


@cache
def _experiment(case: str, seed: int) -> Experiment:
    return Experiment(CASES[case], seed)


def _imbalance(case: str, variant: Variant, draws: int, seed: int) -> tuple[int, float]:
    """The number of trips that led elsewhere, and the largest z-score over kinds of trip."""
    experiment, rng = _experiment(case, seed), Random(seed)
    # Starts are drawn by the root of their probability, so that rare histories are tested too.
    roots = list(map(math.sqrt, experiment.probabilities.values()))
    starts = rng.choices(range(len(roots)), roots, k=draws)
    ends = experiment.walks.trips(starts, rng, variant)
    trips = Counter((i, j) for i, j in zip(starts, ends, strict=True) if j is not None and i != j)
    excess: defaultdict[object, float] = defaultdict(float)
    variance: defaultdict[object, float] = defaultdict(float)
    for i, j in {(min(pair), max(pair)) for pair in trips}:
        both, share = trips[i, j] + trips[j, i], roots[j] / (roots[i] + roots[j])
        change = _change(experiment.histories[i], experiment.histories[j])
        forwards = max(change, tuple(-each for each in change))
        kinds: list[tuple[object, int]] = [
            (forwards, 1 if change == forwards else -1),
            ("uphill", not math.isclose(share, 0.5)),
            ((i, j), 1),
        ]
        for kind, sign in kinds:
            excess[kind] += sign * (trips[i, j] - both * share)
            variance[kind] += sign**2 * both * share * (1 - share)
    judged = (kind for kind in excess if variance[kind] >= _LEAST_VARIANCE)
    return trips.total(), max((abs(excess[k]) / math.sqrt(variance[k]) for k in judged), default=0)


def _change(before: History, after: History) -> tuple[int, ...]:
    """Whether a trip raises or lowers each total, which tells a move from its reverse."""
    totals = zip(_totals(before), _totals(after), strict=True)
    return tuple((new > old) - (new < old) for old, new in totals)


def _totals(history: History) -> tuple[int, int, int]:
    terms = terms_of(history)
    junctions = sum(
        amount * abs(weight) for event, amount in terms for _, weight in event.junctions
    )
    return len(terms), junctions, sum(amount for _, amount in terms)


@click.command(help=__doc__)
@click.argument("moves", nargs=-1, type=click.Choice(list(TRIALS)), metavar="[MOVE]...")
@click.option("--draws", default=12_000, show_default=True, help="For each move.")
@click.option("--seed", default=1000, show_default=True)
def main(moves: Sequence[str], draws: int, seed: int) -> None:
    row, verdicts = "{:13}{:28}{:>7}{:>7}{:>10}  {}", []
    click.echo(row.format("move", "case", "trips", "z", "if wrong", ""))
    for move in moves or TRIALS:
        trips, sound, faulty = TRIALS[move].run(draws, seed)
        verdicts.append(sound <= Z_LIMIT < faulty)
        verdict = "ok" if verdicts[-1] else "FAILED"
        click.echo(
            row.format(move, TRIALS[move].case, trips, f"{sound:.1f}", f"{faulty:.1f}", verdict)
        )
    raise SystemExit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    main()
