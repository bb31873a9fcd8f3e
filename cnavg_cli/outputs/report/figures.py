"""The report's plots as files for a paper, drawn with matplotlib."""

import logging
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib.style

from cnavg_cli.errors import UsageError
from cnavg_cli.outputs.report import circles, karyotype, overview, timeline, tracks, windows
from cnavg_cli.outputs.report.axis import Axis, readable_shares
from cnavg_cli.outputs.report.canvas import paint
from cnavg_cli.outputs.report.chains import chains
from cnavg_cli.outputs.report.drawing import Drawing, Font
from cnavg_cli.outputs.report.highlights import Card, cards, digest
from cnavg_cli.outputs.report.panels import panels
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
    "text.parse_math": False,  # A name with dollar signs is no formula.
    "svg.fonttype": "none",  # Journals want text that can be edited.
    "pdf.fonttype": 42,
    "svg.hashsalt": "cnavg",
    "savefig.dpi": 200,
}


def save_figures(
    directory: Path, output_dir: Path, *, format: str = "svg", region: str | None = None
) -> None:
    """Save each of the page's figures, or else one region."""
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
        for name, drawing in figures:
            saved.append(re.sub(r"[^\w.-]+", "_", name, flags=re.ASCII)[:120] + f".{format}")
            paint(drawing).savefig(staging / saved[-1], metadata=_METADATA[format])
    if complaints:  # A name in a script that the font lacks gives one for each letter.
        log.warning("%s", complaints[0].message)
    log.info("Saved in %s: %s", output_dir, ", ".join(saved))


def _all(results: Results) -> Iterator[tuple[str, Drawing]]:
    contigs, sample, clusters = results.contigs, results.summary.sample, panels(results)
    genome = Axis(contigs, windows.whole_genome(contigs), [contig.length for contig in contigs])
    found = cards(results, clusters)
    yield "genome", _landscape(results, genome, found, digest(found))
    bands = genome.draw(tracks.timeline(results, timeline.bands(results)))
    yield "timeline", _titled(sample, _headline(results), bands, tracks.colour_key())
    if results.molecules:
        yield "karyotype", _titled(sample, karyotype.caption(results), karyotype.karyotype(results))
    for name, structures in results.ecdnas.items():
        title, caption = circles.title(results, structures), circles.caption(structures)
        yield name, _titled(title, f"{sample}: {caption}", circles.ecdna(results, structures))
    layout = [t for t in tracks.landscape(results, found) if t.name != "clusters"]
    for panel in clusters:
        plot = Axis(contigs, panel.windows, panel.shares).draw(layout, set(panel.junctions))
        caption = f"{sample}: {panel.description}" + " The chains disagree here." * (
            not panel.converged
        )
        keys = tracks.colour_key(), tracks.line_key(results)
        yield f"cluster_{panel.cluster}", _titled(panel.title, caption, plot, *keys)
    yield "chains", _titled(sample, overview.chains(results.summary), chains(results))


def _region(results: Results, text: str) -> list[tuple[str, Drawing]]:
    loci = windows.parse_regions(text, results.contigs)
    axis = Axis(results.contigs, loci, readable_shares(loci))
    return [
        (
            "region_" + _spell(loci, results),
            _landscape(results, axis, cards(results, panels(results))),
        )
    ]


def _spell(loci: Sequence[Locus], results: Results) -> str:
    return "_".join(f"{results.contigs[contig].name}_{start}-{end}" for contig, start, end in loci)


def _titled(title: str, caption: str, *parts: Drawing) -> Drawing:
    drawing = Drawing(height=6)
    lines = [(Font(14, anchor="start", bold=True), line) for line in textwrap.wrap(title, 110)]
    lines += [(Font(11, INK["muted"], "start"), line) for line in textwrap.wrap(caption, 160)]
    for font, line in lines:
        drawing.text(font, (10, drawing.height + 10), line)
        drawing.height += font.size + 6
    drawing.height += 8
    for part in parts:
        drawing.append(part)
    return drawing


def _headline(results: Results) -> str:
    doubt = "" if results.summary.converged else " The chains have not converged everywhere."
    return overview.headline(results.summary) + doubt


def _landscape(results: Results, axis: Axis, found: Sequence[Card], remark: str = "") -> Drawing:
    layout = tracks.landscape(results, found) + tracks.timeline(results, timeline.bands(results))
    parts = axis.draw(layout), tracks.colour_key(), tracks.line_key(results)
    return _titled(results.summary.sample, f"{_headline(results)} {remark}", *parts)
