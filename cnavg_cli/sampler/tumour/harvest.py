"""A chain's kept histories, with all that gives them meaning, and their arrays in a checkpoint.

Nothing here depends on the kernel, the backbone or the prior, so that a later release can read
them whatever has become of those.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from cnavg_cli.sampler.damage import Arrays, require, stored_array, stored_counts
from cnavg_cli.sampler.packing import from_table, joined, to_table
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.stored_histories import check_dates, check_steps
from cnavg_cli.sampler.tumour.coordinates import Coordinates
from cnavg_cli.sampler.tumour.kept import Catalogue, Kept
from cnavg_cli.sampler.tumour.kept_checks import check_ends, check_vectors, end_digests

_BY_HISTORY = {"kept_sweep": np.int64, "kept_score": np.float64, "kept_doublings": np.int8}
_BY_STEP = {
    "step_flow": np.int32,
    "step_alleles": np.int32,
    "step_copies": np.int32,
    "step_epoch": np.int8,
    "step_episode": np.int32,
}


@dataclass(frozen=True)
class Harvest:
    """What one chain has found."""

    problem: Problem
    reservoirs: Sequence[Reservoir[Kept]]
    """By walker."""
    catalogue: Catalogue
    doublings: Mapping[int, float]
    """The probability of each number that was sampled."""
    focals: Sequence[Sequence[int]]
    """By column of `Kept.presence`: the one or two coordinates of its event."""
    moves: Mapping[str, tuple[int, int]]
    """The tries and acceptances of each kind of move."""


def save_harvest(harvest: Harvest) -> Arrays:
    """The histories, over only the vectors that they use, in an order of their own."""
    kept = [history for reservoir in harvest.reservoirs for history in reservoir.kept]
    flows, alleles = (
        joined((getattr(each, name) for each in kept), np.int32) for name in ("flows", "alleles")
    )
    vectors = list(harvest.catalogue)
    used = sorted(np.union1d(flows, alleles).tolist(), key=vectors.__getitem__)
    numbers = np.zeros(len(vectors), np.int32)
    numbers[used] = np.arange(len(used))
    arrays: Arrays = {
        "focal_coordinates": joined(((c[0], c[-1]) for c in harvest.focals), np.int32),
        "kept_count": np.array([len(each.kept) for each in harvest.reservoirs], np.int32),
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
    arrays["kept_end"] = end_digests(arrays)
    return arrays


def load_harvest(
    problem: Problem,
    iterations: int,
    doublings: Mapping[int, float],
    moves: Mapping[str, tuple[int, int]],
    arrays: Arrays,
) -> Harvest:
    """The inverse of `save_harvest`. Raises `Damage` unless every history fits the problem."""
    sizes = stored_counts(arrays, "vector_sizes")
    terms = stored_array(arrays, "vector_terms", np.int32, int(sizes.sum()), 2)
    catalogue = Catalogue()
    catalogue.numbers(from_table(sizes, terms))
    require(len(catalogue) == len(sizes), "a step is listed twice")
    focals = _focals(problem, arrays)

    counts = stored_counts(arrays, "kept_count")
    require(len(counts) > 0, "it has no walkers")
    histories = int(counts.sum())
    steps = stored_counts(arrays, "kept_steps", histories)
    sweep, score, doubled = (
        stored_array(arrays, name, dtype, histories) for name, dtype in _BY_HISTORY.items()
    )
    flows, alleles, copies, epochs, episodes = by_step = [
        stored_array(arrays, name, dtype, int(steps.sum())) for name, dtype in _BY_STEP.items()
    ]
    homologues, presence = (
        stored_array(arrays, name, dtype, histories * width).reshape(histories, width)
        for name, dtype, width in (
            ("kept_homologues", np.int8, len(problem.graph.junctions)),
            ("kept_presence", np.uint16, len(focals)),
        )
    )
    sweeps = [len(range(walker, iterations, len(counts))) for walker in range(len(counts))]
    check_dates(np.array(sweeps), counts, sweep, score)
    require(np.isin(doubled, list(doublings)), "a history has doublings that were not sampled")
    for vectors in (flows, alleles):
        check_steps(len(sizes), doubled, steps, vectors, copies, epochs)
    require(episodes >= 0, "an episode has no number")
    check_vectors(problem.graph, arrays)
    check_ends(problem, arrays)

    kept = map(
        Kept,
        sweep.tolist(),
        score.tolist(),
        doubled.tolist(),
        *(np.split(column, steps.cumsum()) for column in by_step),
        homologues,
        presence,
    )
    reservoirs = [
        Reservoir(made, list(islice(kept, count)))
        for made, count in zip(sweeps, counts.tolist(), strict=True)
    ]
    return Harvest(problem, reservoirs, catalogue, doublings, focals, moves)


def _focals(problem: Problem, arrays: Arrays) -> list[list[int]]:
    flat = stored_array(arrays, "focal_coordinates", np.int32, None)
    require(len(flat) % 2 == 0, "focal_coordinates has the wrong shape")
    offsets = Coordinates.of(problem.graph).offsets
    require((flat >= 0) & (flat < offsets), "a focal event is not on the graph")
    return [list(dict.fromkeys(pair)) for pair in flat.reshape(-1, 2).tolist()]
