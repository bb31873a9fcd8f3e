"""What is drawn along the genome: junctions, copy number, findings, genes and the timeline."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from cnavg_cli.outputs.report import cancer_genes, style, wording
from cnavg_cli.outputs.report.axis import round_step
from cnavg_cli.outputs.report.drawing import Drawing, Font, Pen, key
from cnavg_cli.outputs.report.highlights import Card
from cnavg_cli.outputs.report.marks import Genome, Layer, Mark, Track
from cnavg_cli.outputs.report.panels import labels
from cnavg_cli.outputs.report.records import Feature, Junction, Results, Segment
from cnavg_cli.outputs.report.style import FAMILIES, INK
from cnavg_cli.outputs.report.timeline import Band

_CAPTION = Font(11, INK["muted"], "end")
_NUMERAL = Font(10, INK["text"], "end")
_CALLED = Pen(INK["called"], 7)
_TOTAL = Pen(INK["balanced"], 2)
_MAJOR, _MINOR = Pen(INK["major"], 1.8), Pen(INK["minor"], 1.8)
_UNUSED = Pen(INK["muted"], 1, 0.8, dotted=True)
_UNSETTLED = Pen(INK["unsettled"], 6, 0.75)

_FEW_JUNCTIONS = 60
"""With more in view, arcs have no feet. With more on a contig, they get thinner."""
_MOST_GENES = 150
_MOST_LANDMARKS = 16
_ROW = 10
_NAMED_ROW = 22
_COPY_NUMBER_HEIGHT = 170
_HEADROOM = 20
_APART = 2.4
"""Homologues are drawn this far below and above their level, so that neither hides the other."""


class Lane(NamedTuple):
    """Where the junctions of one orientation are drawn. A negative height hangs down."""

    name: str
    base: int
    height: int


LANES = {
    "between": Lane("Between chromosomes", 68, 64),
    "loose": Lane("Loose end", 68, -13),
    "+-": Lane("Deletion-like + −", 120, 30),
    "-+": Lane("Duplication-like − +", 120, -30),
    "++": Lane("Inverted + +", 188, 30),
    "--": Lane("Inverted − −", 188, -30),
}
_JUNCTIONS_HEIGHT = 220


def lane(junction: Junction) -> str:
    first, *rest = junction.ends
    if not rest:
        return "loose"
    return first.strand + rest[0].strand if first.contig == rest[0].contig else "between"


def landscape(results: Results, cards: Sequence[Card]) -> list[Track]:
    """From the top down."""
    genome = Genome(results.contigs)
    entries = sorted((e for card in cards for e in card.entries), key=lambda e: -e.weight)
    landmarks = [*dict.fromkeys(gene for entry in entries for gene in entry.landmarks)]
    return [
        _junctions(results, genome),
        _copy_number(results, genome),
        _unsettled(results, genome),
        _clusters(results, genome),
        _genes(results, landmarks, genome),
        _landmarks(landmarks[:_MOST_LANDMARKS], genome),
    ]


def _junctions(results: Results, genome: Genome) -> Track:
    crowds = Counter(_crowd(junction) for junction in results.junctions if junction.in_tumour)
    longest = max(contig.length for contig in results.contigs)
    arcs: list[Mark] = []
    unused: list[Mark] = []
    feet: list[Mark] = []
    for place, junction in sorted(enumerate(results.junctions), key=lambda j: j[1].likelihood):
        creator = results.event_places.get(junction.event or "")
        crowding = max(crowds[_crowd(junction)] / _FEW_JUNCTIONS, 1)
        pen = Pen(
            style.colour("" if creator is None else results.events[creator].type),
            max(round(1.7 / crowding**0.5, 1), 0.6),
            style.opacity(junction.likelihood),
        )
        _, base, height = LANES[lane(junction)]
        cuts = [genome.cut(end) for end in junction.ends]
        first = Mark("pin", pen, cuts[0], cuts[-1], base, height, ("junction", place))
        if not junction.in_tumour:
            unused += _arc(first._replace(pen=_UNUSED), junction, longest, genome)
            continue
        arcs += _arc(first, junction, longest, genome)
        feet += _feet(first, junction, results)
    return Track(
        "junctions",
        _JUNCTIONS_HEIGHT,
        [
            Layer(
                feet, most=4 * _FEW_JUNCTIONS, close_up=True, font=Font(10, INK["muted"]), drop=-7
            ),
            Layer(unused, "unused"),
            Layer(arcs),
        ],
        rules=sorted({each.base for each in LANES.values()}),
        captions=[
            (_CAPTION, 6, base - math.copysign(9, h), name) for name, base, h in LANES.values()
        ],
    )


def _crowd(junction: Junction) -> int | None:
    """Arcs vie for room with those on their contig, or with all that run between contigs."""
    contig = junction.ends[0].contig
    return contig if contig == junction.ends[-1].contig else None


def _arc(pin: Mark, junction: Junction, longest: int, genome: Genome) -> list[Mark]:
    """A pin for a loose end. Else an arc, and stalks that lean toward an end out of view."""
    if len(junction.ends) == 1:
        return [pin]
    start, end = pin.start, pin.end
    room = genome.offsets[-1] if _crowd(junction) is None else longest
    least, power = (0.3, 0.7) if _crowd(junction) is None else (0.45, 0.25)
    share = least + (1 - least) * (abs(end - start) / room) ** power
    rise = round(0.55 * pin.rise, 1)
    return [
        pin._replace(outline="arc", rise=round(pin.rise * share, 1)),
        pin._replace(outline="stalk+", end=start, rise=rise, unless=end),
        pin._replace(outline="stalk-", start=end, rise=rise, unless=start),
    ]


def _feet(pin: Mark, junction: Junction, results: Results) -> Iterator[Mark]:
    """A foot lies on the side that the junction keeps, and a plumb line leads to its step."""
    plumb = Pen(pin.pen.colour, 0.8, 0.3)
    depth = pin.y - _JUNCTIONS_HEIGHT - _HEADROOM - _COPY_NUMBER_HEIGHT
    cuts = pin.start, pin.end
    for side, end in enumerate(junction.ends):
        at = pin._replace(start=cuts[side], end=cuts[side])
        yield at._replace(outline="foot" + end.strand, rise=0)
        yield at._replace(outline="post", pen=plumb, rise=depth)
        if _crowd(junction) is None:
            partner = wording.chromosome(results.contigs[junction.ends[1 - side].contig])
            yield at._replace(
                outline="stalk" + "+-"[side],
                rise=round(0.55 * pin.rise, 1),
                text=wording.shortened(partner, 8),
                unless=cuts[1 - side],
            )


class Scale:
    """One scale of copy number for every plot, which is logarithmic above a knee.

    The knee lies above nine tenths of the genome, so that an amplicon flattens nothing else.
    """

    def __init__(self, segments: Sequence[Segment]) -> None:
        ranked = sorted((max(s.balanced, s.called or 0), s.locus.length) for s in segments)
        totals = list(accumulate(length for _, length in ranked))
        knee = max(math.ceil(ranked[bisect_left(totals, 0.9 * totals[-1])][0]) + 1, 4)
        self.peak = max(ranked[-1][0], 3)
        self.bent = self.peak > max(9, 1.5 * knee)
        self.knee = knee if self.bent else self.peak
        self._share = max(1 / (1 + 0.35 * math.log(self.peak / self.knee)), 0.5)

    def y(self, copies: float) -> float:
        share = self._share * max(copies, 0) / self.knee
        if copies > self.knee and self.bent:
            rise = math.log(copies / self.knee) / math.log(self.peak / self.knee)
            share = self._share + (1 - self._share) * rise
        return round(_HEADROOM + _COPY_NUMBER_HEIGHT * (1 - min(share, 1.05)), 1)

    def ticks(self) -> list[int]:
        spacing = 11
        step = round_step(spacing * self.knee / (self._share * _COPY_NUMBER_HEIGHT))
        ticks = list(range(0, int(self.knee) + 1, step))
        for copies in (*(2**power for power in range(int(self.peak).bit_length())), int(self.peak)):
            if self.bent and self.y(ticks[-1]) - self.y(copies) > spacing:
                ticks.append(copies)
        return ticks


def _copy_number(results: Results, genome: Genome) -> Track:
    scale, both = Scale(results.segments), results.has_homologues
    levels: dict[Pen, list[Mark]] = {pen: [] for pen in (_CALLED, _MAJOR, _MINOR, _TOTAL)}
    for place, (locus, called, balanced, minor, homologues) in enumerate(results.segments):
        # Which is A is arbitrary, so the more abundant one keeps one colour.
        major, minor = sorted(homologues, reverse=True) if both and homologues else (None, minor)
        values = (called, 0), (major, -_APART), (minor, _APART), (balanced, 0)
        for (pen, marks), (copies, shift) in zip(levels.items(), values, strict=True):
            if copies is not None:
                y = round(scale.y(copies) + shift, 1)
                outline = "peak" if balanced > scale.knee and pen == _TOTAL else "level"
                marks.append(Mark(outline, pen, *genome.span(locus), y, 0, ("segment", place)))
    # The page copies these two, for the stretches that a chosen event loses and gains.
    shades = [
        Mark("box", Pen(style.colour(kind), 0, 0.13), -1, -1, scale.y(0) + 6, scale.y(0) + 4)
        for kind in ("deletion", "duplication")
    ]
    middle = _HEADROOM + _COPY_NUMBER_HEIGHT / 2
    captions = [(_NUMERAL, 6.0, scale.y(copies), str(copies)) for copies in scale.ticks()]
    captions.append((_CAPTION, 38, middle, "Copy number"))
    captions += [(_CAPTION, 38, middle + 14, f"(log above {scale.knee})")] * scale.bent
    return Track(
        "copy number",
        scale.y(0) + 10,
        [Layer(shades, "changes", font=Font(11, bold=True), drop=8), *map(Layer, levels.values())],
        rules=[scale.y(copies) for copies in scale.ticks()],
        captions=captions,
    )


def _row_of(name: str, height: float, layer: Layer, y: float = 12) -> Track:
    return Track(name.lower(), height, [layer], captions=[(_CAPTION, 6, y, name)], optional=True)


def _unsettled(results: Results, genome: Genome) -> Track:
    doubt = "The chains disagree here, so likelihoods would change with the seed."
    marks = [
        Mark(
            "level",
            _UNSETTLED,
            *genome.span(at),
            8,
            0,
            ("text", f"{wording.place(at, results.contigs)}\n{doubt}"),
        )
        for at in results.unsettled
    ]
    return _row_of("Unsettled", 16, Layer(marks), 8)


def _clusters(results: Results, genome: Genome) -> Track:
    found = labels(results)
    kinds = list(dict.fromkeys(name.rstrip("?") for name, _ in found))
    marks = []
    for name, at in found:
        y = 6 + _NAMED_ROW * (kinds.index(name.rstrip("?")) % 3)
        subject = "text", f"{name}\n{wording.place(at, results.contigs)}"
        marks.append(Mark("level", Pen(INK["text"], 4), *genome.span(at), y, 0, subject, name))
    return _row_of("Clusters", _NAMED_ROW * min(len(kinds), 3) + 4, Layer(marks, drop=10))


def _gene_layer(marks: list[Mark], most: int | None = None) -> Layer:
    return Layer(marks, most=most, font=Font(10, INK["gene"], italic=True), drop=10)


def _landmarks(genes: Sequence[Feature], genome: Genome) -> Track:
    """The genes of the findings, for views that hold too many to draw all."""
    rows = 2 if len(genes) > 3 else 1
    row = {gene: n % rows for n, gene in enumerate(sorted(genes, key=lambda gene: gene.locus))}
    marks = [
        Mark(
            "level",
            Pen(INK["gene"], 4),
            *genome.span(gene.locus),
            6 + _NAMED_ROW * row[gene],
            0,
            ("text", gene.name),
            wording.shortened(gene.name, 16),
        )
        for gene in genes
    ]
    return _row_of("Genes affected", _NAMED_ROW * rows + 4, _gene_layer(marks))._replace(spare=True)


def _genes(results: Results, landmarks: Sequence[Feature], genome: Genome) -> Track:
    """Neighbours take turns on the rows. Those that matter are named first, then the longest."""
    genes, pen, first = results.genes, Pen(INK["gene"], 4), {gene.name for gene in landmarks}
    spans = [genome.span(gene.locus) for gene in genes]
    rows, marks = 3 if len(genes) > 30 else 2, []
    for n, place in enumerate(sorted(range(len(genes)), key=spans.__getitem__)):
        y, name = 6 + _NAMED_ROW * (n % rows), wording.shortened(genes[place].name, 16)
        marks.append(Mark("level", pen, *spans[place], y, 0, ("gene", place), name))
    marks.sort(key=lambda m: (m.text not in first, not cancer_genes.known(m.text), m.start - m.end))
    return _row_of("Genes", _NAMED_ROW * rows + 4, _gene_layer(marks, _MOST_GENES))


def timeline(results: Results, bands: Sequence[Band]) -> list[Track]:
    """A track for each band."""
    genome, tracks = Genome(results.contigs), []
    for band in bands:
        marks = []
        for locus, row, event, junction in band.entries:
            (start, end), y = genome.span(locus), (row + 1) * _ROW
            if event is not None:
                pen = Pen(style.colour(results.events[event].type), 6)
                marks.append(Mark("bar", pen, start, end, y, 0, ("event", event)))
            elif junction is not None:
                pen = Pen(INK["muted"], 1, 0.6)
                marks.append(Mark("post", pen, end, end, y + 3, 6, ("junction", junction)))
        height = (band.rows + 1) * _ROW
        captions = [
            (Font(11, anchor="end", bold=True), 6, height / 2 - 7, band.name),
            (_CAPTION, 6, height / 2 + 7, wording.counted(band.events, "event")),
        ]
        tracks.append(Track(band.name, height, [Layer(marks)], captions=captions))
    return tracks


def colour_key() -> Drawing:
    return key([(Pen(family.colour, 3), family.name) for family in FAMILIES])


def line_key(results: Results) -> Drawing:
    shades = [(Pen(INK["text"], 3, style.opacity(p)), f"{p:g}") for p in (0, 0.5, 1)]
    levels = [(_CALLED, "input"), (_TOTAL, "total")]
    if results.has_homologues:
        levels += [(_MAJOR, "major homologue"), (_MINOR, "minor homologue")]
    elif results.has_minor_allele:
        levels.append((_MINOR, "minor allele of the input"))
    return key([(None, "Likelihood:"), *shades, (None, "Copy number:"), *levels])
