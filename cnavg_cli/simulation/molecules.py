"""Explicit DNA molecules: strings of oriented pieces of the reference."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from cnavg_cli.simulation.truth import End


class Piece(NamedTuple):
    """Bases `left + 1` to `right` of one parent's copy of a contig."""

    chrom: str
    left: int
    right: int
    haplotype: int = 0
    forward: bool = True

    @property
    def entry(self) -> End:
        """The end at which the molecule comes in."""
        return self._end(on_left=self.forward)

    @property
    def exit(self) -> End:
        """The end at which the molecule leaves."""
        return self._end(on_left=not self.forward)

    def _end(self, on_left: bool) -> End:
        return End(self.chrom, self.left + 1, "-") if on_left else End(self.chrom, self.right, "+")

    def trimmed(self, front: int, back: int) -> "Piece":
        """Without so many bases at its entry and at its exit."""
        on_left, on_right = (front, back) if self.forward else (back, front)
        return self._replace(left=self.left + on_left, right=self.right - on_right)


@dataclass(frozen=True)
class Molecule:
    """A chromosome, a fragment or a circle. Places on it are counted in bases from its start."""

    pieces: tuple[Piece, ...] = ()
    circular: bool = False

    @cached_property
    def _offsets(self) -> list[int]:
        return [0, *accumulate([piece.right - piece.left for piece in self.pieces])]

    @property
    def length(self) -> int:
        """The number of bases."""
        return self._offsets[-1]

    def __add__(self, other: "Molecule") -> "Molecule":
        return Molecule(self.pieces + other.pieces)

    def __mul__(self, copies: int) -> "Molecule":
        return Molecule(self.pieces * copies)

    def part(self, start: int = 0, stop: int | None = None) -> "Molecule":
        """The fragment between two places, as far as the molecule reaches."""
        start, stop = max(start, 0), self.length if stop is None else min(stop, self.length)
        if start >= stop:
            return Molecule()
        first, last = bisect_right(self._offsets, start) - 1, bisect_left(self._offsets, stop)
        pieces = list(self.pieces[first:last])
        pieces[0] = pieces[0].trimmed(start - self._offsets[first], 0)
        pieces[-1] = pieces[-1].trimmed(0, self._offsets[last] - stop)
        return Molecule(tuple(pieces))

    def flipped(self) -> "Molecule":
        """The reverse complement."""
        pieces = (Piece(*piece[:-1], not piece.forward) for piece in reversed(self.pieces))
        return Molecule(tuple(pieces), self.circular)

    def closed(self) -> "Molecule":
        """The circle that joins its two ends."""
        return Molecule(self.pieces, circular=True)

    def piece_at(self, place: int) -> Piece:
        """The one base just before a place."""
        return self.part(place - 1, place).pieces[0]

    def place_of(self, landmarks: dict[str, int]) -> int | None:
        """Where it first passes one of these reference positions, such as the centromeres."""
        return next((place for place, _ in self.passes(landmarks)), None)

    def passes(self, landmarks: dict[str, int]) -> Iterator[tuple[int, Piece]]:
        """Each place at which it passes one of these reference positions, and the piece there."""
        for offset, piece in zip(self._offsets, self.pieces, strict=False):
            landmark = landmarks.get(piece.chrom, 0)
            if piece.left < landmark <= piece.right:
                inside = landmark - piece.left if piece.forward else piece.right - landmark
                yield offset + inside, piece
