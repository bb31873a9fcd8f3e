"""A stored chain of walkers that merge and split flows, read and checked without a kernel.

`parsimony` goes on from one. Version 1 sampled `tumour` in this way too, under a score that is
gone, and such a chain can only be summarized.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, Field

from cnavg_cli.sampler.damage import Arrays, Count, require, stored_array, stored_header
from cnavg_cli.sampler.packing import Kept, Timeline
from cnavg_cli.sampler.pooling import least_score, mature_histories, posterior_of
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import MAX_DOUBLINGS, ChainSettings, Problem
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.stored_histories import (
    Events,
    bounds_of,
    check_histories,
    read_events,
    read_runs,
)

# How version 1 ran its chains, which tells what a whole one looks like.
_WIDTHS = (4, 8, 16, 32)
_BURN_IN = 24
_SWEEPS, _ATTEMPTS = 1280, 3_000_000

_Word = Annotated[str, Field(pattern="^[0-9a-f]{16}$")]


class WalkerEntry(BaseModel, strict=True):
    """What the arrays do not say of a walker."""

    doublings: Count
    steps: Count
    random: Annotated[list[_Word], Field(min_length=4, max_length=4)]

    @property
    def words(self) -> list[int]:
        """Its random state."""
        return [int(word, 16) for word in self.random]


class Header(BaseModel, strict=True):
    """How far a chain has come."""

    index: Count
    iterations: Count
    proposals: Count
    width: Count
    """How many walkers it is to have."""
    burnt_in: Count
    """The sweeps so far of the walker that is in its burn-in."""
    finalists: list[Count]
    """The numbers of doublings that have lasted through a burn-in."""
    unsettled: list[Count] | None
    walkers: list[WalkerEntry]
    """Those that have been burnt in, and then the candidates for the next."""


@dataclass(frozen=True)
class StoredChain:
    """Its header, where its walkers stand, and what they kept."""

    problem: Problem
    header: Header
    timelines: list[Timeline]
    reservoirs: list[Reservoir[Kept]]

    @classmethod
    def of(
        cls, problem: Problem, settings: ChainSettings, stored: Mapping[str, Any], arrays: Arrays
    ) -> "StoredChain":
        """Raises `Damage` if no chain can have left this."""
        header, events = stored_header(Header, stored), read_events(problem.graph, arrays)
        timelines = _read_states(problem, events, header.walkers, arrays)
        chain = cls(problem, header, timelines, read_runs(problem, events, arrays))
        chain._check(settings)
        return chain

    @property
    def index(self) -> int:
        """The chain's."""
        return self.header.index

    @property
    def iterations(self) -> int:
        """Those that it has run."""
        return self.header.iterations

    def finished(self, iterations: int | None) -> bool:
        """As a chain of version 1 under `tumour` would have answered."""
        if iterations is not None:
            return self.iterations >= iterations
        width, sweeps = self.header.width, max(_SWEEPS, _ATTEMPTS // (20 * self._coordinates + 400))
        return self.header.unsettled == [] or self.iterations >= width * (
            sweeps // width - _BURN_IN
        )

    @property
    def _coordinates(self) -> int:
        return len(self.problem.graph.junctions) + len(self.problem.graph.contigs)

    def _check(self, settings: ChainSettings) -> None:
        header, sweeps = self.header, [reservoir.sweeps for reservoir in self.reservoirs]
        candidates = len(self.timelines) - len(sweeps)
        counts = {*header.finalists, *(timeline.doublings for timeline in self.timelines)}
        counts.update(history.doublings for each in self.reservoirs for history in each.kept)
        allowed = range(MAX_DOUBLINGS + 1) if settings.wgd == "auto" else [int(settings.wgd)]
        fits = {
            "width": header.width in _WIDTHS,
            "walkers": candidates >= 0
            and _WIDTHS[0] * bool(header.iterations) <= len(sweeps)
            and len(sweeps) + bool(candidates) <= header.width,
            "iterations": header.iterations == sum(sweeps),
            "burnt_in": header.burnt_in < _BURN_IN and bool(header.burnt_in) == bool(candidates),
            "finalists": bool(header.finalists) == bool(sweeps),
            "the number of doublings": counts <= set(allowed),
            "unsettled": all(index < self._coordinates for index in header.unsettled or ()),
        }
        for name, fit in fits.items():
            require(fit, f"{name} does not fit the rest")
        capacity = 2 * max(settings.histories // (2 * header.width), 1)
        kept = [len(reservoir.kept) for reservoir in self.reservoirs]
        require(kept == [min(made, capacity) for made in sweeps], "histories are miscounted")


def pool(chains: Sequence[StoredChain]) -> Posterior:
    """Without the score to polish it by, the best history is a kept one."""
    problem = chains[0].problem
    walkers = mature_histories(each for chain in chains for each in chain.reservoirs)
    best = least_score(walkers).timeline().history(problem.graph)
    return posterior_of(problem, walkers, best, sum(chain.header.proposals for chain in chains))


def _read_states(
    problem: Problem, events: Events, entries: Sequence[WalkerEntry], arrays: Arrays
) -> list[Timeline]:
    total = sum(entry.steps for entry in entries)
    event = stored_array(arrays, "state_event", np.int32, total)
    copies = stored_array(arrays, "state_copies", np.int32, total)
    times = stored_array(arrays, "state_time", np.float64, total)
    require((times >= 0) & (times < MAX_DOUBLINGS + 1), "a step is in no epoch")
    doublings = np.array([entry.doublings for entry in entries], np.int64)
    sizes = np.array([entry.steps for entry in entries], np.int64)
    check_histories(problem, events, doublings, sizes, event, copies, times.astype(np.int8))
    require([any(entry.words) for entry in entries], "a walker's random state is empty")

    flows = [events.packed[number] for number in event.tolist()]
    spans = (slice(*span) for span in pairwise(bounds_of(sizes).tolist()))
    return [
        Timeline(entry.doublings, flows[span], copies[span].tolist(), times[span].tolist())
        for entry, span in zip(entries, spans, strict=True)
    ]
