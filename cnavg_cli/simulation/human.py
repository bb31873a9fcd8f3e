"""The history of a diploid human genome: which events happen, how often and when."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from cnavg_cli.simulation import catastrophes, rearrangements, recombination
from cnavg_cli.simulation.breakage import Breakage
from cnavg_cli.simulation.copy_number import Run, runs_of, steps_of
from cnavg_cli.simulation.karyotype import CENTROMERES, MB, human_contigs
from cnavg_cli.simulation.molecules import Molecule
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.tumour import Change, Tumour, copy_change

Mechanism = Callable[[Breakage], Change | None]


class Rate(NamedTuple):
    """How common a type of event is, before any doubling and after one."""

    before: float
    after: float
    aneuploid: bool = False


RATES: dict[Mechanism, Rate] = {
    rearrangements.deletion: Rate(30, 30),
    rearrangements.tandem_duplication: Rate(22, 22),
    rearrangements.inversion: Rate(9, 9),
    rearrangements.reciprocal_translocation: Rate(6, 6),
    rearrangements.templated_insertion: Rate(7, 7),
    rearrangements.chromoplexy: Rate(2, 2),
    rearrangements.unbalanced_translocation: Rate(7, 7, aneuploid=True),
    rearrangements.arm_gain: Rate(3, 3, aneuploid=True),
    rearrangements.arm_loss: Rate(4, 10, aneuploid=True),
    rearrangements.chromosome_gain: Rate(4, 4, aneuploid=True),
    rearrangements.chromosome_loss: Rate(4, 20, aneuploid=True),
    recombination.recombination: Rate(3, 3, aneuploid=True),
    recombination.disomy: Rate(1, 1, aneuploid=True),
}
CATASTROPHES: dict[Mechanism, float] = {
    catastrophes.chromothripsis: 1,
    catastrophes.bfb: 1,
    catastrophes.ecdna: 1,
}
CATASTROPHE_RATE = 0.02
RATE_SHAPE = 4
"""Tumours differ in their processes: each rate gets a gamma factor of this shape and mean 1."""

EVENTS_PER_HOTSPOT = 15
DOUBLING_TIMES = (0.2, 0.8)
CROWDED = 120
"""Longer histories have no more aneuploidy and catastrophes than one of this many events."""
FULL_SIZED = 1_000
"""Longer histories have shorter events."""
LETHAL_LOSS = 3 * MB
"""A cell dies if one event takes the last copy of this many bases, other than of Y."""


def grow_human(options: SimulateOptions, rng: Random) -> Tumour:
    """A man's or a woman's tumour."""
    tumour = Tumour(human_contigs(options.chromosomes, male=rng.random() < 0.5))
    count = options.events
    crowding = CROWDED / max(count, CROWDED)
    contigs = list(tumour.contigs.values())
    fragile = rng.choices(contigs, [c.length for c in contigs], k=1 + count // EVENTS_PER_HOTSPOT)
    hotspots = [(contig.name, rng.randint(1, contig.length)) for contig in fragile]
    breakage = Breakage(tumour, rng, hotspots, FULL_SIZED / max(count, FULL_SIZED))
    factors = {
        mechanism: rng.gammavariate(RATE_SHAPE, 1 / RATE_SHAPE)
        * (crowding if rate.aneuploid else 1)
        for mechanism, rate in RATES.items()
    }
    if options.catastrophes is None:
        dire = {step for step in range(count) if rng.random() < CATASTROPHE_RATE * crowding}
    else:
        dire = set(rng.sample(range(count), options.catastrophes))
    doublings = [int(rng.uniform(*DOUBLING_TIMES) * count) for _ in range(options.doublings)]

    rates = {mechanism: rate.before * factors[mechanism] for mechanism, rate in RATES.items()}
    for step in range(count + 1):
        for _ in range(doublings.count(step)):
            tumour.double()
            rates = {
                mechanism: rate.after * factors[mechanism] for mechanism, rate in RATES.items()
            }
        if step < count:
            change = _survivable(breakage, CATASTROPHES if step in dire else rates)
            tumour.apply(change)
            if change.type == "ecdna":
                tumour.apply(catastrophes.amplification(change.added[-1], rng))
    return tumour


def grow_subclone(tumour: Tumour, events: int, rng: Random) -> Tumour:
    """A descendant with some more ordinary events."""
    subclone = tumour.descendant()
    rates = {mechanism: rate.before for mechanism, rate in RATES.items()}
    for _ in range(events):
        subclone.apply(_survivable(Breakage(subclone, rng), rates))
    return subclone


def _survivable(breakage: Breakage, rates: dict[Mechanism, float]) -> Change:
    """Draw until the cell lives. It survives most duplications, and circles that are copies."""
    while True:
        (mechanism,) = breakage.rng.choices(list(rates), list(rates.values()))
        change = mechanism(breakage)
        if (
            change
            and all(map(_segregates, change.added))
            and not _is_lethal(breakage.tumour, change)
        ):
            return change


def _segregates(molecule: Molecule) -> bool:
    """A chromosome is passed on if it has one centromere. A circle of ecDNA has none."""
    centromeres = sum(1 for _ in molecule.passes(CENTROMERES))
    return centromeres == (0 if molecule.circular else 1)


def _is_lethal(tumour: Tumour, change: Change) -> bool:
    losses = [run for run in copy_change(change) if run.level < 0 and run.chrom != "chrY"]
    if sum(run.right - run.left for run in losses) < LETHAL_LOSS:
        return False
    chroms = {run.chrom for run in losses}
    present = [
        Run(piece.chrom, piece.left, piece.right, 1)
        for molecule in tumour.molecules
        if not molecule.circular
        for piece in molecule.pieces
        if piece.chrom in chroms
    ]
    return _covered(present) - _covered(present + losses) >= LETHAL_LOSS


def _covered(runs: list[Run]) -> int:
    return sum(run.right - run.left for run in runs_of(steps_of(runs)) if run.level > 0)
