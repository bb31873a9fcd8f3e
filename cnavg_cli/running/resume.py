"""Chains from checkpoints, with a refusal for whatever does not belong together."""

import dataclasses
import logging
from collections.abc import Container, Sequence
from pathlib import Path

from cnavg_cli import __version__
from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.checkpoint_file import Checkpoint, read_checkpoint
from cnavg_cli.outputs.stored.graph_file import graph_digest
from cnavg_cli.running.samplers import Chain, LiveChain, Sampler, sampler_for
from cnavg_cli.sampler.damage import Damage, require
from cnavg_cli.sampler.problem import ChainSettings

log = logging.getLogger(__name__)


@dataclasses.dataclass(frozen=True)
class ChainSet:
    """Chains to be summarized together, by rising index."""

    sampler: Sampler
    chains: tuple[Chain, ...]
    unfinished: tuple[int, ...] = ()

    @property
    def live(self) -> list[LiveChain]:
        """Those that can go on, which is all of them or none."""
        return [chain for chain in self.chains if isinstance(chain, LiveChain)]


def stored_chains(
    path: Path,
    graphs: Sequence[BalancedGraph],
    settings: ChainSettings,
    indices: Sequence[int],
    replace: bool,
) -> ChainSet | None:
    """The chains to carry on from, on the first of these graphs that they fit.

    There are none if there is no checkpoint, or `replace` discards it.
    """
    if not path.exists():
        return None
    if path.is_dir():
        raise DataError(f"{path} is a directory; name a checkpoint file")
    stored = _read(path)
    by_digest = {digest: graph for graph in graphs[::-1] for digest in _digests(graph, stored)}
    misfit = _misfit(stored, by_digest, settings)
    if not misfit and (others := sorted(set(stored.chains) - set(indices))):
        misfit = f"holds {_chains(others)}, which this job would drop"
    if not misfit:
        sampler = sampler_for(by_digest[stored.graph_digest], settings)
        return ChainSet(sampler, _restored(path, sampler, stored))
    if not replace:
        raise DataError(
            f"{path} {misfit}; repeat its inputs and settings, choose another output, "
            "or discard it with --replace"
        )
    log.warning("%s %s; starting afresh", path, misfit)
    return None


def load_chains(balanced: BalancedGraph, paths: Sequence[Path]) -> ChainSet:
    """Read checkpoints to be summarized together. Their order makes no difference."""
    sampler: Sampler | None = None
    chains: dict[int, Chain] = {}
    sources: dict[int, Path] = {}
    unfinished = []
    for path in paths:
        stored = _read(path)
        sampler = sampler or sampler_for(balanced, stored.settings)
        if misfit := _misfit(stored, _digests(balanced, stored), sampler.settings):
            raise DataError(
                f"{path} {misfit}; give the graph that was sampled, and checkpoints whose "
                "settings differ only in --chain-index"
            )
        for chain in _restored(path, sampler, stored):
            first = next(iter(chains.values()), chain)
            if sampler.origin(chain) != sampler.origin(first):
                old = sources[first.index] if isinstance(chain, LiveChain) else path
                raise DataError(
                    f"{sources[first.index]} and {path} are of different samplers, whose histories "
                    f"cannot be pooled; leave out {old}, or move it and sample its chains again"
                )
            if chain.index in sources:
                raise DataError(
                    f"chain {chain.index} is given twice, in {sources[chain.index]} and {path}; "
                    "give each chain once, and each job its own --chain-index"
                )
            sources[chain.index], chains[chain.index] = path, chain
            if not chain.finished(stored.iterations):
                unfinished.append(chain.index)
    assert sampler is not None
    ordered = tuple(chains[index] for index in sorted(chains))
    return ChainSet(sampler, ordered, tuple(sorted(unfinished)))


def unfinished_warning(indices: Sequence[int]) -> str:
    """What to tell the reader of results from chains that were cut short."""
    return (
        f"{_chains(indices)} {'is' if len(indices) == 1 else 'are'} unfinished, so the likelihoods "
        "are provisional; repeat the sample command to finish"
    )


def _read(path: Path) -> Checkpoint:
    stored = read_checkpoint(path)
    if stored.cnavg_version != __version__:
        log.warning(
            "%s was sampled by cnavg %s; its histories are kept, though %s might draw others",
            *(path, stored.cnavg_version, __version__),
        )
    return stored


def _restored(path: Path, sampler: Sampler, stored: Checkpoint) -> tuple[Chain, ...]:
    chains: list[Chain] = []
    for index, snapshot in sorted(stored.chains.items()):
        try:
            chains.append(sampler.restore(snapshot, stored.format_version))
            require(chains[-1].index == index, "it is stored under another index")
            same = sampler.origin(chains[-1]) == sampler.origin(chains[0])
            require(same, "it is not of the same sampler as the others")
        except Damage as damage:
            raise DataError(
                f"{path} is damaged (chain {index}: {damage}); "
                "copy the checkpoint again, or remove it and sample again"
            ) from damage
    return tuple(chains)


def _digests(graph: BalancedGraph, stored: Checkpoint) -> list[str]:
    """Version 1 sampled only the genomes, so it fits a graph that was built anew with the same."""
    versions = {graph.format_version, 1} if stored.format_version == 1 else {graph.format_version}
    return [graph_digest(dataclasses.replace(graph, format_version=each)) for each in versions]


def _misfit(stored: Checkpoint, digests: Container[str], settings: ChainSettings) -> str | None:
    if stored.graph_digest not in digests:
        return "is a checkpoint of another graph"
    differences = [
        f"{name} {value}, not {getattr(settings, name)}"
        for name, value in dataclasses.asdict(stored.settings).items()
        if value != getattr(settings, name)
    ]
    return f"was sampled with other settings ({'; '.join(differences)})" if differences else None


def _chains(indices: Sequence[int]) -> str:
    return ("chain " if len(indices) == 1 else "chains ") + ", ".join(map(str, indices))
