"""Meeting the graph and checkpoint of an earlier release, so that nothing in them is lost."""

import json
import logging
import os
from dataclasses import asdict, replace
from itertools import count
from pathlib import Path

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored import atomic
from cnavg_cli.outputs.stored.graph_file import graph_digest, read_graph

log = logging.getLogger(__name__)


def earlier_graph(built: BalancedGraph, path: Path) -> BalancedGraph | None:
    """The graph in this file, if it is what another release made of the same command."""
    try:
        stored = read_graph(path)
        same = graph_digest(stored) != graph_digest(built) and _same_command(stored, built)
    except (DataError, KeyError, TypeError):
        return None
    if not same:
        return None
    # The inputs may have moved since.
    if _contents(stored) == _contents(built):
        for then, now in zip(stored.provenance["inputs"], built.provenance["inputs"], strict=True):
            then["path"] = now["path"]
    return stored


def set_aside(checkpoint: Path, graph: Path | None) -> None:
    """Make way for a new checkpoint, and keep the old one and its graph under other names."""
    try:
        contents = {path: path.read_bytes() for path in (checkpoint, graph) if path}
        copies = next(
            copies
            for number in count(1)
            if (copies := {_aside(path, number): held for path, held in contents.items()})
            and all(not os.path.lexists(c) or c.read_bytes() == held for c, held in copies.items())
        )
        for copy, content in copies.items():
            atomic.write_bytes(copy, content)
        Path(os.path.realpath(checkpoint)).unlink()
    except OSError as error:
        raise DataError(f"cannot set {checkpoint} aside: {error.strerror}; move it") from error
    log.warning(
        "%s is of an earlier sampler and cannot be extended; starting afresh, and keeping %s",
        checkpoint,
        " and ".join(map(str, copies)),
    )


def _aside(path: Path, number: int) -> Path:
    """Both ends of the name change, so that `chain*` and `*.cnavg` find only the new files."""
    return path.with_name(f"old-{path.name[:200]}.{number}")


def _same_command(stored: BalancedGraph, built: BalancedGraph) -> bool:
    then, now = stored.provenance["settings"], built.provenance["settings"]
    defaults = json.loads(json.dumps(asdict(BuildOptions())))
    if any(value != defaults[name] for name, value in now.items() if name not in then):
        return False
    if graph_digest(replace(built, format_version=stored.format_version)) == graph_digest(stored):
        return True
    contents = _contents(stored)
    known = all(digest for _, digest in contents)  # A pipe has none.
    same_settings = all(value == then.get(name, value) for name, value in now.items())
    return known and contents == _contents(built) and same_settings


def _contents(balanced: BalancedGraph) -> list[tuple[str, str | None]]:
    return [(entry["role"], entry["sha256"]) for entry in balanced.provenance["inputs"]]
