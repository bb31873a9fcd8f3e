"""`evaluate`: every measure of one run against the true history."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from cnavg_cli.simulation.forecasts import share
from cnavg_cli.simulation.matching import Matcher
from cnavg_cli.simulation.measures import (
    LABELS,
    LIKELY,
    Counts,
    Score,
    calibration_error,
    label_counts,
    score,
    timing,
)
from cnavg_cli.simulation.results import Results, read_results
from cnavg_cli.simulation.truth import Truth, read_truth

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Evaluation:
    """The measures of one run, in a form that can be pooled with those of others."""

    strict: Score
    junction_sets: Score
    lenient: Score
    """Of the likely calls only, since each may need a search."""
    true_doublings: int
    called_doublings: int
    timed_right: int
    timed: int
    labels: dict[str, Counts]


def evaluate(truth: Path, directory: Path) -> dict[str, Any]:
    """The measures of a directory of results, as plain values. An undefined one is `None`."""
    history = read_truth(truth)
    found = judge(history, read_results(directory, history))
    return {
        "format_version": FORMAT_VERSION,
        "strict": _calibrated(found.strict),
        "junction_sets": _calibrated(found.junction_sets),
        "lenient": _figures(found.lenient.counts),
        "doubling": {
            "true": found.true_doublings,
            "called": found.called_doublings,
            "junctions": found.timed,
            "on_the_right_side": _rounded(share(found.timed_right, found.timed)),
        },
        "labels": {label: _figures(counts) for label, counts in found.labels.items()},
    }


def judge(truth: Truth, results: Results) -> Evaluation:
    """Take every measure."""
    matcher, calls = Matcher(truth), results.calls
    timed_right, timed = timing(truth, results.p_before_wgd)
    return Evaluation(
        strict=score(matcher, calls, "strict"),
        junction_sets=score(matcher, calls, "junction_sets"),
        lenient=score(matcher, (call for call in calls if call.likelihood > LIKELY), "lenient"),
        true_doublings=truth.doublings,
        called_doublings=results.doublings,
        timed_right=timed_right,
        timed=timed,
        labels={
            label: label_counts(
                truth, label, [ids for has, ids in results.clusters if label in has]
            )
            for label in LABELS
        },
    )


def _calibrated(scored: Score) -> dict[str, float | None]:
    error = calibration_error(scored.verdicts)
    return _figures(scored.counts) | {"calibration_error": _rounded(error)}


def _figures(counts: Counts) -> dict[str, float | None]:
    ratios = {"precision": counts.precision, "recall": counts.recall, "f": counts.f}
    return {name: _rounded(ratio) for name, ratio in ratios.items()} | asdict(counts)


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
