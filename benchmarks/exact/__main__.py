"""Compare the sampler of `--score parsimony` with the exact distribution on tiny graphs.

Each row gives the number of states, the likeliest one's share, the share of the sample that is
under the ceiling, and the total variation. A failed row is followed by the histories at fault,
with each step as copies × [weight of each junction..., offset of each contig...].
"""

import time
from collections.abc import Iterator, Sequence

import click

from benchmarks.exact.cases import CASES
from benchmarks.exact.comparison import BATCH, Comparison, Experiment
from benchmarks.exact.enumeration import vector_of
from benchmarks.exact.walks import Variant
from cnavg_cli.model import History

_POOLED = ("fold-back", "carried-deletion")
"""Collapsing hides the ceiling, so these are cases that have no history above it."""
_POOLED_HISTORIES = 8_000

_CONTROLLED = ("breakpoint-reuse", "one-doubling")
"""These are run without the Hastings ratio too, and must then miss the tolerance."""

_ROW = "{:28}{:13}{:>7}{:>6}{:>9}{:>8}{:>7}  {}"


@click.command(help=__doc__)
@click.argument("cases", nargs=-1, type=click.Choice(list(CASES)), metavar="[CASE]...")
@click.option("--batches", default=30, show_default=True, help=f"At most, of {BATCH} looks.")
@click.option("--seed", default=1000, show_default=True)
def main(cases: Sequence[str], batches: int, seed: int) -> None:
    click.echo(_ROW.format("case", "sampler", "states", "top", "covered", "looks", "TV", ""))
    verdicts = [
        verdict
        for name in cases or CASES
        for verdict in _check(name, Experiment(CASES[name], seed), batches)
    ]
    click.echo(f"{sum(verdicts)} of {len(verdicts)} passed in {time.process_time():.0f} CPU s")
    raise SystemExit(0 if all(verdicts) else 1)


def _check(name: str, experiment: Experiment, batches: int) -> Iterator[bool]:
    """Print a row for each way of sampling, and yield its verdict."""
    result = experiment.walk(batches)
    faults = experiment.faults()
    yield _row((name, "walker"), result, result.passed and not faults)
    _explain(experiment, result, faults)
    collapsed = experiment.collapsed(result)
    yield _row((name, "collapsed"), collapsed, collapsed.passed)
    if name in _POOLED:
        pooled = experiment.pool(_POOLED_HISTORIES)
        yield _row((name, "chains"), pooled, pooled.passed)
        _explain(experiment, pooled, {})
    if name in _CONTROLLED:
        control = experiment.walk(result.looks // BATCH, Variant(hastings=False))
        yield _row((name, "no Hastings"), control, not control.passed)
    # A case that a walker could pass by standing still would test nothing.
    control = experiment.walk(1, Variant(moves=()))
    yield _row((name, "never moves"), control, not control.passed)


def _row(label: Sequence[str], result: Comparison, passed: bool) -> bool:
    shares = (f"{share:.2f}" for share in (max(result.exact.values()), result.coverage))
    figures = len(result.exact), *shares, result.looks, f"{result.total_variation:.3f}"
    click.echo(_ROW.format(*label, *figures, "ok" if passed else "FAILED"))
    return passed


def _explain(experiment: Experiment, result: Comparison, faults: dict[str, list[History]]) -> None:
    def show(remark: str, history: History) -> None:
        graph = experiment.target.graph
        epochs = (
            " ".join(f"{copies}×{list(vector_of(graph, event))}" for event, copies in epoch)
            for epoch in history.epochs
        )
        click.echo(f"    {remark}: {' doubling '.join(epochs)}")

    if not result.passed:
        errors = result.errors
        for state in dict.fromkeys(
            sorted(errors, key=errors.__getitem__)[:2] + result.unvisited[:1]
        ):
            exact = result.exact[state]
            show(f"p {exact:.4f}, seen {exact + errors[state]:.4f}", state)
    for kind, histories in faults.items():
        for history in histories[:2]:
            show(f"{kind}, p {experiment.probabilities.get(history, 0):.1g}", history)


if __name__ == "__main__":
    main()
