"""`cohort.tsv` with a row for each sample, and `cohort_events.tsv` with all their likely events."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.inputs.text import read_text
from cnavg_cli.outputs.stored.atomic import staged
from cnavg_cli.outputs.tables.cohort_genes import Sample, write_cohort_genes
from cnavg_cli.outputs.tables.event_tables import EVENT_COLUMNS
from cnavg_cli.outputs.tables.summary_file import FORMAT_VERSION
from cnavg_cli.outputs.tables.tsv import read_tsv, write_tsv
from cnavg_cli.summary.events import LIKELY

Row = dict[str, object]

# A fixed list, so that the columns are the same for every cohort.
_COUNTED_TYPES = (
    *("deletion", "tandem_duplication", "inversion", "reciprocal_translocation"),
    *("unbalanced_translocation", "templated_insertion", "foldback", "chromoplexy"),
    *("chromosome_gain", "chromosome_loss", "terminal_gain", "terminal_loss"),
    *("amplification", "complex"),
)
_NEWER_TYPES = ("arm_gain", "arm_loss", "copy_neutral_loh")
"""These stay part of `n_other`, so that the older columns still add up."""
_SAMPLE_COLUMNS = (
    *("sample", "ploidy", "wgd_probability", "doublings", "labels", "converged", "warnings"),
    *("likely_events", *(f"n_{kind}" for kind in _COUNTED_TYPES), "n_other", "directory"),
    *(f"n_{kind}" for kind in _NEWER_TYPES),
)
_REMEDY = "write the results again with cnavg summarize"


def write_cohort_tables(samples: Sequence[tuple[str, Path]], output: Path) -> None:
    """Gather the results of these names and directories, in the order given."""
    directories: dict[str, Path] = {}
    for name, directory in samples:
        if name in directories:
            raise UsageError(
                f"{directories[name]} and {directory} are both named {name!r}; "
                "give each directory once, and its own --name"
            )
        directories[name] = directory
    rows = [_sample_row(name, directory) for name, directory in samples]
    events = (row for name, directory in samples for row in _likely_events(name, directory))
    tumours = [
        Sample(*sample, bool(row["doublings"])) for sample, row in zip(samples, rows, strict=True)
    ]
    with staged(output) as staging:
        write_tsv(staging / "cohort.tsv", _SAMPLE_COLUMNS, rows)
        write_tsv(staging / "cohort_events.tsv", ("sample", *EVENT_COLUMNS), events)
        write_cohort_genes(tumours, staging)


def _sample_row(name: str, directory: Path) -> Row:
    path = directory / "summary.json"
    try:
        summary = json.loads(read_text(path))
        if summary["format_version"] > FORMAT_VERSION:
            raise DataError(f"{path} is in a newer format than this cnavg reads; upgrade cnavg")
        counts = {f"n_{kind}": summary["event_counts"].get(kind, 0) for kind in _COUNTED_TYPES}
        chances = summary["doubling_probabilities"]
        return {
            **{key: summary[key] for key in ("ploidy", "wgd_probability", "converged")},
            **counts,
            **{f"n_{kind}": summary["event_counts"].get(kind, 0) for kind in _NEWER_TYPES},
            "sample": name,
            "doublings": chances.index(max(chances)),
            "labels": sorted(summary["label_counts"]),
            "warnings": len(summary["warnings"]),
            "likely_events": summary["likely_events"],
            "n_other": summary["likely_events"] - sum(counts.values()),
            "directory": directory,
        }
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise DataError(f"{path} is damaged, or is not cnavg's; {_REMEDY}") from error


def _likely_events(name: str, directory: Path) -> Iterator[Row]:
    path = directory / "events.tsv"
    for line, event in enumerate(read_tsv(path), start=2):
        try:
            likelihood = float(event.get("likelihood") or "")
            if event.get("family_id") == event.get("event_id"):
                likelihood = max(likelihood, float(event.get("junction_set_likelihood") or 0))
        except ValueError as error:
            raise DataError(f"{path}, line {line}: no likelihood; {_REMEDY}") from error
        if likelihood > LIKELY:
            yield {"sample": name, **{column: event.get(column) for column in EVENT_COLUMNS}}
