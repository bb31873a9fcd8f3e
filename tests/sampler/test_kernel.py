"""The compiled kernel against the plain code, move for move."""

import math

import pytest

from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony.starts import start_walker
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reference import scores
from tests.sampler.problems import random_problem


@pytest.mark.parametrize("score", ["tumour", "parsimony"])
@pytest.mark.parametrize("seed", range(40))
def test_every_move_leaves_a_legal_history_with_the_plain_score(seed, score):
    target = Target(random_problem(seed), ChainSettings(score=score))
    walker = start_walker(target, seed % 3, [seed])
    # Heat takes the walker to the odd states in which mistakes hide.
    walker.inverse_temperature = 0.25 if score == "tumour" else 1.0
    previous, moves = None, 0
    for _ in range(20_000):
        walker.run(1)
        timeline = Timeline(*walker.dump())
        if timeline == previous:
            continue
        previous, moves = timeline, moves + 1
        history = timeline.history(target.graph)
        assert scores.is_legal(target, history)
        assert walker.score() == pytest.approx(scores.score(target, history))
        # The kernel has a density over times, of which one order takes 1/n! in each epoch.
        orders = math.prod(math.factorial(len(epoch)) for epoch in history.epochs)
        assert math.exp(walker.log_measure()) / orders == pytest.approx(scores.measure(history))
        if moves == 120:
            break
    assert moves > 20
