"""Chains from checkpoints, with a refusal for whatever does not belong together."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from cnavg_cli import __version__
from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.checkpoint_file import Checkpoint, Snapshot, read_checkpoint
from cnavg_cli.outputs.stored.graph_file import graph_digest
from cnavg_cli.running.samplers import Chain, Sampler
from cnavg_cli.sampler.damage import Damage, require
from cnavg_cli.sampler.problem import ChainSettings

log = logging.getLogger(__name__)


def restored(path: Path, sampler: Sampler, index: int, snapshot: Snapshot) -> Chain:
    """One chain of the checkpoint at `path`."""
    try:
        chain = sampler.restore(snapshot)
        require(chain.index == index, "it is stored under another index")
    except Damage as damage:
        raise DataError(
            f"{path} is damaged (chain {index}: {damage}); "
            "copy the checkpoint again, or remove it and sample again"
        ) from damage
    return chain


def stored_snapshots(
    path: Path, digest: str, settings: ChainSettings, indices: Sequence[int], replace: bool
) -> dict[int, Snapshot]:
    """The states to carry on from: none if there is no checkpoint, or `replace` discards it."""
    if not path.exists():
        return {}
    if path.is_dir():
        raise DataError(f"{path} is a directory; name a checkpoint file")
    stored = _read(path)
    misfit = _misfit(stored, digest, settings)
    if not misfit and (others := sorted(set(stored.chains) - set(indices))):
        misfit = f"holds {_chains(others)}, which this job would drop"
    if not misfit:
        return stored.chains
    if not replace:
        raise DataError(
            f"{path} {misfit}; repeat its inputs and settings, choose another output, "
            "or discard it with --replace"
        )
    log.warning("%s %s; starting afresh", path, misfit)
    return {}


@dataclass(frozen=True)
class ChainSet:
    """Chains to be summarized together, by rising index."""

    settings: ChainSettings
    chains: tuple[Chain, ...]
    unfinished: tuple[int, ...]


def load_chains(balanced: BalancedGraph, paths: Sequence[Path]) -> ChainSet:
    """Read checkpoints to be summarized together. Their order makes no difference."""
    digest = graph_digest(balanced)
    sampler: Sampler | None = None
    chains: dict[int, Chain] = {}
    sources: dict[int, Path] = {}
    unfinished = []
    for path in paths:
        stored = _read(path)
        sampler = sampler or Sampler(balanced, stored.settings)
        if misfit := _misfit(stored, digest, sampler.settings):
            raise DataError(
                f"{path} {misfit}; give the graph that was sampled, and checkpoints whose "
                "settings differ only in --chain-index"
            )
        for index, snapshot in stored.chains.items():
            if index in sources:
                raise DataError(
                    f"chain {index} is given twice, in {sources[index]} and {path}; "
                    "give each chain once, and each job its own --chain-index"
                )
            sources[index] = path
            chains[index] = restored(path, sampler, index, snapshot)
            if not chains[index].finished(stored.iterations):
                unfinished.append(index)
    assert sampler is not None
    ordered = tuple(chains[index] for index in sorted(chains))
    return ChainSet(sampler.settings, ordered, tuple(sorted(unfinished)))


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


def _misfit(stored: Checkpoint, digest: str, settings: ChainSettings) -> str | None:
    if stored.graph_digest != digest:
        return "is a checkpoint of another graph"
    differences = [
        f"{name} {value}, not {getattr(settings, name)}"
        for name, value in asdict(stored.settings).items()
        if value != getattr(settings, name)
    ]
    return f"was sampled with other settings ({'; '.join(differences)})" if differences else None


def _chains(indices: Sequence[int]) -> str:
    return ("chain " if len(indices) == 1 else "chains ") + ", ".join(map(str, indices))
