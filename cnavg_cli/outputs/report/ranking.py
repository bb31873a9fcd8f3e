"""Events by consequence: what each does to genes and chromosomes, weighed by its likelihood."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from cnavg_cli.outputs.report import cancer_genes, wording
from cnavg_cli.outputs.report.highlights import Card
from cnavg_cli.outputs.report.records import LIKELY, Event, Results

_DOUBLING = 1000
_SCAR = 10_000
"""A translocation's smaller gains and losses go unsaid."""
_SMALL = 10_000_000
"""Below this many bases, a change counts as aimed at the genes that it touches."""


class Consequence(NamedTuple):
    score: float
    text: str


def consequences(results: Results, cards: Sequence[Card]) -> list[Consequence]:
    """One for each event."""
    caused: dict[int, list[tuple[float, str]]] = defaultdict(list)
    for entry in sorted((e for card in cards for e in card.entries), key=lambda e: -e.weight):
        # Each further event counts for less, so that one amplicon does not fill the first rows.
        for nth, place in enumerate(entry.events, start=1):
            caused[place].append((entry.weight * (entry.probability or 1) / nth, entry.effect))
    famous = [gene for gene in results.genes if cancer_genes.known(gene.name)]
    on: dict[int, list[tuple[str, int, int]]] = defaultdict(list)
    for name, (contig, start, end) in famous:
        on[contig].append((name, start, end))
    found = []
    for place, event in enumerate(results.events):
        effects = caused[place] or _dosage(event, on)
        bulk, words = _bulk(event, results)
        weight = max((weight for weight, _ in effects), default=0) + bulk
        first, *rest = [*dict.fromkeys(text for _, text in effects)][:2] or [words]
        text = "; ".join([first, *(each[0].lower() + each[1:] for each in rest)])
        found.append(Consequence(round(weight * event.likelihood, 4), text))
    return found


def _dosage(event: Event, on: dict[int, list[tuple[str, int, int]]]) -> list[tuple[float, str]]:
    """Copies lost of known suppressors, and gained of known oncogenes."""
    effects: list[tuple[float, str]] = []
    for sign, verb, among in (-1, "Loses", cancer_genes.LOST), (1, "Gains", cancer_genes.ACTIVATED):
        hits = [
            (name, locus.length < _SMALL)
            for locus, step in event.changes
            for name, start, end in on[locus.contig]
            if step * sign > 0 and cancer_genes.known(name, among)
            # Only a whole gene is gained, and a loss within one may lie in an intron.
            if (locus.start <= start and end <= locus.end)
            or (sign < 0 and (locus.start <= start <= locus.end or locus.start <= end <= locus.end))
        ]
        if hits:
            names = wording.some([*dict.fromkeys(name for name, _ in hits)], 3)
            effects.append(
                (10 if any(aimed for _, aimed in hits) else 2, f"{verb} a copy of {names}")
            )
    return effects


def _bulk(event: Event, results: Results) -> tuple[float, str]:
    """A weight of up to 15, for the bases that it changes and the chromosomes that it joins."""
    if event.locus is None:
        return _DOUBLING if event.likelihood > LIKELY else 20, "Doubles every chromosome"
    called = [results.junctions[j] for j in event.junctions if len(results.junctions[j].ends) == 2]
    joined = {e.contig for j in called if j.ends[0].contig != j.ends[1].contig for e in j.ends}
    lost, gained = (
        sum(locus.length for locus, step in event.changes if step * sign > 0) for sign in (-1, 1)
    )
    bases = max(lost + gained, event.locus.length)
    weight = min(math.log2(1 + bases / 1e6), 7) + 5 * bool(joined) + min(len(called), 10) / 4
    words = [f"joins {wording.chromosomes(joined, results.contigs)}"] * bool(joined)
    sizes = (("loses", lost), ("gains", gained))
    words += [f"{verb} {wording.size(n)}" for verb, n in sizes if n > _SCAR * bool(joined)]
    if event.type == "copy_neutral_loh":
        words.append(f"replaces {wording.size(bases)} of one homologue with the other")
    return weight, wording.capital("; ".join(words))
