"""The checkpoint file: the whole state of some chains, and what they were sampling."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

from numpy.typing import NDArray
from pydantic import BaseModel, Field, NonNegativeInt, PositiveInt

from cnavg_cli import __version__
from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.container import Container, read_container, write_container
from cnavg_cli.sampler.problem import ChainSettings

KIND = "checkpoint"
FORMAT_VERSION = 2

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
    format_version: int = FORMAT_VERSION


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
    write_container(path, KIND, checkpoint.format_version, header, arrays)


def read_checkpoint(path: Path) -> Checkpoint:
    """Read a checkpoint in any format up to the present one."""
    container = read_container(path, KIND, FORMAT_VERSION)
    try:
        return _load(container)
    except (KeyError, ValueError) as error:
        raise DataError(
            f"{path} is damaged (its header is not valid); "
            "copy the checkpoint again, or remove it and sample again"
        ) from error


class _Header(BaseModel, strict=True):
    cnavg_version: Annotated[str, Field(pattern=r"^[\w.+!-]+$")]
    graph_digest: str
    settings: ChainSettings
    iterations: PositiveInt | None
    chains: Annotated[dict[NonNegativeInt, dict[str, Any]], Field(min_length=1)]


def _load(container: Container) -> Checkpoint:
    # As JSON, since only then does strict validation make a dataclass of a mapping.
    header = _Header.model_validate_json(json.dumps(container.header))
    if header.settings.seed < 0 or header.settings.histories < 1:
        raise ValueError("a setting is out of range")
    chains: dict[int, Snapshot] = {index: (state, {}) for index, state in header.chains.items()}
    for key, array in container.arrays.items():
        index, name = str(key).split("/", 1)
        chains[int(index)][1][name] = array
    return Checkpoint(
        header.graph_digest,
        header.settings,
        header.iterations,
        chains,
        header.cnavg_version,
        container.version,
    )
