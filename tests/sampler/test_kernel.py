"""The compiled kernel against the plain code, move for move."""

import math

import pytest

from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony.starts import start_walker
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.reference import scores
from tests.sampler.problems import random_problem


@pytest.mark.parametrize("seed", range(40))
def test_every_move_leaves_a_legal_history_with_the_plain_score(seed):
    target = Target(random_problem(seed), str(seed % 3))
    walker = start_walker(target, [seed])
    previous, moves = None, 0
    for _ in range(20_000):
        walker.run(1)
        timeline = Timeline(*walker.dump())
        if timeline == previous:
            continue
        previous, moves = timeline, moves + 1
        history = timeline.history(target.graph)
        assert scores.is_legal(target.problem, history)
        assert walker.score() == pytest.approx(scores.score(target.problem, history))
        # The kernel has a density over times, of which one order takes 1/n! in each epoch.
        orders = math.prod(math.factorial(len(epoch)) for epoch in history.epochs)
        assert math.exp(walker.log_measure()) / orders == pytest.approx(scores.measure(history))
        if moves == 120:
            break
    assert moves > 20
