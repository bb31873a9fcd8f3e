"""What the sampler is given: a graph, two genomes on it, and settings."""

from dataclasses import dataclass, field
from typing import Literal

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph

MAX_DOUBLINGS = 2


@dataclass(frozen=True)
class Call:
    """What a caller says of a junction, besides where it is."""

    estimate: tuple[float, float, float] | None = None
    """Its copies lie between the first two, give or take the third."""
    faint: bool = False
    """It has too few reads to be in every cell."""


@dataclass(frozen=True)
class Measurements:
    """What was seen of one tumour, of which the balanced genome is only the best fit."""

    copy_number: tuple[float | None, ...] = ()
    """By segment. If empty, the balanced genome's was seen."""
    calls: tuple[Call | None, ...] = ()
    """By junction. A loose end that balancing inferred has none."""
    centromeres: tuple[tuple[int, int] | None, ...] = ()
    """By contig, or empty."""
    resolution: float = 5000.0


@dataclass(frozen=True)
class Problem:
    """Explain how the genome `start` became `end`, or under `tumour` one like it."""

    graph: SequenceGraph
    start: Flow
    end: Flow
    minor_copy_number: tuple[float | None, ...] = ()
    """By segment, or empty."""
    measurements: Measurements = field(default_factory=Measurements)


@dataclass(frozen=True)
class ChainSettings:
    """All that decides a chain's course, besides the problem and the chain's index."""

    seed: int = 1
    score: Literal["tumour", "parsimony"] = "tumour"
    wgd: Literal["auto", "0", "1", "2"] = "auto"
    histories: int = 512
    """How many histories a chain keeps, however long it runs."""
