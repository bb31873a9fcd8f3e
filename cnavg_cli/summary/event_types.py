"""The type of an event, from its flow and the junctions that it creates.

A flow does not say how its pieces are threaded, so some flows have two readings. Each then gets a
share. The types are defined in docs/outputs.md.
"""

from collections.abc import Sequence

from cnavg_cli.model.graph import Contig, SequenceGraph
from cnavg_cli.summary.effect import Effect
from cnavg_cli.summary.geometry import (
    INVERTED,
    LONG_RANGE,
    SAME_LOCUS,
    distance,
    folds_back,
    merge,
    shape,
    site,
)

Readings = dict[str, float]
"""The types that fit an event, with shares that add up to 1, the largest first."""

EVEN_REPEAT = 1_000
"""A repeat of this length is as likely to be a template as the overhang of a staggered break."""

FURTHER_TEMPLATE_ODDS = 2.0
"""Most breaks of an exchange repeat nothing, so each further one that does favours templates."""

LONG_REPEAT_ODDS = 9.0
"""Length alone gives no higher odds than this, since reciprocal breaks can repeat megabases."""

UNEQUAL_COPIES_ODDS = 0.1
"""A template's junctions share one molecule, so they seldom end at different copy numbers."""

LEAST_TEMPLATE = 30
"""Shorter repeats are microhomology, or the caller's uncertainty."""

INSERTION_SITE = 50


def readings(effect: Effect, tumour: Sequence[int]) -> Readings:
    """How to read an event, given the tumour's copy number of each junction."""
    called: list[tuple[int, ...]] = [ends for ends in effect.joins if len(ends) == 2]
    loose = [ends[0] for ends in effect.joins if len(ends) == 1]
    if not effect.joins:
        return {_without_breaks(effect): 1.0}
    if not called:
        return {_of_loose_ends(effect): 1.0}
    if effect.changes_chromosome_ends or len(loose) not in (0, 2):
        return {_unbalanced(effect, called): 1.0}
    # Two loose ends stand for one junction that the caller missed.
    joins = [*called, tuple(sorted(loose))] if loose else called
    if len(joins) == 1:
        return {{-1: "deletion", 1: "tandem_duplication"}.get(effect.sign, "complex"): 1.0}
    if _is_triplication(effect, joins):
        return {"inverted_triplication": 1.0}
    if any(pair.gap <= -LONG_RANGE for pair in effect.breaks):
        return {"complex": 1.0}

    reciprocal = _reciprocal(effect, joins, tumour)
    share = _template_share(effect, tumour)
    return ranked({reciprocal: 1 - share, "templated_insertion": share})


def ranked(shares: Readings) -> Readings:
    """The largest first, and without those that are too small to mention."""
    return {name: p for name, p in sorted(shares.items(), key=lambda item: -item[1]) if p > 0.005}


def _without_breaks(effect: Effect) -> str:
    weights = [weight for _, weight in effect.flow.junctions]
    if not effect.sign:
        return "complex"
    most = _mostly_changed(effect)
    if effect.changes_chromosome_ends and not most and not _reaches_a_telomere(effect):
        # A short stretch between two loose ends is a molecule only because its place is unknown.
        return "duplication" if effect.sign > 0 else "deletion"
    if effect.changes_chromosome_ends or any(contig.circular for contig in most):
        return "chromosome_gain" if effect.sign > 0 else "chromosome_loss"
    if all(weight * effect.sign > 0 for weight in weights):
        return "amplification" if effect.sign > 0 else "circle_loss"
    return "conversion"


def _mostly_changed(effect: Effect) -> list[Contig]:
    """The contigs on most of which copy number changes."""
    changed: dict[int, int] = {}
    for locus, _ in effect.changes:
        changed[locus.contig] = changed.get(locus.contig, 0) + locus.length
    contigs = effect.graph.contigs
    return [contigs[c] for c, length in changed.items() if 2 * length > contigs[c].length]


def _reaches_a_telomere(effect: Effect) -> bool:
    contigs = effect.graph.contigs
    return any(
        locus.left == contigs[locus.contig].cuts[0] or locus.right == contigs[locus.contig].cuts[-1]
        for locus, _ in effect.changes
    )


def _of_loose_ends(effect: Effect) -> str:
    if len(effect.joins) == 2 and any(abs(pair.gap) <= INSERTION_SITE for pair in effect.breaks):
        return "insertion"
    if not effect.sign or len(effect.joins) > 2:
        return "complex"
    if effect.changes_chromosome_ends:
        return "terminal_gain" if effect.sign > 0 else "terminal_loss"
    return "duplication" if effect.sign > 0 else "deletion"


def _unbalanced(effect: Effect, called: list[tuple[int, ...]]) -> str:
    """The type of an event whose chain of junctions does not close."""
    graph = effect.graph
    paired = {vertex for pair in effect.breaks for vertex in (pair.head, pair.tail)}
    if len(effect.joins) == 1:
        outer = called[0]
    else:
        outer = tuple(sorted(v for ends in effect.joins for v in ends if v not in paired))
    # Short templates between the two outer ends do not change what the whole join is.
    one_join = len(effect.joins) == 1 or all(pair.gap < 0 for pair in effect.breaks)
    if len(outer) != 2 or len(called) < len(effect.joins) or not one_join:
        return "chromoplexy" if _is_chain(effect, called) else "complex"
    kind = shape(graph, outer)
    if kind == "translocation":
        return "unbalanced_translocation"
    if kind in INVERTED:
        return "foldback" if folds_back(graph, *outer) else "unbalanced_inversion"
    return "ring" if kind == "duplication" and effect.sign < 0 else "complex"


def _is_triplication(effect: Effect, joins: list[tuple[int, ...]]) -> bool:
    """Whether the junctions are two fold-backs, with nothing but gain between them."""
    if len(joins) != 2 or effect.sign <= 0:
        return False
    first, second = sorted(joins)
    return first[1] < second[0] and all(folds_back(effect.graph, *ends) for ends in joins)


def _reciprocal(effect: Effect, joins: list[tuple[int, ...]], tumour: Sequence[int]) -> str:
    """The type of a closed chain of junctions, if it is read as an exchange between breaks."""
    graph = effect.graph
    if len(joins) > 2:
        return "chromoplexy" if _is_chain(effect, joins) else "complex"
    shapes = sorted(shape(graph, ends) for ends in joins)
    if len(effect.breaks) < 2:
        return "complex"
    if shapes == ["translocation", "translocation"]:
        return "reciprocal_translocation"
    first, second = sorted(joins)
    if first[1] < second[0] and not graph.contigs[graph.contig_of(first[0])].circular:
        return "complex"
    if shapes == ["head_head", "tail_tail"]:
        return "inversion"
    if shapes == ["deletion", "duplication"]:
        level = len({tumour[junction] for junction in effect.created}) == 1
        return "inversion" if level and _half_inverted(graph, first) else "excision"
    return "complex"


def _half_inverted(graph: SequenceGraph, ends: tuple[int, ...]) -> bool:
    """Whether an inverted junction crosses this one, so that one of its ends may be turned."""
    left, right = ends
    return any(
        (left < u < right) != (left < v < right) and shape(graph, (u, v)) in INVERTED
        for u, v in graph.junctions
        if u >= 0
    )


def _is_chain(effect: Effect, joins: list[tuple[int, ...]]) -> bool:
    """Whether three or more junctions, mostly long-range, are linked through separate loci."""
    graph = effect.graph
    far = sum(distance(graph, *ends) >= LONG_RANGE for ends in joins)
    loci = merge((site(graph, pair.head) for pair in effect.breaks), SAME_LOCUS)
    contigs = {graph.contig_of(vertex) for ends in joins for vertex in ends}
    separate = len(loci) >= 0.75 * (len(joins) - effect.changes_chromosome_ends)
    spread = far >= max(3, 0.75 * len(joins)) and len(contigs) > 1 and separate
    if spread and len(contigs) == 2:
        # Two chromosomes that were shattered together hold many chains by chance.
        one, other = (graph.junctions_on[contig] for contig in contigs)
        spread = len(set(one).intersection(other)) <= 2 * len(joins)
    return spread and not _may_be_templates(effect)


def _may_be_templates(effect: Effect) -> bool:
    """Whether a chain with a gap in it mostly repeats sequence at the links that are known."""
    loose = {ends[0] for ends in effect.joins if len(ends) == 1}
    if not loose and not effect.changes_chromosome_ends:
        return False  # `_template_share` weighs a closed chain.
    known = [pair.gap for pair in effect.breaks if loose.isdisjoint((pair.head, pair.tail))]
    long = sum(pair.gap <= -EVEN_REPEAT for pair in effect.breaks)
    short = sum(gap <= -LEAST_TEMPLATE for gap in known)
    return 4 * long > len(effect.breaks) or 2 * short > len(known)


def _template_share(effect: Effect, tumour: Sequence[int]) -> float:
    """The share of the reading in which every break but one is a copied template."""
    repeats = [-pair.gap for pair in effect.breaks if pair.gap < 0]
    count = sum(map(len, effect.joins)) // 2
    if len(effect.breaks) == count - 1 and effect.carried:
        # The template holds an older junction, so its two ends lie apart on the reference.
        repeats.append(sum(locus.length for locus, weight in effect.changes if weight > 0))
    if len(repeats) < count - 1 or max(repeats) < LEAST_TEMPLATE:
        return 0.0
    further = min(sum(length >= LEAST_TEMPLATE for length in repeats), count - 1) - 1
    odds = min(max(repeats) / EVEN_REPEAT, LONG_REPEAT_ODDS) * FURTHER_TEMPLATE_ODDS**further
    if len({tumour[junction] for junction in effect.created}) > 1:
        odds *= UNEQUAL_COPIES_ODDS
    return odds / (1 + odds)
