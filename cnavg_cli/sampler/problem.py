"""What the sampler is given: a graph, two genomes on it, and settings."""

from dataclasses import dataclass
from typing import Literal

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph

MAX_DOUBLINGS = 2


@dataclass(frozen=True)
class Problem:
    """Explain how the genome `start` became `end`."""

    graph: SequenceGraph
    start: Flow
    end: Flow
    minor_copy_number: tuple[float | None, ...] = ()
    """By segment, or empty. It is evidence on the number of doublings."""


@dataclass(frozen=True)
class ChainSettings:
    """All that decides a chain's course, besides the problem and the chain's index."""

    seed: int = 1
    score: Literal["tumour", "parsimony"] = "tumour"
    wgd: Literal["auto", "0", "1", "2"] = "auto"
    histories: int = 512
    """How many histories a chain keeps, however long it runs."""
