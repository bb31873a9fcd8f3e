"""Where to say that an event lies."""

from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.geometry import CLOSE, Locus, merge, site, stretch, widen

_UNBROKEN = frozenset(
    {
        "inversion",
        "excision",
        "chromosome_gain",
        "chromosome_loss",
        "terminal_gain",
        "terminal_loss",
        "arm_gain",
        "arm_loss",
        "isochromosome",
        "copy_neutral_loh",
    }
)
"""Types that concern all that lies between their breaks on a contig, changed or not."""


def event_loci(effect: Effect, kind: str) -> list[Locus]:
    """The stretches that an event changes and the sites that it breaks, the main one first."""
    graph = effect.graph
    sites = [site(graph, vertex) for ends in effect.joins for vertex in ends]
    pieces = [locus for locus, _ in effect.changes] + sites
    pieces += [stretch(graph, first, last) for first, last in effect.exchanges]
    if not pieces:
        pieces = [site(graph, v) for junction in effect.carried for v in graph.ends(junction)]
    # A change across the origin of a circle has a piece at either end, and nothing between them.
    wraps = any(graph.contigs[contig].circular for contig, _ in effect.flow.offsets)
    loci = merge(pieces, 0 if wraps else float("inf") if kind in _UNBROKEN else CLOSE)
    replaced = {graph.segments[s].contig for s, _ in effect.exchanges if kind == "copy_neutral_loh"}
    loci.sort(key=lambda locus: (locus.contig not in replaced, -locus.length))
    return [widen(graph, locus) for locus in loci]
