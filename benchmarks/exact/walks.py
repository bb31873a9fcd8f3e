"""What the real sampler does on a problem: where it goes, how often, and what it can reach."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, islice
from random import Random
from typing import NamedTuple

from cnavg_cli.model import History
from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony._kernel import MOVES, Walker
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.parsimony.results import pool
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings

_STRIDE = 20
"""Attempted moves between two looks at a walker."""
_LONGEST_EXCURSION = 25
"""In looks."""
_MOST_LOOKS = 50_000
"""Looks after which a walker that has met no connected history counts as stranded."""
_ENOUGH_STRANDED = 10

_Key = tuple[int, tuple[bytes, ...], tuple[int, ...], tuple[int, ...]]
"""A timeline with epochs in place of times."""


class Variant(NamedTuple):
    """A walker that has only some of its moves, or a fault that the checks must find."""

    moves: Sequence[str] = MOVES
    cheap_junctions: int | None = None
    """Set low, so that moves are skipped on a tiny graph as they are on a large one."""
    hastings: bool = True
    counts_effort: bool = True
    wrong: str | None = None
    """The move whose Hastings ratio is a third of what it should be."""

    def apply(self, walker: Walker) -> None:
        """Make the walker so."""
        walker.enabled = [move in self.moves for move in MOVES]
        walker.cheap_junctions = self.cheap_junctions or walker.cheap_junctions
        walker.hastings, walker.counts_effort = self.hastings, self.counts_effort
        walker.ratio_errors = [-math.log(3) * (move == self.wrong) for move in MOVES]


RELEASED = Variant()


class Walks:
    """Walkers among listed histories, which go by their place in the list."""

    def __init__(self, target: Target, histories: Sequence[History], seed: int) -> None:
        self.target = target
        self.timelines = [Timeline.of(target.graph, history) for history in histories]
        self.numbers = {_key(*timeline): number for number, timeline in enumerate(self.timelines)}
        self.seeds = ((seed, number) for number in count())
        self.unlisted: Counter[_Key] = Counter()

    def walker(self, timeline: Timeline, variant: Variant = RELEASED) -> Walker:
        """A walker with a random stream of its own."""
        walker = self.target.walker(timeline, next(self.seeds))
        if walker is None:
            raise AssertionError(f"the kernel refuses {timeline.history(self.target.graph)}")
        variant.apply(walker)
        return walker

    def looks(self, start: int, variant: Variant = RELEASED) -> Iterator[int | None]:
        """Where a walker stands at each look, or `None` while it is off the list.

        An excursion that lasts too long is refused, as a proposal would be. Its reverse is just as
        long, so a reversible kernel keeps its distribution on the list. A doubling needs
        this, since there can be far more mass above the ceiling than under it.
        """
        number, away = start, 0
        walker = self.walker(self.timelines[start], variant)
        last = walker.dump()
        while True:
            walker.run(_STRIDE)
            key = _key(*(timeline := walker.dump()))
            if key in self.numbers:
                number, last, away = self.numbers[key], timeline, 0
            elif (away := away + 1) < _LONGEST_EXCURSION:
                self.unlisted[key] += 1
            else:
                walker, away = self.walker(Timeline(*last), variant), 0
            yield None if away else number

    def trips(self, starts: Sequence[int], rng: Random, variant: Variant) -> Iterator[int | None]:
        """Where a walker is a few moves after it starts at each history, with random times."""
        walker = self.walker(self.timelines[0], variant)
        attempts = _STRIDE * len(MOVES) // len(variant.moves)
        for start in starts:
            doublings, flows, copies, times = self.timelines[start]
            walker.load(doublings, flows, copies, sorted(int(t) + rng.random() for t in times))
            walker.run(attempts)
            yield self.numbers.get(_key(*walker.dump()))

    def commonest_unlisted(self, limit: int) -> list[History]:
        """The histories off the list at which walkers were seen most."""
        return [
            Timeline(doublings, list(flows), list(copies), list(epochs)).history(self.target.graph)
            for (doublings, flows, copies, epochs), _ in self.unlisted.most_common(limit)
        ]

    def stranded(self) -> list[int]:
        """The first few histories from which a walker finds no way to the first of the list.

        It may stop at any history from which an earlier walker found a way.
        """
        connected: set[int | None] = {0}
        lost = []
        for start in range(len(self.timelines)):
            if start in connected:
                continue
            path: set[int | None] = {start}
            for number in islice(self.looks(start), _MOST_LOOKS):
                if number in connected:
                    connected |= path - {None}
                    break
                path.add(number)
            else:
                lost.append(start)
            if len(lost) == _ENOUGH_STRANDED:
                break
        return [start for start in lost if start not in connected]


def pooled(target: Target, settings: ChainSettings, histories: int) -> Counter[History]:
    """The posterior of two chains, with their own starts, burn-in, thinning and collapsing."""
    settings = replace(settings, histories=histories // 2)
    chains = [Chain(target, settings, index) for index in range(2)]
    for chain in chains:
        chain.run(settings.histories)
    posterior = pool(chains)
    return Counter(map(posterior.history, range(len(posterior))))


def _key(doublings: int, flows: list[bytes], copies: list[int], times: list[float]) -> _Key:
    return doublings, tuple(flows), tuple(copies), tuple(map(int, times))
