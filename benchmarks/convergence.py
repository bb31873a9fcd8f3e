"""Time, memory and convergence of whole default runs on real tumours. Use an idle machine.

python -m benchmarks.convergence [PATTERN ...] [--long] [--rival COMMAND] [--keep DIR]

`--long` holds the rows marked converged against a run of twenty times the iterations, on another
seed. `--rival` instead races this cnavg against another on COLO829: how soon are all of a program's
likelihoods within 0.05 of its own long run's?
"""

import argparse
import math
import shlex
import statistics
import tempfile
from pathlib import Path

from benchmarks import runs
from benchmarks.balancing import TUMOURS
from benchmarks.commands import measured
from benchmarks.common import ROOT, cohort_inputs, needed
from benchmarks.results import Run, items
from benchmarks.trials import FIRST_REPORTED_SEED, positive, print_table
from cnavg_cli.simulation.forecasts import tally
from cnavg_cli.simulation.measures import LIKELY

OTHER_CALLS = {"manta": "colo829_somatic_manta.vcf", "truthset": "truthset_somaticSVs_COLO829.vcf"}
CLOSE, FAR = 0.1, 0.2
ACCURATE, RACES = 0.05, 3
SHORTEST = 1 / 32
"""A race starts at this share of the default run's iterations, and doubles them."""


def inputs():
    def files(name, *names):
        return tuple(needed(f"tumours/{name}") / file for file in names or TUMOURS[name])

    demo, segments = ROOT / "test_data" / "demo", TUMOURS["COLO829"][0]
    return {
        "demo": (demo / "segments.tsv", demo / "breakpoints.vcf"),
        "COLO829_purple": files("COLO829"),
        **{f"COLO829_{name}": files("COLO829", segments, vcf) for name, vcf in OTHER_CALLS.items()},
        **{f"pcawg_{name[:8]}": each for name, each in cohort_inputs("pcawg_consensus").items()},
        **{name: files(name) for name in ("NCI_H526", "HCC1954", "DO17373")},
    }


class Runner:
    """Runs one program on one tumour, each time afresh."""

    def __init__(self, files, folder, arguments, program=()):
        self.folder, self.arguments, self.program = folder, arguments, program
        self.options = "--segments", files[0], "--breakpoints", files[1]

    def run(self, seed_offset=0, iterations=None):
        """Its cost and its results."""
        seed = self.arguments.seed + seed_offset
        folder = self.folder / f"{seed}_{iterations or 'default'}"
        (folder / "checkpoint.cnavg").unlink(missing_ok=True)
        options = [*self.options, "--seed", seed, "--threads", self.arguments.threads]
        options += ["--iterations", iterations] if iterations else []
        return measured("run", *options, "-o", folder, program=self.program), Run(folder)

    def long_run(self, default):
        return self.run(RACES, self.arguments.effort * iterations_of(default))


def iterations_of(run):
    return max(1, *(chain["iterations"] for chain in run.summary["provenance"]["chains"]))


def likelihoods(run):
    return {row["event_id"]: float(row["likelihood"]) for row in run.table("events")}


def estimate_row(run):
    """The junctions outside likely episodes whose likeliest event is exact or sampled."""
    estimates = {row["event_id"]: row.get("estimate") for row in run.table("events")}
    if not any(estimates.values()):
        return None
    return tally(
        estimates.get(run.junctions[name]["event_id"]) in ("exact", "sampled")
        for cluster in run.table("clusters")
        if float(cluster.get("p_one_episode") or 0) <= LIKELY or cluster["n_junctions"] == "1"
        for name in items(cluster["junctions"])
    )


def gap_rows(run, long):
    """A row that the long run lacks has a likelihood of 0 there."""
    theirs = likelihoods(long)
    settled = [row for row in run.table("events") if row["converged"] == "true"]
    events = [abs(float(row["likelihood"]) - theirs.get(row["event_id"], 0)) for row in settled]
    dates = (
        (row["p_before_wgd"], long.junctions[name]["p_before_wgd"])
        for name, row in run.junctions.items()
        if row.get("converged") == "true"
    )
    timings = [abs(float(ours) - float(other)) for ours, other in dates if ours and other]
    return {
        "Events marked converged": tally(row["converged"] == "true" for row in run.table("events")),
        "Those within 0.1 of the long run": tally(gap <= CLOSE for gap in events),
        "Those beyond 0.2": sum(gap > FAR for gap in events),
        "Largest gap": max(events, default=None),
        "Converged junctions' p_before_wgd within 0.1": tally(gap <= CLOSE for gap in timings),
    }


def column(runner):
    cost, run = runner.run()
    rows = {
        "Seconds": f"{cost.seconds:.1f}",
        "CPU seconds": f"{cost.cpu_seconds:.1f}",
        "MB": round(cost.megabytes),
        "Converged": "yes" if run.summary["converged"] else "no",
        "Junctions outside episodes, exact or sampled": estimate_row(run),
    }
    if runner.arguments.long:
        long_cost, long = runner.long_run(run)
        rows |= {"CPU seconds of the long run": f"{long_cost.cpu_seconds:.1f}"}
        rows |= gap_rows(run, long)
    return rows


def seconds_to_accuracy(runner, seed_offset, ladder, reference):
    """Of the shortest run that is accurate, with its start-up. Infinite if none is."""
    for iterations in ladder:
        cost, run = runner.run(seed_offset, iterations)
        ours = likelihoods(run)
        if all(abs(ours.get(e, 0) - reference.get(e, 0)) <= ACCURATE for e in ours | reference):
            return cost.seconds
    return math.inf


def race(runner):
    """Runs stop at half the long one's iterations, since it is itself only so accurate."""
    _, default = runner.run()
    cost, long = runner.long_run(default)
    rungs = range(math.floor(math.log2(runner.arguments.effort / SHORTEST)))
    ladder = sorted({math.ceil(iterations_of(default) * SHORTEST * 2**rung) for rung in rungs})
    seeds = range(runner.arguments.races)
    times = [seconds_to_accuracy(runner, n, ladder, likelihoods(long)) for n in seeds]
    return {
        "Seconds until within 0.05, median": statistics.median(times),
        "On each seed": ", ".join(f"{seconds:.1f}" for seconds in times),
        "Most iterations tried": ladder[-1],
        "Seconds of the long run": cost.seconds,
        **gap_rows(default, long),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("patterns", nargs="*", metavar="PATTERN", help="only tumours with one of these in the name")
    add("--count", type=positive, help="only the first tumours")
    add("--seed", type=int, default=FIRST_REPORTED_SEED)
    add("--threads", type=positive, default=2)
    add("--long", action="store_true")
    add("--effort", type=positive, default=20, help="the long run's multiple of the iterations")
    add("--rival", type=shlex.split, metavar="COMMAND", help="such as old/.venv/bin/cnavg")
    add("--races", type=int, choices=range(1, RACES + 1), default=RACES, help="seeds to race on")
    add("--keep", type=Path, metavar="DIR", help="keep the results here")
    arguments = parser.parse_args()
    if arguments.rival and not arguments.patterns:
        arguments.patterns = ["COLO829_purple"]
    columns = {}
    with tempfile.TemporaryDirectory() as scratch:
        root = arguments.keep or Path(scratch)
        for name, files in runs.chosen(inputs(), arguments).items():
            runner = Runner(files, root / name, arguments)
            if arguments.rival:
                rival = Runner(files, root / f"{name}_rival", arguments, arguments.rival)
                columns |= {name: race(runner), f"{name}, rival": race(rival)}
            else:
                columns[name] = column(runner)
    print_table(columns)


if __name__ == "__main__":
    main()
