"""Marks along the genome as a drawing of some windows, side by side.

The page must do the same when its reader zooms, in `assets/axis.js`. That takes its measures from
here, and a test holds the two to the same pixels.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from statistics import fmean
from typing import NamedTuple

from cnavg_cli.outputs.report import wording
from cnavg_cli.outputs.report.drawing import RULE, WIDTH, Drawing, Font, Pen
from cnavg_cli.outputs.report.marks import OUTLINES, Genome, Layer, Mark, Track
from cnavg_cli.outputs.report.records import Contig, Locus
from cnavg_cli.outputs.report.style import INK


class Frame(NamedTuple):
    """In pixels."""

    left: int = 150
    right: int = 14
    gap: int = 10
    between_tracks: int = 2
    footroom: int = 20
    few_windows: int = 12
    """More have no gaps or ticks, and are shaded in turn."""
    tick_spacing: int = 84
    shade: Pen = Pen(INK["window"])
    rule: Pen = RULE
    tick: Pen = Pen(INK["muted"], 1)
    elsewhere: Pen = Pen(INK["called"], 0.8, 0.55)
    """For junctions out of focus."""
    numeral: Font = Font(10, INK["muted"])
    name: Font = Font(10, bold=True)


FRAME = Frame()


def round_step(least: float) -> int:
    """The first of 1, 2, 5, 10, 20 and so on that is at least this."""
    power: int = 10 ** int(math.log10(max(least, 1)))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def readable_shares(loci: Sequence[Locus]) -> list[float]:
    """Widths for windows, which let the short ones be read."""
    roots = [math.sqrt(locus.length) for locus in loci]
    return [round(root + fmean(roots), 1) for root in roots]


class Window(NamedTuple):
    locus: Locus
    start: int
    end: int
    left: float
    width: float

    def x(self, place: float) -> float:
        return self.left + self.width * (place - self.start) / (self.end - self.start)


class Axis:
    def __init__(
        self, contigs: Sequence[Contig], loci: Sequence[Locus], shares: Sequence[float]
    ) -> None:
        self._contigs, genome = contigs, Genome(contigs)
        self.few = len(loci) <= FRAME.few_windows
        gap = FRAME.gap if self.few else 0
        scale = (WIDTH - FRAME.left - FRAME.right - gap * (len(loci) - 1)) / sum(shares)
        self.windows: list[Window] = []
        left = float(FRAME.left)
        for locus, share in zip(loci, shares, strict=True):
            self.windows.append(Window(locus, *genome.span(locus), left, share * scale))
            left += share * scale + gap

    def at(self, place: int | None) -> float | None:
        """Where it is, if it is in view."""
        if place is None:
            return None
        return next((w.x(place) for w in self.windows if w.start <= place <= w.end), None)

    def spans(self, mark: Mark) -> list[tuple[float, float]]:
        """Where it starts and ends, for each time that it is in view."""
        if (least := OUTLINES[mark.outline].least) is None:
            left, right = self.at(mark.start), self.at(mark.end)
            if left is None or right is None or self.at(mark.unless) is not None:
                return []
            return [(left, right)]
        spans = []
        for window in self.windows:
            if mark.start < window.end and window.start < mark.end:
                left = window.x(max(mark.start, window.start))
                right = window.x(min(mark.end, window.end))
                spare = max(least - (right - left), 0) / 2
                spans.append((left - spare, right + spare))
        return spans

    def draw(self, tracks: Sequence[Track], focus: Collection[int] | None = None) -> Drawing:
        """Junctions outside `focus` are pale."""
        drawing, front = Drawing(), Drawing()
        drawn = False
        for track in tracks:
            shown = [(layer, self._in_view(layer, focus)) for layer in track.layers]
            lowest = max((mark.y for _, marks in shown for mark, _, _ in marks), default=None)
            drawn = not (track.spare and drawn) and not (track.optional and lowest is None)
            if not drawn:
                continue
            height = track.height
            if track.optional and lowest is not None:
                height = min(height, lowest + FRAME.footroom)
            top = drawing.height
            for window in self.windows[:: 1 if self.few else 2]:
                drawing.box(FRAME.shade, (window.left, top), (window.width, height))
            for y in track.rules:
                drawing.shape(FRAME.rule, [(FRAME.left, top + y), (WIDTH - FRAME.right, top + y)])
            for font, indent, y, text in track.captions:
                drawing.text(font, (FRAME.left - indent, top + y), text)
            for layer, marks in shown:
                _draw_layer(front, layer, marks, top)
            drawing.height += height + FRAME.between_tracks
        drawing.shapes += front.shapes
        drawing.texts += front.texts
        self._name_windows(drawing)
        return drawing

    def _in_view(
        self, layer: Layer, focus: Collection[int] | None
    ) -> list[tuple[Mark, float, float]]:
        if layer.name == "unused" or (layer.close_up and not self.few):
            return []
        pale, shown = [], []
        for mark in layer.marks:
            kind, place = mark.subject or ("", 0)
            if focus is None or kind != "junction" or place in focus:
                shown += [(mark, *span) for span in self.spans(mark)]
            elif not layer.close_up:
                pale += [(mark._replace(pen=FRAME.elsewhere), *span) for span in self.spans(mark)]
        return pale + shown if layer.most is None or len(shown) <= layer.most else []

    def _name_windows(self, drawing: Drawing) -> None:
        top = drawing.height
        for window in self.windows:
            name = wording.chromosome(self._contigs[window.locus.contig])
            names = [f"{name} ({wording.size(window.locus.length)})", name] if self.few else []
            names.append(wording.shortened(name.removeprefix("chr") or name, 5))
            fitting = [each for each in names if FRAME.name.width(each) <= window.width + 3]
            for name in fitting[:1]:
                at = window.left + window.width / 2, top + (27 if self.few else 8)
                drawing.text(FRAME.name, at, name, ("contig", window.locus.contig))
            for x, text in _ticks(window) if self.few else ():
                drawing.shape(FRAME.tick, [(x, top - 2), (x, top + 2)])
                drawing.text(FRAME.numeral, (x, top + 11), text)
        drawing.height += 40 if self.few else 22


def _draw_layer(
    drawing: Drawing, layer: Layer, marks: list[tuple[Mark, float, float]], top: float
) -> None:
    taken: list[tuple[float, float, float]] = []
    for mark, left, right in marks:
        outline, y = OUTLINES[mark.outline].points, top + mark.y
        points = ((left + t * (right - left) + dx, y - up * mark.rise) for t, dx, up in outline)
        drawing.shape(mark.pen, points, mark.subject)
        if mark.text:
            reach, y = layer.font.width(mark.text) / 2 + 2, y - mark.rise + layer.drop
            x = min(max((left + right) / 2, FRAME.left + reach), WIDTH - reach)
            if all(y != row or abs(x - other) > reach + room for other, row, room in taken):
                taken.append((x, y, reach))
                drawing.text(layer.font, (x, y), mark.text, mark.subject)


def _ticks(window: Window) -> Iterator[tuple[float, str]]:
    """Round positions that leave their numerals room. A narrow window has one, near its middle."""
    _, start, end = window.locus
    if window.width < 56:
        return
    per_pixel = window.locus.length / window.width
    step, edge = round_step(FRAME.tick_spacing * per_pixel), 28 * per_pixel
    positions = range(math.ceil((start + edge) / step) * step, math.floor(end - edge) + 1, step)
    if not positions:
        step = round_step(5 * per_pixel)
        middle = math.floor((start + end) / 2 / step + 0.5) * step
        positions = range(middle, middle + 1)
    decimals = max(7 - len(str(step)), 0)
    for pos in positions:
        text = f"{pos:,}" if decimals > 3 else f"{pos / 1e6:.{decimals}f} Mb"
        yield window.x(window.start + pos - start + 0.5), text
