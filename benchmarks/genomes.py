"""Whole diploid genomes of 40 to 120 events: clean, with a doubling, and with callers' noise.

python -m benchmarks.genomes [--condition clean] [--first-seed 1000] [--count 30] [--workers 1]
"""

from collections import Counter
from random import Random

from benchmarks import trials
from benchmarks.baseline import baseline_score
from cnavg_cli.simulation.forecasts import share
from cnavg_cli.simulation.measures import LABELS, Counts
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw

CONDITIONS = ("clean", "doubled", "noisy")
EVENTS = (40, 120)
NOISE = {
    "copy_noise": 0.1,
    "boundary_noise": 2_000,
    "shortest_segment": 5_000,
    "missed_junctions": 0.1,
    "false_junctions": 0.05,
}
NEARBY = 5_000


def case(seed, condition):
    """Every second noisy genome is doubled."""
    settings = {"doubled": {"doublings": 1}, "noisy": {"doublings": seed % 2, **NOISE}}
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
        rows[f"Label {label}, precision"] = ratio(counts.correct, counts.called)
        rows[f"Label {label}, recall"] = ratio(counts.found, counts.true)
    return rows | trials.effort_rows(runs)


def recall_by_type(runs, measure):
    true, found = Counter(), Counter()
    for run in runs:
        score = getattr(run.evaluation, measure)
        true.update(run.truth.events[index].type for index in score.true_events)
        found.update(run.truth.events[index].type for index in score.found)
    return {f"Recall of {kind}": ratio(found[kind], count) for kind, count in true.most_common()}


def ratio(part, whole):
    return f"{trials.cell(share(part, whole))} ({part}/{whole})"


def main():
    parser = trials.argument_parser(__doc__, count=30)
    parser.add_argument("--condition", choices=CONDITIONS, action="append", help="by default, all")
    arguments = parser.parse_args()
    columns, recalls = {}, {}
    for condition in arguments.condition or CONDITIONS:
        cases = {f"{condition}_{s}": draw(case(s, condition)) for s in trials.seeds(arguments)}
        runs = trials.run_trials(cases, arguments)
        # With boundaries off, no change of copy number is exact.
        measure = "junction_sets" if condition == "noisy" else "strict"
        columns[condition] = column(runs, measure)
        recalls[condition] = recall_by_type(runs, measure)
    trials.print_table(columns)
    trials.print_table(recalls)


if __name__ == "__main__":
    main()
