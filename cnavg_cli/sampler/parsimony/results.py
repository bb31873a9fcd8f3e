"""What chains have found: their mature histories, and the best one polished."""

from collections.abc import Sequence

import numpy as np

from cnavg_cli.errors import DataError
from cnavg_cli.model.collapse import collapse
from cnavg_cli.model.history import History
from cnavg_cli.sampler.packing import Kept, Timeline
from cnavg_cli.sampler.parsimony.burn_in import quench
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.pooling import posterior_of
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem


def pool(problem: Problem, chains: Sequence[Chain]) -> Posterior:
    """The result does not depend on the order of the chains."""
    chains = sorted(chains, key=lambda chain: (chain.seed, chain.index))
    walkers = [each.mature for chain in chains for each in chain.reservoirs if each.kept]
    if not walkers:
        raise DataError("no chain has finished its burn-in; run `cnavg sample` again to go on")
    kept = [history for walker in walkers for history in walker]
    best = _best(chains[0], kept)
    if chains[0].target.parsimony:
        best = collapse(problem.graph, problem.start, best)
        walkers = [[_collapsed(problem, history) for history in walker] for walker in walkers]
    return posterior_of(problem, walkers, best, sum(chain.proposals for chain in chains))


def _best(chain: Chain, kept: Sequence[Kept]) -> History:
    """Every sampled history of a large genome has some unlikely step, so the best is polished."""
    doublings = np.bincount([history.doublings for history in kept]).argmax()
    least = min((each for each in kept if each.doublings == doublings), key=lambda each: each.score)
    return quench(chain.target, least.timeline(), (chain.seed,)).history(chain.target.graph)


def _collapsed(problem: Problem, kept: Kept) -> Kept:
    history = collapse(problem.graph, problem.start, kept.timeline().history(problem.graph))
    return Kept.of(kept.sweep, kept.score, Timeline.of(problem.graph, history))
