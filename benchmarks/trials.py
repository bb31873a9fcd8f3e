"""Running the default pipeline on simulations, and printing how it did."""

import argparse
import logging
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

import cnavg_cli
import cnavg_cli.running.job  # Loaded now, so that no trial's clock includes it.
from cnavg_cli.simulation.evaluate import Evaluation, judge
from cnavg_cli.simulation.forecasts import Tally
from cnavg_cli.simulation.measures import Counts, calibration_error
from cnavg_cli.simulation.results import Results, read_results
from cnavg_cli.simulation.truth import Truth

FIRST_REPORTED_SEED = 1000


class Trial(NamedTuple):
    """A simulation that has been through the pipeline. One that was refused has no calls."""

    truth: Truth
    results: Results
    evaluation: Evaluation
    proposals: int
    sampling_seconds: float
    converged: bool
    refused: bool


def argument_parser(description, count):
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("--first-seed", type=int, default=FIRST_REPORTED_SEED, help="lower ones are for tuning")
    add("--count", type=positive, default=count, help="cases for each row of the table")
    add("--workers", type=positive, default=1, help="processes")
    add("--score", choices=("tumour", "parsimony"), help="as for cnavg run")
    add("--iterations", type=positive, help="as for cnavg run")
    add("--keep", type=Path, metavar="DIR", help="keep each case's files here")
    return parser


def positive(text):
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def seeds(arguments):
    return range(arguments.first_seed, arguments.first_seed + arguments.count)


def run_trials(simulations, arguments, **settings):
    """A trial for each of some named simulations, in their order."""
    settings |= {"score": arguments.score, "iterations": arguments.iterations}
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(arguments.workers) as pool:
        root = arguments.keep or Path(scratch)
        jobs = [pool.submit(run_trial, s, root / name, settings) for name, s in simulations.items()]
        return [job.result() for job in tqdm(jobs, disable=None, leave=False)]


def run_trial(simulation, folder, settings):
    logging.getLogger("cnavg_cli").setLevel(logging.ERROR)
    folder.mkdir(parents=True, exist_ok=True)
    simulation.write(folder)
    truth, graph, checkpoint = simulation.truth, folder / "graph", folder / "checkpoint"
    try:
        inputs = folder / "segments.tsv", folder / "breakpoints.vcf"
        cnavg_cli.build_graph(*inputs, graph, config=folder / "config.yaml")
    except cnavg_cli.DataError as error:
        print(f"{folder.name} was refused: {error}", file=sys.stderr)
        nothing = Results()
        return Trial(truth, nothing, judge(truth, nothing), 0, 0.0, False, refused=True)
    checkpoint.unlink(missing_ok=True)
    started = time.process_time()
    cnavg_cli.sample(graph, checkpoint, threads=1, **settings)
    seconds = time.process_time() - started
    summary = cnavg_cli.summarize(graph, checkpoint, folder / "results", report=False)
    results = read_results(folder / "results", truth)
    proposals, converged = summary["proposals"], summary["converged"]
    return Trial(truth, results, judge(truth, results), proposals, seconds, converged, False)


def pooled(scores):
    """The counts of several runs together."""
    return sum((score.counts for score in scores), Counts())


def accuracy_rows(name, scores):
    return accuracy_of(name, pooled(scores))


def accuracy_of(name, counts):
    return {
        f"{name}, precision": counts.precision,
        f"{name}, recall": counts.recall,
        f"{name}, F": counts.f,
    }


def pooled_calibration_error(scores):
    return calibration_error(verdict for score in scores for verdict in score.verdicts)


def effort_rows(trials):
    return {
        "Cases": len(trials),
        "Cases refused": sum(trial.refused for trial in trials),
        "Cases converged": sum(trial.converged for trial in trials),
        "CPU seconds of sampling, mean": sum(t.sampling_seconds for t in trials) / len(trials),
    }


def print_table(columns):
    """A Markdown table, from a mapping of row names to values for each column."""
    names = dict.fromkeys(name for column in columns.values() for name in column)
    rows = [["", *columns], ["---", *["---:"] * len(columns)]]
    rows += ([name, *(cell(column.get(name)) for column in columns.values())] for name in names)
    print("".join(f"| {' | '.join(row)} |\n" for row in rows), flush=True)


def cell(value):
    if isinstance(value, Tally):
        return f"{value.share:.3f} ({value.part:,}/{value.whole:,})" if value.whole else "."
    if isinstance(value, float):
        return f"{value:.3f}"
    return "." if value is None else f"{value:,}" if isinstance(value, int) else value
