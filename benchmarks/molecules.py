"""Fusions, gene losses and circles against what is known of them, and links against simulations.

python -m benchmarks.molecules [fusions|linx|simulated-circles|amplicons|links ...] [--keep DIR]

With `--keep` the runs stay, and a second call only summarizes them again.
"""

import argparse
import json
import logging
import math
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

import cnavg_cli
from benchmarks.balancing import TUMOURS
from benchmarks.common import cohort_inputs, needed
from benchmarks.results import items
from benchmarks.runs import setting
from benchmarks.trials import FIRST_REPORTED_SEED, positive
from cnavg_cli.inputs.amplicon_graph import read_amplicon_junctions
from cnavg_cli.outputs.tables.tsv import read_tsv
from cnavg_cli.simulation import claims
from cnavg_cli.simulation.forecasts import calibration_gap
from cnavg_cli.simulation.results import read_results
from cnavg_cli.simulation.truth import read_truth

KNOWN_FUSIONS = {
    "ccle_jabba": {"NCI_H2228": ("EML4", "ALK")},
    "prostate": dict.fromkeys(("A12", "A17"), ("TMPRSS2", "ERG")),
}
LINX_CLONAL = 0.7
LEAST_PUBLISHED_COPIES = 5


class Bench:
    """Runs cases, and counts the checks that fail."""

    def __init__(self, root, arguments):
        self.root, self.arguments, self.misses = root, arguments, 0

    def run(self, name, segments, breakpoints, **more):
        settings = {"threads": 1, "report": False, "seed": self.arguments.seed, **more}
        cnavg_cli.run(
            segments, breakpoints, self.root / name, **settings | dict(self.arguments.set)
        )
        return lambda table: read_tsv(self.root / name / f"{table}.tsv")

    def with_genes(self, name, segments, breakpoints):
        return self.run(
            name, segments, breakpoints, genes=needed("annotation") / "refseq.GRCh37.tsv.gz"
        )

    def say(self, what, found, holds=None):
        """Where another tool's answer is no truth, `holds` is None."""
        self.misses += holds is False
        print(f"{ {True: 'ok', False: 'MISS', None: ''}[holds]:4}  {what}: {found}", flush=True)


def fusion_rows(tables, pair):
    return [row for row in tables("fusions") if (row["gene_5p"], row["gene_3p"]) == pair]


def describe(rows):
    words = "exons {exon_5p}-{exon_3p} {frame} {probability} by {junctions}"
    return "; ".join(words.format(**row) for row in rows[:2]) or "absent"


def fusions(bench):
    for cohort, known in KNOWN_FUSIONS.items():
        for name, files in cohort_inputs(cohort).items():
            for pair in (pair for start, pair in known.items() if name.startswith(start)):
                rows = fusion_rows(bench.with_genes(name, *files), pair)
                likely = any(float(row["p_gene_pair"]) > 0.5 for row in rows)
                bench.say(f"{'-'.join(pair)} in {name}", describe(rows), likely)


def linx(bench):
    folder = needed("tumours/COLO829")
    tables = bench.with_genes("COLO829", *(folder / name for name in TUMOURS["COLO829"]))
    genes = {row["gene"]: row for row in tables("genes")}
    lost = float(genes["PTEN"]["p_no_intact_copy"])
    bench.say("COLO829 has no intact PTEN", lost, lost > 0.9)
    theirs = set()
    for row in read_tsv(folder / "tumor_sample.linx.fusion.tsv"):
        theirs.add(pair := (row["geneStart"], row["geneEnd"]))
        notes = [f"exons {row['fusedExonUp']}-{row['fusedExonDown']}", row["phased"].lower()]
        notes += ["subclonal"] * (float(row["junctionCopyNumber"]) < LINX_CLONAL)
        notes += ["chain terminated"] * (row["chainTerminated"] == "true")
        notes += [f"no transcript of {gene}" for gene in pair if gene not in genes]
        bench.say(f"LINX's {row['name']} ({', '.join(notes)})", describe(fusion_rows(tables, pair)))
    for row in tables("fusions"):
        if (row["gene_5p"], row["gene_3p"]) not in theirs and float(row["probability"]) > 0.5:
            bench.say(f"not in LINX, {row['gene_5p']}_{row['gene_3p']}", describe([row]))


def simulated_circles(bench):
    """The truth is one circle on an intact genome. Its order is not given, but its parts are."""
    for folder in sorted(needed("simulated/ecsimulator").iterdir()):
        files = folder / "segments.tsv", folder / "junctions.bedpe"
        tables = bench.run(folder.name, *files)
        excess = [
            (int(row["end"]) - int(row["start"]) + 1, round(float(row["input_copy_number"])) - 2)
            for row in tables("segments")
        ]
        # A fold-back adds two copies at a time, so the junctions' copies count too.
        balanced = bench.root / folder.name / "balanced"
        cnavg_cli.build_graph(*files, balanced / "graph.cnavg", tables=balanced)
        rows = read_tsv(balanced / "junctions.tsv")
        counts = [int(row["copy_number"]) for row in rows if row["unmeasured"] == "false"]
        copies = math.gcd(*(extra for _, extra in excess))
        copies //= max(1, round(copies / min(filter(None, counts))))
        length = sum(size * extra for size, extra in excess) // copies
        used = {row["junction_id"] for row in tables("junctions") if row["status"] == "used"}
        circles = tables("circles")
        whole = [
            c for c in circles if set(items(c["junctions"])) == used and int(c["length"]) == length
        ]
        chance = sum(float(circle["probability"]) for circle in whole)
        first = (
            "{copies} copies of {length} bases at {probability}".format(**circles[0])
            if circles
            else "none"
        )
        bench.say(
            f"{folder.name}, {copies} copies of {length} bases with {len(used)} junctions",
            f"{len(whole)} of {len(circles)} circles have those parts, {chance:.2f} in all; "
            f"the first is {first}",
            chance > 0.5,
        )


def published_cycles(path):
    """The closed cycles of a file, each with its copies and its pieces."""
    text = path.read_text()
    rows = re.findall(r"^Segment\s+(\d+)\s+(\S+)\s+(\d+)\s+(\d+)", text, re.MULTILINE)
    segments = {number: (chrom, max(int(start), 1), int(end)) for number, chrom, start, end in rows}
    for copies, walk in re.findall(
        r"^Cycle=\d+;Copy_count=([\d.]+);Segments=([^;\s]+)", text, re.M
    ):
        if not walk.startswith("0") and float(copies) >= LEAST_PUBLISHED_COPIES:
            yield float(copies), [(*segments[step[:-1]], step[-1]) for step in walk.split(",")]


def pieces_of(row):
    found = re.findall(r"([^:,]+):(\d+)-(\d+):([+-])", row["path"])
    return [(chrom, int(start), int(end), strand) for chrom, start, end, strand in found]


def joins(pieces):
    """A circle's adjacencies that the reference lacks, wherever it is entered and cut."""
    found = Counter()
    for (a, *left, one), (b, *right, other) in zip(pieces, pieces[1:] + pieces[:1], strict=True):
        out, back = left[one == "+"], right[other == "-"]
        if (a, one) != (b, other) or back - out != int(f"{one}1"):
            found[frozenset(((a, out, one == "+"), (b, back, other == "-")))] += 1
    return found


def amplicons(bench):
    for graph in sorted(needed("amplicons").glob("*_graph.txt")):
        name = graph.name.removesuffix("_graph.txt")
        tables = (bench.with_genes if name.startswith("GBM39") else bench.run)(name, graph, graph)
        circles = tables("circles")
        called = sum(bool(call.second) for call in read_amplicon_junctions(graph).junctions)
        words = "{copies} copies of {length} bases at {probability}"
        found = "; ".join(words.format(**row) for row in circles[:3]) or "no circle"
        bench.say(f"{name}, {called} junctions", found)
        cycles = graph.with_name(f"{name}_cycles.txt")
        for copies, pieces in published_cycles(cycles) if cycles.exists() else ():
            same = [row for row in circles if joins(pieces_of(row)) == joins(pieces)]
            what = f"its published cycle of {copies:.1f} copies and {len(joins(pieces))} junctions"
            bench.say(what, words.format(**same[0]) if same else "absent")
        if name.startswith("GBM39"):
            rows = fusion_rows(tables, ("EGFR", "EGFR"))
            skipping = [row for row in rows if (row["exon_5p"], row["exon_3p"]) == ("1", "8")]
            carried = bool(skipping and circles) and skipping[0]["junctions"] in items(
                circles[0]["junctions"]
            )
            bench.say("the first circle has EGFR without exons 2 to 7", describe(rows), carried)


def links(bench):
    forecasts, true, repaired = [], 0, []
    for seed in range(bench.arguments.seed, bench.arguments.seed + bench.arguments.tumours):
        folder = bench.root / f"simulated{seed}"
        cnavg_cli.simulate(folder, seed=seed, doublings=seed % 2)
        files = folder / "segments.tsv", folder / "breakpoints.vcf"
        bench.run(f"{folder.name}/results", *files, config=folder / "config.yaml")
        truth = read_truth(folder / "truth.json")
        forecasts += claims.link_forecasts(truth, read_results(folder / "results", truth).links)
        true += len(claims.true_links(truth))
        summary = json.loads((folder / "results" / "summary.json").read_text())
        repaired.append(summary["molecules"]["steps_repaired"])
    sure = [right for probability, right in forecasts if probability > 0.9]
    error = calibration_gap(forecasts)
    bench.say(
        "links above 0.9 that are right", f"{sum(sure)}/{len(sure)}", sum(sure) >= 0.95 * len(sure)
    )
    bench.say("true links above 0.9", f"{sum(sure)}/{true}", 2 * sum(sure) >= true)
    bench.say("calibration error", f"{error:.3f}", bool(error <= 0.07))
    bench.say("steps that needed repair", f"{sum(repaired) / len(repaired):.1%}")


PARTS = {
    f.__name__.replace("_", "-"): f for f in (fusions, linx, simulated_circles, amplicons, links)
}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    add("--keep", type=Path, metavar="DIR")
    add("--seed", type=int, default=FIRST_REPORTED_SEED, help="lower ones are for tuning")
    add("--tumours", type=positive, default=20, help="how many to simulate")
    add("--set", type=setting, action="append", default=[], metavar="KEY=VALUE", help="a setting")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)}")
    logging.getLogger("cnavg_cli").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.keep or Path(scratch), arguments)
        for part in arguments.parts or PARTS:
            PARTS[part](bench)
    sys.exit(bench.misses > 0)


if __name__ == "__main__":
    main()
