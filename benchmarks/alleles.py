"""Whether histories of real tumours fit their alleles, doubt their noise, and agree with JaBbA.

python -m benchmarks.alleles [PATTERN ...] [--keep DIR | --results DIR]
"""

from benchmarks import runs
from benchmarks.balancing import TUMOURS, other_tools_copy_numbers
from benchmarks.common import cohort_inputs, needed
from benchmarks.results import items
from benchmarks.trials import print_table
from cnavg_cli.simulation.forecasts import SURE, tally

BIN = 50_000
BINNED = "A31D"


def inputs():
    real = {
        name: tuple(needed(f"tumours/{name}") / file for file in TUMOURS[name])
        for name in ("COLO829", "HCC1143")
    }
    consensus = {name[:8]: files for name, files in cohort_inputs("pcawg_consensus").items()}
    return real | consensus | {BINNED: cohort_inputs("prostate")[BINNED]}


def likeliest_copies(junction):
    """The balanced copy number, in results that give no distribution."""
    terms = (term.split(":") for term in items(junction.get("copy_number_probabilities")))
    chances = {int(copies): float(chance) for copies, chance in terms}
    return max(chances, key=chances.get) if chances else int(junction["copy_number"] or 0)


def is_lone_bin(event):
    return (
        not event["junctions"] and event["start"] and int(event["end"]) - int(event["start"]) < BIN
    )


def history_rows(run):
    alleles, walks = run.alleles, run.walks
    called = [row for row in run.junctions.values() if row["status"] in ("used", "unused")]
    return {
        "Clear minor alleles contradicted, share of bases": alleles and alleles.contradicted.share,
        "Impossible steps in the best history": alleles and alleles.impossible_steps,
        "Bases where it does not add up": alleles and alleles.bases_not_adding_up,
        "Molecules' joins that are not in the graph": walks and walks.unknown_joins,
        "Bases where molecules do not add up": walks and walks.bases_not_adding_up,
        "Junctions that are likeliest to have no copy": tally(
            not likeliest_copies(row) for row in called
        ),
    }


def jabba_rows(name, run):
    """The differences, by who leaves the junction out."""
    theirs = other_tools_copy_numbers(name)
    pairs = [(likeliest_copies(run.junctions[each]), copies) for each, copies in theirs.items()]
    differing = [(ours, copies) for ours, copies in pairs if abs(ours - copies) > 0.5]
    return {
        "Junction copy numbers within 0.5 of JaBbA's": tally(abs(a - b) <= 0.5 for a, b in pairs),
        "The same where JaBbA has a copy": tally(abs(a - b) <= 0.5 for a, b in pairs if b),
        "Differences where only JaBbA has none": tally(not b for _, b in differing),
        "Differences where only cnavg has none": tally(not a for a, _ in differing),
        "Differences where both have some, cnavg fewer": tally(0 < a < b for a, b in differing),
        "Differences where both have some, cnavg more": tally(a > b > 0 for a, b in differing),
    }


def column(name, run):
    rows = history_rows(run)
    if name == BINNED:
        sure = (row for row in run.table("events") if float(row["likelihood"]) > SURE)
        rows["Events above 0.9 that are lone bins"] = tally(map(is_lone_bin, sure))
    return rows | (jabba_rows(name, run) if name == "HCC1143" else {})


def main():
    found = runs.run_all(inputs(), runs.argument_parser(__doc__).parse_args())
    print_table({name: column(name, run) for name, run in found.items()})


if __name__ == "__main__":
    main()
