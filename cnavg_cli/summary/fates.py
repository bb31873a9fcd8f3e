"""What the histories say of each junction: whether it is there, in how many copies, and when."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.sampler.diagnostics import Diagnostics, Judge
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary import tally


@dataclass(frozen=True)
class Fates:
    """Each field has an entry per junction."""

    p_present: tally.Floats
    copy_numbers: list[dict[int, float]]
    """The probability of each, 0 included."""
    p_before_wgd: tally.Floats
    """In the histories that have the junction and a doubling, and NaN if there are none."""
    converged: NDArray[np.bool_]
    """Whether the walkers agree on all three."""


def junction_fates(posterior: Posterior, flows: csr_array, diagnostics: Diagnostics) -> Fates:
    """`flows` is the table of the posterior's events."""
    judge, count = Judge(posterior), len(posterior.graph.junctions)
    copies, early_step = _final_copies(posterior, flows), tally.before_doubling(posterior)
    doubled = posterior.doublings > 0
    numbers: list[dict[int, float]] = [{} for _ in range(count)]
    before, converged = np.zeros(count), np.zeros(count, bool)
    for block in tally.blocks(count, copies.size):
        part = slice(block.start, block.stop)
        creator = posterior.creator[:, part]
        early = early_step[creator] & (creator >= 0)
        before[part] = tally.share(early.sum(axis=0), (creator[doubled] >= 0).sum(axis=0))
        converged[part] = judge(csr_array(early)).converged

        # Each junction has a column for every copy number up to its highest.
        starts = np.r_[0, np.cumsum(copies[:, part].max(axis=0) + 1)]
        columns = (copies[:, part] + starts[:-1].astype(np.int32)).ravel()
        bounds = np.arange(len(posterior) + 1, dtype=np.int32) * len(block)
        ones = np.ones(len(columns), np.float32)
        found = judge(csr_array((ones, columns, bounds), (len(posterior), starts[-1])))
        converged[part] &= np.logical_and.reduceat(found.converged, starts[:-1])
        seen = np.flatnonzero(found.mean)
        owner = np.searchsorted(starts, seen, side="right") - 1
        for place, number, p in zip(
            owner.tolist(), (seen - starts[owner]).tolist(), found.mean[seen].tolist(), strict=True
        ):
            numbers[block[place]][number] = p

    for event in np.flatnonzero(diagnostics.summed_out).tolist():
        for junction, _ in posterior.events[event].junctions:
            numbers[junction] = _given(numbers[junction], float(diagnostics.likelihood[event]))
    return Fates(np.array([1 - each.get(0, 0.0) for each in numbers]), numbers, before, converged)


def _final_copies(posterior: Posterior, flows: csr_array) -> NDArray[np.int32]:
    """Histories by junctions."""
    copies = np.zeros(posterior.creator.shape, np.int32)
    for block in tally.blocks(len(posterior), copies.size + len(posterior.step_event)):
        bounds = posterior.bounds[block.start : block.stop + 1]
        steps = slice(bounds[0], bounds[-1])
        to_come = posterior.doublings[posterior.step_history[steps]] - posterior.step_epoch[steps]
        weights = csr_array(
            (
                posterior.step_copies[steps] << to_come,
                posterior.step_event[steps],
                (bounds - bounds[0]).astype(np.int32),
            ),
            (len(block), len(posterior.events)),
        )
        copies[block.start : block.stop] = (weights @ flows).toarray()[
            :, : len(posterior.graph.junctions)
        ]
    return np.maximum(copies, 0, out=copies)


def _given(sampled: dict[int, float], present: float) -> dict[int, float]:
    """The sampled copy numbers, scaled to an exact probability that there is any copy."""
    some = {copies: p for copies, p in sampled.items() if copies} or {1: 1.0}
    scale = present / sum(some.values())
    return {0: 1 - present} | {copies: scale * p for copies, p in some.items()}
