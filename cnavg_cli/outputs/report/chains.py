"""The walkers' scores along the run, and their agreement on each event."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cnavg_cli.outputs.report.axis import round_step
from cnavg_cli.outputs.report.drawing import RULE, Drawing, Font, Pen, Point, key
from cnavg_cli.outputs.report.records import Results
from cnavg_cli.outputs.report.style import INK

_TOP, _BOTTOM = 12, 240
_NUMERAL = Font(10, INK["muted"])
_CONVERGED, _NOT = Pen(INK["calm"], 1.5, 0.6), Pen(INK["alert"], 1.5, 0.7, dotted=True)
_MEDIAN = Pen(INK["text"], 2)


class _Plot(NamedTuple):
    """Its x runs from 0 to 1."""

    left: float
    right: float
    low: float
    high: float

    def at(self, x: float, y: float) -> Point:
        share = (y - self.low) / (self.high - self.low)
        return self.left + x * (self.right - self.left), _BOTTOM - share * (_BOTTOM - _TOP)

    def frame(self, drawing: Drawing, ticks: Sequence[float], across: str, up: str) -> None:
        for tick in ticks:
            drawing.shape(RULE, [self.at(0, tick), self.at(1, tick)])
            at = self.left - 6, self.at(0, tick)[1]
            drawing.text(_NUMERAL._replace(anchor="end"), at, f"{tick:,.10g}")
        for x in (0, 0.25, 0.5, 0.75, 1):
            drawing.text(_NUMERAL, (self.at(x, 0)[0], _BOTTOM + 12), f"{x:g}")
        drawing.text(Font(), ((self.left + self.right) / 2, _BOTTOM + 30), across)
        drawing.text(Font(upright=True), (self.left - 56, (_TOP + _BOTTOM) / 2), up)


def chains(results: Results) -> Drawing:
    drawing = Drawing(height=_BOTTOM + 42)
    _scores(drawing, results)
    _agreement(drawing, results)
    lines = [(Pen(INK["called"], 1), "A walker"), (_MEDIAN, "Their median")]
    drawing.append(
        key([*lines, (_CONVERGED, "An event that converged"), (_NOT, "One that did not")])
    )
    return drawing


def _scores(drawing: Drawing, results: Results) -> None:
    summary = results.summary
    scores = [score for trace in summary.traces for score in trace] or [0]
    step = round_step((max(scores) - min(scores)) / 6)
    low, high = math.floor(min(scores) / step) * step, math.floor(max(scores) / step + 1) * step
    plot = _Plot(76, 590, low, high)
    plot.frame(
        drawing,
        range(low, high + 1, step),
        "Share of the run after burn-in",
        "Score (lower is better)",
    )
    lines = [(Pen(INK["called"], 1), trace) for trace in summary.traces]
    for pen, trace in [*lines, (_MEDIAN, summary.median_trace)]:
        if trace:
            drawing.shape(
                pen, (plot.at(n / max(len(trace) - 1, 1), y) for n, y in enumerate(trace))
            )


def _agreement(drawing: Drawing, results: Results) -> None:
    """Walkers are compared on the rows of `events.tsv`, so each variant has its own bar."""
    plot = _Plot(690, 1030, 0, 1)
    plot.frame(drawing, (0, 0.25, 0.5, 0.75, 1), "Likelihood of an event", "Range over the walkers")
    drawing.shape(Pen(INK["called"], 1), [plot.at(0, 0), plot.at(1, 1)])
    for place, event in enumerate(results.events):
        rows = [(row.id, row.likelihood, row.converged) for row in event.variants]
        for name, likelihood, converged in rows or [(event.id, event.likelihood, event.converged)]:
            if own := results.summary.by_walker.get(name):
                (x, low), (_, high) = (plot.at(likelihood, pick(own)) for pick in (min, max))
                pen = _CONVERGED if converged else _NOT
                drawing.shape(pen, [(x, low + 1.5), (x, high - 1.5)], ("event", place))
