"""The distribution to sample: a problem under the prior, in the form that the kernel takes."""

from collections.abc import Sequence

import numpy as np

from cnavg_cli.sampler.problem import Problem
from cnavg_cli.sampler.tumour import _kernel
from cnavg_cli.sampler.tumour.backbone import Backbone
from cnavg_cli.sampler.tumour.doublings import doubling_probabilities
from cnavg_cli.sampler.tumour.prior import Prior

_NEGLIGIBLE = 0.03
"""A number of doublings that is less probable than this gets no walkers."""
_ATTEMPTS_PER_CUT = 40
_LEAST_SWEEP = 1000


def random_words(seed: Sequence[int]) -> list[int]:
    """A state for the kernel's random numbers."""
    return list(np.random.SeedSequence(seed).generate_state(4, np.uint64).tolist())


class Target:
    """It never changes, so all chains share one."""

    def __init__(self, problem: Problem, wgd: str, prior: Prior) -> None:
        self.problem, self.prior = problem, prior
        self.backbone = Backbone(problem, prior)
        self.model = _kernel.Model(self.backbone, prior)
        chances = (
            dict(enumerate(doubling_probabilities(problem, prior)))
            if wgd == "auto"
            else {int(wgd): 1.0}
        )
        kept = {count: chance for count, chance in chances.items() if chance >= _NEGLIGIBLE}
        self.doublings = {count: chance / sum(kept.values()) for count, chance in kept.items()}
        """The probability of each number that is sampled."""
        self.cuts = sum(len(contig.cuts) for contig in self.backbone.contigs)
        self.sweep = max(_ATTEMPTS_PER_CUT * self.cuts, _LEAST_SWEEP)
        """The moves that a walker attempts in one iteration."""

    def walker(self, doublings: int, seed: Sequence[int], epoch: int = 0) -> _kernel.Walker:
        """One at a random start, with as many of its junctions in this epoch as can be."""
        walker = _kernel.Walker(self.model, doublings, random_words(seed))
        started = walker.start(epoch)
        assert started, "any balanced genome can be made so"
        return walker
