"""The distribution to sample, in the form that the kernel takes."""

import math
from collections.abc import Sequence

import numpy as np

from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.parsimony.karyotype import karyotype_steps
from cnavg_cli.sampler.parsimony.weights import FITTED, Weights
from cnavg_cli.sampler.problem import MAX_DOUBLINGS, ChainSettings, Problem

_JUNCTIONS_PER_KARYOTYPE = 100


def random_words(seed: Sequence[int]) -> list[int]:
    """A state for the kernel's random numbers."""
    return list(np.random.SeedSequence(seed).generate_state(4, np.uint64).tolist())


class Target:
    """A problem under a score. Histories are drawn in proportion to exp(−score) × measure."""

    def __init__(
        self, problem: Problem, settings: ChainSettings, weights: Weights = FITTED
    ) -> None:
        self.problem = problem
        self.graph = problem.graph
        self.weights = weights
        self.parsimony = settings.score == "parsimony"
        every = range(MAX_DOUBLINGS + 1)
        if settings.wgd != "auto":
            self.doublings = [int(settings.wgd)]
        else:
            # The paper's score puts no price on chromosomes, so it cannot weigh a doubling.
            self.doublings = [0] if self.parsimony else list(every)
        self.doubling_costs = [
            self._doubling_cost(count) if count in self.doublings else math.inf for count in every
        ]
        normal = dict(problem.start.offsets)
        self.compiled = _kernel.Graph(
            [contig.cuts for contig in self.graph.contigs],
            [contig.circular for contig in self.graph.contigs],
            [normal.get(contig, 0) for contig in range(len(self.graph.contigs))],
            self.graph.junctions,
        )
        self._scoring = _kernel.Scoring(self.parsimony, weights, self.doubling_costs)

    def _doubling_cost(self, count: int) -> float:
        """The karyotype counts for more as junctions grow in number.

        The score takes each junction for an independent witness, so one amplicon or shattered
        chromosome, whose copies a doubling would explain for free, could outvote the whole genome.
        """
        if self.parsimony:
            return 0.0
        total, unseen = karyotype_steps(self.problem, count)
        emphasis = len(self.graph.junctions) / _JUNCTIONS_PER_KARYOTYPE
        steps = unseen + emphasis * (total + unseen)
        return self.weights.doubling * count + self.weights.gain * steps

    @property
    def coordinates(self) -> int:
        """The number of junctions and contigs, by which effort scales."""
        return len(self.graph.junctions) + len(self.graph.contigs)

    @property
    def sweep(self) -> int:
        """The number of moves that a walker attempts in one iteration."""
        return 20 * (self.coordinates + 20)

    def walker(self, timeline: Timeline, seed: Sequence[int]) -> _kernel.Walker | None:
        """A walker that stands at this history, or `None` if it is not a legal one."""
        walker = _kernel.Walker(self.compiled, self._scoring)
        walker.random = random_words(seed)
        walker.fix_doublings = len(self.doublings) == 1
        return walker if walker.load(self._scoring, *timeline) else None
