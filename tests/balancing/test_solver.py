"""The solver against brute force, and the whole of balancing against the cheapest genome."""

import itertools
import random

import highspy
import numpy as np
import pytest

from cnavg_cli.balancing import solver
from cnavg_cli.balancing.costs import HIDDEN_LOOSE_END, LOOSE_END, REWARDS
from cnavg_cli.balancing.programme import Programme, Sum
from tests.balancing.cases import MB, assert_is_genome, called, join, levels, profile


def random_programme(rng, size=6):
    programme = Programme()
    variables = [programme.variable(rng.uniform(-3, 3), 3) for _ in range(size)]
    for _ in range(rng.randint(2, 4)):
        terms = (rng.choice([-2, -1, 1, 2]) * each for each in rng.sample(variables, 3))
        require = rng.choice([programme.require_zero, programme.require_non_negative])
        require(sum(terms, Sum(rng.randint(-3, 3))))
    return programme.matrices()


def is_feasible(problem, points):
    rows = points @ problem.coefficients.toarray().T
    return ((problem.bounds[:, 0] <= rows) & (rows <= problem.bounds[:, 1])).all(axis=-1)


@pytest.mark.parametrize("seed", range(60))
def test_the_solver_finds_the_cheapest_of_all_points(seed):
    problem = random_programme(random.Random(seed))
    points = np.array(list(itertools.product(range(4), repeat=6)))
    costs = points[is_feasible(problem, points)] @ problem.costs
    solution = solver.solve(problem, nodes=1000, gap=1e-6)
    assert (solution is None) == (len(costs) == 0)
    if solution:
        assert is_feasible(problem, np.array(solution.values))
        assert problem.costs @ solution.values == pytest.approx(costs.min())


def test_a_parity_that_cannot_be_settled_nearby_is_settled_far_away():
    programme = Programme()
    chain = [programme.variable(0.001, start=1) for _ in range(1500)]
    for one, other in itertools.pairwise(chain):
        programme.require_zero(one - other)
    programme.require_zero(2 * programme.variable(0) + chain[0] - Sum(1))
    assert solver.solve(programme.matrices(), nodes=10, gap=1e-6).values == [1] * 1500 + [0]


def test_the_node_limit_gives_the_best_answer_so_far():
    rng, programme = random.Random(1), Programme()
    items = [programme.variable(0, 1) for _ in range(24)]
    for _ in range(3):
        weights = [rng.randrange(100) for _ in items]
        half = sum(weights) // 2
        load = sum((weight * item for weight, item in zip(weights, items, strict=True)), Sum(-half))
        programme.require_zero(load + programme.variable(1, start=half) - programme.variable(1))
    problem = programme.matrices()
    solution = solver.solve(problem, nodes=1, gap=1e-6)
    assert solution.limit_reached
    assert is_feasible(problem, np.array(solution.values))
    assert problem.costs @ solution.values < problem.costs @ problem.start


def test_the_node_limit_gets_a_warning(build, monkeypatch):
    def cut_short(*arguments, **options):
        solution = solver.solve(*arguments, **options)
        return solution and solution._replace(limit_reached=True)

    monkeypatch.setattr("cnavg_cli.balancing.formulation.solve", cut_short)
    balanced = build(profile((MB, 2), (2 * MB, 3)))
    assert balanced.statistics["solver_limit_reached"]
    assert "--solver-nodes" in balanced.warnings[0]


def test_a_host_program_may_have_run_highs_on_more_threads(build):
    highspy.Highs.resetGlobalScheduler(True)
    host = highspy.Highs()
    host.setOptionValue("output_flag", False)
    host.setOptionValue("threads", 2)
    host.addVar(0, 1)
    host.run()
    assert levels(build(profile((MB, 2), (2 * MB, 3)))) == [(MB, 2), (2 * MB, 3)]


def cost_by_hand(copies, junctions, weights):
    """What it costs to give these weights to junctions between long segments that step by one.

    Every cut has a step, and only ends that fit it, so a loose end either stands in for a junction
    or hides a surplus. A junction has two signs of a break unless three or more share an end.
    """
    sharing = {
        end: sum(ends.count(end) for ends in junctions) for ends in junctions for end in ends
    }
    cost = -sum(
        REWARDS[sum(sharing[end] <= 2 for end in ends)]
        for ends, weight in zip(junctions, weights, strict=True)
        if weight
    )
    for cut, (left, right) in enumerate(itertools.pairwise(copies)):
        taken = sum(w * ends.count(cut) for ends, w in zip(junctions, weights, strict=True))
        if taken > max(left, right):
            return np.inf
        # The first hidden loose end covers two copies.
        cost += LOOSE_END if taken == 0 else HIDDEN_LOOSE_END * (max(1, taken - 2) * (taken > 1))
    return cost


@pytest.mark.parametrize("seed", range(40))
def test_balancing_finds_the_cheapest_of_all_junction_weights(build, seed):
    rng = random.Random(seed)
    copies = [2]
    for _ in range(5):
        copies.append(copies[-1] + (rng.choice([-1, 1]) if copies[-1] else 1))
    junctions = rng.sample(list(itertools.combinations(range(5), 2)), rng.randint(1, 4))

    def end(cut):
        rises = copies[cut + 1] > copies[cut]
        return "chr1", 10 * MB * (cut + 1) + rises, "-" if rises else "+"

    # Not quite whole, or else the junctions would be taken to be certain.
    rows = profile(*((10 * MB * (n + 1), level + 0.001) for n, level in enumerate(copies)))
    balanced = build(rows, {f"j{n}": join(*map(end, cuts)) for n, cuts in enumerate(junctions)})
    found = [called(balanced)[f"j{n}"] for n in range(len(junctions))]
    every = itertools.product(range(4), repeat=len(junctions))
    assert cost_by_hand(copies, junctions, found) == min(
        cost_by_hand(copies, junctions, weights) for weights in every
    )
    assert [level for _, level in levels(balanced)] == copies
    assert_is_genome(balanced)
