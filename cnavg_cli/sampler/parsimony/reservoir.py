"""A fixed number of a walker's histories, spread evenly over a run of any length."""

from dataclasses import dataclass, field

from cnavg_cli.sampler.packing import Kept, Timeline
from cnavg_cli.sampler.parsimony import _kernel

_LONG_RUN = 64


@dataclass
class Reservoir:
    """Once it is full, it keeps every second sweep, then every fourth, and so on.

    Each newcomer displaces the oldest history that the wider stride would not have kept.
    """

    sweeps: int = 0
    kept: list[Kept] = field(default_factory=list)

    @property
    def mature(self) -> list[Kept]:
        """The histories to use. A long run can afford to count its first quarter as burn-in."""
        early = self.sweeps // 4 if self.sweeps >= _LONG_RUN else 0
        return [history for history in self.kept if history.sweep > early]

    def offer(self, walker: _kernel.Walker, capacity: int) -> None:
        """Count a sweep, and keep its history if one is due. The capacity is even."""
        self.sweeps += 1
        stride = 1 << ((self.sweeps - 1) // capacity).bit_length()
        if self.sweeps % stride:
            return
        if len(self.kept) == capacity:
            del self.kept[next(i for i, old in enumerate(self.kept) if old.sweep % stride)]
        timeline = Timeline(*walker.dump())
        # Most events persist, and sharing them keeps memory small.
        known = {flow: flow for flow in self.kept[-1].flows} if self.kept else {}
        flows = list(map(known.get, timeline.flows, timeline.flows))
        self.kept.append(Kept.of(self.sweeps, walker.score(), timeline._replace(flows=flows)))
