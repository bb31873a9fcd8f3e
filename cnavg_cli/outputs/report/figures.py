"""The report's plots as files for a paper, drawn with matplotlib."""

import logging
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from cnavg_cli.errors import UsageError
from cnavg_cli.outputs.report import overview, timeline, tracks, windows
from cnavg_cli.outputs.report.axis import Axis
from cnavg_cli.outputs.report.canvas import PIXELS_PER_INCH, WIDTH, Canvas
from cnavg_cli.outputs.report.panels import Panel, panels
from cnavg_cli.outputs.report.records import Locus, Results
from cnavg_cli.outputs.report.style import INK
from cnavg_cli.outputs.report.tables import read_results
from cnavg_cli.outputs.stored.atomic import staged

log = logging.getLogger(__name__)

# Without their dates, the same results give the same bytes.
_METADATA: dict[str, dict[str, Any]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
_LOOK = {
    "font.size": 8,
    "text.color": INK["text"],
    "text.parse_math": False,  # A name with dollar signs is no formula.
    "svg.fonttype": "none",  # Journals want text that can be edited.
    "pdf.fonttype": 42,
    "svg.hashsalt": "cnavg",
    "savefig.dpi": 200,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def save_figures(
    directory: Path, output_dir: Path, *, format: str = "svg", region: str | None = None
) -> None:
    """Save the genome, the timeline, each complex cluster and the chains, or else one region."""
    format = format.lower()
    if format not in _METADATA:
        raise UsageError(f"--format is one of {', '.join(_METADATA)}, not {format!r}")
    results = read_results(directory)
    figures = _all(results) if region is None else _region(results, region)
    saved = []
    with (
        staged(output_dir) as staging,
        matplotlib.style.context(["default", _LOOK]),
        warnings.catch_warnings(record=True) as complaints,
    ):
        for name, figure in figures:
            saved.append(re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII)[:120] + f".{format}")
            figure.savefig(staging / saved[-1], metadata=_METADATA[format])
    if complaints:  # A name in a script that the font lacks gives one for each letter.
        log.warning("%s", complaints[0].message)
    log.info("Saved in %s: %s", output_dir, ", ".join(saved))


def _all(results: Results) -> Iterator[tuple[str, Figure]]:
    genome = Axis(windows.whole_genome(results.contigs), [c.length for c in results.contigs])
    yield "genome", _landscape(results, genome)
    yield "timeline", _timeline(results, genome)
    for panel in panels(results):
        yield f"cluster_{panel.cluster}", _cluster(results, panel)
    yield "chains", _chains(results)


def _region(results: Results, text: str) -> Iterator[tuple[str, Figure]]:
    loci = windows.parse_regions(text, results.contigs)
    yield "region_" + _spell(loci, results), _landscape(results, Axis(loci))


def _spell(loci: Sequence[Locus], results: Results) -> str:
    return "_".join(f"{results.contigs[contig].name}_{start}-{end}" for contig, start, end in loci)


def _titled(axis: Axis, title: str, caption: str) -> Canvas:
    canvas = Canvas(axis)
    for line in textwrap.wrap(title, 110):
        canvas.heading(line, size=10, weight="bold")
    for line in textwrap.wrap(caption, 160):
        canvas.y += 5
        canvas.heading(line, color=INK["muted"])
    return canvas


def _about_tumour(results: Results, axis: Axis) -> Canvas:
    summary = results.summary
    doubt = "" if summary.converged else " The chains have not converged everywhere."
    return _titled(axis, summary.sample, overview.headline(summary) + doubt)


def _landscape(results: Results, axis: Axis) -> Figure:
    canvas = _about_tumour(results, axis)
    tracks.draw_tracks(canvas, results)
    tracks.draw_timeline(canvas, results, timeline.bands(results))
    tracks.draw_colour_key(canvas)
    tracks.draw_line_key(canvas, results)
    return canvas.finish()


def _timeline(results: Results, axis: Axis) -> Figure:
    canvas = _about_tumour(results, axis)
    tracks.draw_timeline(canvas, results, timeline.bands(results))
    tracks.draw_colour_key(canvas)
    return canvas.finish()


def _cluster(results: Results, panel: Panel) -> Figure:
    doubt = "" if panel.converged else " The chains disagree here."
    caption = f"{results.summary.sample}: {panel.description}{doubt}"
    canvas = _titled(Axis(panel.windows, panel.shares), panel.title, caption)
    tracks.draw_tracks(canvas, results, set(panel.junctions))
    tracks.draw_colour_key(canvas)
    tracks.draw_line_key(canvas, results)
    return canvas.finish()


def _run(trace: Sequence[float]) -> list[float]:
    return [100 * step / max(len(trace) - 1, 1) for step in range(len(trace))]


def _chains(results: Results) -> Figure:
    summary = results.summary
    figure = Figure(figsize=(WIDTH / PIXELS_PER_INCH, 3.4), layout="constrained")
    figure.suptitle(overview.chains(summary), size=9)
    scores, agreement = figure.subplots(1, 2, width_ratios=(3, 2))
    faint = max(max(len(summary.traces), 1) ** -0.5, 0.2)
    for number, trace in enumerate(summary.traces):
        name = None if number else "Walkers"
        scores.plot(_run(trace), trace, color=INK["calm"], lw=0.6, alpha=faint, label=name)
    middle = summary.median_trace
    scores.plot(_run(middle), middle, color=INK["text"], lw=1.3, label="Median")
    scores.set(xlabel="Share of the run after burn-in (%)", ylabel="Score (lower is better)")

    agreement.plot([0, 1], [0, 1], color=INK["called"], linewidth=0.8)
    kinds = (True, "Converged", INK["calm"], "o"), (False, "Not converged", INK["alert"], "x")
    for converged, name, colour, marker in kinds:
        events = [
            e for e in results.events if e.converged == converged and e.id in summary.by_walker
        ]
        pooled = [event.likelihood for event in events]
        low, high = ([pick(summary.by_walker[e.id]) for e in events] for pick in (min, max))
        agreement.vlines(pooled, low, high, color=colour, linewidth=0.6, alpha=0.25)
        agreement.plot(pooled * 2, low + high, marker, color=colour, ms=3, alpha=0.7, label=name)
    agreement.set(xlabel="Likelihood of an event", ylabel="Range over the walkers")
    for axes in scores, agreement:
        axes.legend(frameon=False, ncols=2, loc="lower left", bbox_to_anchor=(0, 0.98))
    return figure
