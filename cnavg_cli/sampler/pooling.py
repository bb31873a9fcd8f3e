"""The kept histories of several walkers, as one posterior."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.errors import DataError
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.history import History
from cnavg_cli.sampler.packing import Kept, joined, pack, unpack
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.reservoir import Item, Reservoir


def mature_histories(reservoirs: Iterable[Reservoir[Item]]) -> list[list[Item]]:
    """By walker, for those that have any."""
    walkers = [reservoir.mature for reservoir in reservoirs if reservoir.kept]
    if not walkers:
        raise DataError("no chain has finished its burn-in; run `cnavg sample` again to go on")
    return walkers


def least_score(walkers: Sequence[Sequence[Kept]]) -> Kept:
    """The history of least score among those with the commonest number of doublings."""
    kept = [history for walker in walkers for history in walker]
    doublings = np.bincount([history.doublings for history in kept]).argmax()
    return min((each for each in kept if each.doublings == doublings), key=lambda each: each.score)


def posterior_of(
    problem: Problem, walkers: Sequence[Sequence[Kept]], best: History, proposals: int
) -> Posterior:
    """Each walker's histories come in the order in which they were sampled."""
    kept = [history for walker in walkers for history in walker]
    best_flows = [pack(problem.graph, step.event) for step in best.steps]
    flows = sorted({*best_flows, *(flow for history in kept for flow in history.flows)})
    events = tuple(unpack(problem.graph, flow) for flow in flows)
    number = {flow: index for index, flow in enumerate(flows)}
    step_event = joined((list(map(number.get, history.flows)) for history in kept), np.int32)
    bounds = np.cumsum([0, *(len(history.flows) for history in kept)], dtype=np.int64)
    return Posterior(
        graph=problem.graph,
        events=events,
        bounds=bounds,
        step_event=step_event,
        step_copies=joined((history.copies for history in kept), np.int32),
        step_epoch=joined((history.epochs for history in kept), np.int8),
        creator=creators(events, step_event, bounds, len(problem.graph.junctions)),
        doublings=np.array([history.doublings for history in kept], np.int8),
        score=np.array([history.score for history in kept]),
        walker=np.repeat(np.arange(len(walkers), dtype=np.int32), list(map(len, walkers))),
        best=best,
        best_events=np.array([number[flow] for flow in best_flows], np.int32),
        proposals=proposals,
    )


def creators(
    events: Sequence[Flow], step_event: NDArray[np.int32], bounds: NDArray[np.int64], junctions: int
) -> NDArray[np.int32]:
    """By history and junction: the first step that adds it, or -1."""
    adds = [[junction for junction, weight in event.junctions if weight > 0] for event in events]
    starts = np.cumsum([0, *map(len, adds)])
    columns = np.fromiter(chain.from_iterable(adds), np.int32)
    added = csr_array((np.ones(len(columns), bool), columns, starts), shape=(len(adds), junctions))
    creator = np.full((len(bounds) - 1, junctions), -1, np.int32)
    for history, (first, stop) in enumerate(pairwise(bounds.tolist())):
        by_junction = added[step_event[first:stop]].tocsc()
        made = np.diff(by_junction.indptr) > 0
        creator[history, made] = first + by_junction.indices[by_junction.indptr[:-1][made]]
    return creator
