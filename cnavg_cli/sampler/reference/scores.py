"""The distribution of `parsimony` in plain code, against which its kernel is tested.

A legal history has probability in proportion to exp(−score) × measure.
"""

import math

from cnavg_cli.model.complexity import PENALTY, bounds, invalidity
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.model.history import History
from cnavg_cli.model.independence import is_independent
from cnavg_cli.model.primary import is_connected, is_near_primary
from cnavg_cli.sampler.parsimony._kernel import MAX_WEIGHT
from cnavg_cli.sampler.problem import Problem


def measure(history: History) -> float:
    """The chance of this order if steps and doublings fall at random times.

    The orders of a set of events share one unit, so that having more events earns nothing.
    """
    return 1 / math.perm(len(history.steps) + history.doublings, len(history.steps))


def is_legal(problem: Problem, history: History) -> bool:
    """Whether a history is one of the sampler's states."""
    events = [step.event for step in history.steps]
    return (
        history.end(problem.start) == problem.end
        and all(is_legal_event(problem.graph, event) for event in events)
        # An event and its exact reverse leave no trace.
        and not any(-event in events for event in events)
        and all(is_independent(step.event for step in epoch) for epoch in history.epochs)
    )


def is_legal_event(graph: SequenceGraph, event: Flow) -> bool:
    """Connected, near-primary, and no multiple of another."""
    weights = [abs(weight) for _, weight in event.junctions + event.offsets]
    return (
        math.gcd(*weights) == 1
        and max(weights) <= MAX_WEIGHT
        and is_connected(graph, event)
        and is_near_primary(graph, event)
    )


def score(problem: Problem, history: History) -> float:
    """The sum, over the steps, of the mean of the two complexities and the penalty."""
    graph = problem.graph
    return sum(
        sum(bounds(graph, before, step)) / 2 + PENALTY * invalidity(graph, before, step)
        for before, step in history.replay(problem.start)
    )
