"""The paper's experiment: histories of 2 to 33 events on a circle of 100, 150 or 200 blocks.

python -m benchmarks.paper [--score parsimony] [--first-seed 1000] [--count 90] [--workers 1]
"""

from pathlib import Path
from random import Random

from benchmarks import trials
from benchmarks.baseline import baseline_score
from benchmarks.common import ROOT
from benchmarks.paper_plots import save_plots
from benchmarks.reuse import breakpoint_reuse
from cnavg_cli.simulation.forecasts import share
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw

MIXES = {"deletions": "70% deletions", "thirds": "equal thirds", "inversions": "70% inversions"}
BLOCKS = (100, 150, 200)
EVENTS = (2, 33)


def case(seed, mix):
    events, blocks = Random(seed).randint(*EVENTS), BLOCKS[seed % len(BLOCKS)]
    return SimulateOptions(seed=seed, genome="paper", events=events, blocks=blocks, mix=mix)


def mean_f(runs):
    values = [f for run in runs if (f := run.evaluation.lenient.counts.f) is not None]
    return share(sum(values), len(values))


def column(runs):
    strict = [run.evaluation.strict for run in runs]
    reused = [run for run in runs if breakpoint_reuse(run.truth) > 1]
    baseline = trials.pooled(baseline_score(run.truth, reach=0) for run in runs)
    return {
        **trials.accuracy_rows("Paper's measure", [run.evaluation.lenient for run in runs]),
        "Paper's measure, mean F where breakpoints are reused": mean_f(reused),
        **trials.accuracy_rows("Strict", strict),
        "Strict, F by clustering nearby breakpoints": baseline.f,
        "Strict, calibration error": trials.pooled_calibration_error(strict),
        "True events that left a junction": baseline.true,
        **trials.effort_rows(runs),
    }


def main():
    parser = trials.argument_parser(__doc__, count=90)
    parser.add_argument("--mix", choices=MIXES, action="append", help="by default, all")
    parser.add_argument("--plots", type=Path, default=ROOT / "build" / "plots", metavar="DIR")
    arguments = parser.parse_args()
    runs = {
        MIXES[mix]: trials.run_trials(
            {f"{mix}_{seed}": draw(case(seed, mix)) for seed in trials.seeds(arguments)}, arguments
        )
        for mix in arguments.mix or MIXES
    }
    everything = {"all": [run for some in runs.values() for run in some]} if len(runs) > 1 else {}
    trials.print_table({name: column(some) for name, some in (runs | everything).items()})
    print("Plots:", *save_plots(runs, arguments.plots, f"paper_{arguments.score or 'tumour'}"))


if __name__ == "__main__":
    main()
