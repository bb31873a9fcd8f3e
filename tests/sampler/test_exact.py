"""The sampler against enumerated histories. `python -m benchmarks.exact` runs every case."""

from collections import Counter
from itertools import product

import pytest

from benchmarks.exact.balance import Z_LIMIT, experiments_on, tally
from benchmarks.exact.cases import CASES
from benchmarks.exact.comparison import TOLERANCE, Experiment
from benchmarks.exact.enumeration import Ceiling, legal_histories
from cnavg_cli.model import History, Step, is_primary
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reference.scores import is_legal
from tests.model.cases import flow, norm

BATCHES = 30


def experiment_on(name, score):
    if score == "softened":
        return Experiment(CASES[name], ChainSettings()).softened()
    return Experiment(CASES[name], ChainSettings(score=score))


@pytest.mark.parametrize(
    ("name", "score"),
    [
        ("breakpoint-reuse", "parsimony"),
        ("fold-back", "parsimony"),
        ("one-doubling", "parsimony"),
        ("unbalanced-translocation", "parsimony"),
        ("loose-end", "softened"),
        ("circular-inversion", "softened"),
        ("homozygous-deletion", "softened"),
        ("doubling-or-gains", "softened"),
    ],
)
def test_the_moves_reach_every_history_in_the_right_proportion(name, score):
    experiment = experiment_on(name, score)
    result = experiment.walk(BATCHES)
    assert max(result.exact.values()) < 0.85
    assert result.total_variation <= TOLERANCE and not result.unvisited
    assert experiment.collapsed(result).passed
    assert not experiment.faults()


@pytest.mark.parametrize(
    ("name", "score"), [("breakpoint-reuse", "parsimony"), ("loose-end", "softened")]
)
def test_the_check_fails_without_the_hastings_ratio(name, score):
    assert experiment_on(name, score).walk(2, hastings=False).total_variation > 2 * TOLERANCE


@pytest.mark.parametrize("hastings", [True, False])
def test_trips_are_in_detailed_balance_only_with_the_hastings_ratio(hastings):
    tallies = tally(experiments_on("carried-deletion", seed=1), 3000, hastings)
    assert (max(abs(each.z) for each in tallies.values()) <= Z_LIMIT) == hastings


def test_pooled_chains_have_the_exact_distribution():
    assert experiment_on("doubling-or-gains", "tumour").pool(8000).passed


def test_the_walker_crosses_between_decompositions_that_share_no_primary_flow():
    case = CASES["no-primary-path"]._replace(ceiling=Ceiling(steps=4, undone=0))
    experiment = Experiment(case, ChainSettings(score="parsimony"))
    result, graph = experiment.walk(BATCHES), experiment.target.graph
    change = flow(1, 1, 1, offsets=[1])
    decompositions = Counter()
    for history in result.exact:
        events = [event for event, _ in history.steps]
        share_signs = sum(norm(graph, event) for event in events) == norm(graph, change)
        if share_signs and all(is_primary(graph, event) for event in events):
            decompositions[frozenset(events)] += result.counts[history]
    three_circles = frozenset({flow(1), flow(0, 1), flow(0, 0, 1, offsets=[1])})
    two_circles = frozenset({flow(1, 1, 1), flow(offsets=[1])})
    assert decompositions.keys() == {three_circles, two_circles}
    assert all(decompositions.values()) and result.passed


@pytest.mark.parametrize("score", ["tumour", "parsimony"])
def test_the_enumerator_lists_what_trying_everything_does(score):
    case, ceiling = CASES["one-doubling"], Ceiling(steps=2, undone=1)
    target = Target(case.problem, ChainSettings(score=score, wgd=case.wgd))
    events = [flow(j, offsets=[offset]) for j in range(-1, 4) for offset in (-1, 0, 1)]
    steps = [Step(event, copies) for event in events if event for copies in (1, 2, 3)]
    histories = (
        History((chosen[:early], chosen[early:]))
        for size in range(ceiling.steps + 1)
        for chosen in product(steps, repeat=size)
        for early in range(size + 1)
    )
    expected = {h for h in histories if is_legal(target, h) and ceiling.admits(target.graph, h)}
    listed = legal_histories(target, ceiling)
    assert len(listed) == len(expected) > 1 and set(listed) == expected
