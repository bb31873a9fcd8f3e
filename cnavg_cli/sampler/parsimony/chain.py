"""A chain: walkers from different starts, run in short slices that can be saved between.

An iteration is one sweep by the walker that has made the fewest. Burn-in does not count.
"""

from typing import Any

from cnavg_cli.sampler.damage import Arrays, require
from cnavg_cli.sampler.parsimony import _kernel, burn_in, settling
from cnavg_cli.sampler.parsimony.reservoir import Reservoir
from cnavg_cli.sampler.parsimony.snapshot import Header, load, save
from cnavg_cli.sampler.parsimony.starts import start_walker
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.parsimony.weights import FITTED, Weights
from cnavg_cli.sampler.problem import ChainSettings, Problem

_SLICE = 40_000
"""Attempted moves after which `advance` returns."""

_PROGRESS = tuple(name for name in Header.model_fields if name != "walkers")


class Chain:
    """Its course depends on the problem, the settings and its index, and on nothing else."""

    def __init__(
        self, problem: Problem, settings: ChainSettings, index: int, weights: Weights = FITTED
    ) -> None:
        self.index = index
        self.seed = settings.seed
        self.histories = settings.histories
        self.target = Target(problem, settings, weights)
        self.iterations = 0
        self.proposals = 0
        self.width = settling.PILOTS
        """How many walkers it is to have."""
        self.walkers: list[_kernel.Walker] = []
        self.reservoirs: list[Reservoir] = []
        self.candidates: list[_kernel.Walker] = []
        """For the next walker, with `burnt_in` sweeps behind them."""
        self.burnt_in = 0
        self.finalists: list[int] = []
        """The numbers of doublings that lasted through a pilot's burn-in. No other is retried."""
        self.unsettled: list[int] | None = None
        """As of the last comparison of the walkers."""

    def finished(self, iterations: int | None) -> bool:
        """Whether it has run this many iterations or, given `None`, settled or spent its budget."""
        settled = iterations is None and self.unsettled == []
        return settled or self.iterations >= self._goal(iterations)

    def progress(self, iterations: int | None) -> float:
        """The share of the work that is done, supposing that the whole budget will be needed."""
        if self.finished(iterations):
            return 1.0
        done = len(self.walkers) * burn_in.SWEEPS + self.burnt_in + self.iterations
        return done / (self.width * burn_in.SWEEPS + self._goal(iterations))

    def advance(self, iterations: int | None) -> None:
        """Do a slice of the work."""
        for _ in range(max(_SLICE // self.target.sweep, 1)):
            if self.finished(iterations):
                break
            if len(self.walkers) < self.width:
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
        header = {name: getattr(self, name) for name in _PROGRESS}
        header["walkers"], arrays = save(self.walkers + self.candidates, self.reservoirs)
        return header, arrays

    @classmethod
    def restore(
        cls, problem: Problem, settings: ChainSettings, header: dict[str, Any], arrays: Arrays
    ) -> "Chain":
        """The chain as it was at its snapshot. Raises `Damage` if no chain can have been so."""
        stored = Header.of(header)
        chain = cls(problem, settings, stored.index)
        for name in _PROGRESS:
            setattr(chain, name, getattr(stored, name))
        walkers, chain.reservoirs = load(chain.target, stored.walkers, arrays)
        burnt_in = len(chain.reservoirs)
        chain.walkers, chain.candidates = walkers[:burnt_in], walkers[burnt_in:]
        chain._check_progress()
        chain._direct_effort(walkers)
        return chain

    def _check_progress(self) -> None:
        piloted = self.iterations >= settling.PILOT_ITERATIONS
        widest = settling.width(self.target, self.target.coordinates, self.histories)
        fewest = settling.PILOTS if self.iterations else 0
        sweeps = [reservoir.sweeps for reservoir in self.reservoirs]
        fits = {
            "width": settling.PILOTS <= self.width <= (widest if piloted else settling.PILOTS),
            "walkers": fewest <= len(self.walkers) == len(sweeps)
            and len(self.walkers) + bool(self.candidates) <= self.width,
            "iterations": self.iterations == sum(sweeps),
            "burnt_in": self.burnt_in < burn_in.SWEEPS
            and bool(self.burnt_in) == bool(self.candidates),
            "finalists": set(self.finalists) <= set(self.target.doublings)
            and bool(self.finalists) == bool(self.walkers),
            "unsettled": all(index < self.target.coordinates for index in self.unsettled or ()),
        }
        for name, fit in fits.items():
            require(fit, f"{name} does not fit the rest")
        kept = [len(reservoir.kept) for reservoir in self.reservoirs]
        require(kept == [min(made, self._capacity) for made in sweeps], "histories are miscounted")

    @property
    def _capacity(self) -> int:
        """How many histories each walker keeps."""
        return 2 * max(self.histories // (2 * self.width), 1)

    def _goal(self, iterations: int | None) -> int:
        return settling.budget(self.target, self.width) if iterations is None else iterations

    def _burn_in(self) -> None:
        if not self.candidates:
            number = len(self.walkers)
            self.candidates = [
                start_walker(self.target, count, (self.seed, self.index, number, count))
                for count in (self.target.doublings if number < settling.PILOTS else self.finalists)
            ]
            self._direct_effort(self.candidates)
        self.burnt_in += 1
        self.proposals += burn_in.advance(self.target, self.candidates, self.burnt_in)
        if self.burnt_in == burn_in.SWEEPS:
            self.finalists = sorted({*self.finalists, *(w.dump()[0] for w in self.candidates)})
            self.walkers.append(min(self.candidates, key=burn_in.energy))
            self.candidates = []
            self.reservoirs.append(Reservoir())
            self.burnt_in = 0

    def _sample(self) -> None:
        turn = min(range(self.width), key=lambda walker: self.reservoirs[walker].sweeps)
        self.proposals += self.walkers[turn].run(self.target.sweep)
        self.reservoirs[turn].offer(self.walkers[turn], self._capacity)
        self.iterations += 1

        piloted = self.iterations == settling.PILOT_ITERATIONS
        if piloted or settling.is_check(self.iterations, self.width):
            verdict = settling.compare(self.reservoirs)
            # The pilots' few histories can direct effort, but cannot show that all is settled.
            self.unsettled = (verdict.unsettled or None) if piloted else verdict.unsettled
            self._direct_effort(self.walkers)
            if piloted:
                self.width = settling.width(self.target, len(verdict.stuck), self.histories)

    def _direct_effort(self, walkers: list[_kernel.Walker]) -> None:
        foci = settling.foci(self.target, self.unsettled or ())
        for walker in walkers:
            walker.foci = foci
