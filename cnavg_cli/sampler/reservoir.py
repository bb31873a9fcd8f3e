"""A fixed number of a walker's histories, spread evenly over a run of any length."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

_LONG_RUN = 64


class Dated(Protocol):
    """A history that knows the sweep after which it was kept."""

    @property
    def sweep(self) -> int: ...


Item = TypeVar("Item", bound=Dated)


@dataclass
class Reservoir(Generic[Item]):
    """Once it is full, it keeps every second sweep, then every fourth, and so on.

    Each newcomer displaces the oldest history that the wider stride would not have kept.
    """

    sweeps: int = 0
    kept: list[Item] = field(default_factory=list)

    @property
    def mature(self) -> list[Item]:
        """The histories to use. A long run can afford to count its first quarter as burn-in."""
        early = self.sweeps // 4 if self.sweeps >= _LONG_RUN else 0
        return [history for history in self.kept if history.sweep > early]

    def offer(self, capacity: int, history: Callable[[int], Item]) -> None:
        """Count a sweep, and ask for its history if one is due. The capacity is even."""
        self.sweeps += 1
        stride = 1 << ((self.sweeps - 1) // capacity).bit_length()
        if self.sweeps % stride:
            return
        if len(self.kept) == capacity:
            del self.kept[next(i for i, old in enumerate(self.kept) if old.sweep % stride)]
        self.kept.append(history(self.sweeps))
