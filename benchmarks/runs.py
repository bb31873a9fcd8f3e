"""Running the default pipeline on others' files, without a process for each."""

import argparse
import logging
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import yaml
from tqdm import tqdm

import cnavg_cli
from benchmarks.results import Run
from benchmarks.trials import FIRST_REPORTED_SEED, positive


def argument_parser(description):
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("patterns", nargs="*", metavar="PATTERN", help="only cases with one of these in their name")
    add("--count", type=positive, help="only the first cases")
    add("--seed", type=int, help=f"by default {FIRST_REPORTED_SEED}; lower ones are for tuning")
    add("--workers", type=positive, default=1, help="cores")
    add("--set", type=setting, action="append", default=[], metavar="KEY=VALUE", help="a setting")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--keep", type=Path, metavar="DIR", help="keep each case's results here")
    where.add_argument("--results", type=Path, metavar="DIR", help="run nothing, and score these")
    return parser


def setting(text):
    key, value = text.split("=", 1)
    return key.replace("-", "_"), yaml.safe_load(value)


def settings_of(arguments):
    seed = FIRST_REPORTED_SEED if arguments.seed is None else arguments.seed
    return {"seed": seed, **dict(arguments.set)}


def chosen(cases, arguments):
    """The part of a mapping by name that the command line asks for."""
    names = [n for n in cases if any(pattern in n for pattern in arguments.patterns or [""])]
    if not names:
        raise SystemExit(f"no case matches; there are {', '.join(cases)}")
    return {name: cases[name] for name in names[: arguments.count]}


def run_all(inputs, arguments):
    """By name, a `Run` of each chosen pair of segments and breakpoints."""
    inputs = chosen(inputs, arguments)
    if arguments.results:
        return read_all(inputs, arguments.results)
    settings, started = settings_of(arguments), time.monotonic()
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(arguments.workers) as pool:
        root = arguments.keep or Path(scratch)
        jobs = {n: pool.submit(run_one, *files, root / n, settings) for n, files in inputs.items()}
        for name, job in tqdm(jobs.items(), disable=None, leave=False):
            if error := job.exception():
                pool.shutdown(cancel_futures=True)
                raise RuntimeError(f"{name} failed") from error
        print(f"{len(jobs)} runs took {time.monotonic() - started:.0f} s", file=sys.stderr)
        return read_all(inputs, root)


def run_one(segments, breakpoints, folder, settings):
    logging.getLogger("cnavg_cli").setLevel(logging.ERROR)
    # A kept checkpoint would be resumed, though the code may have changed since.
    (folder / "checkpoint.cnavg").unlink(missing_ok=True)
    cnavg_cli.run(segments, breakpoints, folder, **{"threads": 1, "report": False} | settings)


def read_all(names, root):
    if missing := [name for name in names if not (root / name / "summary.json").is_file()]:
        raise SystemExit(f"{root} has no results for {', '.join(missing)}")
    return {name: Run(root / name) for name in names}
