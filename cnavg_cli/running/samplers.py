"""Which sampler serves which score, and what each is given of a balanced graph."""

from collections.abc import Sequence

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.balancing.widening import as_sampled, with_unused_calls
from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.checkpoint_file import Snapshot
from cnavg_cli.sampler.damage import Damage, check_problem
from cnavg_cli.sampler.parsimony import chain as parsimony
from cnavg_cli.sampler.parsimony import results as parsimony_results
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Call, ChainSettings, Measurements, Problem
from cnavg_cli.sampler.tumour import chain as tumour
from cnavg_cli.sampler.tumour import results as tumour_results
from cnavg_cli.sampler.tumour.prior import Prior
from cnavg_cli.sampler.tumour.target import Target

Chain = parsimony.Chain | tumour.Chain


def problem_of(balanced: BalancedGraph) -> Problem:
    """The part of a balanced graph that a sampler sees."""
    calls: list[Call | None] = [None] * len(balanced.graph.junctions)
    for record in reversed(balanced.records):
        if record.status in ("used", "unused") and record.junction is not None:
            calls[record.junction] = Call(record.estimate, record.subclonal)
    seen = Measurements(
        balanced.input_copy_number, tuple(calls), balanced.centromeres, balanced.resolution
    )
    return Problem(
        balanced.graph, balanced.normal, balanced.tumour, balanced.minor_copy_number, seen
    )


class Sampler:
    """Makes and restores the chains of one graph under one set of settings."""

    def __init__(self, balanced: BalancedGraph, settings: ChainSettings) -> None:
        self.settings = settings
        self._problem = Problem(
            balanced.graph, balanced.normal, balanced.tumour, balanced.minor_copy_number
        )
        try:
            check_problem(self._problem)
        except Damage as damage:
            raise DataError(
                f"the graph is damaged ({damage}); make it again with cnavg build-graph"
            ) from damage
        self._target = None
        if settings.score == "tumour":
            self._target = Target(problem_of(with_unused_calls(balanced)), settings.wgd, Prior())

    def chain(self, index: int) -> Chain:
        """One that has not begun."""
        if self._target:
            return tumour.Chain(self._target, self.settings, index)
        return parsimony.Chain(self._problem, self.settings, index)

    def restore(self, snapshot: Snapshot) -> Chain:
        """Raises `Damage` if no chain could have left this snapshot."""
        if self._target and "sampler" in snapshot[0]:
            return tumour.Chain.restore(self._target, self.settings, *snapshot)
        return parsimony.Chain.restore(self._problem, self.settings, *snapshot)


def pool(balanced: BalancedGraph, chains: Sequence[Chain]) -> tuple[BalancedGraph, Posterior]:
    """The chains' histories, and the graph that they are on, with the best one's tumour."""
    of_tumour = [chain for chain in chains if isinstance(chain, tumour.Chain)]
    if not of_tumour:
        others = [chain for chain in chains if isinstance(chain, parsimony.Chain)]
        return balanced, parsimony_results.pool(others[0].target.problem, others)
    posterior = tumour_results.pool(of_tumour)
    best = posterior.best.end(balanced.normal)
    return as_sampled(with_unused_calls(balanced), posterior.graph, best), posterior
