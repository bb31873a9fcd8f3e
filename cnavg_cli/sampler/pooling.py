"""The kept histories of several walkers, as one posterior."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.model.history import History
from cnavg_cli.sampler.packing import Kept, joined, to_table, unpack
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem


def posterior_of(
    problem: Problem, walkers: Sequence[Sequence[Kept]], best: History, proposals: int
) -> Posterior:
    """Each walker's histories come in the order in which they were sampled."""
    kept = [history for walker in walkers for history in walker]
    flows = sorted({flow for history in kept for flow in history.flows})
    number = {flow: index for index, flow in enumerate(flows)}
    step_event = joined((list(map(number.get, history.flows)) for history in kept), np.int32)
    bounds = np.cumsum([0, *(len(history.flows) for history in kept)], dtype=np.int64)
    return Posterior(
        events=tuple(unpack(problem.graph, flow) for flow in flows),
        bounds=bounds,
        step_event=step_event,
        step_copies=joined((history.copies for history in kept), np.int32),
        step_epoch=joined((history.epochs for history in kept), np.int8),
        creator=_creators(flows, step_event, bounds, len(problem.graph.junctions)),
        doublings=np.array([history.doublings for history in kept], np.int8),
        score=np.array([history.score for history in kept]),
        walker=np.repeat(np.arange(len(walkers), dtype=np.int32), list(map(len, walkers))),
        best=best,
        proposals=proposals,
    )


def _creators(
    flows: Sequence[bytes], step_event: NDArray[np.int32], bounds: NDArray[np.int64], junctions: int
) -> NDArray[np.int32]:
    sizes, terms = to_table(flows)
    adds = (terms[:, 0] < junctions) & (terms[:, 1] > 0)
    owners = np.repeat(np.arange(len(flows)), sizes)
    added = csr_array(
        (adds[adds], (owners[adds], terms[adds, 0])), shape=(len(flows), junctions), dtype=bool
    )
    creator = np.empty((len(bounds) - 1, junctions), np.int32)
    for history, (first, stop) in enumerate(pairwise(bounds.tolist())):
        by_junction = added[step_event[first:stop]].tocsc()
        creator[history] = first + by_junction.indices[by_junction.indptr[:-1]]
    return creator
