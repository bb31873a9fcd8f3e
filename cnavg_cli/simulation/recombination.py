"""One homologue replaces the other, from a crossover to the telomere or as a whole chromosome."""

from cnavg_cli.simulation.breakage import Breakage
from cnavg_cli.simulation.karyotype import CENTROMERES
from cnavg_cli.simulation.molecules import Molecule, Piece
from cnavg_cli.simulation.tumour import Change


def recombination(breakage: Breakage) -> Change | None:
    """Beyond a crossover, a chromosome becomes a copy of its homologue. It makes no junction."""
    whole, place = breakage.site()
    host = whole
    if (whole.place_of(CENTROMERES) or 0) > place:
        host, place = whole.flipped(), whole.length - place
    if not place:
        return None
    base = host.piece_at(place)
    donors = _homologues(breakage, base)
    if not donors:
        return None
    donor = breakage.rng.choice(donors)
    distal = [
        side.part(at + (not piece.forward))
        for side in (donor, donor.flipped())
        for at, piece in side.passes({base.chrom: base.right})
        if piece.haplotype != base.haplotype and piece.forward == base.forward
    ]
    return Change("recombination", [whole], [host.part(0, place) + breakage.rng.choice(distal)])


def disomy(breakage: Breakage) -> Change | None:
    """A chromosome is lost, and one with the other parent's centromere is copied."""
    lost = breakage.rng.choice(breakage.chromosomes)
    _, piece = next(lost.passes(CENTROMERES))
    centromere = CENTROMERES[piece.chrom]
    donors = _homologues(breakage, piece._replace(left=centromere - 1, right=centromere))
    return Change("disomy", [lost], [breakage.rng.choice(donors)]) if donors else None


def _homologues(breakage: Breakage, base: Piece) -> list[Molecule]:
    """The chromosomes that hold the other parent's copy of a base."""
    return [
        molecule
        for molecule in breakage.chromosomes
        for _, piece in molecule.passes({base.chrom: base.right})
        if piece.haplotype != base.haplotype
    ]
