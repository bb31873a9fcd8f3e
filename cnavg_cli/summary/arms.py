"""The types of gains and losses that a centromere tells apart: arms, and pieces without one."""

from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.geometry import Locus
from cnavg_cli.summary.landscape import Landscape

MOST_OF_AN_ARM = 0.8
"""Steps beside a centromere are placed wherever its repeats end, which can be 20 Mb away."""


def by_centromeres(land: Landscape, effect: Effect, kind: str) -> str:
    """The type of an event that creates no junction between two places, given that of its flow."""
    contigs = {locus.contig for locus, _ in effect.changes}
    centromeres = [at for contig in contigs if (at := land.centromere(contig))]
    if not contigs or len(centromeres) < len(contigs) or not effect.changes_chromosome_ends:
        return kind
    if len(contigs) == 1 and len(effect.joins) <= 2:
        signs = [_sign_on(effect, arm) for arm in _arms(land, centromeres[0])]
        if set(signs) == {-1, 1}:
            return "isochromosome"
        if set(signs) in ({0, 1}, {0, -1}):
            return "arm_gain" if 1 in signs else "arm_loss"
    whole = kind in ("chromosome_gain", "chromosome_loss")
    if whole and not any(_overlap(at, c) for at, _ in effect.changes for c in centromeres):
        cuts = land.graph.contigs[min(contigs)].cuts
        left, right = effect.changes[0][0].left, effect.changes[-1][0].right
        one_end = len(contigs) == 1 and (left == cuts[0]) != (right == cuts[-1])
        piece = "terminal" if one_end else "fragment"
        return kind.replace("chromosome", piece)
    return kind


def _arms(land: Landscape, centromere: Locus) -> list[Locus]:
    """Those that the contig's segments reach. An acrocentric's may leave out the short one."""
    contig, left, right = centromere
    cuts = land.graph.contigs[contig].cuts
    arms = Locus(contig, cuts[0], left), Locus(contig, right, cuts[-1])
    return [arm for arm in arms if arm.length > 0]


def _sign_on(effect: Effect, arm: Locus) -> int | None:
    """1 if most of it is gained, -1 if most is lost, and 0 if most is left alone."""
    bases = {
        sign: sum(_overlap(at, arm) for at, weight in effect.changes if weight * sign > 0)
        for sign in (1, -1)
    }
    bases[0] = arm.length - sum(bases.values())
    return next((sign for sign, n in bases.items() if n >= MOST_OF_AN_ARM * arm.length), None)


def _overlap(one: Locus, other: Locus) -> int:
    bases = min(one.right, other.right) - max(one.left, other.left)
    return max(bases, 0) if one.contig == other.contig else 0
