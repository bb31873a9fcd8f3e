"""A genome that changes step by step, and the record of what each step did to it."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple, TypeVar

from cnavg_cli.simulation.copy_number import Run, Steps, runs_of, steps_of
from cnavg_cli.simulation.molecules import Molecule, Piece
from cnavg_cli.simulation.truth import Contig, End

Join = tuple[End, ...]
"""The two ends of a junction in sorted order, or the one of a loose end."""

Item = TypeVar("Item", bound=Hashable)


@dataclass(frozen=True)
class Change:
    """Molecules that take the place of others. It may be several applications of one event."""

    type: str
    removed: Sequence[Molecule]
    added: Sequence[Molecule]
    copies: int = 1

    @cached_property
    def pieces(self) -> list[tuple[Piece, int]]:
        """The pieces whose count changes, over all applications."""
        return _difference(_pieces(self.added), _pieces(self.removed))


class Step(NamedTuple):
    """What one application of a change did."""

    type: str
    copies: int
    created: list[Join]
    joins: dict[Join, int]
    runs: list[Run]
    alleles: Sequence[tuple[int, Run]] = ()
    """The same by homologue."""


class Tumour:
    """The molecules of one cell, from the normal genome on."""

    def __init__(self, contigs: Sequence[Contig]) -> None:
        self.contigs = {contig.name: contig for contig in contigs}
        self.molecules = [
            Molecule((Piece(contig.name, 0, contig.length, haplotype),), contig.circular)
            for contig in contigs
            for haplotype in range(contig.normal_copy_number)
        ]
        self.joins: Counter[Join] = Counter()
        self.homologues: dict[Join, tuple[int, ...]] = {}
        """Of each end of each join, when it was last made."""
        self.history: list[Step] = []

    def descendant(self) -> "Tumour":
        """A cell that can go its own way."""
        cell = copy(self)
        vars(cell).update({name: copy(value) for name, value in vars(self).items()})
        return cell

    def apply(self, change: Change) -> None:
        """Make a change. Its record comes from comparing molecules, whatever its type says."""
        joins: Counter[Join] = Counter()
        for (before, after), weight in _difference(_links(change.added), _links(change.removed)):
            if join := self._join(before, after):
                joins[join] += weight
                if not self.joins[join]:
                    self.homologues[join] = tuple(side for _, side in _ends(before, after))
        weights = {join: weight // change.copies for join, weight in joins.items() if weight}
        created = [join for join in weights if not self.joins[join]]
        runs = list(copy_change(change))
        alleles = [(side, run) for side in (0, 1) for run in copy_change(change, side)]
        self.history.append(Step(change.type, change.copies, created, weights, runs, alleles))
        self.joins.update(joins)
        for molecule in change.removed:
            self.molecules.remove(molecule)
        self.molecules += [molecule for molecule in change.added if molecule.pieces]

    def double(self) -> None:
        """Double the whole genome."""
        self.molecules *= 2
        self.joins += self.joins
        self.history.append(Step("wgd", 1, [], {}, []))

    def copy_number(self, haplotype: int | None = None) -> Steps:
        """The copy number of one parent's sequence, or of all."""
        return steps_of(
            Run(piece.chrom, piece.left, piece.right, 1)
            for piece in _pieces(self.molecules)
            if haplotype in (None, piece.haplotype)
        )

    def links(self) -> Iterator[tuple[tuple[Join, End], tuple[Join, End]]]:
        """The ends of joins between which a molecule runs along the reference."""
        for molecule in self.molecules:
            crossed = [
                (join, before, after)
                for before, after in _links([molecule])
                if (join := self._join(before, after))
            ]
            if molecule.circular:
                crossed += crossed[:1]
            for (one, _, first), (other, last, _) in pairwise(crossed):
                assert first and last
                yield (one, first.entry), (other, last.exit)

    def _join(self, before: Piece | None, after: Piece | None) -> Join | None:
        """What links two pieces, unless it is a reference adjacency or a telomere."""
        ends = [end for end, _ in _ends(before, after)]
        first, last = ends[0], ends[-1]
        contig = self.contigs[first.chrom]
        if len(ends) == 1:
            natural = first.cut in (0, contig.length)
        else:
            gaps = (0, contig.length) if contig.circular else (0,)
            facing = first.chrom == last.chrom and first.strand != last.strand
            natural = facing and last.cut - first.cut in gaps
        return None if natural else tuple(ends)


def copy_change(change: Change, haplotype: int | None = None) -> Iterator[Run]:
    """What one application of a change does to the copy number of one parent's sequence, or all."""
    steps = steps_of(
        Run(piece.chrom, piece.left, piece.right, weight)
        for piece, weight in change.pieces
        if haplotype in (None, piece.haplotype)
    )
    return (run._replace(level=run.level // change.copies) for run in runs_of(steps))


def _ends(before: Piece | None, after: Piece | None) -> list[tuple[End, int]]:
    """The ends that meet between two pieces, in sorted order, with their haplotypes."""
    leaving = [(before.exit, before.haplotype)] if before else []
    return sorted(leaving + ([(after.entry, after.haplotype)] if after else []))


def _pieces(molecules: Iterable[Molecule]) -> list[Piece]:
    return [piece for molecule in molecules for piece in molecule.pieces]


def _links(molecules: Iterable[Molecule]) -> list[tuple[Piece | None, Piece | None]]:
    """Each pair of neighbouring pieces, with `None` beyond the ends of a linear molecule."""
    links: list[tuple[Piece | None, Piece | None]] = []
    for molecule in molecules:
        if pieces := molecule.pieces:
            links += pairwise((pieces[-1], *pieces) if molecule.circular else (None, *pieces, None))
    return links


def _difference(added: list[Item], removed: list[Item]) -> list[tuple[Item, int]]:
    """The items whose count changes, in no fixed order. Most of a long molecule stays as it is."""
    after, before = Counter(added), Counter(removed)
    changed = {item for item, _ in after.items() ^ before.items()}
    return [(item, after[item] - before[item]) for item in changed]
