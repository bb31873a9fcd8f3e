"""From chains to a published directory of results."""

import logging
import os
import re
from collections.abc import Collection, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cnavg_cli import __version__
from cnavg_cli.balancing.balanced import BalancedGraph
from cnavg_cli.outputs.stored.atomic import staged
from cnavg_cli.outputs.tables.results import write_results
from cnavg_cli.running.lock import locked
from cnavg_cli.running.publishing import check_outputs
from cnavg_cli.running.resume import ChainSet, unfinished_warning
from cnavg_cli.summary.options import SummaryOptions

log = logging.getLogger(__name__)

_OPTIONAL_OUTPUT = re.compile(
    r"report\.html|(genes|fusions)\.tsv|annotated(\.\d+)?\.vcf|ecdna\d+_(cycles|graph)\.txt"
)
_EARLIER_SAMPLER = (
    "these histories were drawn under an earlier model, and the best one is not polished; "
    "sample into a new checkpoint for those of the present model"
)


def publish_results(
    chains: ChainSet, options: SummaryOptions, with_report: bool, directory: Path
) -> dict[str, Any]:
    """Write every table, and the report if it is wanted, and return what summary.json holds."""
    sources = chains.sampler.balanced.provenance["inputs"]
    inputs = [options.genes, *(Path(entry["path"]) for entry in sources)]
    check_outputs(inputs, [], directory)
    balanced, posterior = chains.sampler.pool(chains.chains)
    warnings = [unfinished_warning(chains.unfinished)] if chains.unfinished else []
    if not chains.live:
        warnings.append(_EARLIER_SAMPLER)
    for warning in warnings:
        log.warning("%s", warning)
    had_results = (directory / "summary.json").exists()
    with locked(directory / "summary.json"), staged(directory) as staging:
        summary = write_results(
            balanced,
            posterior,
            options,
            staging,
            provenance=_provenance(balanced, chains, options),
            warnings=warnings,
        )
        if with_report:
            from cnavg_cli.outputs.report import write_report

            write_report(staging)
        written = [directory / file.name for file in staging.iterdir()]
        check_outputs(inputs, written)
    if had_results:
        _remove_stale(directory, written, inputs)
    return summary


def _remove_stale(
    directory: Path, written: Collection[Path], inputs: Sequence[Path | None]
) -> None:
    """Remove the files that only the earlier results had, which would pass for part of the new."""
    sources = {os.path.realpath(path) for path in inputs if path}
    for path in sorted(directory.iterdir()):
        stale = _OPTIONAL_OUTPUT.fullmatch(path.name) and path not in written
        if stale and os.path.realpath(path) not in sources:
            path.unlink()
            log.info("Removed %s, which belonged to the earlier results", path)


def _provenance(
    balanced: BalancedGraph, chains: ChainSet, options: SummaryOptions
) -> dict[str, Any]:
    """All that decided the results, and nothing of how the work was split or interrupted."""
    settings = balanced.provenance["settings"] | asdict(chains.sampler.settings) | asdict(options)
    return {
        "version": __version__,
        "seed": chains.sampler.settings.seed,
        "settings": {k: str(v) if isinstance(v, Path) else v for k, v in settings.items()},
        "inputs": balanced.provenance["inputs"],
        "chains": [
            {
                "index": chain.index,
                "iterations": chain.iterations,
                "finished": chain.index not in chains.unfinished,
            }
            for chain in chains.chains
        ],
    }
