"""Whether most of a cluster arose at once, or in one run of breakage-fusion-bridge cycles."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.landscape import Landscape

FEWEST_JUNCTIONS = 3


def in_one_episode(
    land: Landscape, posterior: Posterior, homologues: NDArray[np.int8], cluster: Sequence[int]
) -> NDArray[np.bool_]:
    """By history: whether one episode creates more than half of the cluster's called junctions."""
    called = [junction for junction in cluster if land.called[junction]]
    needed = max(len(called) // 2 + 1, FEWEST_JUNCTIONS)
    if len(called) < needed:
        return np.zeros(len(posterior), bool)
    units = posterior.creator[:, called].astype(np.int64)
    if posterior.step_episode is not None:
        shared = np.where(units >= 0, posterior.step_episode[units], 0)
        units = np.where(shared > 0, len(posterior.step_event) + shared, units)
    # All that fold one arm of one homologue get one label, below the -1 of an absent junction.
    episodes, arms = units.copy(), dict[tuple[int, int], int]()
    columns = {junction: column for column, junction in enumerate(called)}
    for fold in (fold for run in land.foldback_runs for fold in run):
        for junction in columns.keys() & fold.junctions:
            if fold.first in (ends := land.graph.ends(junction)):
                arm = arms.setdefault(land.arm(fold.first), len(arms))
                homologue = homologues[:, junction, ends.index(fold.first), None].astype(np.int64)
                folding = (units == units[:, [columns[junction]]]) & (units >= 0)
                np.copyto(episodes, -2 - 2 * arm - homologue, where=folding)
    episodes.sort(axis=1)
    last = episodes[:, needed - 1 :]
    return np.asarray(((last == episodes[:, : last.shape[1]]) & (last != -1)).any(axis=1))
