"""The density of one focal deletion or duplication and its data, summed over all its courses."""

from collections import defaultdict
from collections.abc import Sequence
from math import prod

from cnavg_cli.sampler.reference.tumour.lengths import density_in_bin, size_bin
from cnavg_cli.sampler.reference.tumour.state import State
from cnavg_cli.sampler.tumour.backbone import Focal

_MOST_COPIES = 48
"""None is looked for on a homologue that ever has more."""
_MOST_GROWTH = 6
_LEAST_DENSITY = 1e-140


def focal_density(state: State, focal: Focal) -> float:
    """It happened on either homologue, or it did not."""
    rates, growth = state.rates, state.prior.tandem_growth
    paths = [state.copies(focal.cut, homologue, stretch=True) for homologue in (0, 1)]

    def likelihood(homologue: int, junctions: int) -> float:
        ends = [path[-1] for path in paths]
        ends[homologue] += focal.sign * junctions
        seen = ((focal.copies, junctions), (focal.total, sum(ends)), (focal.minor, min(ends)))
        return prod(table[min(copies, len(table) - 1)] for table, copies in seen)

    growths = [1 - growth, *(growth / (n * (n + 1)) for n in range(1, _MOST_GROWTH + 1))]
    courses = sum(
        weight * chance * likelihood(homologue, carriers + extra)
        for homologue, path in enumerate(paths)
        for carriers, weight in _carriers(state, state.normal(focal.cut, homologue), path).items()
        for extra, chance in enumerate(growths if focal.sign > 0 else [1.0])
    )
    kind, called = "duplication" if focal.sign > 0 else "deletion", len(focal.coordinates) == 1
    size = rates.shares(state.prior, f"{kind}_sizes")[size_bin(focal.length)]
    event = rates.expected[kind] / state.backbone.length * size * density_in_bin(focal.length)
    seen = 1 - rates.miss if called else rates.miss * focal.cell**2
    absent = rates.expected["false_call"] * focal.false_weight if called else 1
    return event * seen * courses + absent * likelihood(0, 0) + _LEAST_DENSITY


def _carriers(state: State, copies: int, path: Sequence[int]) -> dict[int, float]:
    """The weight of each number of copies that carry the event in the end, if any do.

    It can happen before each stage and at the end of each epoch. Each gain or loss then takes a
    copy at random.
    """
    weights: dict[int, float] = {}
    for stage, goal in enumerate(path):
        if stage and stage % state.stages_per_epoch == 0:
            copies, weights = 2 * copies, {2 * held: weight for held, weight in weights.items()}
        if max(copies, goal) > _MOST_COPIES or not goal:
            return {}
        chance = state.rates.epoch_shares[state.epoch(stage)] / (state.stages_per_epoch + 1)
        weights[1] = weights.get(1, 0) + chance
        while copies != goal:
            step, before, weights = 1 if goal > copies else -1, weights, defaultdict(float)
            for held, weight in before.items():
                weights[held + step] += weight * held / copies
                weights[held] += weight * (copies - held) / copies
            copies += step
            weights = {held: weight for held, weight in weights.items() if 0 < held <= copies}
        if (stage + 1) % state.stages_per_epoch == 0:
            weights[1] = weights.get(1, 0) + chance
    return weights
