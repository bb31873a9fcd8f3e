"""The chromosomes to balance: their names, lengths, normal copy numbers and calls."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cnavg_cli.balancing.profile import Span, Step, steps_between
from cnavg_cli.balancing.sex import Sex
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.records import Strand

UNCALLED = "has no copy number in the segment table"


class End(NamedTuple):
    """A junction end, on one side of the cut that follows base `cut` of a chromosome."""

    contig: int
    cut: int
    strand: Strand

    @classmethod
    def beside(cls, contig: int, position: int, strand: Strand) -> "End":
        """The end whose retained base is at `position`."""
        return cls(contig, position - (strand == "-"), strand)

    @property
    def position(self) -> int:
        """The retained base."""
        return self.cut + (self.strand == "-")


@dataclass(frozen=True)
class Chromosome:
    """A contig that is balanced. It has at least one span."""

    name: str
    length: int
    length_known: bool
    circular: bool
    normal: int
    spans: tuple[Span, ...]


@dataclass(frozen=True)
class Genome:
    """The chromosomes in karyotype order, and what became of the table's other contigs."""

    chromosomes: tuple[Chromosome, ...]
    sex: Sex | None
    spellings: Mapping[str, str]
    """The table's name for each contig key."""
    left_out: Mapping[str, str]
    """Why, by contig key."""

    @cached_property
    def length(self) -> int:
        """The number of bases."""
        return sum(chromosome.length for chromosome in self.chromosomes)

    @cached_property
    def steps(self) -> list[tuple[int, Step]]:
        """Every copy-number step, with the number of its chromosome."""
        return [
            (contig, step)
            for contig, chromosome in enumerate(self.chromosomes)
            for step in steps_between(chromosome.spans)
        ]

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {contig_key(each.name): number for number, each in enumerate(self.chromosomes)}

    def find(self, name: str) -> int | None:
        """The number of a chromosome, however it is spelt."""
        return self._numbers.get(contig_key(name))

    def spell(self, name: str) -> str:
        """A contig's name as the segment table has it."""
        return self.spellings.get(contig_key(name), name)

    def why_absent(self, name: str) -> str:
        """Why `find` does not find it."""
        return f"contig {self.spell(name)} {self.left_out.get(contig_key(name), UNCALLED)}"
