"""What chains have found: their mature histories, and the best one polished."""

from collections.abc import Sequence

from cnavg_cli.model.collapse import collapse
from cnavg_cli.sampler.packing import Kept, Timeline
from cnavg_cli.sampler.parsimony.burn_in import quench
from cnavg_cli.sampler.parsimony.chain import Chain
from cnavg_cli.sampler.pooling import least_score, mature_histories, posterior_of
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Problem


def pool(chains: Sequence[Chain]) -> Posterior:
    """The result does not depend on the order of the chains."""
    chains = sorted(chains, key=lambda chain: (chain.seed, chain.index))
    target, problem = chains[0].target, chains[0].target.problem
    walkers = mature_histories(each for chain in chains for each in chain.reservoirs)
    # Every sampled history of a large genome has some unlikely step, so the best is polished.
    polished = quench(target, least_score(walkers).timeline(), (chains[0].seed,))
    best = collapse(problem.graph, problem.start, polished.history(problem.graph))
    walkers = [[_collapsed(problem, history) for history in walker] for walker in walkers]
    return posterior_of(problem, walkers, best, sum(chain.proposals for chain in chains))


def _collapsed(problem: Problem, kept: Kept) -> Kept:
    history = collapse(problem.graph, problem.start, kept.timeline().history(problem.graph))
    return Kept.of(kept.sweep, kept.score, Timeline.of(problem.graph, history))
