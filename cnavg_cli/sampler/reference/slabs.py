"""The stretches of genome that an event gains or loses, and what lies at their ends.

A slab is one copy of an interval: one level of the event's copy-number profile. Slabs joined end
to end through junctions that the event carries form a piece, as they did in the genome at the time.
"""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import NamedTuple

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import Contig, SequenceGraph, is_head


class End(NamedTuple):
    """One side of one copy of a junction. They sort as they are met along a contig."""

    vertex: int
    added: bool
    junction: int
    side: int
    copy: int


class Slab(NamedTuple):
    """Its length is 0 where only a reference adjacency changes."""

    ends: tuple[End, ...]
    sign: int
    length: int
    circular: bool


@dataclass(frozen=True)
class Piece:
    """It has two ends, which are new breakends or telomeres, unless it closes on itself."""

    slabs: tuple[Slab, ...]
    new_ends: int
    closed: bool

    @property
    def length(self) -> int:
        """In bases."""
        return sum(slab.length for slab in self.slabs)

    @property
    def sign(self) -> int:
        """Positive if most of its slabs are gained."""
        return 1 if sum(slab.sign for slab in self.slabs) > 0 else -1

    @property
    def is_contig(self) -> bool:
        """Whether it is a whole circular contig."""
        return self.slabs[0].circular and not self.slabs[0].ends


def slabs_of(graph: SequenceGraph, event: Flow) -> list[Slab]:
    """Every end belongs to exactly one slab."""
    ends = defaultdict(list)
    for junction, weight in event.junctions:
        for side, vertex in enumerate(graph.ends(junction)):
            for copy in range(abs(weight)):
                ends[graph.contig_of(vertex)].append(End(vertex, weight > 0, junction, side, copy))
    offsets = dict(event.offsets)
    return [
        slab
        for contig in sorted(ends.keys() | offsets.keys())
        for slab in _on_contig(
            graph, graph.contigs[contig], offsets.get(contig, 0), sorted(ends[contig])
        )
    ]


def _on_contig(graph: SequenceGraph, contig: Contig, level: int, ends: list[End]) -> Iterator[Slab]:
    origin: tuple[tuple[End, ...], int] = ((), contig.cuts[0])
    opened = [origin] * abs(level)
    wrapped = []
    for end in ends:
        position = graph.position(end.vertex) - (not is_head(end.vertex))
        step = 1 if end.added != is_head(end.vertex) else -1
        if level * step >= 0:
            opened.append(((end,), position))
        else:
            first, start = opened.pop()
            if contig.circular and not first:
                wrapped.append(((end,), position))
            else:
                yield Slab((*first, end), -step, position - start, contig.circular)
        level += step
    # On a circle, what is still open meets the slab of its own level across the origin.
    for depth, (first, start) in enumerate(reversed(opened)):
        last, stop = wrapped[depth] if depth < len(wrapped) else origin
        yield Slab(
            first + last, 1 if level > 0 else -1, contig.length + stop - start, contig.circular
        )


def is_new(end: End, created: Set[int]) -> bool:
    """Of several copies of a junction that one event creates, only the first is new."""
    return end.junction in created and end.copy == 0


def pieces_of(slabs: list[Slab], created: Set[int]) -> Iterator[Piece]:
    """Join the slabs through the junctions that are not new."""
    slab_at = {
        (end.junction, end.copy, end.side): index
        for index, slab in enumerate(slabs)
        for end in slab.ends
    }
    unseen = set(range(len(slabs)))
    while unseen:
        members, joins, new_ends = [unseen.pop()], 0, 0
        for member in members:
            for end in slabs[member].ends:
                following = slab_at.get((end.junction, end.copy, 1 - end.side))
                if is_new(end, created):
                    new_ends += 1
                elif following is not None:
                    joins += 1
                    if following in unseen:
                        unseen.remove(following)
                        members.append(following)
        yield Piece(tuple(slabs[member] for member in members), new_ends, joins == 2 * len(members))
