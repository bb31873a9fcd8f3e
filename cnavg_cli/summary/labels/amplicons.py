"""Breakage-fusion-bridge cycles after gGnome's rule, and ecDNA after LINX's."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Set

from cnavg_cli.model.graph import OMEGA, head, is_head, tail
from cnavg_cli.summary.components import components
from cnavg_cli.summary.foldbacks import Foldback
from cnavg_cli.summary.geometry import LONG_RANGE, SAME_LOCUS, Locus, cut, merge, site, stretch
from cnavg_cli.summary.labels.label import Label, by_contig
from cnavg_cli.summary.landscape import HIGH_COPY, LEAST_GAIN, Landscape

FOLDBACK_SHARE_OF_PEAK = 0.5
FOLDBACK_SHARE_OF_JUNCTIONS = 0.25
FLANK_RATIO = 2.3
LINEAR_MARGIN = 4
HIGH_LEVEL = 8
"""From this junction copy number, a loop may have a gap where a junction was missed."""


def amplicons(land: Landscape, cluster: list[int]) -> Iterator[Label]:
    """The labels `bfb` and `ecdna`, or `amplicon` for a high-level one that fits neither."""
    members = set(cluster)
    runs = [run for run in land.foldback_runs if run[0].junctions[0] in members]
    bridges, labels = set[int](), []
    for run in runs:
        if label := _bfb(land, run, members):
            bridges.update(j for fold in run for j in fold.junctions)
            labels.append(label)
    high = [j for j in cluster if land.junction_copies[j] > HIGH_COPY and j not in bridges]
    if label := _ecdna(land, high, {j for run in runs for fold in run for j in fold.junctions}):
        labels.append(label)
    # A deletion has as many copies as the chromosome that it lies on, and amplifies nothing.
    copies = land.junction_copies
    explained = [
        Locus(contig, left - SAME_LOCUS, right + SAME_LOCUS)
        for label in labels
        for contig, left, right in label.loci
    ]
    rest = [j for j in high if not any(land.ends_in([j], explained))]
    if tops := [j for j in rest if copies[j] >= HIGH_LEVEL and land.shapes[j] != "deletion"]:
        called = any(land.shapes[j] != "loose" for j in tops)
        level = _level(max(copies[j] for j in tops))
        labels.append(Label("amplicon", _loci(land, rest), called, level))
    yield from labels


def _bfb(land: Landscape, folds: list[Foldback], cluster: Set[int]) -> Label | None:
    folds = [fold for fold in folds if _step(land, fold) > fold.copies]
    if len(folds) < 2:
        return None
    first, last = folds[0].first, max(fold.last for fold in folds)
    peak = max(land.copy_number[first // 2 : last // 2 + 1])
    folded = 2 * sum(fold.copies for fold in folds)
    inside = sum(land.junction_copies[j] for _, j in land.ends_between(first, last) if j in cluster)
    # Each later cycle at most doubles a fold-back. Ploidy allows for gains, and for a missed cycle.
    attainable = 2 ** (len(folds) - 1) * max(land.ploidy, 2)
    if (
        peak < land.ploidy + LEAST_GAIN
        or folded < FOLDBACK_SHARE_OF_PEAK * peak
        or folded < FOLDBACK_SHARE_OF_JUNCTIONS * inside
        or max(fold.copies for fold in folds) > max(attainable, HIGH_COPY)
    ):
        return None
    evidence: dict[str, float | str] = {
        "foldbacks": len(folds),
        "peak_copy_number": peak,
        "foldback_share_of_peak": folded / peak,
        "foldback_share_of_junctions": folded / inside,
    }
    return Label("bfb", [stretch(land.graph, first // 2, last // 2)], len(folds) > 2, evidence)


def _step(land: Landscape, fold: Foldback) -> int:
    """How far copy number falls across a fold-back: twice its copies, if nothing interferes."""
    inner, outer = (fold.first, fold.last) if is_head(fold.first) else (fold.last, fold.first)
    flank = land.beyond(outer)
    return land.copy_number[inner // 2] - (0 if flank is None else land.copy_number[flank])


def _ecdna(land: Landscape, high: list[int], folds: Set[int]) -> Label | None:
    called = [j for j in high if land.shapes[j] != "loose"]
    ratios = {j: flank_ratio(land, j) for j in called}
    steep = {j for j, ratio in ratios.items() if ratio >= FLANK_RATIO}
    if not steep:
        return None
    gaps = [j for j in high if land.shapes[j] == "loose" and land.junction_copies[j] >= HIGH_LEVEL]
    # A deletion closes no loop, unless the junction that does was missed. A fold-back beside a gap
    # is more often a BFB whose other fold-backs were missed.
    for closure, junctions, candidates in (
        ("closed", called, {j for j in steep if land.shapes[j] != "deletion"}),
        ("open", called + gaps, steep - folds if gaps else set()),
    ):
        loop = _on_loops(land, junctions)
        if found := candidates.intersection(loop):
            top = max(sorted(found), key=land.junction_copies.__getitem__)
            evidence = _level(land.junction_copies[top])
            loci = _loci(land, loop)
            linear = _linear_copies(land, set(loop), loci, folds)
            evidence.update(loop=closure, loop_junctions=len(loop), flank_ratio=ratios[top])
            evidence.update(linear_copies=linear)
            confident = closure == "closed" and land.junction_copies[top] > linear + LINEAR_MARGIN
            return Label("ecdna", loci, confident, evidence)
    return None


def _linear_copies(land: Landscape, loop: Set[int], loci: list[Locus], folds: Set[int]) -> int:
    """The copies of other junctions that fold back within a loop's loci, or that lead out of them.

    Enough of these could have built the amplicon inside a chromosome.
    """
    vertices = [vertex for vertex, _ in land.ends(loop)]
    inside = Counter[int]()
    for contig, left, right in loci:
        here = [
            vertex
            for vertex in vertices
            if land.graph.contig_of(vertex) == contig and left <= cut(land.graph, vertex) <= right
        ]
        inside.update(j for _, j in land.ends_between(here[0], here[-1]) if j not in loop)
    return sum(
        land.junction_copies[j]
        for j, ends in inside.items()
        if j in folds or (ends == 1 and land.shapes[j] != "loose")
    )


def _level(copies: int) -> dict[str, float | str]:
    return {"junction_copy_number": copies, "doublings": math.ceil(math.log2(copies))}


def _loci(land: Landscape, junctions: Iterable[int]) -> list[Locus]:
    return merge((site(land.graph, vertex) for vertex, _ in land.ends(junctions)), LONG_RANGE)


def flank_ratio(land: Landscape, junction: int) -> float:
    """The junction's copies over those of the major allele beyond it, at its steeper end."""
    minor = land.problem.minor_copy_number
    majors = []
    for vertex in land.graph.ends(junction):
        flank = land.beyond(vertex)
        total = 0 if flank is None else land.copy_number[flank]
        known = minor[flank] if minor and flank is not None else None
        majors.append(math.ceil(total / 2) if known is None else total - known)
    return land.junction_copies[junction] / max(min(majors), 1)


def _on_loops(land: Landscape, junctions: list[int]) -> list[int]:
    """Those that lie on a closed walk of segments, these junctions and amplified reference bonds.

    Node `v` stands for entering a segment at vertex `v`, and so for leaving it at `v ^ 1`.
    """
    graph = land.graph
    omega = 2 * len(graph.segments)
    bonds = [
        (head(segment), tail(segment + 1))
        for contig in by_contig(graph, junctions)
        for segment in graph.segments_of(contig)[:-1]
        if land.reference_copies[segment] > HIGH_COPY
    ]

    def arc(u: int, v: int) -> tuple[int, int]:
        return omega if u == OMEGA else u ^ 1, omega if v == OMEGA else v

    bonds += [graph.junctions[junction] for junction in junctions]
    part = components(omega + 1, [a for u, v in bonds for a in (arc(u, v), arc(v, u))], "strong")
    return [j for j in junctions if len(set(part[list(arc(*graph.junctions[j]))])) == 1]
