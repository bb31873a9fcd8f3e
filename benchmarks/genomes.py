"""Whole genomes of 40 to 120 events: clean, doubled, noisy, binned, and with no catastrophe.

python -m benchmarks.genomes [--condition clean] [--first-seed 1000] [--count 30] [--workers 1]
"""

from collections import Counter
from random import Random

from benchmarks import trials
from benchmarks.baseline import baseline_score
from benchmarks.forecast_rows import phase_rows, timing_rows
from cnavg_cli.simulation.forecasts import (
    Tally,
    calibration_gap,
    on_the_right_side,
    share,
    sure_and_true,
    tally,
)
from cnavg_cli.simulation.measures import LABELS, LIKELY, Counts
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw

CONDITIONS = ("clean", "doubled", "noisy", "binned", "quiet")
EVENTS = (40, 120)
NOISE = {
    "copy_noise": 0.1,
    "boundary_noise": 2_000,
    "shortest_segment": 5_000,
    "missed_junctions": 0.1,
    "false_junctions": 0.05,
}
BINS = {"bin_size": 50_000, "copy_noise": 0.1, "false_segments": 100, "subclonal_events": 10}
NEARBY = 5_000
CATASTROPHES = ("chromothripsis", "bfb", "ecdna")


def case(seed, condition):
    """Every second genome is doubled, in the last three conditions."""
    settings = {
        "doubled": {"doublings": 1},
        "noisy": {"doublings": seed % 2, **NOISE},
        "binned": {"doublings": seed % 2, **BINS},
        "quiet": {"doublings": seed % 2, "catastrophes": 0},
    }
    events = Random(seed).randint(*EVENTS)
    return SimulateOptions(seed=seed, events=events, **settings.get(condition, {}))


def column(runs, measure):
    found = [run.evaluation for run in runs]
    scores = [getattr(evaluation, measure) for evaluation in found]
    baseline = trials.pooled(baseline_score(run.truth, NEARBY, measure) for run in runs)
    rows = {
        "Measure": measure.replace("_", " "),
        **trials.accuracy_rows("Events", scores),
        "Events, F by clustering nearby breakpoints": baseline.f,
        "Calibration error": trials.pooled_calibration_error(scores),
        "Doubling called right": share(
            sum(e.called_doublings == e.true_doublings for e in found), len(found)
        ),
        "Junctions on the right side of it": share(
            sum(e.timed_right for e in found), sum(e.timed for e in found)
        ),
    }
    for label in LABELS:
        counts = sum((evaluation.labels[label] for evaluation in found), Counts())
        rows[f"Label {label}, precision"] = Tally(counts.correct, counts.called)
        rows[f"Label {label}, recall"] = Tally(counts.found, counts.true)
    return (
        rows
        | probability_rows(found)
        | allele_rows(found)
        | episode_rows(runs)
        | trials.effort_rows(runs)
    )


def gathered(found, name):
    """The forecasts of one kind, of all the runs."""
    return [forecast for evaluation in found for forecast in getattr(evaluation, name) or ()]


def probability_rows(found):
    links = gathered(found, "links")
    sure = sure_and_true(links)
    true_links = sum(e.true_links for e in found if e.links is not None)
    return {
        **timing_rows(gathered(found, "timing")),
        "p_present, calibration error": calibration_gap(gathered(found, "presence")),
        "False calls with p_present below 0.5": on_the_right_side(
            gathered(found, "presence"), False
        ),
        **phase_rows(gathered(found, "phase")),
        **phase_rows(gathered(found, "phase_between_events"), "Phase between events"),
        "Links above 0.9 that are right": sure,
        "True links that are above 0.9": Tally(sure.part, true_links),
        "Links, calibration error": calibration_gap(links),
    }


def allele_rows(found):
    checks = [e.alleles for e in found if e.alleles]
    losses = sum((e.neutral_losses or Counts() for e in found), Counts())
    return {
        "Clear minor alleles contradicted, share of bases": share(
            sum(c.contradicted.part for c in checks), sum(c.contradicted.whole for c in checks)
        ),
        "Best histories with an impossible step": tally(c.impossible_steps for c in checks),
        "Best histories that do not add up": tally(c.bases_not_adding_up for c in checks),
        "Karyotypes that are no walks or do not add up": tally(
            e.walks.unknown_joins or e.walks.bases_not_adding_up for e in found if e.walks
        ),
        "Copy-neutral losses over 10 Mb, precision": Tally(losses.correct, losses.called),
        "Copy-neutral losses over 10 Mb, recall": Tally(losses.found, losses.true),
    }


def episode_rows(runs):
    """Of clusters of six junctions or more. A chain of six is one episode, but no catastrophe."""
    runs = [run for run in runs if run.evaluation.episodes is not None]
    forecasts = gathered([run.evaluation for run in runs], "episodes")
    quiet = [
        [true for probability, true in run.evaluation.episodes if probability > LIKELY]
        for run in runs
        if not any(event.type in CATASTROPHES for event in run.truth.events)
    ]
    return {
        "Episodes called that are right": tally(true for p, true in forecasts if p > LIKELY),
        "True episodes called": on_the_right_side(forecasts, True),
        "Tumours with no catastrophe that get an episode": tally(quiet),
        "Tumours with no catastrophe that get a false one": tally(not all(q) for q in quiet),
    }


def recall_by_type(runs, measure):
    true, found = Counter(), Counter()
    for run in runs:
        score = getattr(run.evaluation, measure)
        true.update(run.truth.events[index].type for index in score.true_events)
        found.update(run.truth.events[index].type for index in score.found)
    return {f"Recall of {kind}": Tally(found[kind], count) for kind, count in true.most_common()}


def main():
    parser = trials.argument_parser(__doc__, count=30)
    parser.add_argument("--condition", choices=CONDITIONS, action="append", help="by default, all")
    arguments = parser.parse_args()
    columns, recalls = {}, {}
    for condition in arguments.condition or CONDITIONS:
        cases = {f"{condition}_{s}": draw(case(s, condition)) for s in trials.seeds(arguments)}
        runs = trials.run_trials(cases, arguments)
        # With boundaries off, no change of copy number is exact.
        measure = "junction_sets" if condition in ("noisy", "binned") else "strict"
        columns[condition] = column(runs, measure)
        recalls[condition] = recall_by_type(runs, measure)
    trials.print_table(columns)
    trials.print_table(recalls)


if __name__ == "__main__":
    main()
