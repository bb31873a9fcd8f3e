"""Everything that `summarize` finds in a posterior, before any of it is given a file format."""

import math
from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cnavg_cli.sampler.diagnostics import Diagnostics
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary import tally
from cnavg_cli.summary.alleles import Phase, allele_copy_numbers, phases
from cnavg_cli.summary.census import Census, take_census
from cnavg_cli.summary.clusters import NO_CLUSTER, Cluster, find_clusters, owner
from cnavg_cli.summary.convergence import Convergence, assess
from cnavg_cli.summary.doubling import Doubling, describe_doublings
from cnavg_cli.summary.events import (
    LIKELY,
    NOTABLE,
    Event,
    HistoryRow,
    describe_best,
    describe_events,
    weights,
)
from cnavg_cli.summary.fates import Fates, junction_fates
from cnavg_cli.summary.identity import event_id
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.order import Precedence, precedences, touching
from cnavg_cli.summary.timing import retimed
from cnavg_cli.summary.unfounded import Unfounded, without_traceless


class Origin(NamedTuple):
    """How a junction came about."""

    event_id: str
    """Its likeliest creator, which may be too unlikely to be listed."""
    likelihood: float
    p_before_wgd: float
    converged: bool
    junction_set_likelihood: float


@dataclass(frozen=True)
class Findings:
    """The events, likeliest first, and what else the histories say."""

    land: Landscape
    diagnostics: Diagnostics
    convergence: Convergence
    min_likelihood: float
    events: list[Event]
    """Those that are to be listed, and any others that are notable."""
    doublings: list[Doubling]
    best: list[HistoryRow]
    origins: list[Origin]
    """By junction."""
    clusters: list[Cluster]
    order: list[Precedence]
    """Of likely events, with each other and with the first doubling."""
    fates: Fates | None
    """Like the next two, only histories of two homologues have any."""
    phases: list[Phase]
    allele_copy_numbers: list[tuple[int, int]]

    @cached_property
    def listed(self) -> list[Event]:
        """The events that the tables show."""
        return [e for e in self.events if max(e.likelihood, e.weight) >= self.min_likelihood]

    @cached_property
    def likely(self) -> list[Event]:
        """One event for each family that most histories hold."""
        return [event for event in self.events if event.weight > LIKELY]

    @cached_property
    def _cluster_numbers(self) -> dict[int, int]:
        return {j: n for n, cluster in enumerate(self.clusters) for j in cluster.junctions}

    def cluster_of_junction(self, junction: int) -> Cluster:
        """`NO_CLUSTER` for one that the best history lacks, and most others too."""
        number = self._cluster_numbers.get(junction)
        return NO_CLUSTER if number is None else self.clusters[number]

    def cluster_of_event(self, event: Event) -> Cluster | None:
        """The gain or loss of a chromosome has none."""
        number = owner(event.effect, event.type, self._cluster_numbers)
        return None if number is None else self.clusters[number]


def summarize(
    problem: Problem,
    posterior: Posterior,
    min_likelihood: float,
    unmeasured: Set[int] = frozenset(),
    unfounded: Unfounded | None = None,
) -> Findings:
    """Count events, order them, and cluster and label the junctions.

    The `unmeasured` junctions have one copy only for want of evidence.
    """
    land, phasing = Landscape(problem), posterior.phasing
    census = take_census(land, posterior)
    counted = np.maximum(census.likelihood, weights(posterior, census))
    sampled = posterior.presence.sum(axis=0) > 0
    kept = np.flatnonzero(sampled & (counted >= min(min_likelihood, NOTABLE)))
    kept = kept[np.argsort(-census.likelihood[kept], kind="stable")]
    events = describe_events(land, posterior, census, kept)
    events = [e for e in events if not (unfounded and unfounded.covers(e, land.called))]
    if phasing and not posterior.doublings.any():
        events = without_traceless(land, events)
    fates = junction_fates(posterior, census.flows, census.diagnostics)
    early = fates.p_before_wgd.tolist()
    if not phasing:
        events, early = retimed(events, early, unmeasured)

    likely = [event for event in events if event.weight > LIKELY]
    doublings, phased = describe_doublings(posterior), phasing.history(None) if phasing else None
    best = describe_best(land, posterior, phased, census, doublings)
    clusters = find_clusters(land, posterior, fates.p_present, likely, best)
    convergence = assess(land, posterior, census, fates, clusters, doublings)
    called = [j for cluster in clusters for j in cluster.junctions if land.called[j]]
    return Findings(
        land=land,
        diagnostics=census.diagnostics,
        convergence=convergence,
        min_likelihood=min_likelihood,
        events=sorted(events, key=lambda event: (-event.likelihood, event.loci[0], event.id)),
        doublings=doublings,
        best=best,
        origins=_origins(posterior, census, events, early, convergence),
        clusters=clusters,
        order=_order(posterior, census, likely, doublings[0]),
        fates=fates if phasing else None,
        phases=phases(land.graph, phasing.homologues, called) if phasing else [],
        allele_copy_numbers=allele_copy_numbers(phased) if phased else [],
    )


def _origins(
    posterior: Posterior,
    census: Census,
    events: list[Event],
    early: list[float],
    convergence: Convergence,
) -> list[Origin]:
    likeliest, ids = census.creators.likeliest.tolist(), {e.index: e.id for e in events}
    for index in set(likeliest) - ids.keys():
        exchanges = posterior.exchanges.get(index, ())
        ids[index] = event_id(posterior.graph, posterior.events[index], exchanges)
    own, pooled = census.likelihood, census.family_likelihood
    return [
        Origin(ids[index], float(own[index]), before, converged, float(pooled[index]))
        for index, before, converged in zip(
            likeliest, early, convergence.junctions.tolist(), strict=True
        )
    ]


def _order(
    posterior: Posterior, census: Census, likely: list[Event], doubling: Doubling
) -> list[Precedence]:
    indices = np.array([event.index for event in likely], np.int64)
    if posterior.phasing:
        families = census.families
        found = tally.occurrences(posterior, families.of_step, families.of_event[indices])
        early = tally.events_before_doubling(posterior, found, len(likely)).tolist()
    else:
        found = tally.occurrences(posterior, posterior.step_event, indices)
        early = [event.p_before_wgd for event in likely]
    ids = [event.id for event in likely]
    order = precedences(posterior, found, ids, touching([event.effect for event in likely]))
    if doubling.likelihood > LIKELY:
        timed = zip(ids, early, strict=True)
        order += (Precedence(name, doubling.id, p) for name, p in timed if not math.isnan(p))
    return order
