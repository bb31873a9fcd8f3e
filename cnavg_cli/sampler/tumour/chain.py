"""A chain: walkers from different starts, run in short slices that can be saved between.

An iteration is one sweep by the walker whose turn it is. Burn-in does not count. Where the number
of doublings is in doubt, a walker has a state for each, and gives each its share of the sweeps.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, product
from typing import Any

from cnavg_cli.sampler.damage import Arrays, require
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reservoir import Reservoir
from cnavg_cli.sampler.tumour import _kernel, settling, snapshot
from cnavg_cli.sampler.tumour.harvest import Harvest, save_harvest
from cnavg_cli.sampler.tumour.kept import Catalogue, Kept
from cnavg_cli.sampler.tumour.settling import WALKERS
from cnavg_cli.sampler.tumour.snapshot import StoredChain
from cnavg_cli.sampler.tumour.target import Target

_SLICE = 100_000
"""Attempted moves after which `advance` returns."""
_GOLDEN = (5**0.5 - 1) / 2
"""Its multiples fill the unit interval evenly, at any stride."""


class Chain:
    """Its course depends on the target, the settings and its index, and on nothing else."""

    def __init__(self, target: Target, settings: ChainSettings, index: int) -> None:
        self.target = target
        self.index = index
        self.seed = settings.seed
        self.iterations = 0
        self.burnt_in = 0
        """The sweeps of burn-in so far, over all states."""
        self.states: list[_kernel.Walker] = []
        """By walker, and then by number of doublings."""
        self.reservoirs: list[Reservoir[Kept]] = [Reservoir() for _ in range(WALKERS)]
        self.catalogue = Catalogue()
        self.unsettled: list[int] | None = None
        """Contigs, as of the last comparison of the walkers."""
        self.each: Callable[..., Iterator[Any]] = map
        """Applies a function to some walkers. A pool's `map` gives the same results sooner."""
        self._capacity = 2 * max(settings.histories // (2 * WALKERS), 1)
        self._burn_in = settling.burn_in(target) * WALKERS * len(target.doublings)

    @property
    def proposals(self) -> int:
        """The moves that were possible, and so were priced."""
        return sum(sum(state.tries) for state in self.states)

    @property
    def _work(self) -> int:
        return sum(state.work for state in self.states)

    def finished(self, iterations: int | None) -> bool:
        """Whether it has run this many iterations or, given `None`, settled or spent its budget."""
        if iterations is not None:
            return self.iterations >= iterations
        settled = self.unsettled == [] and settling.may_stop(self.iterations)
        return settled or settling.is_spent(self.target, self._work, self.iterations)

    def progress(self, iterations: int | None) -> float:
        """The share of the work that is done, supposing that the whole budget will be needed."""
        if self.finished(iterations):
            return 1.0
        if iterations is None:
            return min(self._work / settling.budget(self.target), 0.99)
        return (self.burnt_in + self.iterations) / (self._burn_in + iterations)

    def advance(self, iterations: int | None) -> None:
        """Do a slice of the work."""
        for _ in range(max(_SLICE // (WALKERS * self.target.sweep), 1)):
            if self.finished(iterations):
                break
            if self.burnt_in < self._burn_in:
                self._cool()
            else:
                self._sample(iterations)

    @property
    def harvest(self) -> Harvest:
        """What it has found so far."""
        counts = [(state.tries, state.acceptances) for state in self.states]
        moves = {
            name: (sum(tries[move] for tries, _ in counts), sum(taken[move] for _, taken in counts))
            for move, name in enumerate(_kernel.MOVES)
        }
        target, focals = self.target, [focal.coordinates for focal in self.target.backbone.focals]
        return Harvest(
            target.problem, self.reservoirs, self.catalogue, target.doublings, focals, moves
        )

    def snapshot(self) -> tuple[dict[str, Any], Arrays]:
        """All that `restore` needs, as JSON values and arrays."""
        harvest = self.harvest
        progress = snapshot.Progress(
            sampler="tumour",
            layout=snapshot.layout(self.target),
            index=self.index,
            iterations=self.iterations,
            burnt_in=self.burnt_in,
            unsettled=self.unsettled,
            content=self.finished(None),
            doublings=list(harvest.doublings.items()),
            moves=[(name, *counts) for name, counts in harvest.moves.items()],
        )
        arrays = snapshot.save_states(self.states) | save_harvest(harvest)
        return progress.model_dump(mode="json"), arrays

    @classmethod
    def restore(
        cls, target: Target, settings: ChainSettings, header: dict[str, Any], arrays: Arrays
    ) -> "Chain":
        """The chain as it was at its snapshot. Raises `Damage` if that cannot be."""
        stored = StoredChain.of(target.problem, settings, header, arrays)
        require(stored.fits(target), "it is of another sampler")
        return cls.resume(target, settings, stored, arrays)

    @classmethod
    def resume(
        cls, target: Target, settings: ChainSettings, stored: StoredChain, arrays: Arrays
    ) -> "Chain":
        """The same, from what has been read of the snapshot already and fits the target."""
        progress, harvest = stored.progress, stored.harvest
        chain = cls(target, settings, progress.index)
        chain.iterations, chain.burnt_in = progress.iterations, progress.burnt_in
        chain.unsettled = progress.unsettled
        chain.states = snapshot.load_states(target, progress, arrays)
        chain.reservoirs, chain.catalogue = list(harvest.reservoirs), harvest.catalogue
        full = [len(each.kept) == min(each.sweeps, chain._capacity) for each in chain.reservoirs]
        require(len(full) == WALKERS and all(full), "histories are miscounted")
        require(chain.harvest.focals == harvest.focals, "its focal events are not the graph's")
        require(chain.harvest.moves == harvest.moves, "a count of moves is wrong")
        chain._direct_effort()
        return chain

    def _cool(self) -> None:
        """Give every state a sweep of burn-in."""
        counts = list(self.target.doublings)
        if not self.states:
            self.states = list(self.each(self._start, product(range(WALKERS), counts)))
        sweep = self.burnt_in // len(self.states)
        list(self.each(lambda state: settling.cool(state, self.target, sweep), self.states))
        self.burnt_in += len(self.states)
        if self.burnt_in == self._burn_in:
            for place in range(len(counts)):
                alike = self.states[place :: len(counts)]
                for one, other in zip(alike[::2], alike[1::2], strict=True):
                    one.graft(other)
                    other.graft(one)

    def _start(self, which: tuple[int, int]) -> _kernel.Walker:
        """Starts differ widely, so that a bias which they leave shows as disagreement."""
        walker, doublings = which
        epoch = (self.index + walker) % (doublings + 1)
        return self.target.walker(doublings, (self.seed, self.index, walker, doublings), epoch)

    def _sample(self, iterations: int | None) -> None:
        """Give a sweep to each walker that is still to have its turn in this round."""
        sweep, first = divmod(self.iterations, WALKERS)
        stop = WALKERS if iterations is None else min(WALKERS, iterations - sweep * WALKERS)
        shares, states = list(accumulate(self.target.doublings.values())), {}
        for walker in range(first, stop):
            draw = (sweep * _GOLDEN + (self.index * _GOLDEN + walker) / WALKERS) % 1
            states[walker] = self.states[walker * len(shares) + bisect_right(shares[:-1], draw)]
        list(self.each(lambda state: state.sweep(self.target.sweep), states.values()))
        for walker, state in states.items():
            keep = partial(Kept.of, state, catalogue=self.catalogue)
            self.reservoirs[walker].offer(self._capacity, keep)
        self.iterations += len(states)
        if settling.is_check(self.iterations):
            self.unsettled = settling.unsettled_contigs(
                self.target, self.reservoirs, self.catalogue
            )
            self._direct_effort()

    def _direct_effort(self) -> None:
        for state in self.states:
            state.set_focus(settling.focus(self.target, self.unsettled or ()))
