"""Every legal history of a tiny problem under a ceiling, found by arithmetic and not by moves.

With a doubling there is no end to the legal histories: what one step adds, another can take away.
So the list stops at a ceiling, and the sampler is compared with it on condition that it is under
that ceiling too.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations_with_replacement
from operator import sub
from typing import NamedTuple

from cnavg_cli.model import Flow, History, SequenceGraph, Step, is_connected, is_near_primary
from cnavg_cli.model.weighting import is_balanced, weighting_of
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.reference.scores import is_legal, measure

Vector = tuple[int, ...]
"""A flow's weight on each junction, and then its offset on each contig."""

Term = tuple[Flow, int]
"""An event and its amount: its copies, doubled by each later doubling."""


class Ceiling(NamedTuple):
    """The most that a listed history may spend."""

    steps: int
    undone: int
    """Copies of junctions and of left telomeres that one step adds and another takes away."""

    def admits(self, graph: SequenceGraph, history: History) -> bool:
        """Whether a history is under the ceiling."""
        terms = [vector_of(graph, amount * event) for event, amount in terms_of(history)]
        spent = sum(map(_size, terms)) - _size([sum(column) for column in zip(*terms, strict=True)])
        return len(terms) <= self.steps and spent <= 2 * self.undone


def terms_of(history: History) -> list[Term]:
    """What each step adds to the final genome."""
    return [
        (event, copies * 2 ** (history.doublings - epoch))
        for epoch, steps in enumerate(history.epochs)
        for event, copies in steps
    ]


def legal_histories(target: Target, ceiling: Ceiling) -> list[History]:
    """All the sampler's states under the ceiling."""
    return [
        history
        for terms in _sums(target, ceiling)
        for history in _timings(terms, target.doublings)
        if is_legal(target.problem, history)
    ]


def distribution(scores: Mapping[History, float]) -> dict[History, float]:
    """The probability of each history among these, the likeliest first."""
    costs = {history: score - math.log(measure(history)) for history, score in scores.items()}
    least = min(costs.values())
    total = sum(math.exp(least - cost) for cost in costs.values())
    ranked = sorted(costs, key=costs.__getitem__)
    return {history: math.exp(least - costs[history]) / total for history in ranked}


def _sums(target: Target, ceiling: Ceiling) -> list[tuple[Term, ...]]:
    """The sequences of terms that add up to the change from the doubled start."""
    start = 2**target.doublings * target.problem.start
    change = vector_of(target.graph, target.problem.end - start)
    terms = _terms(target, change, ceiling.undone)

    @cache
    def complete(rest: Vector, steps: int, size: int) -> list[tuple[Term, ...]]:
        found: list[tuple[Term, ...]] = [] if any(rest) else [()]
        if steps == 1:
            return found + [(term,) for term in terms.get(rest, ())]
        for vector, readings in terms.items():
            left, size_left = tuple(map(sub, rest, vector)), size - _size(vector)
            if _size(left) <= size_left:
                tails = complete(left, steps - 1, size_left)
                found += [(term, *tail) for term in readings for tail in tails]
        return found

    return complete(change, ceiling.steps, _size(change) + 2 * ceiling.undone)


def _terms(target: Target, change: Vector, undone: int) -> dict[Vector, list[Term]]:
    """By their product, the events and amounts that a history under the ceiling could hold."""
    graph, terms = target.graph, {}
    for vector in _vectors_near(change, undone):
        divisor = math.gcd(*vector)
        readings = [
            (_flow(graph, [weight // amount for weight in vector]), amount)
            for amount in range(1, divisor + 1)
            if divisor % amount == 0
        ]
        if events := [term for term in readings if _may_be_event(target, term[0])]:
            terms[vector] = events
    return terms


def _vectors_near(change: Vector, undone: int) -> Iterator[Vector]:
    """Those that stray outside the box between 0 and `change` by at most `undone` in all."""
    if not change:
        yield ()
        return
    low, high = sorted((0, change[0]))
    for weight in range(low - undone, high + undone + 1):
        for rest in _vectors_near(change[1:], undone - max(low - weight, weight - high, 0)):
            yield weight, *rest


def _may_be_event(target: Target, flow: Flow) -> bool:
    """A first sieve. The check fails if the sampler visits an event that this turns away."""
    graph = target.graph
    return (
        is_balanced(graph, weighting_of(graph, flow))
        and is_connected(graph, flow)
        and is_near_primary(graph, flow)
    )


def _timings(terms: Sequence[Term], doublings: int) -> Iterator[History]:
    """Each way of placing the doublings among the terms that leaves whole numbers of copies."""
    for places in combinations_with_replacement(range(doublings + 1), len(terms)):
        epochs: list[list[Step]] = [[] for _ in range(doublings + 1)]
        for (event, amount), epoch in zip(terms, places, strict=True):
            copies, fraction = divmod(amount, 2 ** (doublings - epoch))
            if fraction:
                break
            epochs[epoch].append(Step(event, copies))
        else:
            yield History(tuple(map(tuple, epochs)))


def _size(vector: Sequence[int]) -> int:
    return sum(map(abs, vector))


def vector_of(graph: SequenceGraph, flow: Flow) -> Vector:
    """A flow with its zeros spelt out."""
    junctions, offsets = dict(flow.junctions), dict(flow.offsets)
    return (
        *(junctions.get(junction, 0) for junction in range(len(graph.junctions))),
        *(offsets.get(contig, 0) for contig in range(len(graph.contigs))),
    )


def _flow(graph: SequenceGraph, vector: Sequence[int]) -> Flow:
    count = len(graph.junctions)
    return Flow.of(dict(enumerate(vector[:count])), dict(enumerate(vector[count:])))
