"""A chain: walkers from different starts, run in short slices that can be saved between.

An iteration is one sweep by the walker whose turn it is. Burn-in does not count.
"""

from typing import Any

from cnavg_cli.sampler.damage import Arrays, require
from cnavg_cli.sampler.packing import Kept, Timeline
from cnavg_cli.sampler.parsimony import _kernel, burn_in, settling, snapshot
from cnavg_cli.sampler.parsimony.settling import WALKERS
from cnavg_cli.sampler.parsimony.starts import start_walker
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.stored_chain import Header, StoredChain

_SLICE = 40_000
"""Attempted moves after which `advance` returns."""


class Chain:
    """Its course depends on the target, the settings and its index, and on nothing else."""

    def __init__(self, target: Target, settings: ChainSettings, index: int) -> None:
        self.target = target
        self.index = index
        self.seed = settings.seed
        self.iterations = 0
        self.proposals = 0
        self.walkers: list[_kernel.Walker] = []
        self.reservoirs: list[Reservoir[Kept]] = []
        """One for each walker that has finished its burn-in."""
        self.burnt_in = 0
        """The sweeps so far of the walker that has not."""
        self.unsettled: list[int] | None = None
        """As of the last comparison of the walkers."""
        self._capacity = 2 * max(settings.histories // (2 * WALKERS), 1)

    def finished(self, iterations: int | None) -> bool:
        """Whether it has run this many iterations or, given `None`, spent its budget."""
        return self.iterations >= (iterations or settling.BUDGET)

    def progress(self, iterations: int | None) -> float:
        """The share of the work that is done."""
        done = len(self.reservoirs) * burn_in.SWEEPS + self.burnt_in + self.iterations
        return min(done / (WALKERS * burn_in.SWEEPS + (iterations or settling.BUDGET)), 1.0)

    def advance(self, iterations: int | None) -> None:
        """Do a slice of the work."""
        for _ in range(max(_SLICE // self.target.sweep, 1)):
            if self.finished(iterations):
                break
            if len(self.reservoirs) < WALKERS:
                self._burn_in()
            else:
                self._sample()

    def run(self, iterations: int | None) -> "Chain":
        """Do all the work that is left, and return the chain."""
        while not self.finished(iterations):
            self.advance(iterations)
        return self

    def snapshot(self) -> tuple[dict[str, Any], Arrays]:
        """All that `restore` needs, as JSON values and arrays."""
        entries, arrays = snapshot.save(self.walkers, self.reservoirs)
        header = Header(
            index=self.index,
            iterations=self.iterations,
            proposals=self.proposals,
            width=WALKERS,
            burnt_in=self.burnt_in,
            finalists=[self.target.doublings] if self.reservoirs else [],
            unsettled=self.unsettled,
            walkers=entries,
        )
        return header.model_dump(), arrays

    @classmethod
    def restore(
        cls, target: Target, settings: ChainSettings, header: dict[str, Any], arrays: Arrays
    ) -> "Chain":
        """The chain as it was at its snapshot. Raises `Damage` if no chain can have been so."""
        stored = StoredChain.of(target.problem, settings, header, arrays)
        require(stored.header.width == WALKERS, "width does not fit the rest")
        chain = cls(target, settings, stored.index)
        chain.iterations, chain.proposals = stored.iterations, stored.header.proposals
        chain.burnt_in, chain.unsettled = stored.header.burnt_in, stored.header.unsettled
        chain.walkers, chain.reservoirs = snapshot.load_walkers(target, stored), stored.reservoirs
        chain._direct_effort()
        return chain

    def _burn_in(self) -> None:
        if not self.burnt_in:
            seed = (self.seed, self.index, len(self.walkers), self.target.doublings)
            self.walkers.append(start_walker(self.target, seed))
        self.burnt_in += 1
        self.proposals += burn_in.advance(self.target, self.walkers[-1], self.burnt_in)
        if self.burnt_in == burn_in.SWEEPS:
            self.reservoirs.append(Reservoir())
            self.burnt_in = 0

    def _sample(self) -> None:
        turn = self.iterations % WALKERS
        walker, reservoir = self.walkers[turn], self.reservoirs[turn]

        def history(sweep: int) -> Kept:
            timeline = Timeline(*walker.dump())
            # Most events persist, and sharing them keeps memory small.
            known = {flow: flow for flow in reservoir.kept[-1].flows} if reservoir.kept else {}
            flows = list(map(known.get, timeline.flows, timeline.flows))
            return Kept.of(sweep, walker.score(), timeline._replace(flows=flows))

        self.proposals += walker.run(self.target.sweep)
        reservoir.offer(self._capacity, history)
        self.iterations += 1
        if settling.is_check(self.iterations):
            self.unsettled = settling.unsettled(self.reservoirs)
            self._direct_effort()

    def _direct_effort(self) -> None:
        foci = settling.foci(self.target, self.unsettled or ())
        for walker in self.walkers:
            walker.foci = foci
