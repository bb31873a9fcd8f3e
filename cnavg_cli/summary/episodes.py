"""Episodes: junctions that arose at once, or in one run of breakage-fusion-bridge cycles."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.tally import Floats, Integers, blocks

FEWEST_JUNCTIONS = 3

SHATTERED = 6
"""A shattering has the ends of at least this many called junctions on one contig."""


def shattering_shares(land: Landscape, posterior: Posterior) -> Floats:
    """By event: the share of its histories in which it creates part of a shattering."""
    graph, called = land.graph, np.flatnonzero(land.called)
    ends = [graph.contig_of(graph.ends(j)[side]) for j in called.tolist() for side in (0, -1)]
    contigs = np.array(ends, np.int64).reshape(-1, 2)
    counts = np.zeros(len(posterior.events))
    for block in blocks(len(posterior), posterior.creator.size):
        steps = posterior.creator[block.start : block.stop, called]
        history, column = np.nonzero(steps >= 0)
        keys = _units(posterior, steps)[history, column] * len(block) + history
        units, sizes = np.unique(keys, return_counts=True)
        large = np.flatnonzero(np.isin(keys, units[sizes >= SHATTERED]))
        places = keys[large, None] * len(graph.contigs) + contigs[column[large]]
        distinct, counted = np.unique(places, return_counts=True)
        found = large[np.isin(places, distinct[counted >= 2 * SHATTERED]).any(axis=1)]
        np.add.at(counts, posterior.step_event[np.unique(steps[history[found], column[found]])], 1)
    return np.asarray(counts / np.maximum(posterior.presence.sum(axis=0), 1)).clip(max=1)


def _units(posterior: Posterior, steps: NDArray[np.int32]) -> Integers:
    """Within a history, the steps of one episode get one number. A -1 stays."""
    if posterior.step_episode is None:
        return steps.astype(np.int64)
    shared = np.where(steps >= 0, posterior.step_episode[steps], 0).astype(np.int64)
    return np.where(shared > 0, len(posterior.step_event) + shared, steps)


def in_one_episode(
    land: Landscape, posterior: Posterior, homologues: NDArray[np.int8], cluster: Sequence[int]
) -> NDArray[np.bool_]:
    """By history: whether one episode creates more than half of the cluster's called junctions."""
    called = [junction for junction in cluster if land.called[junction]]
    needed = max(len(called) // 2 + 1, FEWEST_JUNCTIONS)
    if len(called) < needed:
        return np.zeros(len(posterior), bool)
    units = _units(posterior, posterior.creator[:, called])
    # All that fold one arm of one homologue get one label, below the -1 of an absent junction.
    episodes, arms = units.copy(), dict[tuple[int, int], int]()
    for column, junction in enumerate(called):
        fold, ends = land.foldback_of.get(junction), land.graph.ends(junction)
        if fold and fold.first in ends:
            arm = arms.setdefault(land.arm(fold.first), len(arms))
            homologue = homologues[:, junction, ends.index(fold.first), None].astype(np.int64)
            folding = (units == units[:, [column]]) & (units >= 0)
            np.copyto(episodes, -2 - 2 * arm - homologue, where=folding)
    episodes.sort(axis=1)
    last = episodes[:, needed - 1 :]
    return np.asarray(((last == episodes[:, : last.shape[1]]) & (last != -1)).any(axis=1))
