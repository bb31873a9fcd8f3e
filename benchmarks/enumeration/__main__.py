"""Compare the default sampler with exact distributions. Exits 0 only if every check passes.

Differences are in standard errors (SE), of which more than 5 fail. Each check is also given a
faulty sampler, which it must catch.
"""

import time
from operator import attrgetter

import click

from benchmarks.enumeration.cases import CASES
from benchmarks.enumeration.focal import compare_focal
from benchmarks.enumeration.rates import compare_rates
from benchmarks.enumeration.states import Exact
from benchmarks.enumeration.walks import balance, frequencies
from cnavg_cli.sampler.tumour._kernel import MOVES

_TRIALS, _WRONG_RATIO = 4000, 2.0
_RATE_STATES, _RATE_DRAWS = 2, 4000
_FOCAL_EVENTS, _RECORDS = 60, 1000


@click.command(help=__doc__)
@click.option("--seed", default=1000, show_default=True)
def main(seed):
    exacts = {name: Exact(case) for name, case in CASES.items()}
    verdicts = [
        verdict
        for check in (_frequencies, _moves, _rates, _focal_events)
        for verdict in check(exacts, seed)
    ]
    click.echo(f"\n{sum(verdicts)} of {len(verdicts)} passed in {time.process_time():.0f} CPU s")
    raise SystemExit(0 if all(verdicts) else 1)


def _row(*cells, passed=None):
    verdict = "" if passed is None else "ok" if passed else "FAILED"
    line = f"{cells[0]:18}" + "".join(f"{cell:>12}" for cell in cells[1:])
    click.echo(f"{line}  {verdict}".rstrip())
    return passed


def _frequencies(exacts, seed):
    _row("case", "states", "likeliest", "covered", "off by", "SE", "frozen: off")
    for name, exact in exacts.items():
        found, frozen = frequencies(exact, seed), frequencies(exact, seed, frozen=True)
        shares = (exact.probabilities.max(), found.coverage, found.difference)
        cells = (*(f"{n:.3f}" for n in shares), f"{found.errors:.1f}", f"{frozen.difference:.3f}")
        yield _row(name, len(exact.states), *cells, passed=found.passed and not frozen.passed)
        if not found.passed:
            click.echo(f"    {found.worst}")


def _moves(exacts, seed):
    click.echo()
    _row("move", "cases", "changes", "SE", "wrong: SE", "caught in")
    for move in MOVES:
        found = {name: balance(exact, move, seed, _TRIALS) for name, exact in exacts.items()}
        used = [name for name in found if found[name].changes]
        wrong = [balance(exacts[name], move, seed, _TRIALS, _WRONG_RATIO) for name in used]
        caught = sum(not each.passed for each in wrong)
        errors = (
            max(map(attrgetter("errors"), each), default=0) for each in (found.values(), wrong)
        )
        changes = sum(each.changes for each in found.values())
        faults = {name: each for name, each in found.items() if not each.passed}
        cells = (len(used), changes, *(f"{n:.1f}" for n in errors), caught)
        yield _row(move, *cells, passed=caught > 0 and not faults)
        for name, each in faults.items():
            click.echo(f"    {name}: {each.worst}")


def _rates(exacts, seed):
    click.echo()
    _row("rates", "SE", "prior: SE")
    for name, exact in exacts.items():
        found = list(compare_rates(exact, seed, _RATE_STATES, _RATE_DRAWS))
        errors, of_prior = zip(*found, strict=True)
        passed = all(each.passed for each in found)
        yield _row(name, f"{max(errors):.1f}", f"{min(of_prior):.1f}", passed=passed)


def _focal_events(_, seed):
    click.echo()
    _row("focal events", "score", "presence", "copies: SE")
    found = [compare_focal(seed + number, _RECORDS) for number in range(_FOCAL_EVENTS)]
    score, presence, errors = map(max, zip(*found, strict=True))
    passed = all(each.passed for each in found)
    yield _row(str(len(found)), f"{score:.0e}", f"{presence:.0e}", f"{errors:.1f}", passed=passed)


if __name__ == "__main__":
    main()
