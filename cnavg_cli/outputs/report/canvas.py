"""Paint a drawing with matplotlib."""

from itertools import groupby

from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from cnavg_cli.outputs.report.drawing import Drawing

_PIXELS_PER_INCH = 100
_POINTS = 72 / _PIXELS_PER_INCH
_ALIGNMENT = {"start": "left", "middle": "center", "end": "right"}


def paint(drawing: Drawing) -> Figure:
    height = drawing.height + 6
    figure = Figure(figsize=(drawing.width / _PIXELS_PER_INCH, height / _PIXELS_PER_INCH))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set(xlim=(0, drawing.width), ylim=(height, 0))
    axes.set_axis_off()
    visible = (shape for shape in drawing.shapes if shape.pen.opacity)
    for pen, shapes in groupby(visible, lambda shape: shape.pen):
        outlines = [list(shape.points) for shape in shapes]
        collection = (
            LineCollection(outlines, colors=pen.colour, linestyles=":" if pen.dotted else "-")
            if pen.width
            else PolyCollection(outlines, facecolors=pen.colour)
        )
        collection.set(linewidth=pen.width * _POINTS, alpha=pen.opacity, snap=False, zorder=1)
        axes.add_collection(collection, autolim=False)
    for font, x, y, text, _ in drawing.texts:
        axes.text(
            x,
            y,
            text,
            size=font.size * _POINTS,
            color=font.colour,
            weight="bold" if font.bold else "normal",
            style="italic" if font.italic else "normal",
            ha=_ALIGNMENT[font.anchor],
            va="center_baseline",
            rotation=90 * font.upright,
            rotation_mode="anchor",
        )
    return figure
