"""Whether what the tables report is settled, and if not, where."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.sampler.diagnostics import Judge
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.census import Census
from cnavg_cli.summary.clusters import Cluster
from cnavg_cli.summary.doubling import Doubling
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.events import LIKELY, NOTABLE
from cnavg_cli.summary.fates import Fates
from cnavg_cli.summary.geometry import Locus, merge, site, widen
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.loci import event_loci
from cnavg_cli.summary.tally import blocks


@dataclass(frozen=True)
class Convergence:
    """The verdict on a run and on its parts."""

    converged: bool
    junctions: NDArray[np.bool_]
    """By junction: whether its origin, copies and timing are settled."""
    clusters: dict[str, bool]
    """By id."""
    regions: list[Locus]
    """Where something is unsettled, other than the pieces of an episode."""
    agreement: float
    """The share of the notable events, outside episodes, that have converged."""
    drift: float
    """The largest change in a likelihood between the halves of the runs that is beyond chance."""


def assess(
    land: Landscape,
    posterior: Posterior,
    census: Census,
    fates: Fates,
    clusters: Sequence[Cluster],
    doublings: Sequence[Doubling],
) -> Convergence:
    """An episode needs only its own probability, and its called junctions' copies and timing."""
    graph, count = land.graph, len(land.graph.junctions)
    pieces = _in_episodes(land, clusters)
    excused = abs(census.flows[:, :count]) @ pieces > 0
    failed = ~census.converged & ~excused
    facts = fates.converged if posterior.phasing else np.ones(count, bool)
    needed = (facts | (pieces & ~np.array(land.called, bool))) & ~_made_by(posterior, failed)
    verdicts = {c.id: c.episode_converged and bool(needed[c.junctions].all()) for c in clusters}

    failing = [cluster for cluster in clusters if not verdicts[cluster.id]]
    loci = [locus for cluster in failing for locus in cluster.regions]
    named = {junction for cluster in failing for junction in cluster.junctions}
    for junction in set(np.flatnonzero(~needed).tolist()) - named:
        loci += (widen(graph, site(graph, vertex)) for vertex in graph.ends(junction))
    # An event that creates nothing has no junction to speak for it. One of each family will do.
    idle = np.flatnonzero(failed & (np.diff(census.creators.usual.indptr) == 0))
    for index in np.unique(census.families.leaders[census.families.of_event[idle]]).tolist():
        flow, exchanges = posterior.events[index], posterior.exchanges.get(index, ())
        loci += event_loci(Effect(graph, flow, frozenset(), exchanges), "chromosome_gain")

    notable = census.converged[(census.likelihood >= NOTABLE) & ~excused]
    drifts = np.r_[census.diagnostics.drift[~excused], 0]
    drifts = np.r_[drifts, census.pooled.drift[~excused[census.families.leaders]]]
    drift = float(np.abs(drifts).max())
    settled = not (failing or failed.any() or drift) and bool(needed.all())
    judged = bool(Judge(posterior).long_runs)
    return Convergence(
        converged=settled and judged and all(doubling.converged for doubling in doublings),
        junctions=facts & ~_made_by(posterior, ~census.converged),
        clusters=verdicts,
        regions=merge(loci, 0),
        agreement=float(notable.mean()) if len(notable) else 1.0,
        drift=drift,
    )


def _in_episodes(land: Landscape, clusters: Sequence[Cluster]) -> NDArray[np.bool_]:
    """By junction: whether it is of an episode's cluster, or of none and ends in its regions."""
    inside = np.zeros(len(land.graph.junctions), bool)
    regions = []
    for cluster in clusters:
        if cluster.p_one_episode is None:
            continue
        if cluster.named("chromothripsis") or cluster.p_one_episode > LIKELY:
            inside[cluster.junctions] = True
            regions += cluster.regions
    if regions:
        for junction in set(range(len(inside))).difference(*(c.junctions for c in clusters)):
            inside[junction] = any(land.ends_in([junction], regions))
    return inside


def _made_by(posterior: Posterior, events: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """By junction: whether one of these events creates it in some history."""
    steps = np.append(events[posterior.step_event], False)
    made = np.zeros(posterior.creator.shape[1], bool)
    for block in blocks(len(posterior), posterior.creator.size):
        made |= steps[posterior.creator[block.start : block.stop]].any(axis=0)
    return made
