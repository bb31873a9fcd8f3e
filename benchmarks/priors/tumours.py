"""The tumours of PCAWG that the priors may see, and their junctions outside catastrophes."""

import re
from collections import defaultdict

import pandas as pd

from cnavg_cli.simulation.truth import End


def read(path):
    return pd.read_csv(path, sep="\t", dtype=str)


def reported_donors(cohorts, samples):
    """Those of whom some benchmark reports a tumour."""
    consensus = {path.name.split(".")[0] for path in (cohorts / "pcawg_consensus").iterdir()}
    donors = set(samples[samples["sample"].isin(consensus)].icgc_donor_id)
    for cohort in "breast560", "prostate":
        donors.update(read(cohorts / cohort / "samples.tsv").icgc_donor_id.dropna())
    return donors | {path.name for path in (cohorts.parent / "tumours").iterdir()}


def catastrophes(folder, samples):
    """By sample, the published regions of chromothripsis and of amplicons."""
    regions = defaultdict(list)
    for row in read(folder / "chromothripsis.tsv.gz").merge(samples).itertuples():
        regions[row.sample].append((row.Chr, int(row.Start), int(row.End)))
    for row in read(folder / "amplicons.tsv.gz").itertuples():
        for chrom, start, end in re.findall(r"(\w+):(\d+)-(\d+)", row.amplicon_intervals):
            regions[row.sample].append((chrom, int(start), int(end)))
    return regions


def read_cohort(cohorts):
    """The junctions of each tumour, and the contigs' lengths as far as any break shows them.

    A donor gives one tumour, which PCAWG passed and ShatterSeek assessed.
    """
    folder = cohorts / "pcawg_sv"
    samples = read(folder / "samples.tsv.gz")
    samples = samples[
        ~samples.icgc_donor_id.isin(reported_donors(cohorts, samples))
        & (samples.is_preferred == "True")
        & (samples.shatterseek_assessed == "True")
        & (samples.donor_wgs_exclusion_white_gray == "Whitelist")
    ]
    regions = catastrophes(folder, samples)
    tumours, lengths = {name: [] for name in samples["sample"]}, defaultdict(int)
    for row in read(folder / "sv.tsv.gz").itertuples():
        if row.sample not in tumours:
            continue
        ends = (
            End(row.chrom1, int(row.start1) + 1, row.strand1),
            End(row.chrom2, int(row.start2) + 1, row.strand2),
        )
        for end in ends:
            lengths[end.chrom] = max(lengths[end.chrom], end.pos)
        if not any(inside(end, regions[row.sample]) for end in ends):
            tumours[row.sample].append(ends)
    return list(tumours.values()), lengths


def inside(end, regions):
    """The published bounds are the outermost breaks, counted from 0 or from 1."""
    return any(c == end.chrom and start - 1 <= end.pos <= stop + 1 for c, start, stop in regions)
