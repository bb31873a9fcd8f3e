"""The 24 cases from the authors' simulator, against the recorded results of their sampler.

python -m benchmarks.original [--score parsimony] [--first-seed 1000] [--count 12] [--workers 1]

The seed is the sampler's. The count takes the smallest cases of each mix.
"""

import json
from statistics import median

from benchmarks import trials
from benchmarks.authors_cases import as_simulation
from benchmarks.common import data_dir
from cnavg_cli.simulation.forecasts import share
from cnavg_cli.simulation.measures import LIKELY

MIXES = {"inv": "70% inversions", "del": "70% deletions"}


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


def authors_speed(case):
    """Without their set-up, though our own figure includes ours."""
    runs = case["original"]["runs"]
    seconds = total(runs, "cpu_seconds") - total(runs, "setup_cpu_seconds")
    return total(runs, "proposals") / seconds


def authors_column(cases):
    scored = [case["original"]["score_original_scorer"] for case in cases]
    return {
        **exact_rows([case["original"]["score_exact_match"] for case in cases]),
        "Paper's measure, precision": share(total(scored, "TP"), total(scored, "TP", "FP")),
        "Paper's measure, recall": share(total(scored, "TP"), total(scored, "TP", "FN")),
        "Proposals per CPU second, median": round(median(map(authors_speed, cases))),
    }


def our_column(cases, runs):
    speeds = [share(run.proposals, run.sampling_seconds) or 0 for run in runs]
    ratios = [speed / authors_speed(case) for speed, case in zip(speeds, cases, strict=True)]
    return {
        **exact_rows([exact_matches(run.truth, run.results.calls) for run in runs]),
        **trials.accuracy_rows("Paper's measure", [run.evaluation.lenient for run in runs]),
        **trials.accuracy_rows("Strict", [run.evaluation.strict for run in runs]),
        "Proposals per CPU second, median": round(median(speeds)),
        "Times the authors' rate, median": round(median(ratios)),
        "Times the authors' rate, least": round(min(ratios)),
        **trials.effort_rows(runs),
    }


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
        columns[f"{mix}, cnavg"] = our_column(cases, runs)
        columns[f"{mix}, authors"] = authors_column(cases)
    trials.print_table(columns)


if __name__ == "__main__":
    main()
