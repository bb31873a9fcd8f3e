"""The costs of the event table, found in bulk, against the model's plain replay of a history."""

from random import Random

import numpy as np
import pytest

from cnavg_cli.model.complexity import bounds
from cnavg_cli.model.exact import exact_cost
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary.costs import Cost, event_costs
from cnavg_cli.summary.flow_table import flow_table
from tests.summary.tumours import Genome, posterior_of

GENOME = Genome(
    {
        "a": "chr1:10e6+ chr1:11e6-",
        "b": "chr1:5e6- chr1:20e6+",
        "c": "chr1:20e6- chr2:30e6+",
        "d": "chr2:30e6- chr2:31e6-",
        "e": "chr4:50e6+",
    }
)
FLOWS = ["a", "b", "a b", "c", "c d", "d -chr2", "e", "e chr4", "a chr1", "-chr1", "chr2", "-a b"]


@pytest.mark.parametrize("seed", range(20))
def test_costs_match_a_plain_replay(seed):
    rng, graph, start = Random(seed), GENOME.graph, GENOME.start
    history = History(
        tuple(
            tuple(Step(GENOME.flow(text), rng.randint(1, 2)) for text in rng.sample(FLOWS, 3))
            for _ in range(rng.randint(1, 3))
        )
    )
    expected = {step.event: Cost() for step in history.steps}
    for before, step in history.replay(start):
        lower, upper = bounds(graph, before, step)
        exact = lower if lower == upper else exact_cost(graph, before, step)
        expected[step.event] = expected[step.event].plus(Cost(lower, upper, exact))

    posterior = posterior_of(graph, [[GENOME.history("chr3"), history]])
    wanted = np.arange(1, len(posterior.events))
    problem = Problem(graph, start, history.end(start))
    flows = flow_table(problem.graph, posterior.events)
    assert event_costs(problem, posterior, flows, wanted, np.ones_like(wanted), wanted) == list(
        expected.values()
    )
