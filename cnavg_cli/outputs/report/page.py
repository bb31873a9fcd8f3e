"""`report.html`: a template, filled with the words, the data and the scripts."""

import gc
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from cnavg_cli.outputs.report import (
    circles,
    highlights,
    karyotype,
    overview,
    style,
    timeline,
    wording,
)
from cnavg_cli.outputs.report.panels import COMPLEX, panels
from cnavg_cli.outputs.report.payload import payload
from cnavg_cli.outputs.report.records import LIKELY, Results
from cnavg_cli.outputs.report.tables import read_results
from cnavg_cli.outputs.stored import atomic

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = (
    *("data", "text", "paint", "axis", "plot"),
    *("search", "table", "detail", "molecule", "main"),
)
"""They share one scope, and each uses only those before it."""

_OPEN_PANELS = 4
"""Later clusters and circles are drawn when the reader opens them."""


def write_report(directory: Path) -> None:
    """Write `report.html` beside the tables that it shows."""
    # An annotation makes many small records, and searching them for cycles is slow and futile.
    collecting = gc.isenabled()
    gc.disable()
    try:
        atomic.write_text(directory / "report.html", _page(read_results(directory)))
    finally:
        if collecting:
            gc.enable()


def _page(results: Results) -> str:
    clusters, bands = panels(results), timeline.bands(results)
    cards = highlights.cards(results, clusters)
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    return environment.from_string(_asset("report.html")).render(
        results=results,
        summary=results.summary,
        panels=clusters,
        bands=bands,
        cards=cards,
        circles=circles,
        karyotype=karyotype,
        overview=overview,
        wording=wording,
        style=style,
        likely=LIKELY,
        sure=timeline.SURE,
        complex=COMPLEX,
        open_panels=_OPEN_PANELS,
        data=payload(results, clusters, bands, cards),
        css=_asset("report.css"),
        script="\n".join(_asset(f"{name}.js") for name in _SCRIPTS),
    )


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")
