"""Plots along the genome, in a form that holds at every zoom.

`tracks` decides each mark's shape, height and colour once, for the page and the figures. What is
left for a given view is to turn bases into pixels, which `axis` and `assets/axis.js` do.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from cnavg_cli.outputs.report.drawing import Font, Pen, Subject
from cnavg_cli.outputs.report.records import Contig, End, Locus


class Outline(NamedTuple):
    points: Sequence[tuple[float, float, float]]
    """Each is a share of the way to the end, pixels further right, and a share of the rise."""
    least: float | None = None
    """If given, the mark is cut to the view and is at least this wide. Else it needs both ends."""


def _half_ellipse(steps: int) -> list[tuple[float, float, float]]:
    angles = (math.pi * step / steps for step in range(steps + 1))
    return [(round((1 - math.cos(a)) / 2, 4), 0, round(math.sin(a), 4)) for a in angles]


def _pin() -> list[tuple[float, float, float]]:
    angles = (math.pi * step / 4 for step in range(9))
    head = ((0.0, round(2 * math.sin(a), 2), round(0.85 - 0.15 * math.cos(a), 2)) for a in angles)
    return [(0, 0, 0), *head]


_BOX = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)]
OUTLINES = {
    "level": Outline([(0, 0, 0), (1, 0, 0)], 1.5),
    "peak": Outline([(0, 0, 0), (1, 0, 0)], 4),
    "bar": Outline([(0, 0, 0), (1, 0, 0)], 6),
    "box": Outline(_BOX, 2),
    "arc": Outline(_half_ellipse(24)),
    "pin": Outline(_pin()),
    "post": Outline([(0, 0, 0), (0, 0, 1)]),
    "foot+": Outline([(0, 0, 0), (0, -7, 0)]),
    "foot-": Outline([(0, 0, 0), (0, 7, 0)]),
    "stalk+": Outline([(0, 0, 0), (0, 0, 0.6), (0, 8, 1)]),
    "stalk-": Outline([(0, 0, 0), (0, 0, 0.6), (0, -8, 1)]),
}


class Mark(NamedTuple):
    outline: str
    pen: Pen
    start: int
    end: int
    y: float
    """Down from the top of its track."""
    rise: float = 0
    subject: Subject | None = None
    text: str = ""
    unless: int | None = None
    """It is left out while this place is in view."""


class Layer(NamedTuple):
    marks: list[Mark]
    name: str = ""
    """The page treats `unused` and `changes` specially."""
    most: int | None = None
    """With more of its marks in view, none is drawn."""
    close_up: bool = False
    """Drawn only for junctions in focus, and when the windows are few."""
    font: Font = Font(10)
    drop: float = 0
    """How far below a mark's tip its text stands, unless it would cover earlier text."""


class Track(NamedTuple):
    name: str
    height: float
    layers: list[Layer]
    rules: Sequence[float] = ()
    captions: Sequence[tuple[Font, float, float, str]] = ()
    """In the left margin, each with its indent and its y."""
    optional: bool = False
    """It ends below the lowest mark in view, and is left out if there is none."""
    spare: bool = False
    """Left out when the track before it is drawn."""


class Genome:
    """Places on the contigs laid end to end, with a gap so that no two contigs share one."""

    def __init__(self, contigs: Sequence[Contig]) -> None:
        self.offsets = [0, *accumulate(contig.length + 1 for contig in contigs)]

    def span(self, locus: Locus) -> tuple[int, int]:
        offset = self.offsets[locus.contig]
        return offset + locus.start - 1, offset + locus.end

    def cut(self, end: End) -> int:
        """A junction ends at the cut beside the base that it keeps."""
        return self.span(end.locus)[end.strand == "+"]
