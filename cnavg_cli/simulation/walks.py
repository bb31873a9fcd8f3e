"""Whether the molecules of a run are walks in its graph, and add up to its segments."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise

from cnavg_cli.simulation.copy_number import Run, runs_of, steps_of
from cnavg_cli.simulation.molecules import Molecule, Piece
from cnavg_cli.simulation.truth import End

_PIECE = re.compile(r"(.+):(\d{1,18})-(\d{1,18}):([+-])")


@dataclass(frozen=True)
class WalkCheck:
    """Both are 0 in a sound karyotype."""

    unknown_joins: int
    bases_not_adding_up: int


def parse_path(text: str, circular: bool) -> Molecule:
    """`chr1:1-500:+,chr2:901-2000:-`. Raises `ValueError` on other text."""
    pieces = []
    for term in text.split(","):
        if not (match := _PIECE.fullmatch(term)):
            raise ValueError(f"{term[:60]!r} is no part of a path")
        pieces.append(Piece(match[1], int(match[2]) - 1, int(match[3]), forward=match[4] == "+"))
    return Molecule(tuple(pieces), circular)


def check_walks(
    molecules: Sequence[tuple[Molecule, int]],
    segments: Sequence[Run],
    junctions: Collection[tuple[End, ...]],
) -> WalkCheck:
    """Two loose ends may be joined, as a junction that the caller missed."""
    joins = {frozenset(ends) for ends in junctions}
    loose = {ends[0] for ends in junctions if len(ends) == 1}
    lengths = {run.chrom: run.right for run in sorted(segments)}

    def is_known(one: End, other: End) -> bool:
        facing = one.chrom == other.chrom and one.strand != other.strand
        around = {one.cut, other.cut} == {0, lengths.get(one.chrom)}
        reference = facing and (one.cut == other.cut or around)
        return reference or frozenset((one, other)) in joins or {one, other} <= loose

    unknown = sum(
        not is_known(before.exit, after.entry)
        for molecule, _ in molecules
        for before, after in pairwise(molecule.pieces + molecule.pieces[: molecule.circular])
    )
    taken = (Run(p.chrom, p.left, p.right, -copies) for m, copies in molecules for p in m.pieces)
    rest = runs_of(steps_of([*segments, *taken]))
    return WalkCheck(unknown, sum(run.right - run.left for run in rest))
