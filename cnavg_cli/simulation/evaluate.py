"""`evaluate`: every measure of one run against the true history."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, TypeVar

from cnavg_cli.simulation import claims
from cnavg_cli.simulation.alleles import AlleleCheck
from cnavg_cli.simulation.forecasts import (
    Forecast,
    brier_score,
    calibration_gap,
    confident_and_right,
    on_the_right_side,
    share,
    sure_and_true,
    tally,
)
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
from cnavg_cli.simulation.neutral_losses import neutral_loss_counts
from cnavg_cli.simulation.results import Results, read_results
from cnavg_cli.simulation.truth import Truth, read_truth
from cnavg_cli.simulation.walks import WalkCheck

FORMAT_VERSION = 1

Given = TypeVar("Given")
Made = TypeVar("Made")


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
    timing: list[Forecast]
    alleles: AlleleCheck | None
    """From here on, `None` where the results or the truth do not say."""
    walks: WalkCheck | None
    neutral_losses: Counts | None
    presence: list[Forecast] | None
    phase: list[Forecast] | None
    phase_between_events: list[Forecast] | None
    links: list[Forecast] | None
    true_links: int
    episodes: list[Forecast] | None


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
        "timing": _given(found.timing or None, _timing),
        "alleles": _given(found.alleles, _alleles),
        "copy_neutral_loh": _given(found.neutral_losses, _figures),
        "phase": _given(found.phase, _confidence),
        "phase_between_events": _given(found.phase_between_events, _confidence),
        "presence": _given(found.presence, _accuracy),
        "links": _given(found.links, lambda links: _links(links, found.true_links)),
        "molecules": _given(found.walks, asdict),
        "episodes": _given(found.episodes, _episodes),
    }


def judge(truth: Truth, results: Results) -> Evaluation:
    """Take every measure."""
    matcher, calls = Matcher(truth), results.calls
    timed_right, timed = timing(truth, results.p_before_wgd)
    # A truth of release 0.1 knows neither links nor homologues.
    phased = results if truth.links is not None else Results()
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
        timing=claims.timing_forecasts(truth, results.p_before_wgd),
        alleles=results.alleles,
        walks=results.walks,
        neutral_losses=_given(phased.neutral_losses, lambda x: neutral_loss_counts(truth, x)),
        presence=_given(results.p_present, lambda x: claims.presence_forecasts(truth, x)),
        phase=_given(phased.phase, lambda x: claims.phase_forecasts(truth, x)),
        phase_between_events=_given(phased.phase, lambda x: claims.phase_forecasts(truth, x, True)),
        links=_given(phased.links, lambda x: claims.link_forecasts(truth, x)),
        true_links=len(claims.true_links(truth)),
        episodes=_given(results.episodes, lambda x: claims.episode_forecasts(truth, x)),
    )


def _given(value: Given | None, make: Callable[[Given], Made]) -> Made | None:
    return None if value is None else make(value)


def _accuracy(forecasts: list[Forecast]) -> dict[str, Any]:
    return {
        "judged": len(forecasts),
        "brier_score": _rounded(brier_score(forecasts)),
        "calibration_error": _rounded(calibration_gap(forecasts)),
    }


def _timing(forecasts: list[Forecast]) -> dict[str, Any]:
    figures = _confidence(forecasts)
    for name, early in ("early", True), ("late", False):
        some = [forecast for forecast in forecasts if forecast.true == early]
        figures[name] = {
            "judged": len(some),
            "brier_score": _rounded(brier_score(some)),
            "on_the_right_side": _rounded(on_the_right_side(some, early).share),
        }
    return figures


def _confidence(forecasts: list[Forecast]) -> dict[str, Any]:
    confident = confident_and_right(forecasts)
    return _accuracy(forecasts) | {
        "confident": _rounded(share(confident.whole, len(forecasts))),
        "confident_and_right": _rounded(confident.share),
    }


def _links(forecasts: list[Forecast], true: int) -> dict[str, Any]:
    sure = sure_and_true(forecasts)
    return _accuracy(forecasts) | {
        "true": true,
        "precision": _rounded(sure.share),
        "recall": _rounded(share(sure.part, true)),
    }


def _episodes(forecasts: list[Forecast]) -> dict[str, Any]:
    false = tally(not true for probability, true in forecasts if probability > LIKELY)
    return _accuracy(forecasts) | {"called": false.whole, "false": false.part}


def _alleles(check: AlleleCheck) -> dict[str, Any]:
    return {
        "clear_bases": check.contradicted.whole,
        "contradicted": _rounded(check.contradicted.share),
        "impossible_steps": check.impossible_steps,
        "bases_not_adding_up": check.bases_not_adding_up,
    }


def _calibrated(scored: Score) -> dict[str, float | None]:
    error = calibration_error(scored.verdicts)
    return _figures(scored.counts) | {"calibration_error": _rounded(error)}


def _figures(counts: Counts) -> dict[str, float | None]:
    ratios = {"precision": counts.precision, "recall": counts.recall, "f": counts.f}
    return {name: _rounded(ratio) for name, ratio in ratios.items()} | asdict(counts)


def _rounded(value: float | None) -> float | None:
    return None if value is None else round(value, 4)
