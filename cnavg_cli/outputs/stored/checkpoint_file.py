"""The checkpoint file: the whole state of some chains, and what they were sampling."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from cnavg_cli import __version__
from cnavg_cli.outputs.stored.container import read_container, write_container
from cnavg_cli.sampler.problem import ChainSettings

KIND = "checkpoint"
FORMAT_VERSION = 1

Snapshot = tuple[dict[str, Any], dict[str, NDArray[Any]]]
"""A chain's state, as `Chain.snapshot` gives it."""


@dataclass(frozen=True)
class Checkpoint:
    """Chains of one graph under the same settings."""

    graph_digest: str
    settings: ChainSettings
    iterations: int | None
    """What the chains were asked to reach, which tells whether they are finished."""
    chains: dict[int, Snapshot]
    """By chain index."""
    cnavg_version: str = __version__


def write_checkpoint(checkpoint: Checkpoint, path: Path) -> None:
    """Replace the file in one step."""
    header = {
        "cnavg_version": checkpoint.cnavg_version,
        "graph_digest": checkpoint.graph_digest,
        "settings": asdict(checkpoint.settings),
        "iterations": checkpoint.iterations,
        "chains": {str(index): state for index, (state, _) in checkpoint.chains.items()},
    }
    arrays = {
        f"{index}/{name}": array
        for index, (_, named) in checkpoint.chains.items()
        for name, array in named.items()
    }
    write_container(path, KIND, FORMAT_VERSION, header, arrays)


def read_checkpoint(path: Path) -> Checkpoint:
    """Read a checkpoint in any format up to the present one."""
    container = read_container(path, KIND, FORMAT_VERSION)
    header = container.header
    chains: dict[int, Snapshot] = {
        int(index): (state, {}) for index, state in header["chains"].items()
    }
    for key, array in container.arrays.items():
        index, name = key.split("/", 1)
        chains[int(index)][1][name] = array
    settings = ChainSettings(**header["settings"])
    return Checkpoint(
        header["graph_digest"], settings, header["iterations"], chains, header["cnavg_version"]
    )
