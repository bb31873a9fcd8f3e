"""Explicit molecules, and what a chain of junctions does to them."""

from itertools import pairwise
from typing import NamedTuple


class End(NamedTuple):
    """A place between two bases of one homologue, and whether it keeps what lies to its left."""

    contig: int
    homologue: int
    position: int
    head: bool


class Piece(NamedTuple):
    """A stretch of the reference, read backwards if `start` is beyond `stop`."""

    contig: int
    homologue: int
    start: int
    stop: int

    @property
    def ends(self):
        """That by which a molecule enters it, and that by which it leaves."""
        forward = self.start < self.stop
        return End(*self[:2], self.start, not forward), End(*self[:2], self.stop, forward)

    def holds(self, end):
        return self[:2] == end[:2] and min(self[2:]) < end.position < max(self[2:])


class Impossible(Exception):
    """The cell lacks the DNA that an event needs, or the event would cut out a circle."""


def junctions_of(molecule):
    return [tuple(sorted((a.ends[1], b.ends[0]))) for a, b in pairwise(molecule)]


def rearranged(molecules, links, termini, junctions, rng):
    """The molecules after a chain. A terminus is an end, and whether its side is a new copy."""
    open_ends = {end for junction in junctions for end in junction}
    if len(open_ends) < 2 * len(junctions):
        raise Impossible
    parts = list(molecules)
    for end, gains in termini:
        if gains:
            number, index = _find(molecules, [end], rng)
            parts.append(_kept_by(molecules[number], index, end))
    for link in links:
        number, index = _find(parts, link, rng)
        broken = parts.pop(number)
        parts += [_kept_by(broken, index, end) for end in link]
    for end, gains in termini:
        if not gains:
            number, index = _find(parts, [end], rng)
            parts.append(_kept_by(parts.pop(number), index, end))
    for first, second in junctions:
        left = _take(parts, first)
        parts.append(left + _reversed(_take(parts, second)))
    return parts


def _find(molecules, ends, rng):
    """A random copy of the reference that holds these ends, as its molecule and its piece."""
    found = [
        (number, index)
        for number, molecule in enumerate(molecules)
        for index, piece in enumerate(molecule)
        if all(map(piece.holds, ends))
    ]
    if not found:
        raise Impossible
    return found[rng.integers(len(found))]


def _reversed(molecule):
    return tuple(piece._replace(start=piece.stop, stop=piece.start) for piece in molecule[::-1])


def _kept_by(molecule, index, end):
    """The part of the molecule that runs up to this end."""
    if molecule[index].ends[1].head != end.head:
        molecule, index = _reversed(molecule), len(molecule) - 1 - index
    return (*molecule[:index], molecule[index]._replace(stop=end.position))


def _take(parts, end):
    """Remove the part that has this end, and return it with that end last."""
    for part in parts:
        for turned in (part, _reversed(part)):
            if turned[-1].ends[1] == end:
                parts.remove(part)
                return turned
    raise Impossible
