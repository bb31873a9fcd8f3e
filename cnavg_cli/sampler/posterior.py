"""The histories that the chains kept, in arrays over one table of distinct events."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.phased import PhasedHistory, Phasing
from cnavg_cli.sampler.problem import Problem

Exchanges = tuple[tuple[int, int], ...]
"""The first and last segments of the stretches on which one homologue replaces the other."""


@dataclass(frozen=True)
class Posterior:
    """Equally weighted histories, grouped by walker and in sampling order within each.

    History `h` has the steps `bounds[h]` to `bounds[h + 1] - 1`, in order of time.
    """

    graph: SequenceGraph
    """It has the junctions that some history makes, the best included."""
    events: tuple[Flow, ...]
    """Two may be the same flow, even the empty one, if their `exchanges` differ."""
    bounds: NDArray[np.int64]
    step_event: NDArray[np.int32]
    """By step: its index in `events`. An event can occur in more than one step of a history."""
    step_copies: NDArray[np.int32]
    step_epoch: NDArray[np.int8]
    """By step: the number of doublings before it."""
    creator: NDArray[np.int32]
    """By history and junction: the step that created it, as an index into the step arrays.

    It is -1 where the history lacks the junction.
    """
    doublings: NDArray[np.int8]
    """By history, like `score` and `walker`."""
    score: NDArray[np.float64]
    walker: NDArray[np.int32]
    """Each chain runs several walkers from different starts. They are numbered from 0."""
    best: History
    best_events: NDArray[np.int32]
    """By step of the best history: its index in `events`. No sampled history need hold it."""
    proposals: int
    exchanges: Mapping[int, Exchanges] = field(default_factory=dict)
    """By event, for those that have any."""
    focal: Mapping[Flow, tuple[float, float]] = field(default_factory=dict)
    """For the events that are summed out and not sampled: the mean and standard deviation, over
    the histories, of the exact probability that the event happened given the other steps."""
    doubling_probabilities: Mapping[int, float] | None = None
    """Where they were worked out, and the histories only follow them."""
    moves: Mapping[str, tuple[int, int]] = field(default_factory=dict)
    """The tries and acceptances of each kind of move."""
    step_episode: NDArray[np.int32] | None = None
    """By step: a number that the steps of one episode share within a history, and otherwise 0."""
    phasing: Phasing | None = None

    def __len__(self) -> int:
        return len(self.score)

    @cached_property
    def step_history(self) -> NDArray[np.int32]:
        """By step: the history that it belongs to."""
        return np.repeat(np.arange(len(self), dtype=np.int32), np.diff(self.bounds))

    @cached_property
    def presence(self) -> csr_array:
        """Histories by events: 1 where the history holds the event."""
        ones = np.ones(len(self.step_event), dtype=np.float32)
        matrix = csr_array(
            (ones, (self.step_history, self.step_event)), shape=(len(self), len(self.events))
        )
        matrix.data[:] = 1
        return matrix

    def history(self, index: int) -> History:
        """One of the histories, as plain objects."""
        epochs: list[list[Step]] = [[] for _ in range(self.doublings[index] + 1)]
        for step in range(self.bounds[index], self.bounds[index + 1]):
            event = self.events[self.step_event[step]]
            epochs[self.step_epoch[step]].append(Step(event, int(self.step_copies[step])))
        return History(tuple(map(tuple, epochs)))

    def phased(self, problem: Problem, index: int | None = None) -> PhasedHistory:
        """One of the histories by homologue, or with no index the best."""
        if self.phasing:
            return self.phasing.history(index)
        history = self.best if index is None else self.history(index)
        return PhasedHistory.unphased(problem.graph, problem.start, history)
