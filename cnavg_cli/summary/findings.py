"""Everything that `summarize` finds in a posterior, before any of it is given a file format."""

from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cnavg_cli.sampler.diagnostics import Diagnostics, diagnose
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary import tally
from cnavg_cli.summary.clusters import Cluster, find_clusters, owner
from cnavg_cli.summary.doubling import Doubling, describe_doublings
from cnavg_cli.summary.events import LIKELY, Event, HistoryRow, describe_best, describe_events
from cnavg_cli.summary.identity import event_id
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.order import Precedence, precedences, touching
from cnavg_cli.summary.timing import retimed

NOTABLE = 0.2
"""Events from this likelihood up are always looked at, whichever are listed."""


class Origin(NamedTuple):
    """How a junction came about."""

    event_id: str
    """Its likeliest creator, which may be too unlikely to be listed."""
    likelihood: float
    p_before_wgd: float
    converged: bool


@dataclass(frozen=True)
class Findings:
    """The events, likeliest first, and what else the histories say."""

    land: Landscape
    diagnostics: Diagnostics
    min_likelihood: float
    events: list[Event]
    """Those that are to be listed, and any others that are notable."""
    doublings: list[Doubling]
    best: list[HistoryRow]
    origins: list[Origin]
    """By junction."""
    clusters: list[Cluster]
    order: list[Precedence]

    @property
    def listed(self) -> list[Event]:
        """The events that the tables show."""
        return [event for event in self.events if event.likelihood >= self.min_likelihood]

    @property
    def likely(self) -> list[Event]:
        """The events that most histories hold."""
        return [event for event in self.events if event.likelihood > LIKELY]

    @cached_property
    def _cluster_numbers(self) -> dict[int, int]:
        return {j: n for n, cluster in enumerate(self.clusters) for j in cluster.junctions}

    def cluster_of_junction(self, junction: int) -> Cluster:
        """Every junction has one."""
        return self.clusters[self._cluster_numbers[junction]]

    def cluster_of_event(self, event: Event) -> Cluster | None:
        """The gain or loss of a chromosome has none."""
        number = owner(event.effect, event.type, self._cluster_numbers)
        return None if number is None else self.clusters[number]

    def cluster_converged(self, cluster: Cluster) -> bool:
        """Whether the walkers agree on the origin of all its junctions."""
        return all(self.origins[junction].converged for junction in cluster.junctions)


def summarize(
    problem: Problem,
    posterior: Posterior,
    min_likelihood: float,
    unmeasured: Set[int] = frozenset(),
) -> Findings:
    """Count events, order them, and cluster and label the junctions.

    The `unmeasured` junctions have one copy only for want of evidence.
    """
    land, diagnostics = Landscape(problem), diagnose(posterior)
    held = np.rint(diagnostics.likelihood * len(posterior)).astype(np.int64)
    likelihood = held / len(posterior)
    kept = np.flatnonzero(likelihood >= max(min(min_likelihood, NOTABLE), 1 / len(posterior)))
    kept = kept[np.argsort(-held[kept], kind="stable")]
    found, creators = tally.occurrences(posterior, kept), tally.creators(posterior, kept, held)
    events = describe_events(land, posterior, diagnostics, found, creators.created)
    early = tally.junctions_before_doubling(posterior).tolist()
    if not posterior.phasing:
        events, early = retimed(events, early, unmeasured)

    likely = [event for event in events if event.likelihood > LIKELY]
    pairs = touching([event.effect for event in likely])
    order = precedences(posterior, found, [event.id for event in likely], pairs)
    best = describe_best(land, posterior, likelihood)

    ids = {event.index: event.id for event in events}
    for index in set(creators.likeliest.tolist()) - ids.keys():
        ids[index] = event_id(
            land.graph, posterior.events[index], posterior.exchanges.get(index, ())
        )
    origins = [
        Origin(ids[index], float(likelihood[index]), before, converged)
        for index, before, converged in zip(
            creators.likeliest.tolist(),
            early,
            diagnostics.junction_converged.tolist(),
            strict=True,
        )
    ]
    return Findings(
        land=land,
        diagnostics=diagnostics,
        min_likelihood=min_likelihood,
        events=sorted(events, key=lambda event: (-event.likelihood, event.loci[0], event.id)),
        doublings=describe_doublings(posterior),
        best=best,
        origins=origins,
        clusters=find_clusters(land, posterior, likely, best),
        order=order,
    )
