"""The check of stored histories, in sparse matrices, against the plain model."""

from random import Random

import numpy as np
import pytest

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.weighting import is_balanced, weighting_of
from cnavg_cli.sampler.damage import Damage
from cnavg_cli.sampler.packing import Timeline, pack, to_table
from cnavg_cli.sampler.stored_histories import check_histories, read_events
from tests.sampler.problems import random_problem


def events_of(graph, flows):
    sizes, terms = to_table([pack(graph, flow) for flow in flows])
    return read_events(graph, {"event_sizes": sizes, "event_terms": terms})


def passes(check, *arguments):
    try:
        check(*arguments)
    except Damage:
        return False
    return True


def test_an_event_passes_only_if_it_is_balanced():
    verdicts = set()
    for seed in range(60):
        graph, rng = random_problem(seed).graph, Random(seed)
        flow = Flow.of({j: rng.randint(-1, 1) for j in range(len(graph.junctions))}, {0: 1})
        balanced = is_balanced(graph, weighting_of(graph, flow))
        assert passes(events_of, graph, [flow]) == balanced
        verdicts.add(balanced)
    assert verdicts == {False, True}


@pytest.mark.parametrize("seed", range(10))
def test_a_history_passes_only_if_it_adds_up(seed):
    problem, rng = random_problem(seed), Random(seed)
    events = events_of(problem.graph, [problem.start, -problem.start, problem.end])
    verdicts = set()
    for _ in range(150):
        doublings, event = rng.randint(0, 1), rng.sample(range(3), rng.randint(0, 3))
        copies = [rng.choice([1, 1, 2]) for _ in event]
        epochs = sorted(rng.randint(0, doublings) for _ in event)
        timeline = Timeline(doublings, [events.packed[e] for e in event], copies, epochs)
        adds_up = timeline.history(problem.graph).end(problem.start) == problem.end
        columns = (np.array(c, int) for c in ([doublings], [len(event)], event, copies, epochs))
        assert passes(check_histories, problem, events, *columns) == adds_up
        verdicts.add(adds_up)
    assert verdicts == {False, True}
