"""The result of `build-graph`: a balanced graph, and the fate of every input record."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from cnavg_cli.inputs.records import Breakend
from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph

Status = Literal["used", "unused", "filtered", "inferred"]
FORMAT_VERSION = 2


@dataclass(frozen=True)
class JunctionRecord:
    """A row of `junctions.tsv`: an input junction, or a loose end that balancing needed."""

    id: str
    first: Breakend
    second: Breakend | None
    copy_number: int
    status: Status
    reason: str | None = None
    junction: int | None = None
    """Its number in the graph. Calls of the same junction share one."""
    subclonal: bool = False
    source: int | None = None
    """Which of the breakpoint files it came from."""
    record_numbers: tuple[int, ...] = ()
    unmeasured: bool = False
    """It has one copy for want of evidence, and could have more."""
    estimate: tuple[float, float, float] | None = None
    """What the caller's copy number or reads say of its copies: `low`, `high` and `spread`."""


@dataclass(frozen=True)
class BalancedGraph:
    """A sequence graph with the normal and tumour genomes on it.

    The graph holds only junctions that the tumour has. Per-segment fields follow `graph.segments`.
    """

    graph: SequenceGraph
    normal: Flow
    tumour: Flow
    input_copy_number: tuple[float | None, ...]
    minor_copy_number: tuple[float | None, ...]
    subclonal: tuple[bool, ...]
    records: tuple[JunctionRecord, ...]
    sample: str | None
    statistics: dict[str, Any]
    warnings: tuple[str, ...]
    provenance: dict[str, Any]
    """Version and settings, and under `inputs` each file's `role`, `path` and `sha256`."""
    assembly: str | None = None
    centromeres: tuple[tuple[int, int] | None, ...] = ()
    """By contig, 1-based and closed. Empty if none is known."""
    resolution: float = 5000.0
    """How many bases a copy-number step may well lie from its junction."""
    noise: float = 0.0
    """The spread of the input's copy numbers about whole numbers."""
    format_version: int = FORMAT_VERSION
    """A graph keeps the format that it was read in, and with it the digest its checkpoints name."""

    @property
    def unmeasured(self) -> frozenset[int]:
        """The junctions whose copy number is only a lower bound."""
        return frozenset(
            r.junction for r in self.records if r.unmeasured and r.junction is not None
        )

    @cached_property
    def junction_ids(self) -> tuple[str, ...]:
        """The id of each junction of the graph: that of its first record but for duplicates."""
        ids = {r.junction: r.id for r in reversed(self.records) if r.status != "filtered"}
        return tuple(ids[junction] for junction in range(len(self.graph.junctions)))
