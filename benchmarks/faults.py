"""Kill `cnavg sample` at random moments, and check that resuming gives the same tables.

python -m benchmarks.faults [--kills 100] [--seed 1000]
"""

import argparse
import logging
import random
import signal
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import cnavg_cli
from benchmarks.commands import command
from benchmarks.common import ROOT

TUMOUR = ROOT / "test_data" / "cohort" / "complex"
CHAINS = 2
ITERATIONS = 300


class Trial(NamedTuple):
    """What the kill left behind, and what was wrong after resuming."""

    moment: str
    faults: list[str]


def trials(graph: Path, scratch: Path, kills: int, seed: int) -> Iterator[Trial]:
    """A kill that comes after the end does not count, and shortens the later waits."""
    rng = random.Random(seed)
    reference = scratch / "undisturbed" / "checkpoint"
    with _start(graph, reference, threads=1) as process:
        started = time.monotonic()
        if process.wait():
            raise RuntimeError("the undisturbed run failed")
        duration = time.monotonic() - started
    expected = _tables(graph, reference)

    while kills:
        checkpoint = Path(tempfile.mkdtemp(dir=scratch), "checkpoint")
        with _start(graph, checkpoint, threads=rng.randint(1, CHAINS)) as process:
            time.sleep(rng.uniform(0, duration))
            # Writing is brief and carries most of the risk, so some kills wait for it.
            if rng.random() < 1 / 3:
                while process.poll() is None and not _partial(checkpoint):
                    time.sleep(0.0002)
            process.kill()
        if process.returncode not in (0, -signal.SIGKILL):
            raise RuntimeError(f"sample failed with status {process.returncode}")
        if not _lock(checkpoint).exists():
            duration *= 0.9
            continue
        kills -= 1
        moment = _moment(checkpoint)
        threads = rng.randint(1, CHAINS)
        cnavg_cli.sample(graph, checkpoint, chains=CHAINS, iterations=ITERATIONS, threads=threads)
        faults = [f"{path.name} was left" for path in checkpoint.parent.glob(".*")]
        found = _tables(graph, checkpoint)
        faults += [f"{n} differs" for n in expected | found if expected.get(n) != found.get(n)]
        yield Trial(moment, faults)


def _start(graph: Path, checkpoint: Path, threads: int) -> subprocess.Popen[bytes]:
    """Return once the job holds its lock, since before that it has touched nothing."""
    arguments = ["sample", graph, "-o", checkpoint, "--quiet", "--checkpoint-interval", 0]
    arguments += ["--chains", CHAINS, "--iterations", ITERATIONS, "--threads", threads]
    process = subprocess.Popen(command(*arguments))
    while process.poll() is None and not _lock(checkpoint).exists():
        time.sleep(0.005)
    return process


def _lock(checkpoint: Path) -> Path:
    return checkpoint.with_name(f".{checkpoint.name}.lock")


def _partial(checkpoint: Path) -> bool:
    return any(checkpoint.parent.glob(".*.partial"))


def _moment(checkpoint: Path) -> str:
    if _partial(checkpoint):
        return "while writing a checkpoint"
    return "between checkpoints" if checkpoint.exists() else "before the first checkpoint"


def _tables(graph: Path, checkpoint: Path) -> dict[str, bytes]:
    directory = checkpoint.with_name("tables")
    cnavg_cli.summarize(graph, checkpoint, directory, report=False)
    return {path.name: path.read_bytes() for path in directory.iterdir()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1000)
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        graph = Path(scratch, "graph")
        cnavg_cli.build_graph(TUMOUR / "segments.tsv", TUMOUR / "breakpoints.vcf", graph)
        results = list(trials(graph, Path(scratch), arguments.kills, arguments.seed))
    for moment, count in Counter(trial.moment for trial in results).most_common():
        print(f"{count} kills {moment}")
    failed = [trial for trial in results if trial.faults]
    for trial in failed:
        print(f"killed {trial.moment}: {', '.join(trial.faults)}")
    print(f"{len(results) - len(failed)} of {len(results)} resumed runs gave identical tables")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
