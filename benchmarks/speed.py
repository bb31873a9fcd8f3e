"""Time, memory and agreement between seeds, with default settings. Use an idle machine.

python -m benchmarks.speed [PART ...] [--seed 1000]
"""

import argparse
import json
import logging
import statistics
import tempfile
from pathlib import Path

import cnavg_cli
from benchmarks.commands import measured
from benchmarks.tumours import input_options
from cnavg_cli.outputs.tables.tsv import read_tsv

TUMOURS = ("COLO829", "NCI_H526", "HCC1954", "DO17373")
LIKELY, CLOSE = 0.2, 0.1
SCALES, REPEATS = (60, 600), 3
LARGEST = 7650
"""Events that leave just over 10,000 junctions with the default seed."""


def agreement(first, second):
    """Of the events that are likely in either run, how many agree, and how many there are."""
    runs = [
        {row["event_id"]: float(row["likelihood"]) for row in read_tsv(folder / "events.tsv")}
        for folder in (first, second)
    ]
    likely = {event for run in runs for event, likelihood in run.items() if likelihood >= LIKELY}
    gaps = [abs(runs[0].get(event, 0) - runs[1].get(event, 0)) for event in likely]
    return sum(gap <= CLOSE for gap in gaps), len(gaps)


def run(folder, *options):
    cost = measured("run", *options, "-o", folder)
    summary = json.loads((folder / "summary.json").read_text())
    page = (folder / "report.html").stat().st_size / 1e6
    return f"{cost}, converged {summary['converged']}, page {page:.1f} MB"


def two_seeds(name, folder, seed):
    for each in seed, seed + 1:
        figures = run(folder / str(each), *input_options(name), "--seed", each)
        yield f"seed {each}: {figures}"
    close, likely = agreement(folder / str(seed), folder / str(seed + 1))
    yield f"agreement {close / likely:.3f} ({close}/{likely})"


def simulated(folder, **settings):
    """Write a tumour, and return the options that name its files."""
    cnavg_cli.simulate(folder, **settings)
    return "--segments", folder / "segments.tsv", "--breakpoints", folder / "breakpoints.vcf"


def scaling(folder, seed):
    means = []
    for events in SCALES:
        seconds = []
        for each in range(seed, seed + REPEATS):
            case = folder / f"{events}_{each}"
            measured("build-graph", *simulated(case, seed=each, events=events), "-o", case / "g")
            seconds.append(measured("sample", case / "g", "-o", case / "c").cpu_seconds)
        means.append(statistics.mean(seconds))
        yield f"{events} events: {', '.join(f'{s:.1f}' for s in seconds)} CPU s of sampling"
    yield f"{means[1] / means[0]:.1f} times the CPU"


def largest(folder, seed):
    figures = run(folder / "results", *simulated(folder, seed=seed, events=LARGEST))
    used = sum(row["status"] == "used" for row in read_tsv(folder / "results" / "junctions.tsv"))
    yield f"{used} junctions: {figures}"


def threads(folder, seed):
    graph = folder / "graph"
    measured("build-graph", *simulated(folder, seed=seed, events=200, doublings=1), "-o", graph)
    one, two = (measured("sample", graph, "--threads", n, "-o", folder / n).seconds for n in "12")
    if (folder / "1").read_bytes() != (folder / "2").read_bytes():
        raise SystemExit("the checkpoints differ")
    yield f"{one:.1f} s on one, {two:.1f} s on two, {one / two:.2f} times as fast"


def start_up(folder, seed):
    seconds = statistics.median(measured("--help").seconds for _ in range(11))
    yield f"cnavg --help in {seconds:.2f} s"


PARTS = {part.__name__: part for part in (start_up, threads, scaling, largest)}


def main():
    names = [*TUMOURS, *PARTS]
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(names)}")
    parser.add_argument("--seed", type=int, default=1000)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the files here")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(names):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.parts or names:
            where = Path(arguments.keep or scratch, name), arguments.seed
            for line in PARTS[name](*where) if name in PARTS else two_seeds(name, *where):
                print(f"{name}: {line}", flush=True)


if __name__ == "__main__":
    main()
