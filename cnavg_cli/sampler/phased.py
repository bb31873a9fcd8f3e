"""A history on a graph that has one contig for each homologue."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph
from cnavg_cli.model.history import History


@dataclass(frozen=True)
class PhasedHistory:
    """The steps of an ordinary history, in the same order, with every break on a homologue.

    Its graph is the ordinary one, `homologues` times over: all contigs of A, and then those of B
    with the same names and cuts. So with `n` ordinary segments, segment `s` stands for `s % n` on
    homologue `s // n`. It holds only the junctions that this history makes.
    """

    graph: SequenceGraph
    start: Flow
    history: History
    homologues: int
    """2, or 1 where the score knows no homologues and the one contig holds all copies."""
    junctions: tuple[int | None, ...]
    """By junction: its number in the ordinary graph. A recombination, which is unseen, has none."""

    @classmethod
    def unphased(cls, graph: SequenceGraph, start: Flow, history: History) -> "PhasedHistory":
        """An ordinary history as it is."""
        return cls(graph, start, history, 1, tuple(range(len(graph.junctions))))


class Phasing(Protocol):
    """What a posterior knows of homologues."""

    @property
    def homologues(self) -> NDArray[np.int8]:
        """By history, junction and end: 0 for A and 1 for B.

        The ends are in the order of the junction's vertices, and a single breakend has its
        homologue twice. It is -1 for an absent junction, and for a loose end that was not called.
        """

    def history(self, index: int | None) -> PhasedHistory:
        """One of the histories, or with `None` the best."""
