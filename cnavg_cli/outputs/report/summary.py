"""Read `summary.json` back."""

import json
from pathlib import Path
from typing import Any

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.report.records import Summary
from cnavg_cli.outputs.report.rows import REMEDY

NEWEST_FORMAT = 1
FUSION_KEY = ("gene_5p", "gene_3p", "exon_5p", "exon_3p")

_EARLIER = {
    "molecules": "These results are from a release that did not find chromosomes, circles, fusions "
    "or lost genes. cnavg summarize adds them."
}


def read_summary(path: Path) -> Summary:
    try:
        content = json.loads(path.read_bytes())
        if content["format_version"] > NEWEST_FORMAT:
            raise DataError(f"{path} is in a newer format than this cnavg reads; upgrade cnavg")
        return _summary(content)
    except OSError as error:
        raise DataError(
            f"cannot read {path}: {error.strerror}; give the directory that cnavg run or "
            "cnavg summarize wrote"
        ) from error
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise DataError(f"{path} is damaged, or is not cnavg's; {REMEDY}") from error


def _summary(content: dict[str, Any]) -> Summary:
    diagnostics, provenance = content["diagnostics"], content["provenance"]
    inputs = [
        (Path(*Path(entry["path"]).parts[-2:]).as_posix(), str(entry["sha256"] or ""))
        for entry in provenance.get("inputs", ())
    ]
    none, one, two = map(float, content["doubling_probabilities"])
    rhat, size = diagnostics["score_rhat"], diagnostics["score_ess"]
    settings = provenance.get("settings", {})
    return Summary(
        sample=str(content["sample"] or (inputs[0][0] if inputs else "Tumour")),
        ploidy=float(content["ploidy"]),
        doublings=[none, one, two],
        doublings_fixed=settings.get("wgd", "auto") != "auto",
        min_likelihood=float(settings.get("min_likelihood", 0)),
        converged=bool(content["converged"]),
        warnings=[str(warning) for warning in content["warnings"]],
        unsettled=[str(region) for region in content.get("unconverged_regions", ())],
        missing={key: str(text) for key, text in content.get("missing", _EARLIER).items()},
        fusions={
            tuple(str(fusion[key]) for key in FUSION_KEY) for fusion in content.get("fusions", ())
        },
        bases_changed=int(content["balancing"]["bases_changed"]),
        loose_ends=int(content["balancing"]["loose_ends"]),
        proposals=int(content["proposals"]),
        rhat=None if rhat is None else float(rhat),
        effective_size=None if size is None else float(size),
        traces=[[*map(float, trace)] for trace in diagnostics["score_traces"]],
        by_walker={k: [*map(float, v)] for k, v in diagnostics["walker_likelihoods"].items()},
        version=str(provenance.get("version", "")),
        settings={key: str(value) for key, value in settings.items() if value not in (None, [])},
        inputs=inputs,
    )
