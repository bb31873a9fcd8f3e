"""The distinct events of a posterior, and the steps of its best history."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from cnavg_cli.model.complexity import history_costs
from cnavg_cli.sampler.diagnostics import Diagnostics
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary import tally
from cnavg_cli.summary.costs import Cost, event_costs, representatives
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.event_types import Readings, readings
from cnavg_cli.summary.geometry import Locus
from cnavg_cli.summary.identity import doubling_id, event_id
from cnavg_cli.summary.landscape import Landscape
from cnavg_cli.summary.loci import event_loci

LIKELY = 0.5
"""An event is likely above this likelihood."""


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


def describe_events(
    land: Landscape,
    posterior: Posterior,
    diagnostics: Diagnostics,
    found: tally.Occurrences,
    created: dict[int, frozenset[int]],
) -> list[Event]:
    """Describe the keys of `created`, which are also the rows of `found`, in that order."""
    indices = np.array(list(created), dtype=np.int64)
    held = np.bincount(found.row, minlength=len(indices))
    copies = tally.usual_copies(found, len(indices))
    before = tally.events_before_doubling(posterior, found, len(indices))
    by_group = tally.likelihood_by_group(posterior, found, len(indices))
    histories = representatives(posterior, found, copies, [len(made) for made in created.values()])
    costs = event_costs(land.problem, posterior, indices, histories)
    events = []
    for row, (index, made) in enumerate(created.items()):
        effect = Effect(
            land.graph, posterior.events[index], made, posterior.exchanges.get(index, ())
        )
        events.append(
            Event(
                index=index,
                id=event_id(land.graph, effect.flow, effect.exchanges),
                effect=effect,
                readings=readings(effect, land.junction_copies),
                likelihood=int(held[row]) / len(posterior),
                likelihood_se=float(diagnostics.likelihood_se[index]),
                converged=bool(diagnostics.event_converged[index]),
                copies=int(copies[row]),
                cost=costs[row],
                p_before_wgd=float(before[row]),
                by_group=by_group[row].tolist(),
            )
        )
    return events


def describe_best(
    land: Landscape, posterior: Posterior, likelihood: tally.Floats
) -> list[HistoryRow]:
    """The steps and doublings of the best history. Each has the type of what it does there."""
    graph, history = land.graph, posterior.best
    costs = history_costs(graph, land.problem.start, history)
    details = zip(history.created(), costs, posterior.best_events.tolist(), strict=True)
    rows = []
    for number, epoch in enumerate(history.epochs):
        if number:
            share = float(np.mean(posterior.doublings >= number))
            rows.append(HistoryRow(doubling_id(number), "wgd", 1, 0, 0, share, None))
        for (flow, copies), (made, cost, index) in zip(epoch, details, strict=False):
            effect = Effect(graph, flow, made, posterior.exchanges.get(index, ()))
            kind = next(iter(readings(effect, land.junction_copies)))
            name, share = event_id(graph, flow, effect.exchanges), float(likelihood[index])
            rows.append(HistoryRow(name, kind, copies, *cost.bounds, share, effect))
    return rows
