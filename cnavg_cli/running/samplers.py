"""Which sampler serves which score, and what each is given of a balanced graph.

A sampler is imported only when it is needed, since each has a kernel to load.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.balancing.widening import as_sampled, with_unused_calls
from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.checkpoint_file import Snapshot
from cnavg_cli.running.scheduler import Resumable
from cnavg_cli.sampler import stored_chain
from cnavg_cli.sampler.damage import Damage, check_problem
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Call, ChainSettings, Measurements, Problem

if TYPE_CHECKING:
    from cnavg_cli.sampler.parsimony.target import Target as ParsimonyTarget
    from cnavg_cli.sampler.tumour.target import Target as TumourTarget


class Chain(Protocol):
    """Any chain can be summarized, even if the sampler that ran it is gone."""

    @property
    def index(self) -> int: ...
    @property
    def iterations(self) -> int: ...
    def finished(self, iterations: int | None) -> bool: ...


@runtime_checkable
class LiveChain(Chain, Resumable, Protocol):
    """One that can go on."""

    def snapshot(self) -> Snapshot: ...


class Sampler(Protocol):
    """Makes, restores and pools the chains of one graph under one set of settings."""

    balanced: BalancedGraph
    settings: ChainSettings

    def chain(self, index: int) -> LiveChain:
        """One that has not begun."""

    def restore(self, snapshot: Snapshot, version: int) -> Chain:
        """Raises `Damage` if no chain could have left this in a checkpoint of this version."""

    def origin(self, chain: Any) -> object:
        """Equal for two chains only if they drew from one distribution."""

    def pool(self, chains: Sequence[Any]) -> tuple[BalancedGraph, Posterior]:
        """The histories of chains of one origin, and their graph, with the best one's tumour."""


def sampler_for(balanced: BalancedGraph, settings: ChainSettings) -> Sampler:
    """It does no heavy work until it is asked for a chain."""
    problem = Problem(balanced.graph, balanced.normal, balanced.tumour, balanced.minor_copy_number)
    try:
        check_problem(problem)
    except Damage as damage:
        raise DataError(
            f"the graph is damaged ({damage}); make it again with cnavg build-graph"
        ) from damage
    return (_Tumour if settings.score == "tumour" else _Parsimony)(balanced, problem, settings)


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


class _Parsimony:
    def __init__(self, balanced: BalancedGraph, problem: Problem, settings: ChainSettings) -> None:
        self.balanced, self._problem, self.settings = balanced, problem, settings

    @cached_property
    def _target(self) -> "ParsimonyTarget":
        from cnavg_cli.sampler.parsimony.target import Target

        return Target(self._problem, self.settings.wgd)

    def chain(self, index: int) -> LiveChain:
        from cnavg_cli.sampler.parsimony import chain

        return chain.Chain(self._target, self.settings, index)

    def restore(self, snapshot: Snapshot, version: int) -> Chain:
        from cnavg_cli.sampler.parsimony import chain

        return chain.Chain.restore(self._target, self.settings, *snapshot)

    def origin(self, chain: Any) -> object:
        return None

    def pool(self, chains: Sequence[Any]) -> tuple[BalancedGraph, Posterior]:
        from cnavg_cli.sampler.parsimony import results

        return self.balanced, results.pool(chains)


class _Tumour:
    def __init__(self, balanced: BalancedGraph, problem: Problem, settings: ChainSettings) -> None:
        self.balanced, self._narrow, self.settings = balanced, problem, settings

    @cached_property
    def _wide(self) -> BalancedGraph:
        return with_unused_calls(self.balanced)

    @cached_property
    def _target(self) -> "TumourTarget":
        from cnavg_cli.sampler.tumour.prior import Prior
        from cnavg_cli.sampler.tumour.target import Target

        contigs = self._wide.graph.contigs
        length = sum(contig.length for contig in contigs)
        prior = Prior().given(length, any(m is not None for m in self._wide.minor_copy_number))
        if all(contig.circular for contig in contigs):
            prior = prior.without_telomeres()
        return Target(problem_of(self._wide), self.settings.wgd, prior)

    def chain(self, index: int) -> LiveChain:
        from cnavg_cli.sampler.tumour import chain

        return chain.Chain(self._target, self.settings, index)

    def restore(self, snapshot: Snapshot, version: int) -> Chain:
        if version == 1:
            return stored_chain.StoredChain.of(self._narrow, self.settings, *snapshot)
        from cnavg_cli.sampler.tumour import chain
        from cnavg_cli.sampler.tumour.snapshot import StoredChain

        stored = StoredChain.of(self._target.problem, self.settings, *snapshot)
        if not stored.fits(self._target):
            return stored
        return chain.Chain.resume(self._target, self.settings, stored, snapshot[1])

    def origin(self, chain: Any) -> object:
        if isinstance(chain, LiveChain | stored_chain.StoredChain):
            return type(chain)
        return chain.origin

    def pool(self, chains: Sequence[Any]) -> tuple[BalancedGraph, Posterior]:
        if isinstance(chains[0], stored_chain.StoredChain):
            return self.balanced, stored_chain.pool(chains)
        from cnavg_cli.sampler.tumour import results

        if isinstance(chains[0], LiveChain):
            posterior = results.pool(chains)
        else:
            posterior = results.pool_harvests([chain.harvest for chain in chains])
        best = posterior.best.end(self.balanced.normal)
        return as_sampled(self._wide, posterior.graph, best), posterior
