"""Cases of known history from KarSimulator, CIN_SV and ecSimulator.

python -m benchmarks.outside [PATTERN ...] [--half tuning] [--errors] [--keep DIR]

A pattern is any part of a name such as `cin_sv/wgd03`. Tuning may see the tuning half only.
"""

from benchmarks import runs
from benchmarks.outside import scoring
from benchmarks.outside.cases import HALVES, SOURCES, find_cases
from benchmarks.trials import print_table


def main():
    parser = runs.argument_parser(__doc__)
    parser.add_argument("--half", choices=HALVES, default="report")
    parser.add_argument("--errors", action="store_true", help="list the wrong and missed calls")
    arguments = parser.parse_args()
    if arguments.half == "tuning" and arguments.seed is None:
        arguments.seed = 1
    cases = {case.name: case for s in SOURCES for case in find_cases(s, arguments.half)}
    inputs = {
        name: (case.folder / "segments.tsv", case.folder / "junctions.bedpe")
        for name, case in cases.items()
    }
    found = runs.run_all(inputs, arguments)
    groups = {
        source: [(cases[name], run) for name, run in found.items() if name.startswith(source)]
        for source in SOURCES
    }
    groups = {source: pairs for source, pairs in groups.items() if pairs}
    if arguments.errors:
        for name, run in found.items():
            for line in scoring.errors(cases[name], run):
                print(f"{name}: {line}")
        print_table({source: scoring.recall_by_type(pairs) for source, pairs in groups.items()})
    if len(groups) > 1:
        groups["all"] = [(cases[name], run) for name, run in found.items()]
    print_table({source: scoring.column(pairs) for source, pairs in groups.items()})


if __name__ == "__main__":
    main()
