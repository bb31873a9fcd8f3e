"""Each ecDNA, with the rival structures that the replays give it."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import median_low

from cnavg_cli.molecules.centromeres import Centromeres
from cnavg_cli.molecules.molecule import Molecule
from cnavg_cli.molecules.replay import Replays
from cnavg_cli.summary.components import components

LEAST_COPIES = 5
"""Circles that share sequence are an ecDNA from this many copies. Fewer could be in tandem."""
_LEAST_RING = 20_000_000
_MOST_RIVALS = 25


@dataclass(frozen=True)
class Circle:
    """One structure. Several can be in the same cell."""

    molecule: Molecule
    probability: float
    copies: int
    """The median where it is present."""
    copies_range: tuple[int, int]


@dataclass(frozen=True)
class Ecdna:
    """Circles that share sequence, by their expected copies."""

    probability: float
    """That there are circles here at all, of whatever structure."""
    copies: int
    circles: list[Circle]
    structures: int
    """How many were seen, listed or not."""


def find_ecdnas(replays: Replays, min_probability: float) -> list[Ecdna]:
    """Those of most copies come first. The best history's circles are always listed."""
    seen = dict.fromkeys([*replays.molecules, *replays.best.karyotype])
    free = [molecule for molecule in seen if _is_free_circle(molecule, replays.centromeres)]
    group = dict(zip(free, _groups(free), strict=True))
    copies: dict[int, dict[Molecule, list[int]]] = defaultdict(lambda: defaultdict(list))
    totals: dict[int, list[int]] = defaultdict(list)
    for replay in [*replays.sampled, replays.best]:
        here: dict[int, dict[Molecule, int]] = defaultdict(dict)
        for molecule, count in replay.karyotype.items():
            if molecule.circular and molecule in group:
                here[group[molecule]][molecule] = count
        for key, circles in here.items():
            if sum(circles.values()) >= LEAST_COPIES:
                totals[key].append(sum(circles.values()))
                for molecule, count in circles.items():
                    copies[key][molecule].append(count)

    # The best replay came last. It gives copies, but has no part in a probability.
    amplified = {key for key, circles in here.items() if sum(circles.values()) >= LEAST_COPIES}
    best = {molecule for key in amplified for molecule in here[key]}
    found = []
    for key, counts in copies.items():
        rivals = [
            Circle(
                m, (len(n) - (m in best)) / len(replays.sampled), median_low(n), (min(n), max(n))
            )
            for m, n in counts.items()
        ]
        rivals.sort(key=lambda circle: (-circle.probability * circle.copies, circle.molecule))
        listed = [
            circle
            for rank, circle in enumerate(rivals)
            if circle.molecule in best
            or rank == 0
            or (rank < _MOST_RIVALS and circle.probability >= min_probability)
        ]
        probability = (len(totals[key]) - (key in amplified)) / len(replays.sampled)
        if probability >= min_probability or key in amplified:
            found.append(Ecdna(probability, median_low(totals[key]), listed, len(rivals)))
    return sorted(found, key=lambda ecdna: -ecdna.probability * ecdna.copies)


def _is_free_circle(molecule: Molecule, centromeres: Centromeres) -> bool:
    """Neither a ring chromosome, nor a contig such as the mitochondrion that was always round."""
    if not molecule.circular:
        return False
    graph = centromeres.graph
    if centromeres.on(molecule) and molecule.length(graph) >= _LEAST_RING:
        return False
    contigs = {graph.contig_of(piece.entry) for piece in molecule.pieces}
    return len(contigs) > 1 or not graph.contigs[min(contigs)].circular


def _groups(circles: list[Molecule]) -> list[int]:
    spans = sorted((min(p), max(p), n) for n, circle in enumerate(circles) for p in circle.pieces)
    overlaps, reach, holder = [], -1, 0
    for first, last, number in spans:
        if first < reach:
            overlaps.append((holder, number))
        if last > reach:
            reach, holder = last, number
    return [int(label) for label in components(len(circles), overlaps)] if circles else []
