"""The distribution to sample, in the form that the kernel takes."""

from collections.abc import Sequence

import numpy as np

from cnavg_cli.sampler.packing import Timeline
from cnavg_cli.sampler.parsimony import _kernel
from cnavg_cli.sampler.problem import Problem


class Target:
    """Histories are drawn in proportion to exp(−score) × measure. All chains share one."""

    def __init__(self, problem: Problem, wgd: str) -> None:
        self.problem = problem
        self.graph = problem.graph
        # The paper's score puts no price on chromosomes, so it cannot weigh a doubling.
        self.doublings = 0 if wgd == "auto" else int(wgd)
        normal = dict(problem.start.offsets)
        self.compiled = _kernel.Graph(
            [contig.cuts for contig in self.graph.contigs],
            [contig.circular for contig in self.graph.contigs],
            [normal.get(contig, 0) for contig in range(len(self.graph.contigs))],
            self.graph.junctions,
        )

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
        walker = _kernel.Walker(self.compiled)
        walker.random = np.random.SeedSequence(seed).generate_state(4, np.uint64).tolist()
        return walker if timeline.doublings == self.doublings and walker.load(*timeline) else None
