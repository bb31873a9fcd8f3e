"""A chain's header and its walkers' states, as a checkpoint holds them.

The states mean something only to the sampler that wrote them, which the header names by a digest.
The rest of the header, and the arrays of `harvest.py`, must stay readable in every release.
"""

import hashlib
import json
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, Field

from cnavg_cli.sampler.damage import (
    Arrays,
    Count,
    require,
    stored_array,
    stored_counts,
    stored_header,
)
from cnavg_cli.sampler.packing import joined
from cnavg_cli.sampler.problem import MAX_DOUBLINGS, ChainSettings, Problem
from cnavg_cli.sampler.tumour import _kernel, settling
from cnavg_cli.sampler.tumour.harvest import Harvest, load_harvest
from cnavg_cli.sampler.tumour.target import Target

_ROW = 9 + _kernel.STAGES
"""The numbers that describe a junction of a state."""
_REVISION = 1
"""Raise it when the states' meaning or the distribution changes in a way that `layout` misses."""


class Progress(BaseModel, strict=True):
    """A chain's header."""

    sampler: Literal["tumour"]
    layout: Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
    index: Count
    iterations: Count
    burnt_in: Count
    unsettled: list[Count] | None
    content: bool
    """It has settled or spent its budget, and would not go on unasked."""
    doublings: list[tuple[Annotated[int, Field(ge=0, le=MAX_DOUBLINGS)], float]]
    moves: list[tuple[Annotated[str, Field(pattern=r"^[\w -]+$")], Count, Count]]


@dataclass(frozen=True)
class StoredChain:
    """All that can be read of a chain without the sampler that ran it."""

    progress: Progress
    harvest: Harvest

    @classmethod
    def of(
        cls, problem: Problem, settings: ChainSettings, header: Mapping[str, Any], arrays: Arrays
    ) -> "StoredChain":
        """Raises `Damage` if no chain can have left this."""
        progress = stored_header(Progress, header)
        doublings = dict(progress.doublings)
        chances = list(doublings.values())
        require(min(chances, default=0) > 0 and math.isclose(sum(chances), 1), "doublings is wrong")
        require(settings.wgd == "auto" or [*doublings] == [int(settings.wgd)], "doublings is wrong")
        require([taken <= tried for _, tried, taken in progress.moves], "a count of moves is wrong")
        contigs = len(problem.graph.contigs)
        require([each < contigs for each in progress.unsettled or ()], "it names no contig")
        moves = {name: (tried, taken) for name, tried, taken in progress.moves}
        return cls(progress, load_harvest(problem, progress.iterations, doublings, moves, arrays))

    @property
    def index(self) -> int:
        """The chain's."""
        return self.progress.index

    @property
    def iterations(self) -> int:
        """Those that it has run."""
        return self.progress.iterations

    @property
    def origin(self) -> Hashable:
        """Equal for chains that one sampler ran."""
        focals = tuple(map(tuple, self.harvest.focals))
        return (
            self.progress.layout,
            focals,
            tuple(self.harvest.doublings),
            tuple(self.harvest.moves),
        )

    def finished(self, iterations: int | None) -> bool:
        """As the chain would have answered."""
        return self.progress.content if iterations is None else self.iterations >= iterations

    def fits(self, target: Target) -> bool:
        """Whether its walkers can go on, and would draw from the distribution that they did."""
        then, now = self.harvest.doublings, target.doublings
        # Another processor may round these differently, so they are not in the digest.
        same = [*then] == [*now] and all(abs(then[count] - now[count]) < 1e-6 for count in now)
        return same and self.progress.layout == layout(target)


def layout(target: Target) -> str:
    """A digest of all that gives the states their meaning: slots, cuts, prior and burn-in."""
    backbone = target.backbone
    parts = [
        [_REVISION, _ROW, _kernel.MOVES, settling.WALKERS, settling.burn_in(target)],
        [[cut.segment for cut in contig.cuts] for contig in backbone.contigs],
        [(slot.kind, slot.ends, slot.coordinate) for slot in backbone.slots],
        [focal.coordinates for focal in backbone.focals],
        # Some of its numbers are worked out, and their last digits may depend on the platform.
        json.loads(json.dumps(target.prior, default=vars), parse_float=lambda x: f"{float(x):.6g}"),
    ]
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def save_states(states: Sequence[_kernel.Walker]) -> Arrays:
    """Where the walkers stand."""
    dumps = [state.dump() for state in states]
    return {
        "state_sizes": np.array([len(rows) for rows, _, _ in dumps], np.int32),
        "state_junctions": joined((np.ravel(rows) for rows, _, _ in dumps), np.int32).reshape(
            -1, _ROW
        ),
        "state_offsets": joined((np.ravel(offsets) for _, offsets, _ in dumps), np.int32),
        "state_rate_sizes": np.array([len(rates) for _, _, rates in dumps], np.int32),
        "state_rates": joined((rates for _, _, rates in dumps), np.float64),
        "state_random": joined((state.random for state in states), np.uint64),
        "state_work": np.array([state.work for state in states], np.int64),
        "state_tries": joined((state.tries for state in states), np.int64),
        "state_acceptances": joined((state.acceptances for state in states), np.int64),
    }


def load_states(target: Target, progress: Progress, arrays: Arrays) -> list[_kernel.Walker]:
    """The inverse of `save_states`. The kernel refuses a history that is not possible."""
    states_in_all = settling.WALKERS * len(target.doublings)
    whole = settling.burn_in(target) * states_in_all
    cooled = progress.burnt_in == whole if progress.iterations else progress.burnt_in <= whole
    in_step = progress.burnt_in % states_in_all == 0
    require(cooled and in_step, "its burn-in does not fit its iterations")
    count = states_in_all if progress.burnt_in else 0

    def split(name: str, dtype: type, sizes: str, *shape: int) -> list[Any]:
        lengths = stored_counts(arrays, sizes, count)
        return np.split(
            stored_array(arrays, name, dtype, int(lengths.sum()), *shape), lengths.cumsum()
        )

    def shaped(name: str, dtype: type, *shape: int) -> list[Any]:
        return list(
            stored_array(arrays, name, dtype, count * int(np.prod(shape)))
            .reshape(count, *shape)
            .tolist()
        )

    junctions = split("state_junctions", np.int32, "state_sizes", _ROW)
    # The kernel takes any positive number for true.
    require([np.isin(rows[:, 7:9], (0, 1)).all() for rows in junctions], "a link is not valid")
    rates = split("state_rates", np.float64, "state_rate_sizes")
    offsets = shaped("state_offsets", np.int32, len(target.backbone.contigs), 2, _kernel.STAGES)
    random = shaped("state_random", np.uint64, 4)
    tries, acceptances = (
        shaped(f"state_{name}", np.int64, len(_kernel.MOVES)) for name in ("tries", "acceptances")
    )
    work = stored_array(arrays, "state_work", np.int64, count)
    require((work >= 0) & (work < 2**60), "a count of moves is wrong")
    doublings, states = list(target.doublings), []
    for number in range(count):
        require(any(random[number]), "a walker's random state is empty")
        counted = zip(acceptances[number], tries[number], strict=True)
        require(
            all(0 <= taken <= tried < 2**60 for taken, tried in counted),
            "a count of moves is wrong",
        )
        state = _kernel.Walker(target.model, doublings[number % len(doublings)], random[number])
        loaded = state.load(junctions[number].tolist(), offsets[number], rates[number].tolist())
        require(loaded, "a walker's history is not possible")
        state.tries, state.acceptances = tries[number], acceptances[number]
        state.work = int(work[number])
        states.append(state)
    return states
