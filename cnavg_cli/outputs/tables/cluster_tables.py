"""`clusters.tsv`, and `junctions.tsv` with what sampling adds to it."""

from pathlib import Path

from cnavg_cli.outputs.tables.graph_tables import JUNCTION_COLUMNS, junction_rows
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.outputs.tables.tsv import write_tsv
from cnavg_cli.summary.findings import Findings
from cnavg_cli.summary.labels.label import Label

ORIGIN_COLUMNS = ("event_id", "likelihood", "p_before_wgd", "cluster_id", "converged")
CLUSTER_COLUMNS = (
    *("cluster_id", "labels", "junctions", "regions", "cost_lower", "cost_upper", "evidence"),
    *("n_junctions", "max_junction_copy_number", "loose_ends", "converged"),
)


def write_junctions(path: Path, findings: Findings, names: Names) -> None:
    """Every row of the graph's table. Those that the tumour does not use have no origin."""
    rows = junction_rows(names.balanced)
    for row, record in zip(rows, names.balanced.records, strict=True):
        row |= dict.fromkeys(ORIGIN_COLUMNS)
        if record.junction is not None:
            row |= findings.origins[record.junction]._asdict()
            row["cluster_id"] = findings.cluster_of_junction(record.junction).id
    write_tsv(path, (*JUNCTION_COLUMNS, *ORIGIN_COLUMNS), rows)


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
            "converged": findings.cluster_converged(cluster),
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
