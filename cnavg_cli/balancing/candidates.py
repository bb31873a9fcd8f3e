"""The distinct junctions among the calls. One that is called twice must count once."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

from cnavg_cli.balancing.genome import End
from cnavg_cli.balancing.screening import Entry

_BETWEEN_CALLERS = 100
"""Bases by which two callers may differ on one break, beyond the intervals that they give."""
_WIDEST = 2000


@dataclass(frozen=True)
class Candidate:
    """A junction that balancing may use, and its calls. The first gives it its place and id."""

    entries: tuple[Entry, ...]

    @property
    def ends(self) -> tuple[End, ...]:
        """One for a single breakend, and otherwise two."""
        return self.entries[0].ends


def merge_calls(entries: Sequence[Entry]) -> list[Candidate]:
    """Group the calls that passed, in genome order. The most precise call of a group leads it."""
    twins: defaultdict[tuple[End, ...], list[Entry]] = defaultdict(list)
    for entry in sorted((entry for entry in entries if entry.ends), key=_precedence):
        twins[entry.ends].append(entry)
    groups = list(twins.values())
    absorbed: set[int] = set()
    leading: set[int] = set()
    # Nearest pairs go first, so that each of two close junctions finds its own match.
    for _, leader, follower in sorted(_close_pairs([group[0] for group in groups])):
        free = leader not in absorbed and follower not in absorbed and follower not in leading
        if free and not any(_told_apart(a, b) for a in groups[leader] for b in groups[follower]):
            groups[leader] += groups[follower]
            leading.add(leader)
            absorbed.add(follower)
    kept = (Candidate(tuple(group)) for index, group in enumerate(groups) if index not in absorbed)
    return sorted(kept, key=lambda candidate: candidate.ends)


def _precedence(entry: Entry) -> tuple[int, int, int]:
    return -len(entry.ends), _uncertainty(entry), entry.source


def _uncertainty(entry: Entry) -> int:
    return max(end.uncertainty for end in (entry.call.first, entry.call.second) if end)


def _close_pairs(entries: Sequence[Entry]) -> Iterator[tuple[float, int, int]]:
    """The distance and the two numbers of each pair that could be one junction."""
    ends = sorted(
        (end.contig, end.strand, end.cut, index)
        for index, entry in enumerate(entries)
        for end in entry.ends
    )
    places = [end[:3] for end in ends]
    for index, entry in enumerate(entries):
        contig, cut, strand = entry.ends[0]
        # Those before it are at least as precise, unless it is a single breakend.
        reach = min(2 * _uncertainty(entry) + _BETWEEN_CALLERS, _WIDEST)
        low = bisect_left(places, (contig, strand, cut - reach))
        high = bisect_right(places, (contig, strand, cut + reach))
        for other in {other for *_, other in ends[low:high] if other < index}:
            if (distance := _distance(entries[other], entry)) <= reach:
                yield distance, other, index


def _distance(leader: Entry, follower: Entry) -> float:
    """How far the follower's ends are from the leader's. A single breakend may be either one."""
    return min(
        (
            max(map(_gap, ends, follower.ends))
            for ends in permutations(leader.ends, len(follower.ends))
        ),
        default=math.inf,
    )


def _gap(a: End, b: End) -> float:
    return abs(a.cut - b.cut) if (a.contig, a.strand) == (b.contig, b.strand) else math.inf


def _told_apart(a: Entry, b: Entry) -> bool:
    """Whether one caller reports both, and further apart than it is unsure of."""
    if a.source != b.source:
        return False
    return len(a.ends) != len(b.ends) or _distance(a, b) > min(_uncertainty(a), _uncertainty(b))
