"""The 24 cases from the authors' simulator, against the recorded results of their sampler.

python -m benchmarks.original [--score parsimony] [--first-seed 1000] [--count 12] [--workers 1]

The seed is the sampler's. The count takes the smallest cases of each mix. Speed is the CPU time of
the shortest runs that are as accurate as the authors', in precision and recall by both measures.
"""

import json
from argparse import Namespace

from benchmarks import trials
from benchmarks.authors_cases import as_simulation
from benchmarks.common import data_dir
from cnavg_cli.simulation.forecasts import share
from cnavg_cli.simulation.measures import LIKELY

MIXES = {"inv": "70% inversions", "del": "70% deletions"}
ITERATIONS = (1, 3, 10, 30, 100, 300, 1000)
SECONDS = "CPU seconds to the authors' accuracy, mean"


def exact_matches(truth, calls):
    """As the cases record it: equal flows and copies, and even erased events are to be found."""
    true = {(frozenset(e.junction_change.items()), e.cn_change, e.copies) for e in truth.events}
    flows = [
        (frozenset([*c.carried, *((name, 1) for name in c.junctions)]), c.cn_change, c.copies)
        for c in calls
        if c.likelihood > LIKELY
    ]
    return {"TP": len(true.intersection(flows)), "predicted": len(flows), "true": len(truth.events)}


def total(records, *keys):
    return sum(record[key] for record in records for key in keys)


def exact_rows(records):
    return {
        "Exact flows, precision": share(total(records, "TP"), total(records, "predicted")),
        "Exact flows, recall": share(total(records, "TP"), total(records, "true")),
    }


def authors_seconds(cases):
    """Without their set-up, though our own figure includes ours."""
    runs = [run for case in cases for run in case["original"]["runs"]]
    return (total(runs, "cpu_seconds") - total(runs, "setup_cpu_seconds")) / len(cases)


def authors_accuracy(cases):
    scored = [case["original"]["score_original_scorer"] for case in cases]
    return {
        **exact_rows([case["original"]["score_exact_match"] for case in cases]),
        "Paper's measure, precision": share(total(scored, "TP"), total(scored, "TP", "FP")),
        "Paper's measure, recall": share(total(scored, "TP"), total(scored, "TP", "FN")),
    }


def our_accuracy(runs):
    return {
        **exact_rows([exact_matches(run.truth, run.results.calls) for run in runs]),
        **trials.accuracy_rows("Paper's measure", [run.evaluation.lenient for run in runs]),
        **trials.accuracy_rows("Strict", [run.evaluation.strict for run in runs]),
    }


def seconds_to_reach(target, simulations, arguments):
    for iterations in ITERATIONS:
        shorter = Namespace(**vars(arguments) | {"iterations": iterations, "keep": None})
        runs = trials.run_trials(simulations, shorter, seed=arguments.first_seed)
        ours = our_accuracy(runs)
        if all((ours[name] or 0) >= (theirs or 0) for name, theirs in target.items()):
            return sum(run.sampling_seconds for run in runs) / len(runs)
    return f"not in {ITERATIONS[-1]} iterations"


def main():
    arguments = trials.argument_parser(__doc__, count=12).parse_args()
    folder, columns = data_dir() / "original_cnavg", {}
    for prefix, mix in MIXES.items():
        cases = [json.loads(path.read_text()) for path in folder.glob(f"{prefix}_*.json")]
        if not cases:
            raise SystemExit(f"there are no cases in {folder}; set CNAVG_DATA")
        cases = sorted(cases, key=lambda c: (c["n_steps"], c["n_blocks"]))[: arguments.count]
        simulations = {case["name"]: as_simulation(case) for case in cases}
        runs = trials.run_trials(simulations, arguments, seed=arguments.first_seed)
        theirs = authors_accuracy(cases)
        seconds = {SECONDS: seconds_to_reach(theirs, simulations, arguments)}
        columns[f"{mix}, cnavg"] = our_accuracy(runs) | seconds | trials.effort_rows(runs)
        columns[f"{mix}, authors"] = theirs | {SECONDS: authors_seconds(cases)}
    trials.print_table(columns)


if __name__ == "__main__":
    main()
