"""Write all the results of one tumour, and say in a few lines what they hold."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.inputs.amplicon_graph import DIALECT as AMPLICON_GRAPH
from cnavg_cli.inputs.contigs import sex_chromosome
from cnavg_cli.inputs.genes import read_genes
from cnavg_cli.outputs.tables import allele_tables, cluster_tables, event_tables
from cnavg_cli.outputs.tables.annotated_vcf import write_annotated_vcfs
from cnavg_cli.outputs.tables.consequences import write_consequences
from cnavg_cli.outputs.tables.gene_effects import GeneIndex
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.outputs.tables.summary_file import summary_content, write_summary
from cnavg_cli.outputs.tables.tsv import read_tsv
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.sampler.problem import Call, Measurements, Problem
from cnavg_cli.summary.events import LIKELY
from cnavg_cli.summary.findings import Findings, summarize
from cnavg_cli.summary.options import SummaryOptions
from cnavg_cli.summary.unfounded import Unfounded

log = logging.getLogger(__name__)

_MOST_NAMED = 8
_MOST_CONTIGS = 5
_LABEL_TITLES = {"bfb": "Breakage-fusion-bridge cycles", "ecdna": "ecDNA"}


def write_results(
    balanced: BalancedGraph,
    posterior: Posterior,
    options: SummaryOptions,
    directory: Path,
    *,
    provenance: dict[str, Any],
    warnings: Sequence[str],
) -> dict[str, Any]:
    """Write every table and `summary.json` into a staged directory, and return the latter."""
    genes = GeneIndex(balanced.graph, read_genes(options.genes) if options.genes else ())
    problem = _problem(balanced)
    findings = summarize(
        problem, posterior, options.min_likelihood, balanced.unmeasured, _unfounded(balanced)
    )
    names = Names(balanced)

    event_tables.write_events(directory / "events.tsv", findings, names, genes)
    event_tables.write_bed(directory / "events.bed", findings, names)
    event_tables.write_bedpe(directory / "events.bedpe", findings, names)
    event_tables.write_history(directory / "history.tsv", findings, names)
    event_tables.write_order(directory / "order.tsv", findings)
    cluster_tables.write_clusters(directory / "clusters.tsv", findings, names)
    allele_tables.write_segments(directory / "segments.tsv", findings, names)
    allele_tables.write_phase(directory / "phase.tsv", findings, names)
    made = write_consequences(directory, names, problem, posterior, findings, genes, options)
    links = read_tsv(directory / "links.tsv")
    linked = {link[column] for link in links for column in ("junction_a", "junction_b")}
    cluster_tables.write_junctions(directory / "junctions.tsv", findings, names, linked)

    new = write_annotated_vcfs(directory, balanced, findings)
    new += made.warnings
    new += _convergence_warnings(findings, names)
    for warning in new:
        log.warning("%s", warning)
    everything = [*balanced.warnings, *warnings, *new]
    content = summary_content(
        findings, posterior, names, provenance=provenance, warnings=everything
    )
    content |= made.summary
    write_summary(directory / "summary.json", content)
    return content


def _problem(balanced: BalancedGraph) -> Problem:
    called = {r.junction for r in balanced.records if r.status in ("used", "unused")}
    calls = tuple(Call() if j in called else None for j in range(len(balanced.graph.junctions)))
    seen = Measurements(calls=calls, centromeres=balanced.centromeres)
    return Problem(
        balanced.graph, balanced.normal, balanced.tumour, balanced.minor_copy_number, seen
    )


def _unfounded(balanced: BalancedGraph) -> Unfounded:
    unknown = balanced.statistics.get("sex") == "unknown"
    names = (contig.name for contig in balanced.graph.contigs)
    return Unfounded(
        frozenset(i for i, name in enumerate(names) if unknown and sex_chromosome(name) == "X"),
        any(each.get("dialect") == AMPLICON_GRAPH for each in balanced.provenance["inputs"][:1]),
    )


def _convergence_warnings(findings: Findings, names: Names) -> list[str]:
    if findings.convergence.converged:
        return []
    contigs = list(dict.fromkeys(map(names.chrom, findings.convergence.regions)))
    few = len(contigs) <= _MOST_CONTIGS
    places = f"contig{'s' * (len(contigs) > 1)} {', '.join(contigs)}"
    doubts = [f"events on {places if few else f'{len(contigs)} contigs'}"] if contigs else []
    if not all(doubling.converged for doubling in findings.doublings):
        doubts.insert(0, "the number of doublings")
    fault = f"disagree on {' and on '.join(doubts)}" if doubts else "have not converged"
    return [f"the chains {fault}; see the column converged, and sample with more --iterations"]


def describe(summary: dict[str, Any]) -> list[str]:
    """What was found, from the content of `summary.json`."""
    chances = summary["doubling_probabilities"]
    doublings = chances.index(max(chances))
    verdict = ("no whole-genome doubling", "one whole-genome doubling", "two doublings")[doublings]
    lines = [f"Ploidy {summary['ploidy']:.2f}, {verdict} (probability {max(chances):.2f})."]

    if counts := summary["event_counts"]:
        kinds = ", ".join(f"{n} {kind.replace('_', ' ')}" for kind, n in counts.items())
        kinds = kinds.replace("copy neutral loh", "copy-neutral LOH")
        lines.append(f"Events with a likelihood above 0.5: {kinds}.")
    elif not summary["best_history_steps"]:
        lines.append("No events: the copy number is normal throughout, and no junction is used.")
    else:
        other = "other " if summary["wgd_probability"] > LIKELY else ""
        lines.append(f"No {other}event has a likelihood above 0.5.")
    if unsure := summary["junctions"] - summary["junctions_in_likely_events"]:
        lines.append(
            f"Junctions and loose ends with no one likely origin: {unsure} of "
            f"{summary['junctions']}; see clusters.tsv."
        )
    for label in summary["label_counts"]:
        found = [entry for entry in summary["labels"] if entry["label"] == label]
        weak = [region for entry in found for region in entry["low_confidence_regions"]]
        strong = [region for entry in found for region in entry["regions"] if region not in weak]
        places = [f"in {_some(strong)}"] if strong else []
        places += [f"possibly in {_some(weak)}"] if weak else []
        lines.append(f"{_LABEL_TITLES.get(label, label.capitalize())} {'; '.join(places)}.")

    state = "converged" if summary["converged"] else "have NOT converged"
    lines.append(f"The chains {state}, after {summary['proposals']:,} proposals.")
    if 0 < (agreement := summary["diagnostics"]["agreement"]) < 1:
        lines[-1] += f" They agree on {int(100 * agreement)}% of the events from 0.2 up."
    return lines


def _some(regions: Sequence[str]) -> str:
    rest = len(regions) - _MOST_NAMED
    return ", ".join(regions[:_MOST_NAMED]) + (
        f" and {rest} more in summary.json" if rest > 0 else ""
    )
