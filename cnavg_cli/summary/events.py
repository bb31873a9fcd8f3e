"""The distinct events of a posterior, and the steps of its best history."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from cnavg_cli.model.complexity import history_costs
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary import tally
from cnavg_cli.summary.alleles import AlleleChange, allele_changes
from cnavg_cli.summary.census import Census
from cnavg_cli.summary.costs import Cost, event_costs, representatives
from cnavg_cli.summary.doubling import Doubling
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.event_types import Readings, readings
from cnavg_cli.summary.geometry import Locus
from cnavg_cli.summary.identity import event_id
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.loci import event_loci
from cnavg_cli.summary.molecule_types import molecule_readings

LIKELY = 0.5
"""An event is likely above this likelihood."""

NOTABLE = 0.2
"""Events from this likelihood up are always looked at, whichever are listed."""


@dataclass(frozen=True)
class Event:
    """A flow, and what the histories that hold it have in common."""

    index: int
    """Its place in the posterior's events."""
    id: str
    effect: Effect
    readings: Readings
    likelihood: float
    likelihood_se: float
    converged: bool
    exact: bool
    family_id: str
    """The id of the likeliest event of its family."""
    family_likelihood: float
    weight: float
    """The likelihood that it counts with: its family's if it is their likeliest, and else 0.

    Histories without homologues are counted event by event, as the paper does.
    """
    alleles: list[AlleleChange]
    """Given only where one homologue replaces the other."""
    copies: int
    cost: Cost
    p_before_wgd: float
    """NaN if no history holds both the event and a doubling."""
    by_group: list[float]
    """Its likelihood according to each group of walkers."""

    @property
    def type(self) -> str:
        """The likeliest reading."""
        return next(iter(self.readings))

    @cached_property
    def loci(self) -> list[Locus]:
        """Where it lies, the main locus first."""
        return event_loci(self.effect, self.type)


class HistoryRow(NamedTuple):
    """A step of one history. A doubling has no effect of its own."""

    id: str
    type: str
    copies: int
    lower: int
    upper: int
    likelihood: float
    effect: Effect | None
    family_likelihood: float
    alleles: Sequence[AlleleChange] = ()


def weights(posterior: Posterior, census: Census) -> tally.Floats:
    """Each event's `weight`."""
    return census.family_likelihood * census.leads if posterior.phasing else census.likelihood


def describe_events(
    land: Landscape, posterior: Posterior, census: Census, indices: tally.Integers
) -> list[Event]:
    """Describe these events, which some history holds, in this order."""
    created = [census.creators.created(index) for index in indices.tolist()]
    copies, histories = np.zeros((2, len(indices)), np.int64)
    before, by_group = np.zeros(len(indices)), list[list[float]]()
    # Each block is a pass over all steps, so they are twice the usual size.
    for block in tally.blocks(
        len(indices), int(census.likelihood[indices].sum() * len(posterior) / 2)
    ):
        rows = slice(block.start, block.stop)
        found = tally.occurrences(posterior, posterior.step_event, indices[rows])
        copies[rows] = tally.usual_copies(found, len(block))
        before[rows] = tally.events_before_doubling(posterior, found, len(block))
        by_group += tally.likelihood_by_group(posterior, found, len(block)).tolist()
        sizes = list(map(len, created[rows]))
        histories[rows] = representatives(posterior, found, copies[rows], sizes)
    # A search can take a tenth of a second, and a tumour's unlikely rows are many.
    searched = indices[census.likelihood[indices] >= (NOTABLE if posterior.phasing else 0)]
    costs = event_costs(
        land.problem, posterior, census.flows, indices, histories, set(searched.tolist())
    )
    alleles = _exchanged_alleles(land, posterior, indices, histories)
    diagnostics, families, weight = census.diagnostics, census.families, weights(posterior, census)

    @cache
    def name(index: int) -> str:
        return event_id(land.graph, posterior.events[index], posterior.exchanges.get(index, ()))

    events = []
    for row, (index, made) in enumerate(zip(indices.tolist(), created, strict=True)):
        effect, family = _effect(posterior, index, made), families.of_event[index]
        events.append(
            Event(
                index=index,
                id=name(index),
                effect=effect,
                readings=_readings(land, census, index, effect),
                likelihood=float(diagnostics.likelihood[index]),
                likelihood_se=float(diagnostics.likelihood_se[index]),
                converged=bool(census.converged[index]),
                exact=bool(diagnostics.exact[index]),
                family_id=name(int(families.leaders[family])),
                family_likelihood=float(census.pooled.mean[family]),
                weight=float(weight[index]),
                alleles=alleles.get(index, []),
                copies=int(copies[row]),
                cost=costs[row],
                p_before_wgd=float(before[row]),
                by_group=by_group[row],
            )
        )
    return events


def describe_best(
    land: Landscape,
    posterior: Posterior,
    phased: PhasedHistory | None,
    census: Census,
    doublings: Sequence[Doubling],
) -> list[HistoryRow]:
    """The steps and doublings of the best history. Each has the type of what it does there."""
    graph, history = land.graph, posterior.best
    costs = history_costs(graph, land.problem.start, history)
    alleles = [allele_changes(phased, s.event) for s in phased.history.steps] if phased else []
    details = zip(
        history.created(),
        costs,
        posterior.best_events.tolist(),
        alleles or [[]] * len(costs),
        strict=True,
    )
    own, pooled = census.likelihood.tolist(), census.family_likelihood.tolist()
    rows = []
    for number, epoch in enumerate(history.epochs):
        if number:
            name, share, *_ = doublings[number - 1]
            rows.append(HistoryRow(name, "wgd", 1, 0, 0, share, None, share))
        for (flow, copies), (made, cost, index, changes) in zip(epoch, details, strict=False):
            effect = _effect(posterior, index, made)
            kind = next(iter(_readings(land, census, index, effect)))
            name = event_id(graph, flow, effect.exchanges)
            rows.append(
                HistoryRow(
                    name, kind, copies, *cost.bounds, own[index], effect, pooled[index], changes
                )
            )
    return rows


def _effect(posterior: Posterior, index: int, created: frozenset[int]) -> Effect:
    exchanges = posterior.exchanges.get(index, ())
    return Effect(posterior.graph, posterior.events[index], created, exchanges)


def _readings(land: Landscape, census: Census, index: int, effect: Effect) -> Readings:
    if census.shattered is None:
        return readings(effect, land.junction_copies)
    return molecule_readings(land, effect, float(census.shattered[index]))


def _exchanged_alleles(
    land: Landscape, posterior: Posterior, indices: tally.Integers, histories: tally.Integers
) -> dict[int, list[AlleleChange]]:
    """As in the best history, or else in the one that is given for the event."""
    given = zip(indices.tolist(), histories.tolist(), strict=True)
    wanted = {index: history for index, history in given if index in posterior.exchanges}
    found: dict[int, list[AlleleChange]] = {}
    sources: list[int | None] = [None, *wanted.values()]
    for history in sources:
        events = posterior.best_events
        if history is not None:
            events = posterior.step_event[slice(*posterior.bounds[history : history + 2])]
        if steps := np.flatnonzero(np.isin(events, list(wanted.keys() - found.keys()))).tolist():
            phased = posterior.phased(land.problem, history)
            flows = phased.history.steps
            found |= {int(events[s]): allele_changes(phased, flows[s].event) for s in steps[::-1]}
    return found
