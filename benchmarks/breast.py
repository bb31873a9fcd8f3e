"""151 breast cancers through Snakemake, against published doublings, shatterings and amplicons.

python -m benchmarks.breast [PATTERN ...] [--count N] [--workers 2] [--keep DIR | --results DIR]

`--results` takes a directory that holds one for each sample, such as `samples` in a kept run. The
published calls are other tools' answers, and not truth.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import yaml

from benchmarks import runs
from benchmarks.common import ROOT, cohort_inputs, needed
from benchmarks.results import Run, items
from benchmarks.trials import print_table
from cnavg_cli.simulation.claims import SMALLEST_EPISODE
from cnavg_cli.simulation.forecasts import tally
from cnavg_cli.simulation.measures import LIKELY

SAME_PLOIDY = 0.7


def run_workflow(inputs, folder, arguments):
    """The seconds that it took. A sample that fails leaves no summary, and the rest go on."""
    folder.mkdir(parents=True, exist_ok=True)
    if (folder / "work").exists():
        raise SystemExit(f"{folder} holds a run, which would be resumed; give a new directory")
    rows = [(name, *(path.absolute() for path in files)) for name, files in inputs.items()]
    sheet = pd.DataFrame(rows, columns=["sample", "segments", "breakpoints"])
    sheet.to_csv(folder / "samples.tsv", sep="\t", index=False)
    config = {"samples": "samples.tsv", "results": ".", **runs.settings_of(arguments)}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    words = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--keep-going"]
    words += ["--cores", str(arguments.workers), "--configfile", "config.yaml"]
    started = time.monotonic()
    process = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    if process.returncode:
        print(process.stderr[-2000:], file=sys.stderr)
    return time.monotonic() - started


def input_ploidy(segments):
    table = pd.read_csv(segments, sep="\t").dropna(subset="total_cn")
    lengths = table.end - table.start + 1
    return (table.total_cn * lengths).sum() / lengths.sum()


def doubling_rows(found, published, inputs):
    agrees = {
        name: (run.doublings > 0) == (published[name].wgd_status == "wgd")
        for name, run in found.items()
        if pd.notna(published[name].wgd_status)
    }
    close = [
        name
        for name in agrees
        if abs(input_ploidy(inputs[name][0]) - published[name].ploidy) <= SAME_PLOIDY
    ]
    return {
        "Doubling agrees with PCAWG": tally(agrees.values()),
        "The same where ploidy is within 0.7 of PCAWG's": tally(agrees[name] for name in close),
        "Those that disagree": ", ".join(name for name in close if not agrees[name]) or None,
    }


def labelled(run, label):
    return [row for row in run.table("clusters") if label in items(row["labels"])]


def episodes(run):
    return [
        row
        for row in run.table("clusters")
        if float(row.get("p_one_episode") or 0) > LIKELY
        and int(row["n_junctions"]) >= SMALLEST_EPISODE
    ]


def shattering_rows(title, clusters, published):
    """By tumour, and by ShatterSeek's regions of high confidence."""
    table = pd.read_csv(needed("cohorts/pcawg_sv") / "chromothripsis.tsv.gz", sep="\t")
    high = table[table.chromo_label == "High confidence"]
    known = {n: published[n] for n in clusters if pd.notna(published[n].chromothripsis_high)}
    calls = [(clusters[name], row.chromothripsis_high) for name, row in known.items()]
    covered = [
        any(overlaps(cluster, region) for cluster in clusters[name])
        for name, row in known.items()
        for region in high[high.icgc_donor_id == row.icgc_donor_id].itertuples()
    ]
    return comparison(title, "ShatterSeek's", calls) | {
        f"{title}, on ShatterSeek's regions": tally(covered)
    }


def overlaps(cluster, region):
    return any(
        chrom == region.Chr and int(start) <= region.End and region.Start <= int(end)
        for chrom, start, end in re.findall(r"([^,:]+):(\d+)-(\d+)", cluster["regions"] or "")
    )


def amplicon_rows(found, published):
    """A tumour has the one class of its highest amplicon, so a circle may hide a BFB."""
    classes = {name: published[name].kim2020_amplicon_class for name in found}
    classes = {name: kind for name, kind in classes.items() if pd.notna(kind)}
    circles = [(labelled(found[n], "ecdna"), kind == "Circular") for n, kind in classes.items()]
    bridges = [
        (labelled(found[name], "bfb"), kind == "BFB")
        for name, kind in classes.items()
        if kind != "Circular"
    ]
    whose = "AmpliconArchitect's"
    return comparison("Label ecdna", whose, circles) | comparison("Label bfb", whose, bridges)


def comparison(title, whose, calls):
    return {
        f"{title}, in tumours with {whose} call": tally(ours for ours, theirs in calls if theirs),
        f"{title}, in tumours without it": tally(ours for ours, theirs in calls if not theirs),
    }


def score(inputs, root):
    table = pd.read_csv(needed("cohorts/breast560") / "samples.tsv", sep="\t")
    published = {row.name: row for row in table.itertuples()}
    found = {name: Run(root / name) for name in inputs if (root / name / "summary.json").is_file()}
    shattered = {name: labelled(run, "chromothripsis") for name, run in found.items()}
    return {
        "Tumours that finished": tally(name in found for name in inputs),
        "Those that did not": ", ".join(name for name in inputs if name not in found) or None,
        "Tumours converged": tally(run.summary["converged"] for run in found.values()),
        **doubling_rows(found, published, inputs),
        **shattering_rows("Label chromothripsis", shattered, published),
        **shattering_rows("Episode", {n: episodes(run) for n, run in found.items()}, published),
        **amplicon_rows(found, published),
    }


def main():
    parser = runs.argument_parser(__doc__)
    parser.set_defaults(workers=2)
    arguments = parser.parse_args()
    inputs = runs.chosen(cohort_inputs("breast560"), arguments)
    with tempfile.TemporaryDirectory() as scratch:
        folder, rows = arguments.keep or Path(scratch), {}
        if not arguments.results:
            rows["Minutes through Snakemake"] = run_workflow(inputs, folder, arguments) / 60
        rows |= score(inputs, arguments.results or folder / "samples")
    print_table({"breast560": rows})
    return int(rows["Those that did not"] is not None)


if __name__ == "__main__":
    sys.exit(main())
