"""A picture in pixels, with y running down. `canvas` and `assets/paint.js` only paint it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cnavg_cli.outputs.report.style import INK

WIDTH = 1050
"""Of a saved figure, and of the drawings that the page does not lay out again."""

LETTER = 0.6
"""The width of an average letter, over the size of its font."""

Point = tuple[float, float]
Subject = tuple[str, int | str]
"""What a tooltip describes and a click leads to: a kind of record and its place, or plain text."""


class Pen(NamedTuple):
    """With no width it fills."""

    colour: str
    width: float = 0
    opacity: float = 1
    dotted: bool = False


class Font(NamedTuple):
    size: float = 11
    colour: str = INK["text"]
    anchor: str = "middle"
    bold: bool = False
    italic: bool = False
    upright: bool = False
    """Turned to read from the bottom up."""

    def width(self, text: str) -> float:
        return LETTER * self.size * len(text)


class Shape(NamedTuple):
    pen: Pen
    points: Sequence[Point]
    subject: Subject | None = None


class Text(NamedTuple):
    font: Font
    x: float
    y: float
    """Of the middle of the letters."""
    text: str
    subject: Subject | None = None


RULE = Pen(INK["rule"], 1)


@dataclass
class Drawing:
    """Later shapes cover earlier ones, and texts cover them all."""

    width: float = WIDTH
    height: float = 0
    shapes: list[Shape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def shape(self, pen: Pen, points: Iterable[Point], subject: Subject | None = None) -> None:
        self.shapes.append(Shape(pen, [(round(x, 1), round(y, 1)) for x, y in points], subject))

    def box(self, pen: Pen, corner: Point, size: Point, subject: Subject | None = None) -> None:
        (x, y), (width, height) = corner, size
        self.shape(pen, [(x, y), (x + width, y), (x + width, y + height), (x, y + height)], subject)

    def text(self, font: Font, at: Point, text: str, subject: Subject | None = None) -> None:
        self.texts.append(Text(font, round(at[0], 1), round(at[1], 1), text, subject))

    def append(self, other: "Drawing") -> None:
        """Put it underneath."""
        for pen, points, subject in other.shapes:
            self.shapes.append(Shape(pen, [(x, y + self.height) for x, y in points], subject))
        self.texts += (text._replace(y=text.y + self.height) for text in other.texts)
        self.height += other.height


def key(entries: Sequence[tuple[Pen | None, str]]) -> Drawing:
    """A centred row of samples with their meanings. An entry with no pen is a title."""
    drawing, font = Drawing(height=19), Font(10, anchor="start")
    widths = [
        (19 if pen else 0) + 0.93 * font.width(text) + (10 if pen else 22) for pen, text in entries
    ]
    x = (WIDTH - sum(widths)) / 2
    for (pen, text), width in zip(entries, widths, strict=True):
        if pen:
            drawing.shape(pen, [(x, 10), (x + 15, 10)])
        drawing.text(font, (x + (19 if pen else 12), 10), text)
        x += width
    return drawing
