"""How well `build-graph` recovers copy numbers from segments and bare junctions, and at what cost.

python -m benchmarks.balancing [real] [simulated] [scale] [--first-seed N] [--tumours N]
"""

import argparse
import csv
import logging
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from benchmarks.commands import measured
from benchmarks.common import data_dir
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.pipeline import build_graph
from cnavg_cli.inputs.segments import read_segments
from cnavg_cli.outputs.tables.graph_tables import segment_rows
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw

BARE = BuildOptions(bare_junctions=True)
TUMOURS = {
    "COLO829": ("tumor_sample.purple.cnv.somatic.tsv", "tumor_sample.purple.sv.vcf.gz"),
    "DO17373": ("DO17373.cn.tsv", "DO17373.sv.bedpe"),
    "HCC1143": ("HCC1143.jabba.segments.tsv", "HCC1143.jabba.junctions.bedpe"),
    "HCC1954": ("HCC1954.jabba.segments.tsv", "HCC1954.jabba.junctions.bedpe"),
    "HCC2218": ("HCC2218_facets_cncf.tsv", "HCC2218_manta.vcf"),
    "NCI_H526": ("NCI_H526.jabba.segments.tsv", "NCI_H526.jabba.junctions.bedpe"),
    "THP1": ("THP1_CNVs", "THP1_SV.vcf"),
}
NOISE = {
    "copy_noise": 0.1,
    "boundary_noise": 2000,
    "missed_junctions": 0.1,
    "false_junctions": 0.05,
}
CALLERS = {
    "clean": {},
    "noisy": NOISE,
    "5 kb unseen": NOISE | {"shortest_segment": 5000},
    "no alleles": NOISE | {"shortest_segment": 5000, "minor_allele": False},
    "coarse": NOISE | {"copy_noise": 0.2, "boundary_noise": 20_000, "shortest_segment": 50_000},
}


def read_table(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def other_tools_copy_numbers(name):
    """LINX's or JaBbA's copy number for each junction id, where the folder has them."""
    folder = data_dir() / "tumours" / name
    if name == "COLO829":
        ids = {
            row["svId"]: row["vcfId"] for row in read_table(folder / "tumor_sample.linx.svs.tsv")
        }
        rows = read_table(folder / "tumor_sample.linx.vis_sv_data.tsv")
        return {ids[row["SvId"]]: float(row["JunctionCopyNumber"]) for row in rows}
    path = folder / f"{name}.jabba.junction_cn.tsv"
    rows = read_table(path) if path.exists() else []
    return {row["junction"]: float(row["jabba_cn"]) for row in rows}


def agreement(balanced, theirs):
    """The share of the other tool's junctions, all of them, on which we are within half a copy."""
    ours = {record.id: record.copy_number for record in balanced.records}
    return sum(abs(ours[name] - copies) <= 0.5 for name, copies in theirs.items()) / len(theirs)


def bases_kept(balanced, segments):
    """The share of the input's bases that have their copy number, if it is whole throughout."""
    calls = [call for call in read_segments(segments).segments if call.copy_number is not None]
    if any(call.copy_number % 1 for call in calls):
        return None
    rows = segment_rows(balanced)
    contigs = {row["chrom"] for row in rows}
    calls = [call for call in calls if call.chrom in contigs]
    kept = sum(
        max(0, min(call.end, row["end"]) - max(call.start, row["start"]) + 1)
        for call in calls
        for row in rows
        if (row["chrom"], row["copy_number"]) == (call.chrom, call.copy_number)
    )
    return kept / sum(call.end - call.start + 1 for call in calls)


def cost_of_command(segments, breakpoints):
    """The CPU seconds and peak megabytes of the whole command, start-up included."""
    with tempfile.TemporaryDirectory() as folder:
        inputs = "--segments", segments, "--breakpoints", breakpoints
        cost = measured("build-graph", *inputs, "-o", Path(folder, "graph"))
    return f"{cost.cpu_seconds:.1f}", f"{cost.megabytes:.0f}"


def show(*cells):
    text = (
        f"{cell:.3f}" if isinstance(cell, float) else "." if cell is None else cell
        for cell in cells
    )
    print("".join(f"{cell:<13}" for cell in text), flush=True)


def real():
    if not data_dir().is_dir():
        print(f"Skipping the real tumours: there is no {data_dir()}; set CNAVG_DATA")
        return
    show("tumour", "junctions", "agreement", "used", "loose ends", "bases kept", "CPU s", "MB")
    for name, files in TUMOURS.items():
        segments, breakpoints = (data_dir() / "tumours" / name / file for file in files)
        balanced = build_graph(segments, [breakpoints], BARE)
        counts, theirs = balanced.statistics, other_tools_copy_numbers(name)
        show(
            name,
            counts["junctions_called"],
            agreement(balanced, theirs) if theirs else None,
            counts["junctions_used"] / counts["junctions_called"],
            counts["loose_ends"],
            bases_kept(balanced, segments),
            *cost_of_command(segments, breakpoints),
        )


def balance_simulation(simulation):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        simulation.write(folder)
        options = replace(BARE, sex=simulation.settings["sex"])
        return build_graph(folder / "segments.tsv", [folder / "breakpoints.vcf"], options)


def compare(balanced, truth, reach):
    """Counts of right answers. A loose end is right within `reach` of an uncalled end."""
    ours = {record.id: record.copy_number for record in balanced.records}
    counts = Counter()
    for junction in truth.junctions:
        if junction.called:
            kind = "true" if junction.copy_number else "false"
            counts[kind] += 1
            counts[f"{kind} used"] += ours[junction.id] > 0
            counts["exact"] += ours[junction.id] == junction.copy_number
    missed = [end for j in truth.junctions if j.copy_number and not j.called for end in j.ends]
    counts["missed"] = len(missed)
    for loose in (record.first for record in balanced.records if record.status == "inferred"):
        counts["loose"] += 1
        for end in missed:
            same_side = (end.chrom, end.strand) == (loose.chrom, loose.strand)
            if same_side and abs(end.pos - loose.pos) <= reach:
                counts["loose right"] += 1
                missed.remove(end)
                break
    return counts


def simulations(seeds, noise):
    """Tumours of 40 to 120 events, every other one doubled."""
    for seed in seeds:
        events = 40 + 20 * (seed % 5)
        yield draw(SimulateOptions(seed=seed, events=events, doublings=seed % 2, **noise))


def simulated(seeds, callers=CALLERS):
    show("callers", "junctions", "exact", "true used", "false used", "loose right", "missed found")
    for name, noise in callers.items():
        reach = max(10_000, 5 * noise.get("boundary_noise", 0))
        total = Counter()
        for simulation in simulations(seeds, noise):
            total += compare(balance_simulation(simulation), simulation.truth, reach)
        total["called"] = total["true"] + total["false"]
        shares = [
            ("exact", "called"),
            ("true used", "true"),
            ("false used", "false"),
            ("loose right", "loose"),
            ("loose right", "missed"),
        ]
        show(name, total["called"], *(total[a] / total[b] if total[b] else None for a, b in shares))


def scale(seed):
    show("callers", "junctions", "CPU s", "MB")
    for name in ("clean", "5 kb unseen"):
        simulation = draw(SimulateOptions(seed=seed, events=8000, **CALLERS[name]))
        with tempfile.TemporaryDirectory() as folder:
            simulation.write(Path(folder))
            cost = cost_of_command(Path(folder, "segments.tsv"), Path(folder, "breakpoints.vcf"))
        show(name, sum(junction.called for junction in simulation.truth.junctions), *cost)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="real, simulated or scale; by default all")
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--tumours", type=int, default=40)
    arguments = parser.parse_args()
    parts = {
        "real": real,
        "simulated": lambda: simulated(range(arguments.first_seed, 2**31)[: arguments.tumours]),
        "scale": lambda: scale(arguments.first_seed),
    }
    if unknown := set(arguments.parts) - parts.keys():
        parser.error(f"there is no part {min(unknown)}")
    logging.disable(logging.WARNING)
    for name in arguments.parts or parts:
        parts[name]()


if __name__ == "__main__":
    main()
