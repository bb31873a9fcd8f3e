"""Genes and their transcripts, whichever file gave them. Coordinates are 1-based and closed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

_MAX_INTRON = 2_500_000

Span = tuple[int, int]


@dataclass(frozen=True)
class Transcript:
    """Its exons are in the order of the genome, on either strand."""

    id: str
    forward: bool
    exons: tuple[Span, ...]
    coding: Span | None
    phase: int = 0
    """The coding bases before its first whole codon, if its start is not known."""

    @property
    def size(self) -> tuple[int, int]:
        """Its coding bases, and all its bases."""
        first, last = self.coding or (0, -1)
        coding = (max(0, min(end, last) - max(start, first) + 1) for start, end in self.exons)
        return sum(coding), sum(end - start + 1 for start, end in self.exons)


@dataclass(frozen=True)
class Gene:
    """A gene, and the one transcript that stands for it."""

    name: str
    chrom: str
    start: int
    end: int
    transcript: Transcript | None = field(default=None, compare=False)


def merged(pieces: Iterable[Gene]) -> list[Gene]:
    """Exons or transcripts joined by name. Far copies of a gene such as Y_RNA stay apart."""
    by_name: dict[tuple[str, str], list[Gene]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.start):
        copies = by_name[piece.name, piece.chrom]
        if copies and piece.start - copies[-1].end <= _MAX_INTRON:
            rivals = filter(None, (copies[-1].transcript, piece.transcript))
            longest = max(rivals, key=lambda transcript: transcript.size, default=None)
            copies[-1] = replace(copies[-1], end=max(copies[-1].end, piece.end), transcript=longest)
        else:
            copies.append(piece)
    return [gene for copies in by_name.values() for gene in copies]
