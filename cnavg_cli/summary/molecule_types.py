"""Types that say what happened to the molecule, where the flow's own type says too little.

They are for histories of two homologues. The types are defined in docs/outputs.md.
"""

from itertools import accumulate, permutations

from cnavg_cli.model.graph import is_head
from cnavg_cli.summary.arms import by_centromeres
from cnavg_cli.summary.effect import Break, Effect
from cnavg_cli.summary.event_types import Readings, ranked, readings
from cnavg_cli.summary.geometry import distance, folds_back, shape, stretch
from cnavg_cli.summary.labels.amplicons import FLANK_RATIO, flank_ratio
from cnavg_cli.summary.landscape import HIGH_COPY, Landscape

Joins = list[tuple[int, ...]]


def molecule_readings(land: Landscape, effect: Effect, shattered: float) -> Readings:
    """`shattered` is the share of the event's histories in which it is part of a shattering."""
    joins: Joins = [ends for ends in effect.joins if len(ends) == 2]
    if not joins and _is_exchange(effect):
        return {"copy_neutral_loh": 1.0}
    plain = readings(effect, land.junction_copies)
    kind = next(iter(plain))
    if not joins:
        return {by_centromeres(land, effect, kind): 1.0}
    folds = _count_folds(land, effect, joins)
    if folds == 1 and kind != "inversion":
        return {"foldback": 1.0}
    if _closes_a_circle(land, effect):
        return {"circle_formation": 1.0}
    closed = len(joins) == len(effect.joins) and not effect.changes_chromosome_ends
    if closed and kind != "inverted_triplication" and (name := _of_closed_chain(effect, kind)):
        plain = {name: 1.0}
    elif folds and kind not in ("inversion", "inverted_triplication"):
        return {"foldback": 1.0}
    elif kind == "templated_insertion" and len(joins) > 2:
        return plain
    return ranked({"shattering": shattered} | {k: p * (1 - shattered) for k, p in plain.items()})


def _is_exchange(effect: Effect) -> bool:
    """Whether it replaces more than it gains or loses, as by the junctions that it carries."""
    replaced = sum(stretch(effect.graph, *run).length for run in effect.exchanges)
    return replaced > 0 and replaced >= sum(locus.length for locus, _ in effect.changes)


def _count_folds(land: Landscape, effect: Effect, joins: Joins) -> int:
    """The fold-backs that its junctions make, or 0 if they make anything else as well.

    A loose end beside them is where a bridge broke.
    """
    if all(folds_back(effect.graph, *ends) for ends in joins):
        return len(set(joins))
    made = {junction for junction in effect.created if land.shapes[junction] != "loose"}
    folds = {land.foldback_of.get(junction) for junction in made}
    return len(folds) if all(fold and made.issuperset(fold.junctions) for fold in folds) else 0


def _closes_a_circle(land: Landscape, effect: Effect) -> bool:
    """Whether its amplified junctions bound pieces on both sides, far above their flanks."""
    high = [j for j in effect.created if land.junction_copies[j] > HIGH_COPY]
    if not high or any(land.shapes[j] == "loose" for j in high):
        return False
    depths = list(accumulate(-1 if is_head(vertex) else 1 for vertex, _ in land.ends(high)))
    contigs = [land.graph.contig_of(vertex) for vertex, _ in land.ends(high)]
    bounded = min(depths) >= 0 and not any(dict(zip(contigs, depths, strict=True)).values())
    return bounded and max(flank_ratio(land, junction) for junction in high) >= FLANK_RATIO


def _of_closed_chain(effect: Effect, kind: str) -> str | None:
    if len(effect.joins) == 1:
        return None
    if len(effect.joins) == 2:
        return "inverted_duplication" if _is_inverted_duplication(effect) else None
    if len(effect.breaks) != len(effect.joins) or kind == "templated_insertion":
        return None
    if len(effect.joins) == 3:
        moved = any(_moves(effect, *order) for order in permutations(effect.breaks))
        return "transposition" if moved else None
    return "segment_swap" if len(effect.joins) == 4 and _swaps(effect) else None


def _is_inverted_duplication(effect: Effect) -> bool:
    """Whether two inverted junctions gain most of what lies between their outermost ends."""
    if sorted(shape(effect.graph, ends) for ends in effect.joins) != ["head_head", "tail_tail"]:
        return False
    vertices = [vertex for ends in effect.joins for vertex in ends]
    gained = sum(locus.length for locus, weight in effect.changes if weight > 0)
    return 2 * gained > distance(effect.graph, min(vertices), max(vertices))


def _moves(effect: Effect, left: Break, right: Break, target: Break) -> bool:
    """Whether the stretch between two breaks is taken out, and put into a third outside it."""
    healed = (left.head, right.tail) in effect.joins
    inside = left.tail <= target.head <= right.head
    return healed and not inside and _is_piece(effect, left, right)


def _swaps(effect: Effect) -> bool:
    """Whether each junction joins a break of one stretch to a break of the other."""
    a, b, c, d = sorted(effect.breaks)
    first = {a.head, a.tail, b.head, b.tail}
    across = all((u in first) != (v in first) for u, v in effect.joins)
    return across and _is_piece(effect, a, b) and _is_piece(effect, c, d)


def _is_piece(effect: Effect, left: Break, right: Break) -> bool:
    """More than half a chromosome is no piece: it stays where it is, and exchanges its ends."""
    graph = effect.graph
    length = distance(graph, left.tail, right.head)
    return left.tail < right.head and 2 * length < graph.contigs[graph.contig_of(left.tail)].length
