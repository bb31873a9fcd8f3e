"""The two plots of the paper's experiment, with a column for each mix of events."""

import numpy as np
from matplotlib.figure import Figure

from benchmarks.reuse import breakpoint_reuse
from cnavg_cli.simulation.forecasts import BINS
from cnavg_cli.simulation.matching import Matcher
from cnavg_cli.simulation.measures import score

BLUE, ORANGE, BLACK = "#0072B2", "#E69F00", "#000000"
MEASURES = {"lenient": "The paper's measure", "strict": "Strict measure"}


def save_plots(trials_by_mix, folder, prefix):
    """Write both plots, and return their paths."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for name, draw in (("likelihoods", likelihoods), ("reuse", accuracy_against_reuse)):
        figure = Figure(figsize=(4 * len(trials_by_mix), 6.5), layout="constrained")
        grid = figure.subplots(2, len(trials_by_mix), sharex="col", sharey=True, squeeze=False)
        for row, (measure, title) in zip(grid, MEASURES.items(), strict=True):
            for axes, (mix, trials) in zip(row, trials_by_mix.items(), strict=True):
                draw(axes, trials, measure)
                axes.set_title(f"{title}, {mix}", fontsize="medium")
                axes.label_outer()
        figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
        paths.append(folder / f"{prefix}_{name}.png")
        figure.savefig(paths[-1], dpi=120)
    return paths


def likelihoods(axes, trials, measure):
    verdicts = [
        verdict
        for trial in trials
        for verdict in score(Matcher(trial.truth), trial.results.calls, measure).verdicts
    ]
    axes.hist(
        [[v.call.likelihood for v in verdicts if bool(v.events) == true] for true in (True, False)],
        bins=np.linspace(0, 1, BINS + 1),
        color=[BLUE, ORANGE],
        label=["True events", "False events"],
        log=True,
    )
    axes.set(xlabel="Likelihood", ylabel="Events")


def accuracy_against_reuse(axes, trials, measure):
    reuse = [breakpoint_reuse(trial.truth) for trial in trials]
    counts = [getattr(trial.evaluation, measure).counts for trial in trials]
    styles = (("precision", BLUE, "^"), ("recall", ORANGE, "v"), ("f", BLACK, "."))
    for name, colour, marker in styles:
        values = np.array([getattr(count, name) for count in counts], dtype=float)
        axes.scatter(reuse, values, c=colour, marker=marker, alpha=0.6, label=name.capitalize())
    axes.set(xlabel="Breakpoint reuse", ylabel="At likelihood > 0.5", ylim=(-0.03, 1.03))
