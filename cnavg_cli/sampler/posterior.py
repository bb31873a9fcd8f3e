"""The histories that the chains kept, in arrays over one table of distinct events."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.history import History, Step
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.sampler.problem import Problem


@dataclass(frozen=True)
class Posterior:
    """Equally weighted histories, grouped by walker and in sampling order within each.

    History `h` has the steps `bounds[h]` to `bounds[h + 1] - 1`, in order of time.
    """

    events: tuple[Flow, ...]
    bounds: NDArray[np.int64]
    step_event: NDArray[np.int32]
    """By step: its index in `events`. An event can occur in more than one step of a history."""
    step_copies: NDArray[np.int32]
    step_epoch: NDArray[np.int8]
    """By step: the number of doublings before it."""
    creator: NDArray[np.int32]
    """By history and junction: the step that created it, as an index into the step arrays."""
    doublings: NDArray[np.int8]
    """By history, like `score` and `walker`."""
    score: NDArray[np.float64]
    walker: NDArray[np.int32]
    """Each chain runs several walkers from different starts. They are numbered from 0."""
    best: History
    """The history of least score that was found. Its events need not be in `events`."""
    proposals: int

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
        history = self.best if index is None else self.history(index)
        return PhasedHistory.unphased(problem.graph, problem.start, history)
