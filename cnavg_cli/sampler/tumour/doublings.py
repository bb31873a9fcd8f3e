"""The number of doublings, from the model's evidence for each.

No walker can cross between numbers on a whole genome. So each number's evidence is worked out for
the part of the data where that can be done exactly: the copies of each homologue along the contigs,
under the prior's gains and losses, with their rates integrated out. A contig counts once, as the
mean of the log likelihood along it. Walkers then sample given the number.
"""

import math
from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.model.flow import segment_weights
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.tumour import _kernel
from cnavg_cli.sampler.tumour.backbone import homologues
from cnavg_cli.sampler.tumour.prior import Prior

Floats = NDArray[np.float64]

_MOST = 12
"""More copies than this are an amplicon, which says nothing of doubling."""
_NODES = np.linspace(-3, 3, 13)
"""The values of each log rate that are summed over, in standard deviations."""
_CORRELATION = 0.5
"""Of the log rates of gain and loss. An unstable genome has more of both."""
_MOST_LATE_LOSS = 0.6
"""Of PCAWG's doubled tumours, only one in a hundred has fallen below a ploidy of 2.3."""
_DRAWS = 6000
_FLOOR = 1e-9


def doubling_probabilities(problem: Problem, prior: Prior) -> list[float]:
    """Of none, one and two."""
    states, circles = _karyotype(problem)
    logs = [
        math.log(chance)
        + _log_evidence(states, prior, count)
        - prior.circular_contig * sum(abs(lowest - (normal << count)) for normal, lowest in circles)
        for count, chance in enumerate(prior.doublings)
    ]
    weights = np.exp(np.array(logs) - max(logs))
    return list((weights / weights.sum()).tolist())


def _karyotype(problem: Problem) -> tuple[dict[tuple[int, int, int], float], list[tuple[int, int]]]:
    """The contigs' worth of each normal, total and minor copy number, with -1 for no minor.

    Also each circular contig's normal copies and its lowest, since only whole circles segregate.
    """
    graph = problem.graph
    totals = segment_weights(graph, problem.end)
    minors = problem.minor_copy_number or [None] * len(totals)
    measured = problem.measurements.copy_number or totals
    states: dict[tuple[int, int, int], float] = defaultdict(float)
    circles = []
    for contig, normal in problem.start.offsets:
        kept = [
            s
            for s in graph.segments_of(contig)
            if 0 < totals[s] <= _MOST and measured[s] is not None
        ]
        if not kept or normal > _MOST // 2:
            continue
        if graph.contigs[contig].circular:
            circles.append((normal, min(totals[segment] for segment in kept)))
            continue
        for segment in kept:
            minor = minors[segment]
            level = (
                -1
                if minor is None or normal < 2
                else min(max(round(minor), 0), totals[segment] // 2)
            )
            share = graph.segments[segment].length / graph.contigs[contig].length
            states[normal, totals[segment], level] += share
    return states, circles


def stage_matrix(gain: float, loss: float, prior: Prior) -> Floats:
    """The chance that so many molecules become so many in one stage, given its rates."""
    matrix = np.zeros((_MOST + 1, _MOST + 1))
    lost = -math.expm1(-loss)
    for copies in range(_MOST + 1):
        for left in range(copies + 1):
            matrix[copies, left] = (
                math.comb(copies, left) * lost ** (copies - left) * (1 - lost) ** left
            )
        multiplies = -matrix[copies, copies] * math.expm1(-gain * copies)
        matrix[copies, copies] -= multiplies
        more = np.arange(1, _MOST + 1 - copies)
        sizes = np.where(
            more == 1, prior.single_gain, (1 - prior.single_gain) * 2 / (more * (more + 1))
        )
        matrix[copies, copies + 1 :] = multiplies * sizes
    return matrix


def _draw_nodes(prior: Prior, doublings: int) -> list[tuple[NDArray[np.intp], ...]]:
    """Each epoch's rates of gain and loss. They are the same every time, as the answer must be."""
    random, (gain, loss) = np.random.RandomState(0), np.meshgrid(_NODES, _NODES, indexing="ij")
    squares = (gain**2 - 2 * _CORRELATION * gain * loss + loss**2) / (1 - _CORRELATION**2)
    survives = prior.late_loss_rate * np.exp(prior.rate_spread * loss) <= _MOST_LATE_LOSS
    draws = []
    for epoch in range(doublings + 1):
        weights = np.exp(-squares / 2) * (survives if epoch else 1)
        cells = random.choice(weights.size, _DRAWS, p=weights.ravel() / weights.sum())
        draws.append(np.unravel_index(cells, weights.shape))
    return draws


def _log_evidence(states: dict[tuple[int, int, int], float], prior: Prior, doublings: int) -> float:
    stages = _kernel.STAGES // (doublings + 1)
    factors = np.exp(prior.rate_spread * _NODES) / stages
    draws = _draw_nodes(prior, doublings)
    starts = sorted({copies for normal, _, _ in states for copies in homologues(normal)})
    chances = np.tile(np.eye(_MOST + 1)[starts], (_DRAWS, 1, 1))
    epochs = {
        median: np.linalg.matrix_power(
            np.array(
                [
                    [stage_matrix(prior.gain_rate * g, median * f, prior) for f in factors]
                    for g in factors
                ]
            ),
            stages,
        )
        for median in (prior.loss_rate, prior.late_loss_rate)[: doublings + 1]
    }
    for epoch, (gain, loss) in enumerate(draws):
        if epoch:
            doubled = np.zeros_like(chances)
            doubled[..., ::2] = chances[..., : _MOST // 2 + 1]
            chances = doubled
        chances = chances @ epochs[prior.late_loss_rate if epoch else prior.loss_rate][gain, loss]

    logs = np.zeros(_DRAWS)
    for (normal, total, minor), share in states.items():
        a, b = (chances[:, starts.index(copies)] for copies in homologues(normal))
        splits = range(total + 1) if minor < 0 else sorted({minor, total - minor})
        chance = sum(a[:, on_a] * b[:, total - on_a] for on_a in splits)
        # A cell that had lost both homologues would not have been sampled.
        logs += share * np.log(chance / (1 - a[:, 0] * b[:, 0] + _FLOOR) + _FLOOR)
    return float(logs.max() + np.log(np.mean(np.exp(logs - logs.max()))))
