"""Replay sampled histories on explicit molecules, and count what they leave.

A history says how many copies of each edge a step adds or removes, and not on which molecule. Each
replay draws those choices anew. The kernel's files say how.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, TypeVar

from cnavg_cli.molecules import _kernel
from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.molecule import Karyotype, Link, Molecule
from cnavg_cli.sampler.phased import PhasedHistory
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem
from cnavg_cli.summary.event_types import (
    EVEN_REPEAT,
    FURTHER_TEMPLATE_ODDS,
    LEAST_TEMPLATE,
    LONG_REPEAT_ODDS,
)
from cnavg_cli.summary.tally import thinned

MOST_WORK = 2e7
"""Copies of edges in one replay. Beyond this there are no molecules, for want of memory."""
_MOST_REPLAYS = 200
_LEAST_REPLAYS = 32
_STEP_BUDGET = 120_000
_COPIES_PER_STEP = 8
_WORK_BUDGET = 1e8
_BEST_REPLAYS = 12

_Key = TypeVar("_Key")


class Relation(IntEnum):
    """What a caller says of two junction ends."""

    SAME_MOLECULE = 0
    SAME_HOMOLOGUE = 1
    OTHER_HOMOLOGUE = 2


class PhasedPair(NamedTuple):
    """Two junction ends that face each other: a tail, and a head to its right."""

    left_junction: int
    left_vertex: int
    right_junction: int
    right_vertex: int
    relation: Relation


@dataclass(frozen=True)
class Replay:
    """What one replay of one history leaves."""

    karyotype: Karyotype
    before_doubling: Karyotype | None
    steps: dict[Molecule, list[int]]
    """Those that made a molecule's junctions or copied some of it, if they were asked for."""
    repaired_steps: int
    """How many fitted none of the molecules that earlier draws had given."""
    moved_centromeres: int


class Replayer:
    """One history, ready to be replayed."""

    def __init__(
        self, phased: PhasedHistory, centromeres: Centromeres, pairs: Sequence[PhasedPair] = ()
    ) -> None:
        contigs = zip(centromeres.graph.contigs, centromeres.segments, strict=True)
        self._doubled = phased.history.doublings > 0
        self._kernel = _kernel.Replayer(
            [(contig.cuts, contig.circular, place) for contig, place in contigs],
            phased.homologues,
            phased.graph.junctions,
            [-1 if junction is None else junction for junction in phased.junctions],
            (phased.start.junctions, phased.start.offsets),
            [
                [(event.junctions, event.offsets, copies) for event, copies in epoch]
                for epoch in phased.history.epochs
            ],
            pairs,
            (LEAST_TEMPLATE, EVEN_REPEAT, LONG_REPEAT_ODDS, FURTHER_TEMPLATE_ODDS),
        )
        self.work = self._kernel.work

    def replay(self, seed: int, *, with_steps: bool = False) -> Replay:
        """The same seed gives the same molecules, and they add up to the history's end."""
        late, early, repaired, moved = self._kernel.replay(seed, with_steps)
        before = {Molecule(*row[:2]): row[2] for row in early}
        return Replay(
            karyotype={Molecule(*row[:2]): row[2] for row in late},
            before_doubling=before if self._doubled else None,
            steps={Molecule(*row[:2]): row[3] for row in late} if with_steps else {},
            repaired_steps=repaired,
            moved_centromeres=moved,
        )


@dataclass(frozen=True)
class Replays:
    """Equally weighted replays of the posterior, and those of its best history."""

    centromeres: Centromeres
    sampled: list[Replay]
    histories: int
    steps: int
    """In all the sampled replays together."""
    best_history: PhasedHistory
    of_best: list[Replay]

    @cached_property
    def molecules(self) -> dict[Molecule, float]:
        """The probability that the tumour has each."""
        return self._shares(Counter(m for replay in self.sampled for m in replay.karyotype))

    @cached_property
    def links(self) -> dict[Link, float]:
        """The probability that some molecule has each."""
        links = {molecule: list(molecule.links()) for molecule in self.molecules}
        counts = Counter[Link]()
        for replay in self.sampled:
            counts.update(set().union(*(links[molecule] for molecule in replay.karyotype)))
        return self._shares(counts)

    @cached_property
    def best(self) -> Replay:
        """The best history's most viable replay, and of those the one that others agree with."""

        def merit(replay: Replay) -> tuple[int, float]:
            faults, agreement = 0, 0.0
            for molecule, copies in replay.karyotype.items():
                if not molecule.circular and self.centromeres.known(molecule):
                    faults += copies * abs(len(self.centromeres.on(molecule)) - 1)
                agreement += self.molecules.get(molecule, 0)
            links = {link for molecule in replay.karyotype for link in molecule.links()}
            return -faults, agreement + sum(self.links.get(link, 0) - 0.5 for link in sorted(links))

        return max(self.of_best, key=merit)

    def _shares(self, counts: Counter[_Key]) -> dict[_Key, float]:
        return {key: count / len(self.sampled) for key, count in counts.items()}


def replay_posterior(
    problem: Problem,
    posterior: Posterior,
    centromeres: Centromeres,
    pairs: Sequence[PhasedPair] = (),
) -> Replays | None:
    """Replay evenly spread histories, fewer for a larger tumour. None if it has too many copies."""
    phased = posterior.phased(problem)
    best = Replayer(phased, centromeres, pairs)
    if best.work > MOST_WORK:
        return None
    cost = sum(1 + step.copies // _COPIES_PER_STEP for step in phased.history.steps)
    wanted = max(_STEP_BUDGET // max(cost, 1), _LEAST_REPLAYS)
    wanted = int(min(wanted, _MOST_REPLAYS, _WORK_BUDGET // max(best.work, 1)))
    indices = thinned(len(posterior), wanted).tolist()
    repeats = wanted // len(indices)
    sampled, steps = [], 0
    for index in indices:
        history = posterior.phased(problem, index)
        replayer = Replayer(history, centromeres, pairs)
        sampled += [replayer.replay(index * repeats + repeat) for repeat in range(repeats)]
        steps += repeats * len(history.history.steps)
    tries = range(min(_BEST_REPLAYS, 1 + wanted // 8))
    of_best = [best.replay(seed, with_steps=True) for seed in tries]
    return Replays(centromeres, sampled, len(indices), steps, phased, of_best)
