"""A history on a graph that has one contig for each homologue."""

from dataclasses import dataclass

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
