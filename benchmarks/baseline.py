"""The obvious rival: junctions whose breaks lie near each other are one event."""

from collections import Counter
from itertools import accumulate, pairwise

from scipy.cluster.hierarchy import DisjointSet

from cnavg_cli.simulation.copy_number import Run, format_change, runs_of, steps_of
from cnavg_cli.simulation.matching import Call, Matcher
from cnavg_cli.simulation.measures import score


def baseline_score(truth, reach, measure="strict"):
    """How the clusters do as calls. They come from the called junctions and the contigs alone."""
    junctions = {junction.id: junction.ends for junction in truth.junctions if junction.called}
    return score(Matcher(truth), clustered_calls(junctions, truth.contigs, reach), measure)


def clusters_within(junctions, reach):
    """Single linkage of breaks that are at most `reach` bases apart."""
    clusters = DisjointSet(junctions)
    breaks = sorted((end.chrom, end.cut, name) for name, ends in junctions.items() for end in ends)
    for (chrom, cut, name), (next_chrom, next_cut, next_name) in pairwise(breaks):
        if chrom == next_chrom and next_cut - cut <= reach:
            clusters.merge(name, next_name)
    return [frozenset(names) for names in clusters.subsets()]


def clustered_calls(junctions, contigs, reach):
    calls = []
    for names in clusters_within(junctions, reach):
        ends = [end for name in names for end in junctions[name]]
        runs = (run for contig in contigs for run in smallest_change(ends, contig))
        calls.append(Call(names, format_change(runs), 1.0))
    return calls


def smallest_change(ends, contig):
    """Junction ends fix the steps of copy number. Take the level that changes the fewest bases."""
    steps = Counter({0: 0, contig.length: 0})
    for end in ends:
        if end.chrom == contig.name:
            steps[end.cut] += 1 if end.strand == "-" else -1
    cuts = sorted(steps)
    levels = list(zip(pairwise(cuts), accumulate(steps[cut] for cut in cuts), strict=False))
    bases = Counter()
    for (left, right), level in levels:
        bases[level] += right - left
    ((unchanged, _),) = bases.most_common(1)
    return runs_of(steps_of(Run(contig.name, *span, level - unchanged) for span, level in levels))
