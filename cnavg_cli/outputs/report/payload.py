"""The data that the page's scripts draw from, as compact JSON."""

import base64
import json
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

from cnavg_cli.outputs.report import circles, karyotype, style, tracks, windows, wording
from cnavg_cli.outputs.report.axis import FRAME, readable_shares
from cnavg_cli.outputs.report.chains import chains
from cnavg_cli.outputs.report.drawing import LETTER, Pen
from cnavg_cli.outputs.report.highlights import Card
from cnavg_cli.outputs.report.marks import OUTLINES, Genome, Track
from cnavg_cli.outputs.report.panels import Panel
from cnavg_cli.outputs.report.ranking import Consequence, consequences
from cnavg_cli.outputs.report.records import (
    LIKELY,
    Event,
    Junction,
    Locus,
    Molecule,
    Precedence,
    Results,
)
from cnavg_cli.outputs.report.rows import split_names
from cnavg_cli.outputs.report.timeline import SURE, Band
from cnavg_cli.outputs.report.wording import capital

_LARGE = 2_000_000
"""Longer data go into the page as one deflated string."""

_MOST_ORDERED = 6
"""How many earlier events, and how many later ones, are kept for each event."""


def payload(
    results: Results, panels: Sequence[Panel], bands: Sequence[Band], cards: Sequence[Card]
) -> str:
    """JSON that can stand inside a script element, whatever names it holds."""
    genes = _GeneRuns([gene.name for gene in results.genes])
    events = [
        (
            *event._replace(genes=[]),
            *consequence,
            [*map(genes.runs, event.genes)],
            _view(windows.of_event(event, results)),
        )
        for event, consequence in zip(results.events, consequences(results, cards), strict=True)
    ]
    types = {event.type for event in results.events}
    types.update(row.type for event in results.events for row in event.variants)
    types.update(kind for event in results.events for kind, _ in event.readings)
    drawings = {
        "karyotype": karyotype.karyotype(results),
        "chains": chains(results),
        "colour-key": tracks.colour_key(),
        "line-key": tracks.line_key(results),
    }
    for number, structures in enumerate(results.ecdnas.values()):
        drawings[f"ecdna-{number}"] = circles.ecdna(results, structures)
    pens: dict[Pen, int] = {}
    content = {
        "likely": LIKELY,
        "doubled": results.summary.doubled,
        "hasHomologues": results.has_homologues,
        "contigs": [(c.name, c.length, wording.chromosome(c)) for c in results.contigs],
        "offsets": Genome(results.contigs).offsets,
        "segments": results.segments,
        "junctions": _table(Junction._fields, results.junctions),
        "events": _table((*Event._fields, *Consequence._fields, "geneRuns", "view"), events),
        "types": {
            kind: (capital(wording.name(kind)), style.colour(kind)) for kind in sorted(types)
        },
        "genes": results.genes,
        "order": _known_order(results),
        "molecules": _table(Molecule._fields, results.molecules),
        "panels": [
            (
                panel.cluster,
                panel.title,
                panel.junctions,
                (panel.windows, panel.shares),
                [_view(loci) for _, _, loci in panel.evidence],
            )
            for panel in panels
        ],
        "highlights": [[(_view(e.windows), e.events) for e in card.entries] for card in cards],
        "landscape": [_track(track, pens) for track in tracks.landscape(results, cards)],
        "timeline": [_track(track, pens) for track in tracks.timeline(results, bands)],
        "drawings": {name: vars(drawing) for name, drawing in drawings.items()},
        "pens": list(pens),
        "outlines": OUTLINES,
        "frame": FRAME._asdict(),
        "letter": LETTER,
    }
    text = json.dumps(content, separators=(",", ":"), check_circular=False)
    if len(text) > _LARGE:
        return json.dumps(base64.b64encode(zlib.compress(text.encode(), 1)).decode())
    return text.replace("<", "\\u003c")


def _view(loci: Sequence[Locus]) -> tuple[Sequence[Locus], list[float]] | None:
    return (loci, readable_shares(loci)) if loci else None


def _track(track: Track, pens: dict[Pen, int]) -> dict[str, Any]:
    """Each mark's pen becomes its place in `pens`."""
    layers = [
        layer._asdict()
        | {"marks": [(m[0], pens.setdefault(m.pen, len(pens)), *m[2:]) for m in layer.marks]}
        for layer in track.layers
    ]
    return track._asdict() | {"layers": layers}


def _table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> dict[str, Any]:
    return {"columns": columns, "rows": list(rows)}


def _known_order(results: Results) -> list[Precedence]:
    """The surest pairs of events. Their order against the doubling has a column of its own."""
    placed = {event.id for event in results.events if event.locus}
    later, earlier = Counter[str](), Counter[str]()
    pairs = []
    for pair in sorted(results.order, key=lambda pair: -pair.probability):
        if pair.probability >= SURE and pair.first in placed and pair.second in placed:
            later[pair.first] += 1
            earlier[pair.second] += 1
            if min(later[pair.first], earlier[pair.second]) <= _MOST_ORDERED:
                pairs.append(pair)
    return pairs


class _GeneRuns:
    """Lists of genes as runs of places in `genes.tsv`, since one arm holds thousands."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._places = {name: place for place, name in reversed(list(enumerate(names)))}
        self.runs = cache(self._runs)

    def _runs(self, cell: str) -> list[list[int]]:
        """Each is a first place, and the place after the last."""
        first = self._places.get(cell.partition(",")[0], 0)
        stop = first + cell.count(",") + 1
        if cell and ",".join(self._names[first:stop]) == cell:
            return [[first, min(stop, len(self._names))]]
        runs: list[list[int]] = []
        for name in split_names(cell, self._places):
            if runs and self._names[runs[-1][1] : runs[-1][1] + 1] == [name]:
                runs[-1][1] += 1
            elif name in self._places:
                runs.append([self._places[name], self._places[name] + 1])
        return runs
