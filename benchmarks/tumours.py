"""What is known of four real tumours, checked against the tables, and where other tools differ.

python -m benchmarks.tumours [NAME ...] [--output DIR] [--seed N] [--iterations N] [--chains N]

With `--output` the runs are kept, and a second call only summarizes them again.
"""

import argparse
import json
import math
import re
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.balancing import TUMOURS, read_table
from benchmarks.commands import measured
from benchmarks.common import data_dir
from benchmarks.results import items
from cnavg_cli.outputs.tables.tsv import read_tsv

RUNS = {name: (name, *TUMOURS[name]) for name in ("COLO829", "NCI_H526", "HCC1954", "DO17373")}
RUNS["COLO829_Manta"] = ("COLO829", TUMOURS["COLO829"][0], "colo829_somatic_manta.vcf")

PTEN = ("10", 89_700_300, 89_712_340)
LINX_TYPES = {"DEL": "deletion", "DUP": "tandem_duplication"}
LINX_CLONAL = 0.7
JABBA_HIGH_LEVEL = 8
"""The junction copy number from which gGnome calls an amplicon."""


class Tables:
    """One run's results."""

    def __init__(self, tumour, directory):
        self.name = tumour
        self.events, self.history, self.segments, self.clusters, junctions = (
            read_tsv(directory / f"{name}.tsv")
            for name in ("events", "history", "segments", "clusters", "junctions")
        )
        self.used = {row["junction_id"]: row for row in junctions if row["status"] == "used"}
        self.summary = json.loads((directory / "summary.json").read_text())
        likely = (event for event in self.events if float(event["likelihood"]) > 0.5)
        self.likely = {name: event for event in likely for name in items(event["junctions"])}

    def labelled(self, label, chrom):
        """The ids of the clusters that have this label on a chromosome."""
        return {
            entry["cluster_id"]
            for entry in self.summary["labels"]
            if entry["label"] == label and any(r.startswith(f"{chrom}:") for r in entry["regions"])
        }


def history_adds_up(tables):
    copies = [int(row["normal_copy_number"]) for row in tables.segments]
    on_chrom = defaultdict(list)
    for index, row in enumerate(tables.segments):
        on_chrom[row["chrom"]].append((index, int(row["start"])))
    for step in tables.history:
        if step["type"] == "wgd":
            copies = [2 * count for count in copies]
        changes = re.findall(r"([^:;]+):(\d+)-(\d+):([+-]\d+)", step["cn_change"] or "")
        for chrom, start, end, change in changes:
            for index, first in on_chrom[chrom]:
                if int(start) <= first <= int(end):
                    copies[index] += int(step["copies"]) * int(change)
    wrong = sum(
        n != int(row["copy_number"]) for n, row in zip(copies, tables.segments, strict=True)
    )
    yield "history.tsv adds up to segments.tsv", f"{wrong} segments differ", not wrong


def pten_and_doubling(tables):
    def is_pten(event):
        return (
            event["type"] == "deletion"
            and event["chrom"] == PTEN[0]
            and max(abs(int(event["start"]) - PTEN[1]), abs(int(event["end"]) - PTEN[2])) < 100
        )

    event = next(filter(is_pten, tables.events), {})
    likelihood, before = (float(event.get(key) or 0) for key in ("likelihood", "p_before_wgd"))
    doubled = tables.summary["wgd_probability"]
    yield "PTEN deletion above 0.9", likelihood, likelihood > 0.9
    yield "doubled", doubled, doubled > 0.5
    yield "PTEN deletion before the doubling", before, before > 0.5


def chromosome_3(tables):
    """The junctions from 3p24 to itself and to chromosomes 6, 10 and 12."""
    clusters = defaultdict(set)
    for row in tables.used.values():
        ends = [(row["chrom1"], row["pos1"]), (row["chrom2"], row["pos2"])]
        for (chrom, pos), (other, _) in ends, ends[::-1]:
            if chrom == "3" and 24e6 < int(pos) < 27e6:
                folds = other == "3" and row["strand1"] == row["strand2"]
                clusters[f"{int(pos) / 1e6:.1f}" if folds else other].add(row["cluster_id"])
    parts = [clusters[key] for key in ("24.6", "26.7", "6", "10", "12")]
    shared = set.intersection(*parts)
    yield "fold-backs on 3 with the junctions to 6, 10, 12", f"{len(shared)} shared", bool(shared)
    bfb = shared & tables.labelled("bfb", "3")
    yield "that cluster is labelled bfb", bool(bfb), bool(bfb)


def linx_calls():
    folder = data_dir() / "tumours" / "COLO829"
    ids = {row["svId"]: row["vcfId"] for row in read_table(folder / "tumor_sample.linx.svs.tsv")}
    rows = read_table(folder / "tumor_sample.linx.vis_sv_data.tsv")
    return {ids[row["SvId"]]: row for row in rows}


def linx_lone_events(tables):
    calls = linx_calls()
    sizes = Counter(row["ClusterId"] for row in calls.values())
    lone = {
        name: LINX_TYPES[row["Type"]]
        for name, row in calls.items()
        if sizes[row["ClusterId"]] == 1
        and row["Type"] in LINX_TYPES
        and float(row["JunctionCopyNumber"]) >= LINX_CLONAL
    }
    missed = [name for name in lone if tables.likely.get(name, {}).get("type") != lone[name]]
    figure = " ".join([f"{len(lone) - len(missed)} of {len(lone)}", *missed])
    yield "90% of LINX's lone deletions and duplications", figure, len(missed) <= 0.1 * len(lone)


def linx_clusters(tables):
    """No check: what became of each of LINX's clusters of several junctions."""
    clusters = defaultdict(list)
    for name, row in linx_calls().items():
        clusters[row["ClusterId"], row["ResolvedType"]].append(name)
    for (number, kind), names in clusters.items():
        if len(names) > 1:
            used = [name for name in names if name in tables.used]
            ours = {tables.used[name]["cluster_id"] for name in used}
            types = Counter(tables.likely.get(name, {}).get("type", "unsure") for name in used)
            figure = f"{len(used)} of {len(names)} used, in {len(ours)} clusters: {dict(types)}"
            yield f"LINX's cluster {number}, {kind}", figure, None


def shatterseek(tables):
    known = ("21", "X"), ("2", "3")
    for pair in known:
        found = [tables.labelled("chromothripsis", chrom) for chrom in pair]
        shared = set.intersection(*found)
        yield f"chromothripsis on {' and '.join(pair)}", f"{len(shared)} shared", bool(shared)
    chroms = {row["chrom"] for row in tables.segments}.difference(*known)
    others = sorted(chrom for chrom in chroms if tables.labelled("chromothripsis", chrom))
    yield "chromothripsis elsewhere", others, None


def amplicons(tables):
    """The clusters of the junctions, other than deletions, that JaBbA has at a high level."""
    folder = data_dir() / "tumours" / tables.name
    high = defaultdict(list)
    for call in read_table(folder / f"{tables.name}.jabba.junction_cn.tsv"):
        row, copies = tables.used.get(call["junction"]), float(call["jabba_cn"])
        if row and copies >= JABBA_HIGH_LEVEL and not is_deletion(row):
            high[row["cluster_id"]].append(copies)
    yield "clusters with high-level junctions", len(high), bool(high)
    for cluster in tables.clusters:
        if levels := high.get(cluster["cluster_id"]):
            labels = items(cluster["labels"])
            title = f"{len(levels)} of them, with {sum(levels):.0f} copies in all"
            yield f"{title}: labelled", labels, bool({"bfb", "ecdna", "amplicon"} & set(labels))
            # Every junction is made once, and the high-level ones are then doubled.
            joins = len({*items(cluster["junctions"]), *items(cluster["loose_ends"])})
            allowed = joins + sum(math.ceil(math.log2(copies)) for copies in levels)
            cost = int(cluster["cost_lower"])
            yield f"{title}: {joins} joins cost at most {allowed}", cost, cost <= allowed


def is_deletion(junction):
    strands = junction["strand1"], junction["strand2"]
    return junction["chrom1"] == junction["chrom2"] and strands == ("+", "-")


CHECKS = {
    "COLO829": (pten_and_doubling, chromosome_3, linx_lone_events, linx_clusters),
    "COLO829_Manta": (pten_and_doubling,),
    "NCI_H526": (amplicons,),
    "HCC1954": (amplicons,),
    "DO17373": (shatterseek,),
}


def input_options(name):
    """The options that name a tumour's files."""
    folder, *files = RUNS[name]
    segments, breakpoints = (data_dir() / "tumours" / folder / file for file in files)
    return "--segments", segments, "--breakpoints", breakpoints


def check(name, directory, options):
    """Run one tumour, print its checks, and return how many it missed."""
    measured("run", *input_options(name), "-o", directory, "--no-report", *options)
    tables = Tables(RUNS[name][0], directory)
    rows = [("converged", tables.summary["converged"], None)]
    rows += (row for rule in (history_adds_up, *CHECKS[name]) for row in rule(tables))
    print(name)
    for title, figure, passed in rows:
        verdict = {True: "ok", False: "MISSED", None: ""}[passed]
        print(f"  {verdict:<7}{title}: {figure}", flush=True)
    return sum(passed is False for *_, passed in rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(RUNS)}")
    parser.add_argument("--output", type=Path)
    parser.add_argument("--seed", default="1000")
    parser.add_argument("--iterations")
    parser.add_argument("--chains")
    arguments = vars(parser.parse_args())
    names, output = arguments.pop("names") or RUNS, arguments.pop("output")
    options = [f"--{name}={value}" for name, value in arguments.items() if value]
    if unknown := set(names) - RUNS.keys():
        parser.error(f"no such tumour: {', '.join(sorted(unknown))}")
    if not data_dir().is_dir():
        print(f"Skipping the real tumours: there is no {data_dir()}; set CNAVG_DATA")
        return 0
    with tempfile.TemporaryDirectory() as scratch:
        missed = sum(check(name, Path(output or scratch, name), options) for name in names)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
