"""The complex clusters, each with its title, its windows and a few sentences."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cnavg_cli.outputs.report import wording
from cnavg_cli.outputs.report.records import (
    LIKELY,
    Cluster,
    Contig,
    Feature,
    Finding,
    Locus,
    Results,
)
from cnavg_cli.outputs.report.timeline import epoch
from cnavg_cli.outputs.report.windows import around, merge

COMPLEX = 4
"""A cluster with no label is complex from this many called junctions."""

_NEAR = 5_000_000
_LEAST_HALF_WIDTH = 20_000


class Panel(NamedTuple):
    cluster: str
    title: str
    labelled: bool
    junctions: list[int]
    windows: list[Locus]
    shares: list[float]
    """Of the plot's width, which goes to the windows with the most breaks."""
    converged: bool
    description: str
    evidence: list[tuple[str, str, list[Locus]]]
    """For each finding: what and where, its measurements, and windows on it alone."""


def panels(results: Results) -> list[Panel]:
    """In the order of `clusters.tsv`: those with a label first, and then the largest."""
    return [
        _panel(cluster, results)
        for cluster in results.clusters
        if cluster.findings or _called(cluster, results) >= COMPLEX
    ]


def labels(results: Results) -> list[Feature]:
    """Where the labels lie. Nearby places with the same label are made one."""
    places: dict[str, list[Locus]] = {}
    for cluster in results.clusters:
        for finding in cluster.findings:
            name = wording.short_name(finding.label) + ("?" if finding.doubtful else "")
            places.setdefault(name, []).extend(finding.loci)
    return [Feature(name, at) for name, loci in places.items() for at in merge(loci, _NEAR)]


def where(findings: Sequence[Finding], contigs: Sequence[Contig]) -> dict[str, str]:
    """For each label, a phrase such as `chromothripsis on chr2, and possibly on chr5`."""
    phrases = {}
    for label in dict.fromkeys(finding.label for finding in findings):
        loci = [(at, f.doubtful) for f in findings if f.label == label for at in f.loci]
        sure = {at.contig for at, doubtful in loci if not doubtful}
        maybe = wording.chromosomes({at.contig for at, _ in loci} - sure, contigs)
        if sure:
            phrases[label] = f"{wording.name(label)} on {wording.chromosomes(sure, contigs)}"
            phrases[label] += f", and possibly on {maybe}" if maybe else ""
        else:
            phrases[label] = f"possible {wording.name(label)} on {maybe}"
    return phrases


def _called(cluster: Cluster, results: Results) -> int:
    return sum(results.junctions[j].status != "inferred" for j in cluster.junctions)


def _panel(cluster: Cluster, results: Results) -> Panel:
    contigs = results.contigs
    ends = [end for j in cluster.junctions for end in results.junctions[j].ends]
    sites = [Locus(c, pos - _LEAST_HALF_WIDTH, pos + _LEAST_HALF_WIDTH) for c, pos, _ in ends]
    evidence = [
        (
            wording.capital(where([finding], contigs)[finding.label]),
            ", ".join(f"{wording.name(key)} {value}" for key, value in finding.evidence),
            around(finding.loci, contigs, _NEAR),
        )
        for finding in cluster.findings
    ]
    title = "; ".join(where(cluster.findings, contigs).values())
    title = (
        title or f"entangled junctions on {wording.chromosomes((e.contig for e in ends), contigs)}"
    )
    sites += [locus for finding in cluster.findings for locus in finding.loci]
    windows = around(sites, contigs, _NEAR)
    breaks = [sum(c == w.contig and w.start <= pos <= w.end for c, pos, _ in ends) for w in windows]
    hidden = {end.contig for end in ends} - {window.contig for window in windows}
    sentences = [*_describe(cluster, results)]
    if hidden:
        sentences.append(f"It also reaches {wording.chromosomes(hidden, contigs)}, not drawn here.")
    return Panel(
        cluster=cluster.id,
        title=wording.capital(title),
        labelled=bool(cluster.findings),
        junctions=cluster.junctions,
        windows=windows,
        shares=[round(math.sqrt(max(count, max(breaks) / 64) + 1), 2) for count in breaks],
        converged=cluster.converged,
        description=" ".join(sentences),
        evidence=evidence,
    )


def _describe(cluster: Cluster, results: Results) -> Iterator[str]:
    members = [results.junctions[j] for j in cluster.junctions]
    called = _called(cluster, results)
    size = wording.counted(called, "junction")
    if called < len(members):
        size += " and " + wording.counted(len(members) - called, "inferred loose end")
    lower, upper = cluster.cost
    cost = wording.counted(upper, "rearrangement")
    cost = cost if lower == upper else f"{lower:,} to {cost}"
    yield f"{wording.capital(size)}, made by {cost} in the best history."
    explained = sum(junction.likelihood > LIKELY for junction in members)
    if explained == len(members):
        yield "Each belongs to a likely event."
    else:
        yield f"Likely events account for {explained or 'none'} of them."
    if results.summary.doubled:
        counts = Counter(epoch(junction.before) for junction in members)
        phrases = ("before the doubling", "unclear", "after the doubling")
        timing = ", ".join(f"{counts[n]:,} {phrases[n]}" for n in sorted(counts))
        yield f"Timing: {timing}."
    if cluster.one_episode is not None:
        chance = wording.probability(cluster.one_episode)
        yield f"The probability that most arose in one catastrophe is {chance}."
