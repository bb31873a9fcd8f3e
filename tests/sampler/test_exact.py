"""`parsimony` against enumerated histories. `python -m benchmarks.exact` runs every case."""

from collections import Counter
from itertools import product

import pytest

from benchmarks.exact.balance import TRIALS, Z_LIMIT
from benchmarks.exact.cases import CASES
from benchmarks.exact.comparison import TOLERANCE, Experiment
from benchmarks.exact.enumeration import Ceiling, legal_histories
from benchmarks.exact.walks import Variant
from cnavg_cli.model import History, Step, is_primary
from cnavg_cli.sampler.parsimony._kernel import MOVES
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.reference.scores import is_legal
from tests.model.cases import flow, norm

BATCHES = 30


@pytest.mark.parametrize(
    "name",
    ["breakpoint-reuse", "fold-back", "one-doubling", "circular-inversion", "homozygous-deletion"],
)
def test_the_moves_reach_every_history_in_the_right_proportion(name):
    experiment = Experiment(CASES[name])
    result = experiment.walk(BATCHES)
    assert max(result.exact.values()) < 0.85
    assert result.total_variation <= TOLERANCE and not result.unvisited
    assert experiment.collapsed(result).passed
    assert not experiment.faults()


@pytest.mark.parametrize("fault", [Variant(hastings=False), Variant(moves=())])
def test_the_check_fails_without_the_hastings_ratio_or_without_moves(fault):
    assert Experiment(CASES["one-doubling"]).walk(1, fault).total_variation > 2 * TOLERANCE


@pytest.mark.parametrize("move", [*MOVES, "effort"])
def test_trips_are_in_detailed_balance_only_with_the_right_ratio(move):
    _, sound, faulty = TRIALS[move].run(draws=8000, seed=1)
    assert sound <= Z_LIMIT < faulty


def test_pooled_chains_have_the_exact_distribution():
    assert Experiment(CASES["fold-back"]).pool(8000).passed


def test_the_walker_crosses_between_decompositions_that_share_no_primary_flow():
    case = CASES["no-primary-path"]._replace(ceiling=Ceiling(steps=4, undone=0))
    experiment = Experiment(case)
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


def test_the_enumerator_lists_what_trying_everything_does():
    case, ceiling = CASES["one-doubling"], Ceiling(steps=2, undone=1)
    target = Target(case.problem, case.wgd)
    events = [flow(j, offsets=[offset]) for j in range(-1, 4) for offset in (-1, 0, 1)]
    steps = [Step(event, copies) for event in events if event for copies in (1, 2, 3)]
    histories = (
        History((chosen[:early], chosen[early:]))
        for size in range(ceiling.steps + 1)
        for chosen in product(steps, repeat=size)
        for early in range(size + 1)
    )
    expected = {
        h for h in histories if is_legal(target.problem, h) and ceiling.admits(target.graph, h)
    }
    listed = legal_histories(target, ceiling)
    assert len(listed) == len(expected) > 1 and set(listed) == expected
