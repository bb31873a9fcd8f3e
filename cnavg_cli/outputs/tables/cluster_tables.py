"""`clusters.tsv`, and `junctions.tsv` with what sampling adds to it."""

from collections.abc import Set
from pathlib import Path

from cnavg_cli.outputs.tables.graph_tables import JUNCTION_COLUMNS, junction_rows
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.outputs.tables.tsv import format_cell, write_tsv
from cnavg_cli.summary.findings import Findings
from cnavg_cli.summary.labels.label import Label

_SAMPLED_COLUMNS = (
    *("event_id", "likelihood", "p_before_wgd", "cluster_id", "converged"),
    *("p_present", "copy_number_probabilities", "junction_set_likelihood"),
)
CLUSTER_COLUMNS = (
    *("cluster_id", "labels", "junctions", "regions", "cost_lower", "cost_upper", "evidence"),
    *("n_junctions", "max_junction_copy_number", "loose_ends", "converged", "p_one_episode"),
)

_SHOWN = 0.00005
"""A smaller probability would be written as 0."""


def write_junctions(path: Path, findings: Findings, names: Names, linked: Set[str | None]) -> None:
    """Every call, and each inferred loose end unless it is rare and no other table names it."""
    fates, rows = findings.fates, []
    named = {j for event in findings.listed for j, _ in event.effect.flow.junctions}
    named.update(j for cluster in findings.clusters for j in cluster.junctions)
    for row, record in zip(junction_rows(names.balanced), names.balanced.records, strict=True):
        junction = record.junction
        row |= dict.fromkeys(_SAMPLED_COLUMNS)
        if junction is not None:
            row |= findings.origins[junction]._asdict()
            row["cluster_id"] = findings.cluster_of_junction(junction).id
        if fates and record.status != "filtered":
            copies = {0: 1.0} if junction is None else fates.copy_numbers[junction]
            row["p_present"] = present = 1 - copies.get(0, 0.0)
            row["copy_number_probabilities"] = [
                f"{number}:{format_cell(p)}" for number, p in copies.items() if p >= _SHOWN
            ]
            rare = junction is None or present < findings.min_likelihood
            if (
                record.status == "inferred"
                and rare
                and junction not in named
                and record.id not in linked
            ):
                continue
        rows.append(row)
    write_tsv(path, (*JUNCTION_COLUMNS, *_SAMPLED_COLUMNS), rows)


def write_clusters(path: Path, findings: Findings, names: Names) -> None:
    """Every cluster, down to those of one junction."""
    copies = findings.land.junction_copies
    rows = (
        {
            "cluster_id": cluster.id,
            "labels": cluster.names,
            "junctions": names.junctions(cluster.junctions),
            "regions": [names.region(locus) for locus in cluster.regions],
            "cost_lower": cluster.lower,
            "cost_upper": cluster.upper,
            "evidence": "; ".join(_evidence(label, names) for label in cluster.labels),
            "n_junctions": len(names.junctions(cluster.junctions)),
            "max_junction_copy_number": max(copies[junction] for junction in cluster.junctions),
            "loose_ends": names.loose_ends(cluster.junctions),
            "converged": findings.convergence.clusters[cluster.id],
            "p_one_episode": cluster.p_one_episode,
        }
        for cluster in findings.clusters
    )
    write_tsv(path, CLUSTER_COLUMNS, rows)


def _evidence(label: Label, names: Names) -> str:
    """`bfb at=chr3:101-900 confidence=low foldbacks=2`."""
    place = "at=" + ",".join(map(names.region, label.loci))
    confidence = "confidence=" + ("high" if label.confident else "low")
    figures = (f"{key}={_figure(value)}" for key, value in label.evidence.items())
    return " ".join([label.name, place, confidence, *figures])


def _figure(value: float | str) -> str:
    if isinstance(value, float):
        return f"{value:.2g}" if value < 10 else f"{value:.0f}"
    return str(value)
