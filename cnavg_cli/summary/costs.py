"""What an event costs. That depends on the genome before it, so one history stands for all."""

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from cnavg_cli.model.complexity import bounds
from cnavg_cli.model.exact import exact_cost
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.model.history import Step
from cnavg_cli.model.weighting import edge_runs
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary.flow_table import flow_table, matrix
from cnavg_cli.summary.tally import Integers, Occurrences


class Cost(NamedTuple):
    """Bounds on a number of rearrangements, and the number itself where it is known."""

    lower: int = 0
    upper: int = 0
    exact: int | None = 0

    def plus(self, other: "Cost") -> "Cost":
        """The cost of both."""
        exact = None if self.exact is None or other.exact is None else self.exact + other.exact
        return Cost(self.lower + other.lower, self.upper + other.upper, exact)


def representatives(
    posterior: Posterior, found: Occurrences, copies: Integers, created: Sequence[int]
) -> Integers:
    """By row: the best history in which the event has its usual copies and new junctions."""
    by_score = np.argsort(posterior.score, kind="stable")
    rank = np.argsort(by_score).astype(np.int32)
    made = np.zeros(len(posterior.step_event) + 1, np.int32)
    np.add.at(made, posterior.creator.ravel(), np.int32(1))
    unusual = made[found.step] != np.array(created, dtype=np.int32)[found.row]
    unusual |= found.copies != copies.astype(np.int32)[found.row]
    best = np.full(len(copies), 2 * len(posterior), dtype=np.int32)
    np.minimum.at(best, found.row, rank[found.history] + np.int32(len(posterior)) * unusual)
    return by_score[best % len(posterior)]


def event_costs(
    problem: Problem,
    posterior: Posterior,
    flows: csr_array,
    events: Integers,
    histories: Integers,
    searched: Container[int],
) -> list[Cost]:
    """The cost of each event over all its steps in the history that is given for it.

    Where the bounds differ, only the `searched` events get a search for the exact cost.
    """
    graph = problem.graph
    costs = dict.fromkeys(events.tolist(), Cost())
    differences = vstack([flows, flow_table(graph, [problem.start])], "csr") @ _unit_steps(graph)
    for history in np.unique(histories).tolist():
        wanted = events[histories == history]
        for event, copies, before in _replay(posterior, history, wanted, differences):
            step = Step(posterior.events[event], copies)
            lower, upper = bounds(graph, before, step)
            exact = lower if lower == upper else None
            if exact is None and event in searched:
                exact = exact_cost(graph, before, step)
            costs[event] = costs[event].plus(Cost(lower, upper, exact))
    return list(costs.values())


def _unit_steps(graph: SequenceGraph) -> csr_array:
    """By column of a flow table: each edge's weight less that of the edge before, mostly 0."""
    junctions, contigs = len(graph.junctions), len(graph.contigs)
    units = [Flow(junctions=((junction, 1),)) for junction in range(junctions)]
    units += [Flow(offsets=((contig, 1),)) for contig in range(contigs)]
    steps = [
        [term for run, w in edge_runs(graph, unit) for term in ((run.start, w), (run.stop, -w))]
        for unit in units
    ]
    return matrix(steps, len(graph.edges))


def _replay(
    posterior: Posterior, history: int, wanted: Integers, differences: csr_array
) -> Iterator[tuple[int, int, Sequence[int]]]:
    """The event, copies and preceding genome of each wanted step. Others are added in bulk.

    The last row of `differences` is the normal genome.
    """
    steps = slice(*posterior.bounds[history : history + 2])
    events, copies = posterior.step_event[steps], posterior.step_copies[steps]
    # The genome is kept at its final scale, so that doublings need no step of their own.
    doublings = int(posterior.doublings[history])
    to_come = doublings - posterior.step_epoch[steps].astype(np.int64)
    rows = differences[np.append(-1, events)]
    weights = rows.data * np.repeat(
        np.append(1 << doublings, copies << to_come), np.diff(rows.indptr)
    )

    genome, done = np.zeros(rows.shape[1], dtype=np.int64), 0
    for step in np.flatnonzero(np.isin(events, wanted)).tolist():
        stop = rows.indptr[step + 1]
        np.add.at(genome, rows.indices[done:stop], weights[done:stop])
        done = stop
        yield int(events[step]), int(copies[step]), (genome.cumsum() >> to_come[step]).data
