"""A first guess at the events: pair each breakend with a nearby one that faces it.

Junctions and pairs then form paths and cycles, and each of those is a flow.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate, combinations
from operator import itemgetter
from random import Random

from cnavg_cli.model.flow import Flow
from cnavg_cli.model.graph import SequenceGraph, is_head

_NEIGHBOURS = 4
_OTHER_JUNCTION, _UNEQUAL_COPIES = 3.0, 5.0
"""What a pair costs, besides the log of its share of the genome. They only guide the guess."""

_UnitEnd = tuple[int, int, int]
"""A junction, one of its copies, and one of its sides."""


@dataclass
class _Breakend:
    rank: int
    vertex: int
    junction: int
    side: int
    copies: int
    taken: int = 0

    def take(self) -> _UnitEnd:
        self.taken += 1
        return self.junction, self.taken - 1, self.side

    @property
    def free(self) -> int:
        return self.copies - self.taken

    @property
    def offset(self) -> int:
        """What a gain or loss that ends here adds to the offset, if it reaches the origin."""
        return 1 if is_head(self.vertex) else -1


@dataclass
class _Pairing:
    graph: SequenceGraph
    rng: Random
    partners: dict[_UnitEnd, _UnitEnd] = field(default_factory=dict)
    offsets: dict[_UnitEnd, tuple[int, int]] = field(default_factory=dict)
    spare: list[int] = field(default_factory=list)
    """Before, between and after the ends of the contig in hand: copies that gains may explain."""

    def __post_init__(self) -> None:
        self.genome_length = sum(contig.length for contig in self.graph.contigs)

    def pair_contig(self, contig: int, ends: list[_Breakend], level: int, offset: int) -> None:
        """Pair what is cheaper paired, and send the rest towards the offset that is wanted.

        `level` is the genome's copy number at the origin.
        """
        self.spare = [*accumulate((-end.offset * end.copies for end in ends), initial=level - 1)]
        circular = self.graph.contigs[contig].circular
        free = sum(end.free for end in ends) + 1
        while free > (free := sum(end.free for end in ends)):
            offset -= self._pair(contig, _near_pairs(ends), math.inf if circular else 0)
            ends = [end for end in ends if end.free]
        if circular:
            # A circle has no arms, so the rest must pair, whatever the cost.
            self.spare = [free] * len(self.spare)
            self._pair(contig, list(combinations(ends, 2)), math.inf)
            return
        self.rng.shuffle(ends)
        for end in ends:
            leftwards = abs(offset - end.offset * end.free) < abs(offset)
            arm = range(end.rank + 1) if leftwards else range(end.rank + 1, len(self.spare))
            if leftwards == is_head(end.vertex) and not self._gain(arm, end.free):
                leftwards = not leftwards
            offset -= leftwards * end.offset * end.free
            while leftwards and end.free:
                self.offsets[end.take()] = contig, end.offset

    def _gain(self, stretches: Sequence[int], copies: int) -> bool:
        """Allow a gain if a copy is left to gain from. The events are then valid in any order."""
        if any(self.spare[stretch] < copies for stretch in stretches):
            return False
        for stretch in stretches:
            self.spare[stretch] -= copies
        return True

    def _pair(self, contig: int, pairs: list[tuple[_Breakend, _Breakend]], limit: float) -> int:
        options = [
            (*self._price(contig, left, right), left, right)
            for left, right in pairs
            if left.offset != right.offset
        ]
        offset = 0
        for cost, wraps, left, right in sorted(options, key=itemgetter(0)):
            if cost >= limit or not (copies := min(left.free, right.free)):
                continue
            between: Sequence[int] = range(left.rank + 1, right.rank + 1)
            if wraps:
                between = [each for each in range(len(self.spare)) if each not in between]
            if is_head(left.vertex) == wraps and not self._gain(between, copies):
                continue
            for _ in range(copies):
                one, other = left.take(), right.take()
                self.partners[one], self.partners[other] = other, one
                if wraps:
                    self.offsets[one] = contig, left.offset
                    offset += left.offset
        return offset

    def _price(self, contig: int, left: _Breakend, right: _Breakend) -> tuple[float, bool]:
        length = self.graph.position(right.vertex) - self.graph.position(left.vertex) + 1
        around = self.graph.contigs[contig].length - length + 1
        wraps = self.graph.contigs[contig].circular and around < length
        share = (around if wraps else length) / self.genome_length
        cost = math.log(share) + self.rng.gauss()
        cost += _OTHER_JUNCTION * (left.junction != right.junction)
        return cost + _UNEQUAL_COPIES * (left.copies != right.copies), wraps

    def trace(self, junction: int, copy: int, seen: set[tuple[int, int]]) -> Flow:
        """The flow of the path or cycle through one copy of a junction."""
        junctions: Counter[int] = Counter()
        offsets: Counter[int] = Counter()
        pending = [(junction, copy)]
        while pending:
            if (unit := pending.pop()) in seen:
                continue
            seen.add(unit)
            junctions[unit[0]] += 1
            for end in (*unit, 0), (*unit, 1):
                if end in self.offsets:
                    contig, offset = self.offsets[end]
                    offsets[contig] += offset
                if end in self.partners:
                    pending.append(self.partners[end][:2])
        return Flow.of(junctions, offsets)


def _near_pairs(ends: list[_Breakend]) -> list[tuple[_Breakend, _Breakend]]:
    """Neighbours, the outermost ends (which meet on a circle), and the two ends of a junction."""
    pairs = set()
    first_seen: dict[int, int] = {}
    for i, end in enumerate(ends):
        pairs.add((first_seen.setdefault(end.junction, i), i))
        for step in range(1, _NEIGHBOURS + 1):
            j = (i + step) % len(ends)
            pairs.add((min(i, j), max(i, j)))
    return [(ends[i], ends[j]) for i, j in sorted(pairs)]


def paired_flows(graph: SequenceGraph, start: Flow, end: Flow, rng: Random) -> Counter[Flow]:
    """Flows that add up to `end` on every junction, with how often each occurs."""
    places: list[list[tuple[int, int, int, int]]] = [[] for _ in graph.contigs]
    for junction, copies in end.junctions:
        for side, vertex in enumerate(graph.ends(junction)):
            places[graph.contig_of(vertex)].append((vertex, junction, side, copies))
    pairing = _Pairing(graph, rng)
    before, after = Counter(dict(start.offsets)), Counter(dict(end.offsets))
    for contig, on_contig in enumerate(places):
        ends = [_Breakend(rank, *place) for rank, place in enumerate(sorted(on_contig))]
        pairing.pair_contig(contig, ends, after[contig], after[contig] - before[contig])

    seen: set[tuple[int, int]] = set()
    return Counter(
        pairing.trace(junction, copy, seen)
        for junction, copies in end.junctions
        for copy in range(copies)
        if (junction, copy) not in seen
    )
