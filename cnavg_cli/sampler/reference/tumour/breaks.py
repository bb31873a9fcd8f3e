"""An event's links and termini, as the places where homologues broke."""

from collections.abc import Sequence
from typing import NamedTuple

from cnavg_cli.sampler.reference.tumour.state import End, Link, State


class Break(NamedTuple):
    """They sort along the homologues."""

    track: tuple[int, int]
    """Its contig and homologue."""
    left: int
    right: int
    sign: int
    """Of a link's change of copy number. A terminus has 0."""
    length: int
    cell: float
    """The bases over which its length is unresolved, because an end was not called."""
    place: float
    """The same for its position, if no end was called, and otherwise 1."""
    end: End


def breaks_of(state: State, ends: Sequence[End], links: Sequence[Link]) -> list[Break]:
    """In order along the homologues."""

    def cells(*ends: End) -> list[float]:
        return [state.cuts[end.cut].cell for end in ends if end.junction.slot.kind == "loose"]

    breaks = []
    for end in ends:
        if end.partner < 0:
            track, place = (end.contig, end.homologue), [*cells(end), 1][0]
            breaks.append(Break(track, end.position, end.position, 0, 0, 0, place, end))
    for end, other, sign, left, right, length, _ in links:
        if other:
            unresolved = cells(end, other)
            cell = unresolved[0] if unresolved else 0
            place = unresolved[1] if len(unresolved) == 2 else 1
            track = end.contig, end.homologue
            breaks.append(Break(track, left, right, sign, length, cell, place, end))
    return sorted(breaks, key=lambda each: each[:4])
