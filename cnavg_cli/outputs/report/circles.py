"""An ecDNA's likeliest structures as rings, above the stretches of the genome that they use."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

from cnavg_cli.outputs.report import cancer_genes, style, wording
from cnavg_cli.outputs.report.drawing import RULE, WIDTH, Drawing, Font, Pen, Point
from cnavg_cli.outputs.report.records import LIKELY, Circle, Locus, Results
from cnavg_cli.outputs.report.style import INK
from cnavg_cli.outputs.report.windows import merge

_ACROSS = 3
_RADIUS, _THICKNESS = 84, 17
_CENTRE, _ROW = 146, 276
_MOST_NAMES = 14
_LINE = 13
_MARGIN = 24


class _Block(NamedTuple):
    """A stretch that each piece of each structure holds whole or not at all."""

    locus: Locus
    colour: str
    letter: str


def likely(structures: Sequence[Circle]) -> Sequence[Circle]:
    """Those that the tumour probably has, or else the first."""
    return [circle for circle in structures if circle.probability > LIKELY] or structures[:1]


def origins(results: Results, structures: Sequence[Circle]) -> str:
    """`ecDNA from chr2 and chr6`."""
    contigs = (piece.locus.contig for circle in likely(structures) for piece in circle.pieces)
    return f"ecDNA from {wording.chromosomes(contigs, results.contigs)}"


def cargo(structures: Sequence[Circle]) -> list[str]:
    """The genes of its likely structures: oncogenes first, and then those that are whole."""
    whole = [name for circle in likely(structures) for name in circle.genes]
    broken = [name for circle in likely(structures) for name in circle.broken_genes]
    names = cancer_genes.known_first([*whole, *broken], cancer_genes.ACTIVATED)
    return [name if name in whole else f"{name} (part)" for name in names]


def title(results: Results, structures: Sequence[Circle]) -> str:
    genes = wording.some(cargo(structures), 3)
    return origins(results, structures) + f", with {genes}" * bool(genes)


def caption(structures: Sequence[Circle]) -> str:
    text = f"The probability of circles here is {wording.probability(structures[0].p_ecdna)}."
    if rest := len(structures) - len(_shown(structures)):
        text += f" circles.tsv has {wording.counted(rest, 'more structure')}."
    return text


def _shown(structures: Sequence[Circle]) -> Sequence[Circle]:
    """A second row is drawn only for one that is likely."""
    more = any(circle.probability > LIKELY for circle in structures[_ACROSS : 2 * _ACROSS])
    return structures[: _ACROSS * (1 + more)]


def ecdna(results: Results, structures: Sequence[Circle]) -> Drawing:
    shown, drawing = _shown(structures), Drawing()
    blocks, across = _blocks(shown), min(len(shown), _ACROSS)
    for number, circle in enumerate(shown):
        row, column = divmod(number, across)
        x, y = centre = WIDTH * (column + 0.5) / across, _CENTRE + row * _ROW
        drawing.text(Font(12, bold=True), (x, y - _CENTRE + 12), f"Structure {circle.cycle}")
        _ring(drawing, results, circle, blocks, centre)
        _genes(drawing, results, circle, centre)
        drawing.height = (row + 1) * _ROW + 48
    _sources(drawing, results, blocks, drawing.height - 42)
    return drawing


def _blocks(circles: Sequence[Circle]) -> list[_Block]:
    """In the genome's order, and paler along each chromosome. The longest have letters."""
    pieces = [piece.locus for circle in circles for piece in circle.pieces]
    cuts = sorted({(c, at) for c, start, end in pieces for at in (start, end + 1)})
    loci = [
        Locus(contig, start, stop - 1)
        for contig, first, last in merge(pieces)
        for (_, start), (_, stop) in pairwise(
            cuts[bisect_left(cuts, (contig, first)) : bisect_left(cuts, (contig, last + 1)) + 1]
        )
    ]
    least = sum(locus.length for locus in loci) / 90
    longest = sorted(loci, key=lambda locus: -locus.length)[: len(ascii_uppercase)]
    letters = dict(
        zip(sorted(at for at in longest if at.length > least), ascii_uppercase, strict=False)
    )
    totals: dict[int, int] = defaultdict(int)
    passed = []
    for locus in loci:
        passed.append(totals[locus.contig])
        totals[locus.contig] += locus.length
    return [
        _Block(
            at,
            style.tint(style.origin(at.contig), round(0.75 * before / totals[at.contig], 2)),
            letters.get(at, ""),
        )
        for at, before in zip(loci, passed, strict=True)
    ]


def _point(centre: Point, radius: float, turn: float) -> Point:
    """Clockwise from the top, with 1 for a full turn."""
    return centre[0] + radius * math.sin(math.tau * turn), centre[1] - radius * math.cos(
        math.tau * turn
    )


def _curve(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    steps = math.ceil(abs(end - start) * 90) or 1
    return [_point(centre, radius, start + (end - start) * n / steps) for n in range(steps + 1)]


def _turns(circle: Circle, locus: Locus) -> Iterator[tuple[float, float]]:
    """Each part of the ring that holds some of it, from its left end in the genome to its right."""
    passed, length = 0, circle.length
    for (contig, start, end), forward in circle.pieces:
        if contig == locus.contig and start <= locus.end and locus.start <= end:
            cuts = max(locus.start, start), min(locus.end, end) + 1
            left, right = (passed + (at - start if forward else end + 1 - at) for at in cuts)
            yield left / length, right / length
        passed += end - start + 1


def _ring(
    drawing: Drawing, results: Results, circle: Circle, blocks: Sequence[_Block], centre: Point
) -> None:
    """Each block is an arrow that points along the reference."""
    outer, inner = _RADIUS + _THICKNESS / 2, _RADIUS - _THICKNESS / 2
    for locus, colour, letter in blocks:
        subject = "text", f"{wording.place(locus, results.contigs)} ({wording.size(locus.length)})"
        for tail, tip in _turns(circle, locus):
            neck = tip - math.copysign(min(abs(tip - tail) / 2, 0.012), tip - tail)
            points = [*_curve(centre, outer, tail, neck), _point(centre, _RADIUS, tip)]
            drawing.shape(Pen(colour), [*points, *_curve(centre, inner, neck, tail)], subject)
            if letter and abs(tip - tail) > 0.024:
                font = Font(10, style.ink_on(colour), bold=True)
                drawing.text(font, _point(centre, _RADIUS, (tail + neck) / 2), letter, subject)
    # The junction after each piece. A whole circular contig has none.
    passed, length = 0, circle.length
    for piece, junction in zip(circle.pieces, circle.junctions, strict=False):
        passed += piece.locus.length
        points = [_point(centre, radius, passed / length) for radius in (inner - 7, inner - 1)]
        drawing.shape(Pen(INK["balanced"], 1.4), points, ("junction", junction))
    x, y = centre
    drawing.text(Font(15, bold=True), (x, y - 18), wording.size(length))
    drawing.text(Font(), (x, y + 2), wording.counted(circle.copies, "copy"))
    drawing.text(Font(), (x, y + 18), f"probability {wording.probability(circle.probability)}")


def _genes(drawing: Drawing, results: Results, circle: Circle, centre: Point) -> None:
    """Outside the ring, named in a column on either side. One that is not whole is pale."""
    whole, held = set(circle.genes), {*circle.genes, *circle.broken_genes}
    genes = [gene for gene in results.genes if gene.name in held]
    genes.sort(key=lambda g: (not cancer_genes.known(g.name), g.name not in whole, -g.locus.length))
    radius = _RADIUS + _THICKNESS / 2 + 5
    sides: dict[bool, list[tuple[float, float, Font, str]]] = {False: [], True: []}
    for rank, (name, locus) in enumerate(genes):
        if not (parts := [sorted(part) for part in _turns(circle, locus)]):
            continue
        famous, words = cancer_genes.known(name), "" if name in whole else " (part)"
        colour = INK["alert"] if famous else INK["gene"]
        for start, end in parts:
            points = _curve(centre, radius, start, max(end, start + 0.003))
            drawing.shape(Pen(colour, 4, 0.4 if words else 1), points, ("text", name + words))
        if rank < _MOST_NAMES:
            turn = sum(max(parts, key=lambda part: part[1] - part[0])) / 2
            font = Font(10, colour, "start" if turn < 0.5 else "end", bold=famous, italic=True)
            y = _point(centre, radius + 16, turn)[1]
            sides[turn < 0.5].append(
                (y, turn, font, wording.shortened(name, 10) + "*" * bool(words))
            )
    for right, names in sides.items():
        names.sort()
        sign = 1 if right else -1
        for y, (_, turn, font, text) in zip(
            _spread([n[0] for n in names], centre[1] + radius + 22), names, strict=True
        ):
            x = centre[0] + sign * max(
                math.sqrt(max((radius + 16) ** 2 - (y - centre[1]) ** 2, 0)), 14
            )
            drawing.shape(
                Pen(INK["called"], 0.8), [_point(centre, radius + 3, turn), (x - sign * 2, y)]
            )
            drawing.text(font, (x, y), text)


def _spread(wanted: Sequence[float], lowest: float) -> list[float]:
    """Heights near these, a line apart."""
    placed: list[float] = []
    for y in wanted:
        placed.append(max(y, placed[-1] + _LINE) if placed else y)
    return [min(y, lowest - _LINE * (len(placed) - 1 - n)) for n, y in enumerate(placed)]


def _sources(drawing: Drawing, results: Results, blocks: Sequence[_Block], top: float) -> None:
    """The blocks where they lie in the reference, leaving out long gaps."""
    regions = merge((block.locus for block in blocks), sum(b.locus.length for b in blocks) / 3)
    gap = min(16, 200 / len(regions))
    scale = (WIDTH - 2 * _MARGIN - gap * (len(regions) - 1)) / sum(at.length for at in regions)
    x, font = float(_MARGIN), Font(10, INK["muted"])
    for region in regions:
        width = region.length * scale
        drawing.shape(RULE, [(x, top + 8), (x + width, top + 8)])
        for locus, colour, letter in blocks:
            if locus.contig == region.contig and region.start <= locus.start <= region.end:
                left, size = x + (locus.start - region.start) * scale, locus.length * scale
                subject = (
                    "text",
                    f"{wording.place(locus, results.contigs)} ({wording.size(locus.length)})",
                )
                drawing.box(Pen(colour), (left, top), (max(size - 1, 1), 16), subject)
                if letter and size > 9:
                    drawing.text(
                        Font(10, style.ink_on(colour), bold=True),
                        (left + size / 2, top + 8),
                        letter,
                        subject,
                    )
        names = (
            wording.place(region, results.contigs),
            wording.chromosome(results.contigs[region.contig]),
        )
        for name in [name for name in names if font.width(name) < width + gap][:1]:
            drawing.text(font, (x + width / 2, top + 28), name)
        x += width + gap
