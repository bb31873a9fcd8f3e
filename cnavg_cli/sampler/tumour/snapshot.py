"""A chain's states and kept histories as arrays, and back again."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any, Literal

import numpy as np
from pydantic import BaseModel, NonNegativeInt, ValidationError

from cnavg_cli.sampler.damage import Arrays, Damage, require, stored_array, stored_counts
from cnavg_cli.sampler.packing import from_table, joined, to_table
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.tumour import _kernel, settling
from cnavg_cli.sampler.tumour.kept import Catalogue, Kept
from cnavg_cli.sampler.tumour.target import Target

_ROW = 9 + _kernel.STAGES
"""The numbers that describe a junction of a state."""


class Progress(BaseModel, strict=True):
    """A chain's header."""

    sampler: Literal["tumour"] = "tumour"
    index: NonNegativeInt
    iterations: NonNegativeInt
    burnt_in: NonNegativeInt
    unsettled: list[NonNegativeInt] | None


def read_progress(target: Target, header: Mapping[str, Any]) -> Progress:
    """The header, if a chain on this target could have written it."""
    try:
        progress = Progress.model_validate(header)
    except ValidationError as error:
        raise Damage("its header is not valid") from error
    contigs = len(target.backbone.contigs)
    require(all(contig < contigs for contig in progress.unsettled or ()), "it names no contig")
    whole = settling.burn_in(target) * settling.WALKERS * len(target.doublings)
    cooled = progress.burnt_in == whole if progress.iterations else progress.burnt_in <= whole
    require(cooled, "its burn-in does not fit its iterations")
    return progress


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
        "state_tries": joined((state.tries for state in states), np.int64),
        "state_acceptances": joined((state.acceptances for state in states), np.int64),
    }


def load_states(target: Target, progress: Progress, arrays: Arrays) -> list[_kernel.Walker]:
    """The inverse of `save_states`. The kernel refuses a history that is not possible."""
    count = -(-progress.burnt_in // settling.burn_in(target))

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
    rates = split("state_rates", np.float64, "state_rate_sizes")
    offsets = shaped("state_offsets", np.int32, len(target.backbone.contigs), 2, _kernel.STAGES)
    random = shaped("state_random", np.uint64, 4)
    tries, acceptances = (
        shaped(f"state_{name}", np.int64, len(_kernel.MOVES)) for name in ("tries", "acceptances")
    )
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
        states.append(state)
    return states


def save_kept(reservoirs: Sequence[Reservoir[Kept]], catalogue: Catalogue) -> Arrays:
    """The histories, over only the vectors that they use, in an order of their own."""
    kept = [history for reservoir in reservoirs for history in reservoir.kept]
    flows, alleles = (
        joined((getattr(each, name) for each in kept), np.int32) for name in ("flows", "alleles")
    )
    vectors = list(catalogue)
    used = sorted(np.union1d(flows, alleles).tolist(), key=vectors.__getitem__)
    numbers = np.zeros(len(vectors), np.int32)
    numbers[used] = np.arange(len(used))
    arrays: Arrays = {
        "kept_count": np.array([len(reservoir.kept) for reservoir in reservoirs], np.int32),
        "kept_sweep": np.array([history.sweep for history in kept], np.int64),
        "kept_score": np.array([history.score for history in kept], np.float64),
        "kept_doublings": np.array([history.doublings for history in kept], np.int8),
        "kept_steps": np.array([len(history.flows) for history in kept], np.int32),
        "kept_homologues": joined((history.homologues for history in kept), np.int8),
        "kept_presence": joined((history.presence for history in kept), np.uint16),
        "step_flow": numbers[flows],
        "step_alleles": numbers[alleles],
        "step_copies": joined((history.copies for history in kept), np.int32),
        "step_epoch": joined((history.epochs for history in kept), np.int8),
        "step_episode": joined((history.episodes for history in kept), np.int32),
    }
    arrays["vector_sizes"], arrays["vector_terms"] = to_table([vectors[number] for number in used])
    return arrays


def load_kept(
    target: Target, progress: Progress, arrays: Arrays
) -> tuple[list[Reservoir[Kept]], Catalogue]:
    """The inverse of `save_kept`."""
    sizes = stored_counts(arrays, "vector_sizes")
    terms = stored_array(arrays, "vector_terms", np.int32, int(sizes.sum()), 2)
    catalogue = Catalogue()
    catalogue.numbers(from_table(sizes, terms))

    counts = stored_counts(arrays, "kept_count", settling.WALKERS)
    histories = int(counts.sum())
    steps = stored_counts(arrays, "kept_steps", histories)
    by_history = {"kept_sweep": np.int64, "kept_score": np.float64, "kept_doublings": np.int8}
    by_step = {
        "step_flow": np.int32,
        "step_alleles": np.int32,
        "step_copies": np.int32,
        "step_epoch": np.int8,
        "step_episode": np.int32,
    }
    rows = {
        "kept_homologues": (np.int8, len(target.problem.graph.junctions)),
        "kept_presence": (np.uint16, len(target.backbone.focals)),
    }
    columns: list[Any] = [
        stored_array(arrays, name, dtype, histories).tolist() for name, dtype in by_history.items()
    ]
    for name, dtype in by_step.items():
        columns.append(
            np.split(stored_array(arrays, name, dtype, int(steps.sum())), steps.cumsum())[:-1]
        )
    for name, (dtype, width) in rows.items():
        columns.append(
            stored_array(arrays, name, dtype, histories * width).reshape(histories, width)
        )
    kept = map(Kept, *columns)
    reservoirs = [
        Reservoir(
            len(range(walker, progress.iterations, settling.WALKERS)), list(islice(kept, count))
        )
        for walker, count in enumerate(counts.tolist())
    ]
    return reservoirs, catalogue
