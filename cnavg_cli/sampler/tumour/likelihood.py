"""The likelihood of the measurements, given the copies that a history leaves.

A copy-number call is near the truth, or else it is noise. Noise comes in short stretches, as often
as the input has short stretches that no junction supports.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from statistics import median

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.model.flow import segment_weights
from cnavg_cli.model.graph import is_head
from cnavg_cli.sampler.problem import Call, Measurements, Problem

Floats = NDArray[np.float64]

_LONE = 1_000_000
"""A shorter stretch between two loose ends tells how noisy the input is."""
_LEAST_NOISE = 1.0
"""The stretches of noise that are expected in an input that shows none."""
_WRONG_LEVEL = 4.0
"""Nats, for a call of a few bases between two junctions being wrong, in a poor input."""
_TRUSTED_LENGTH = 2_000
"""Each such length of a call adds a nat to that."""
_UNSUPPORTED_EDGE = 5.0
_HETEROZYGOUS_LENGTH = 50_000
"""A stretch this long has enough heterozygous sites for its minor allele to count half."""
_LONE_MINOR = 0.7
_RELATIVE_ERROR = 0.06
_WRONG_ESTIMATE = 0.02
"""The chance that a caller's copy number of a junction is plain wrong."""
_FAINT_IF_ABSENT, _CLONAL_IF_ABSENT = -1.5, 2.5
"""Nats, for a junction that the tumour lacks having few reads, or as many as a real one."""
_FALSE_NEAR = 0.5
_FALSE_LOG_RANGE = 16.0
"""That share of the false calls has both ends on one contig, at a log-uniform distance."""


def _misfit(measured: Floats, copies: Floats) -> Floats:
    """Rows of measurements by columns of copies: 0 at best, about 1 a copy away, then flatter."""
    error = abs(copies - measured[:, None]) / np.hypot(1, _RELATIVE_ERROR * measured[:, None])
    shape = np.where(error <= 1, error**2, 1 + np.log(np.maximum(error, 1)) / 2 + (error - 1) / 50)
    return np.asarray(shape - shape.min(axis=1, keepdims=True))


class Likelihood:
    """Minus log likelihoods, as tables by the number of copies."""

    def __init__(self, problem: Problem) -> None:
        self._graph = graph = problem.graph
        self._seen = problem.measurements
        self.copies = segment_weights(graph, problem.end)
        """By segment, in the balanced genome."""
        self.haploid_length = sum(contig.length for contig in graph.contigs)
        self.cell = max(min(self._seen.resolution, self.haploid_length / 1000), 3.0)
        """The bases within which a copy-number step cannot be placed."""
        unknown = [None] * len(graph.segments)
        self._totals = _floats(self._seen.copy_number or self.copies)
        self._minors = _floats(problem.minor_copy_number or unknown)
        self._lengths = np.array([segment.length for segment in graph.segments], float)
        self._supported = {
            (graph.contig_of(vertex), graph.position(vertex) - (not is_head(vertex)))
            for junction, call in enumerate(self._seen.calls)
            if call
            for vertex in graph.ends(junction)
        }

    def total(self, segments: Sequence[int], size: int) -> Floats:
        """Of the total copy number, if these segments all have the same."""
        return self._table(self._totals, self._trust[0], segments, size)

    def minor(self, segments: Sequence[int], size: int) -> Floats:
        """Of the minor allele's, likewise."""
        return self._table(self._minors, self._trust[1], segments, size)

    def is_measured(self, segment: int) -> bool:
        """Whether the input gives it a copy number."""
        return not math.isnan(self._totals[segment])

    @staticmethod
    def junction(call: Call, size: int) -> Floats:
        """Of the caller's copy number or reads."""
        if call.estimate is None:
            return np.zeros(size)
        low, high, spread = call.estimate
        copies = np.arange(size)
        distance = np.maximum(np.maximum(low - copies, copies - high), 0) / spread
        table = -np.log(np.exp(-(distance**2) / 2) + _WRONG_ESTIMATE / (1 + distance))
        table[0] = _FAINT_IF_ABSENT if call.faint else _CLONAL_IF_ABSENT
        return np.asarray(table)

    def false_weight(self, junction: int) -> float:
        """The density of a false call at this junction's ends."""
        graph, ends = self._graph, self._graph.ends(junction)
        anywhere = 1 / (2 * self.haploid_length)
        if len(ends) == 1:
            return anywhere
        weight = (1 - _FALSE_NEAR) * 2 * anywhere**2
        if graph.contig_of(ends[0]) == graph.contig_of(ends[1]):
            distance = abs(graph.position(ends[0]) - graph.position(ends[1])) + 10
            weight += _FALSE_NEAR * anywhere / (2 * distance * _FALSE_LOG_RANGE)
        return weight

    @staticmethod
    def _table(measured: Floats, trust: Floats, segments: Sequence[int], size: int) -> Floats:
        chosen = np.asarray(segments, np.intp)
        chosen = chosen[~np.isnan(measured[chosen])]
        return np.asarray(trust[chosen] @ _misfit(measured[chosen], np.arange(size, dtype=float)))

    @cached_property
    def _calls(self) -> list[list[int]]:
        """The runs of segments that the input gives as one."""
        segments = self._graph.segments
        keys = np.nan_to_num(np.c_[self._totals, self._minors], nan=-1).tolist()
        grouped = groupby(range(len(segments)), lambda s: (segments[s].contig, *keys[s]))
        return [list(run) for _, run in grouped]

    def _unsupported_edges(self, run: Sequence[int]) -> int:
        first, last = self._graph.segments[run[0]], self._graph.segments[run[-1]]
        return 2 - len({(first.contig, first.start - 1), (last.contig, last.end)} & self._supported)

    @cached_property
    def _trust(self) -> tuple[Floats, Floats]:
        """By segment: the nats that it costs for the total, or the minor, to be a copy off."""
        call_length, edges = np.zeros_like(self._lengths), np.zeros_like(self._lengths)
        for run in self._calls:
            call_length[run], edges[run] = self._lengths[run].sum(), self._unsupported_edges(run)
        errors = abs(np.nan_to_num(self._totals - self.copies))
        doubtful = np.count_nonzero(errors > 0.1) + len(self._lone_lengths)
        reliability = max(math.log((len(errors) + 20) / (doubtful + 0.05)), 1)

        trusted = min(_TRUSTED_LENGTH, self.haploid_length / 5000)
        wrong_level = _WRONG_LEVEL + reliability + call_length / trusted + _UNSUPPORTED_EDGE * edges
        whole = self._noise_cost(call_length)
        whole = np.where(edges < 2, np.minimum(whole + reliability, wrong_level), whole)
        if self._seen.resolution > Measurements.resolution:
            # A call that balancing has shrunk to fit its junctions is still a mean over a cell.
            whole *= np.minimum(call_length / self.cell, 1) ** 2
        # A caller overlooks a change to part of a call only if that part is short.
        overlooked = np.minimum(self._lengths / self.cell, self._noise_cost(self._lengths))
        share = self._lengths / call_length
        total = np.where(share < 1, np.maximum(whole * share, overlooked), whole)
        sites = _HETEROZYGOUS_LENGTH * min(10 * doubtful / len(errors), 1)
        minor = total * call_length / (call_length + sites)
        # Where a lone call's total is noise its minor allele is too, so that is no more evidence.
        for run in self._lone_calls:
            minor[run] = np.minimum(minor[run], _LONE_MINOR)
        return total, minor

    @cached_property
    def _lone_lengths(self) -> list[float]:
        return [self._lengths[run].sum() for run in self._lone_calls]

    @cached_property
    def _lone_calls(self) -> list[list[int]]:
        """The short calls that no junction supports, and that differ from both neighbours."""
        calls = [run for run in self._calls if self.is_measured(run[0])]
        levels = [round(self._totals[run[0]]) for run in calls]
        return [
            run
            for run, before, level, after in zip(
                calls[1:], levels, levels[1:], levels[2:], strict=False
            )
            if level not in (before, after)
            and self._lengths[run].sum() < _LONE
            and self._unsupported_edges(run) == 2
        ]

    def _noise_cost(self, lengths: Floats) -> Floats:
        """Minus the log chance of noise that starts in one cell, and has each length to a cell."""
        scale = max(median(self._lone_lengths or [0]), self.cell)
        shorter = np.maximum(lengths - self.cell, 0)
        size = (1 + shorter / scale) ** -2 - (1 + (shorter + self.cell) / scale) ** -2
        count = len(self._lone_lengths) + _LEAST_NOISE
        return -np.log(np.minimum(count / 2 * self.cell / self.haploid_length * size, 0.1))


def _floats(values: Iterable[float | None]) -> Floats:
    return np.array([math.nan if value is None else max(value, 0) for value in values], float)
