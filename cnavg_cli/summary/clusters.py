"""Clusters of junctions, with their labels and costs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array

from cnavg_cli.sampler.diagnostics import Judge
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.entanglement import SIMPLE, entangle
from cnavg_cli.summary.episodes import in_one_episode
from cnavg_cli.summary.events import LIKELY, Event, HistoryRow
from cnavg_cli.summary.geometry import (
    LONG_RANGE,
    SAME_LOCUS,
    Locus,
    distance,
    merge,
    site,
    widen,
)
from cnavg_cli.summary.identity import cluster_id
from cnavg_cli.summary.labels.amplicons import amplicons
from cnavg_cli.summary.labels.chromoplexy import chromoplexy
from cnavg_cli.summary.labels.chromothripsis import chromothripsis
from cnavg_cli.summary.labels.label import Label
from cnavg_cli.summary.landscape import HIGH_COPY, Landscape
from cnavg_cli.summary.tally import Floats

_WHOLE = frozenset(
    ("chromosome_gain", "chromosome_loss", "arm_gain", "arm_loss", "copy_neutral_loh")
)

RARE = 0.2
"""A junction that is present with less than this probability links no others."""


@dataclass(frozen=True)
class Cluster:
    """Junctions that are entangled. A junction that is entangled with none is a cluster of one."""

    id: str
    junctions: list[int]
    labels: list[Label]
    regions: list[Locus]
    lower: int
    upper: int
    p_one_episode: float | None = None
    """Only histories of two homologues have episodes."""
    episode_converged: bool = True

    @property
    def names(self) -> list[str]:
        """Its distinct labels."""
        return sorted({label.name for label in self.labels})

    def named(self, name: str) -> list[Label]:
        """Its labels of one name, which has one for each contig or run of fold-backs."""
        return [label for label in self.labels if label.name == name]


NO_CLUSTER = Cluster(".", [], [], [], 0, 0)


def find_clusters(
    land: Landscape,
    posterior: Posterior,
    p_present: Floats,
    likely: Sequence[Event],
    best: Sequence[HistoryRow],
) -> list[Cluster]:
    """All clusters: those with a label first, and then the largest."""
    types = {junction: event.type for event in likely for junction in event.effect.created}
    rare = frozenset(j for j in land.junctions if p_present[j] < RARE)
    firm = replace(land, doubtful=rare) if rare else land
    members = sorted({*firm.junctions, *np.flatnonzero(p_present > LIKELY).tolist()})
    groups = _with_rare(entangle(firm, posterior, members, types), rare, best)
    groups = _with_debris(land, groups, types)
    group_of = {junction: number for number, group in enumerate(groups) for junction in group}

    lower, upper = Counter[int | None](), Counter[int | None]()
    for row in best:
        if row.effect:
            number = owner(row.effect, row.type, group_of)
            lower[number] += row.lower
            upper[number] += row.upper

    clusters = []
    for number, group in enumerate(groups):
        labels = _labels(land, group, types)
        loci = [site(land.graph, vertex) for vertex, _ in land.ends(group)]
        loci += [locus for label in labels for locus in label.loci]
        regions = [widen(land.graph, locus) for locus in merge(loci, LONG_RANGE)]
        identity = cluster_id(land.graph, group)
        clusters.append(Cluster(identity, group, labels, regions, lower[number], upper[number]))
    clusters = _with_episodes(land, posterior, clusters)
    return sorted(clusters, key=lambda c: (not c.labels, -len(c.junctions), c.regions, c.id))


def _with_rare(
    groups: list[list[int]], rare: frozenset[int], best: Sequence[HistoryRow]
) -> list[list[int]]:
    """The best history's rare junctions go with one that the same step creates."""
    group_of = {junction: group for group in groups for junction in group}
    for created in (row.effect.created for row in best if row.effect):
        if guests := sorted(created & rare):
            if hosts := created - rare:
                group_of[min(hosts)] += guests
            else:
                groups.append(guests)
    return groups


def _with_episodes(land: Landscape, posterior: Posterior, clusters: list[Cluster]) -> list[Cluster]:
    if not posterior.phasing or not clusters:
        return clusters
    homologues = posterior.phasing.homologues
    held = [in_one_episode(land, posterior, homologues, each.junctions) for each in clusters]
    found = Judge(posterior)(csr_array(np.column_stack(held)))
    return [
        replace(cluster, p_one_episode=p, episode_converged=converged)
        for cluster, p, converged in zip(
            clusters, found.mean.tolist(), found.converged.tolist(), strict=True
        )
    ]


def _with_debris(
    land: Landscape, groups: list[list[int]], types: Mapping[int, str]
) -> list[list[int]]:
    """The groups, with those that lie wholly in a shattered region merged into its group.

    Part of a shattering often passes for a long deletion or a short chain. Small simple events,
    fold-backs and amplicons are left apart, since they may well have come before or after.
    """
    graph = land.graph
    shattered = {
        number: loci
        for number, group in enumerate(groups)
        if (loci := [at for label in chromothripsis(land, _had(land, group)) for at in label.loci])
    }
    folds = {fold.junctions[0] for run in land.foldback_runs if len(run) > 1 for fold in run}

    def stands_apart(group: list[int]) -> bool:
        small = all(
            types.get(j) in SIMPLE
            and distance(graph, graph.ends(j)[0], graph.ends(j)[-1]) < SAME_LOCUS
            for j in group
        )
        return small or any(j in folds or land.junction_copies[j] > HIGH_COPY for j in group)

    merged: dict[int, list[int]] = {}
    for number, group in enumerate(groups):
        free = number not in shattered and not stands_apart(group)
        hosts = (
            host for host, loci in shattered.items() if free and all(land.ends_in(group, loci))
        )
        merged.setdefault(next(hosts, number), []).extend(group)
    return [sorted(group) for group in merged.values()]


def owner(effect: Effect, kind: str, cluster_of: dict[int, int]) -> int | None:
    """The cluster that holds most of an event's junctions. A whole chromosome belongs to none."""
    whole = kind in _WHOLE
    junctions = sorted(effect.created) or ([] if whole else effect.carried)
    votes = Counter(cluster_of[junction] for junction in junctions if junction in cluster_of)
    return votes.most_common(1)[0][0] if votes else None


def _had(land: Landscape, group: list[int]) -> list[int]:
    """Labels are judged on the best history's tumour."""
    return [junction for junction in group if land.junction_copies[junction]]


def _labels(land: Landscape, group: list[int], types: Mapping[int, str]) -> list[Label]:
    group = _had(land, group)
    found = list(chromothripsis(land, group))
    shattered = [locus for label in found for locus in label.loci]
    found += [*amplicons(land, group), *chromoplexy(land, group, types, shattered)]
    return [label._replace(loci=[widen(land.graph, at) for at in label.loci]) for label in found]
