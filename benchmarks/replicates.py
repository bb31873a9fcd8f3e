"""Metastases of one prostate cancer share their early junctions, so their histories must agree.

python -m benchmarks.replicates [PATTERN ...] [--keep DIR | --results DIR]

A pattern is part of a sample's name, such as the patient `A12`. A junction is shared if every
sample of the patient has it, and private if no other does. One that a caller missed looks private.
"""

from collections import defaultdict
from itertools import permutations

import pandas as pd

from benchmarks import runs
from benchmarks.baseline import clusters_within
from benchmarks.common import cohort_inputs
from benchmarks.trials import print_table
from cnavg_cli.simulation.forecasts import SURE, tally
from cnavg_cli.simulation.measures import LIKELY
from cnavg_cli.simulation.truth import End

SAME_BREAK = 200
NEARBY = 10_000


def read_junctions(path):
    table = pd.read_csv(path, sep="\t", dtype={"chrom1": str, "chrom2": str})
    return {
        r.sv_id: tuple(sorted([End(r.chrom1, r.end1, r.strand1), End(r.chrom2, r.end2, r.strand2)]))
        for r in table.itertuples()
    }


def counterparts(ours, theirs):
    """One to one, nearest first: each sample was called alone, so places differ a little."""
    alike = defaultdict(list)
    for name, (one, other) in theirs.items():
        alike[one.chrom, one.strand, other.chrom, other.strand].append(name)
    pairs = sorted(
        (
            max(abs(one.pos - theirs[match][0].pos), abs(other.pos - theirs[match][1].pos)),
            name,
            match,
        )
        for name, (one, other) in ours.items()
        for match in alike[one.chrom, one.strand, other.chrom, other.strand]
    )
    found, taken = {}, set()
    for distance, name, match in pairs:
        if distance <= SAME_BREAK and name not in found and match not in taken:
            found[name] = match
            taken.add(match)
    return found


class Patient:
    """The junctions of all his samples, whether or not they were run."""

    def __init__(self, junctions):
        self.junctions = junctions
        self.matches = {
            (one, other): counterparts(junctions[one], junctions[other])
            for one, other in permutations(junctions, 2)
        }
        self.shared, self.private = {}, {}
        for sample, names in junctions.items():
            seen = [set(match) for (one, _), match in self.matches.items() if one == sample]
            self.shared[sample] = set(names).intersection(*seen)
            self.private[sample] = set(names).difference(*seen)

    def agreement(self, sure, likely):
        """Each question with an outcome, given each sample's sure and likely junction sets."""
        for one, other in permutations(sure, 2):
            match = self.matches[one, other]
            for names in (names for names in sure[one] if names <= match.keys()):
                recurs = frozenset(match[name] for name in names) in likely[other]
                yield "that recur in a sibling with their junctions", recurs
                if len(names) > 1:
                    yield "of several junctions that recur", recurs
        for sample, sets in sure.items():
            for names in (names for names in sets if len(names) > 1):
                mixed = names & self.shared[sample] and names & self.private[sample]
                yield "of several junctions that join shared to private", mixed

    def timing(self, found):
        """If every sample is called doubled, the doubling is taken to be their ancestor's."""
        doubled = [run.doublings > 0 for run in found.values()]
        yield "Patients whose samples agree on a doubling", len(set(doubled)) == 1
        for sample, run in found.items() if all(doubled) and len(doubled) > 1 else ():
            for kind, names in ("Private", self.private[sample]), ("Shared", self.shared[sample]):
                for before in filter(None, (run.junctions[n]["p_before_wgd"] for n in names)):
                    yield f"{kind} junctions after a shared doubling", float(before) < LIKELY
                    yield f"{kind} junctions before it, above 0.9", float(before) > SURE

    def outcomes(self, found):
        sure, likely = (
            {
                sample: {names for names, call in run.junction_sets.items() if call.likelihood > p}
                for sample, run in found.items()
            }
            for p in (SURE, LIKELY)
        )
        near = {sample: set(clusters_within(self.junctions[sample], NEARBY)) for sample in found}
        for title, sets in (
            ("Events above 0.9", (sure, likely)),
            ("Clusters within 10 kb", (near, near)),
        ):
            for question, outcome in self.agreement(*sets):
                yield f"{title} {question}", outcome
        yield from self.timing(found)
        for run in found.values():
            yield "Samples converged", run.summary["converged"]


def column(outcomes):
    answers = defaultdict(list)
    for question, outcome in outcomes:
        answers[question].append(outcome)
    return {question: tally(some) for question, some in answers.items()}


def main():
    inputs = cohort_inputs("prostate")
    found = runs.run_all(inputs, runs.argument_parser(__doc__).parse_args())
    samples = defaultdict(dict)
    for name, (_, breakpoints) in inputs.items():
        samples[breakpoints.parent.name][name] = read_junctions(breakpoints)
    outcomes = {
        patient: list(Patient(junctions).outcomes(ran))
        for patient, junctions in samples.items()
        if (ran := {name: found[name] for name in junctions if name in found})
    }
    everyone = [outcome for some in outcomes.values() for outcome in some]
    print_table({name: column(some) for name, some in ({"All": everyone} | outcomes).items()})


if __name__ == "__main__":
    main()
