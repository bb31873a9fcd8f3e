"""`report.html`: a template, filled with the words, the data, the scripts and plotly.js."""

from importlib.util import find_spec
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from cnavg_cli.outputs.report import overview, style, timeline, wording
from cnavg_cli.outputs.report.panels import COMPLEX, panels
from cnavg_cli.outputs.report.payload import payload
from cnavg_cli.outputs.report.records import LIKELY
from cnavg_cli.outputs.report.tables import read_results
from cnavg_cli.outputs.stored import atomic

_ASSETS = Path(__file__).with_name("assets")
_SCRIPTS = (
    *("data", "text", "plot", "axis", "tracks", "timeline", "chains"),
    *("search", "table", "detail", "main"),
)
"""They share one scope, and each uses only those before it."""

_OPEN_PANELS = 8
"""Later clusters are drawn when the reader opens them."""


def write_report(directory: Path) -> None:
    """Write `report.html` beside the tables that it shows."""
    results = read_results(directory)
    clusters, bands = panels(results), timeline.bands(results)
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = environment.from_string(_asset("report.html")).render(
        results=results,
        summary=results.summary,
        panels=clusters,
        bands=bands,
        overview=overview,
        wording=wording,
        style=style,
        likely=LIKELY,
        sure=timeline.SURE,
        complex=COMPLEX,
        open_panels=_OPEN_PANELS,
        data=payload(results, clusters, bands),
        css=_asset("report.css"),
        plotly=_plotly(),
        script="\n".join(_asset(f"{name}.js") for name in _SCRIPTS),
    )
    atomic.write_text(directory / "report.html", page)


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _plotly() -> str:
    """The bundle that the Python package ships, read without the cost of importing that."""
    spec = find_spec("plotly")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("No module named 'plotly'", name="plotly")
    return Path(spec.origin).with_name("package_data").joinpath("plotly.min.js").read_text("utf-8")
