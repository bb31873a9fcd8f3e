"""Putting a step's files in place: all of them or none, and never over one of its inputs."""

import json
import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.outputs.stored.atomic import staged
from cnavg_cli.outputs.stored.graph_file import write_graph
from cnavg_cli.outputs.tables.gfa import write_gfa
from cnavg_cli.outputs.tables.graph_tables import write_graph_tables

_NAMES_THAT_INPUTS_HAVE_TOO = (
    "segments.tsv",
    "junctions.tsv",
    "genes.tsv",
    "events.bedpe",
    "annotated.vcf",
)


def check_outputs(
    inputs: Sequence[Path | None], files: Iterable[Path | None], directory: Path | None = None
) -> None:
    """Refuse, before any work, to write these files or a directory of tables where that harms."""
    outputs = [path for path in files if path]
    if directory:
        if directory.exists() and not directory.is_dir():
            raise DataError(f"cannot write into {directory}: it is a file; name a directory")
        outputs += [directory / name for name in _NAMES_THAT_INPUTS_HAVE_TOO]
    sources = {os.path.realpath(path) for path in inputs if path}
    taken = set()
    for output in outputs:
        real = os.path.realpath(output)
        if real in sources:
            raise UsageError(
                f"{output} is an input, and would be overwritten; choose another output"
            )
        if real in taken:
            raise UsageError(f"{output} is named for two outputs; give each its own path")
        if output.exists() and not output.is_file():
            raise DataError(f"cannot write {output}: it is not an ordinary file; name a file")
        taken.add(real)


def publish_graph(
    balanced: BalancedGraph, path: Path | None, tables: Path | None, gfa: Path | None
) -> None:
    """Write the graph file, its tables and its GFA, each where it is wanted."""
    with ExitStack() as stack:
        if tables:
            write_graph_tables(balanced, stack.enter_context(staged(tables)))
        if gfa:
            write_gfa(balanced, stack.enter_context(staged(gfa.parent)) / gfa.name)
        if path:
            write_graph(balanced, path)


def as_published(balanced: BalancedGraph) -> BalancedGraph:
    """The graph as its file gives it, so that `run` writes the bytes that `summarize` would."""
    statistics, provenance = json.loads(
        json.dumps([balanced.statistics, balanced.provenance], sort_keys=True)
    )
    return replace(balanced, statistics=statistics, provenance=provenance)
