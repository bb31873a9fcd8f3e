"""Gains and losses that would only echo an assumption, and so are not claimed."""

from typing import NamedTuple

from cnavg_cli.summary.events import NOTABLE, Event
from cnavg_cli.summary.landscape import Landscape

_WHOLE = frozenset(("chromosome_gain", "chromosome_loss"))


class Unfounded(NamedTuple):
    """The best history keeps such steps, since it must add up."""

    guessed_normal: frozenset[int] = frozenset()
    """Contigs whose normal copy number is a guess, as X's is where the sex is unknown."""
    ends_unseen: bool = False
    """Only an amplicon was measured, and nothing of the chromosomes beyond it."""

    def covers(self, event: Event, called: list[bool]) -> bool:
        """Whether the event rests on either. `called` is by junction."""
        effect = event.effect
        if self.ends_unseen and not any(called[junction] for junction in effect.created):
            return effect.changes_chromosome_ends
        contigs = {locus.contig for locus, _ in effect.changes}
        return event.type in _WHOLE and bool(contigs) and contigs <= self.guessed_normal


def without_traceless(land: Landscape, events: list[Event]) -> list[Event]:
    """Without the rare gains and losses of contigs that look normal, in a genome never doubled.

    A loss can undo a gain anywhere, and only the prior speaks for that.
    """
    graph, normal = land.graph, dict(land.problem.start.offsets)
    minors = land.problem.minor_copy_number or [None] * len(graph.segments)
    touched = {graph.contig_of(vertex) for vertex, _ in land.all_ends}
    for segment, copies, minor in zip(graph.segments, land.copy_number, minors, strict=True):
        usual = normal.get(segment.contig, 0)
        if copies != usual or (minor is not None and round(minor) != usual // 2):
            touched.add(segment.contig)
    return [
        event
        for event in events
        if event.effect.flow.junctions
        or event.family_likelihood >= NOTABLE
        or any(locus.contig in touched for locus in event.loci)
    ]
