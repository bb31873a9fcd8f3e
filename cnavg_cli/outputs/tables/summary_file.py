"""`summary.json`: the answer in brief, and what the report and the cohort table need."""

import json
import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cnavg_cli.outputs.stored import atomic
from cnavg_cli.outputs.tables.naming import Names
from cnavg_cli.sampler.posterior import Posterior
from cnavg_cli.summary.clusters import Cluster
from cnavg_cli.summary.doubling import Doubling
from cnavg_cli.summary.events import NOTABLE, Event
from cnavg_cli.summary.findings import Findings
from cnavg_cli.summary.tally import thinned

FORMAT_VERSION = 1
TRACE_POINTS = 250


def summary_content(
    findings: Findings,
    posterior: Posterior,
    names: Names,
    *,
    provenance: dict[str, Any],
    warnings: Sequence[str],
) -> dict[str, Any]:
    """Plain values only. Floats are rounded, and one that is not finite becomes `None`."""
    first, second = (doubling.likelihood for doubling in findings.doublings)
    labelled = [cluster for cluster in findings.clusters if cluster.labels]
    explained = {junction for event in findings.likely for junction in event.effect.created}
    content = {
        "format_version": FORMAT_VERSION,
        "sample": names.balanced.sample,
        "converged": findings.convergence.converged,
        "ploidy": findings.land.ploidy,
        "wgd_probability": first,
        "doubling_probabilities": [1 - first, first - second, second],
        "proposals": int(posterior.proposals),
        "histories": len(posterior),
        "best_history_steps": len(findings.best),
        "likely_events": len(findings.likely),
        "event_counts": _counts([event.type for event in findings.likely]),
        "label_counts": _counts([name for cluster in labelled for name in cluster.names]),
        "labels": [
            _label_entry(cluster, name, names) for cluster in labelled for name in cluster.names
        ],
        "junctions_in_likely_events": len(explained.intersection(findings.land.junctions)),
        "junctions": len(findings.land.junctions),
        "warnings": list(warnings),
        "unconverged_regions": [names.region(at) for at in findings.convergence.regions],
        "balancing": names.balanced.statistics,
        "diagnostics": _diagnostics(findings, posterior),
    }
    return {**_plain(content), "provenance": provenance}


def write_summary(path: Path, content: dict[str, Any]) -> None:
    """Write it as strict JSON."""
    atomic.write_text(path, json.dumps(content, indent=1, allow_nan=False, default=str) + "\n")


def _label_entry(cluster: Cluster, name: str, names: Names) -> dict[str, Any]:
    labels = cluster.named(name)
    return {
        "label": name,
        "cluster_id": cluster.id,
        "regions": [names.region(locus) for label in labels for locus in label.loci],
        "low_confidence_regions": [
            names.region(locus) for label in labels if not label.confident for locus in label.loci
        ],
    }


def _diagnostics(findings: Findings, posterior: Posterior) -> dict[str, Any]:
    diagnostics, walkers = findings.diagnostics, np.unique(posterior.walker).tolist()
    scores = [posterior.score[posterior.walker == walker] for walker in walkers]
    events: list[Doubling | Event] = [*findings.doublings, *findings.events]
    return {
        "agreement": findings.convergence.agreement,
        "score_rhat": diagnostics.score_rhat,
        "score_ess": diagnostics.score_ess,
        "walkers": walkers,
        "score_traces": [score[thinned(len(score), TRACE_POINTS)].tolist() for score in scores],
        "walker_likelihoods": {e.id: e.by_group for e in events if e.likelihood >= NOTABLE},
        "drift": findings.convergence.drift,
        "moves": {
            name: {"tries": int(tries), "acceptances": int(acceptances)}
            for name, (tries, acceptances) in posterior.moves.items()
        },
    }


def _counts(names: list[str]) -> dict[str, int]:
    return dict(Counter(sorted(names)).most_common())


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float | np.floating):
        return round(float(value), 4) + 0.0 if math.isfinite(value) else None
    return value
