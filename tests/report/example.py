"""A directory of results written out in full, so that each test knows what must be shown."""

import json

from cnavg_cli.outputs.tables.cluster_tables import CLUSTER_COLUMNS, ORIGIN_COLUMNS
from cnavg_cli.outputs.tables.event_tables import EVENT_COLUMNS, ORDER_COLUMNS
from cnavg_cli.outputs.tables.graph_tables import JUNCTION_COLUMNS, SEGMENT_COLUMNS
from cnavg_cli.outputs.tables.tsv import write_tsv

MB = 1_000_000

PLAIN = {"sample": "T1", "contig": "chr2", "junction": "del", "gene": "PTEN", "warning": "low X"}
HOSTILE = {
    "sample": "</title></script><img src=x onerror=alert(1)> $\\nope$ {{ 7 * 7 }}",
    "contig": "<b>../c;2:1,</b>",
    "junction": "=j,<img src=x onerror=alert(2)>",
    "gene": "<i>$^$,&lt;</i>",
    "warning": "<!--<script>alert(3)</script>",
}

SEGMENTS = """
chr1 1 10 4
chr1 10 11 2
chr1 11 50 4
chr1 50 52 5
chr1 52 100 4
SECOND 1 20 4
SECOND 20 21 2
SECOND 21 30 4
SECOND 30 31 2
SECOND 31 60 4
chr3 1 20 4
chr3 20 24 40
chr3 24 40 2
"""

# Name, ends in Mb, status, creator, its likelihood, and the probability of preceding the doubling.
JUNCTIONS = """
HOSTILE SECOND:20:+ SECOND:21:- used ev_del 0.7 0.95
other SECOND:30:+ SECOND:31:- used ev_other 0.7 0.5
early chr1:10:+ chr1:11:- used ev_early 1 1
late chr1:52:+ chr1:50:- used ev_late 0.9 0.1
fold1 chr3:24:+ chr3:24:+ used ev_fold 0.4 1
fold2 chr3:20:- chr3:20:- used ev_unlisted 0.005 1
away chr1:80:+ chr3:22:- used ev_unlisted 0.005 0
loose chr3:23:+ . inferred ev_fold 0.4 1
spare chr1:30:+ chr1:31:- unused . . .
alien chrUn:1:+ chr1:31:- filtered . . .
"""


def write_example(directory, names=PLAIN, *, doubled=True, extra_events=0):
    """Two deletions on the second contig have one rival, and chr3 has a labelled cluster."""
    second, deletion, gene = names["contig"], names["junction"], names["gene"]
    spelt = {"SECOND": second, "HOSTILE": deletion, ".": None}

    def write(name, columns, rows):
        write_tsv(directory / name, columns, [dict.fromkeys(columns) | row for row in rows])

    def end(text, side):
        if text == ".":
            return {}
        chrom, mb, strand = text.split(":")
        values = spelt.get(chrom, chrom), int(mb) * MB + (strand == "-"), strand
        return dict(zip((f"chrom{side}", f"pos{side}", f"strand{side}"), values, strict=True))

    def event(name, kind, likelihood, chrom, first, last, step, before, **cells):
        start, stop = first * MB + 1, last * MB
        return {
            **{"event_id": name, "type": kind, "likelihood": likelihood, "likelihood_se": 0.01},
            **{"chrom": chrom, "start": start, "end": stop, "p_before_wgd": before},
            **{"cn_change": f"{chrom}:{start}-{stop}:{step:+d}", "converged": True},
            **{"copies": 1, "cost_lower": 1, "cost_upper": 1, **cells},
        }

    segments = [
        {"chrom": spelt.get(chrom, chrom), "start": 1 if a == "1" else int(a) * MB + 1}
        | {"end": int(b) * MB, "copy_number": int(copies), "input_copy_number": int(copies) + 0.2}
        for chrom, a, b, copies in map(str.split, SEGMENTS.strip().splitlines())
    ]
    write("segments.tsv", SEGMENT_COLUMNS, segments)
    junctions = [
        {"junction_id": spelt.get(name, name), **end(a, 1), **end(b, 2), "status": status}
        | {"copy_number": 1, "event_id": creator, "likelihood": p, "p_before_wgd": before}
        for name, a, b, status, creator, p, before in map(str.split, JUNCTIONS.strip().splitlines())
    ]
    write("junctions.tsv", (*JUNCTION_COLUMNS, *ORIGIN_COLUMNS), junctions)

    both = f"{second}:20000001-21000000:-1;{second}:30000001-31000000:-1"
    lost, folds = {"genes_deleted": [gene]}, {"junctions": ["fold1"], "loose_ends": ["loose"]}
    wgd = {"event_id": "wgd1", "type": "wgd", "likelihood": 1, "converged": True}
    events = [
        *[wgd | {"copies": 1, "cost_lower": 0, "cost_upper": 0}] * doubled,
        event("ev_early", "deletion", 1, "chr1", 10, 11, -1, 1, junctions=["early"]),
        event("ev_late", "tandem_duplication", 0.9, "chr1", 50, 52, 1, 0.1, junctions=["late"])
        | {"genes_gained": ["MYC", "PVT1"]},
        event("ev_del", "deletion", 0.7, second, 20, 21, -1, 0.95, junctions=[deletion], **lost),
        event("ev_other", "deletion", 0.7, second, 30, 31, -1, 0.5, junctions=["other"]),
        event("ev_fold", "foldback", 0.4, "chr3", 24, 40, -1, 1, cluster_id="cl_bfb", **folds),
        event("ev_both", "complex", 0.3, second, 30, 31, -1, 0.9, junctions=[deletion, "other"])
        | {"cn_change": both, "converged": False, **lost},
        *(event(f"ev_{n}", "complex", 0.01, "chr1", 90, 91, 1, 0) for n in range(extra_events)),
    ]
    write("events.tsv", EVENT_COLUMNS, events)

    cost = {"cost_lower": 3, "cost_upper": 4, "converged": True}
    bfb = {"cluster_id": "cl_bfb", "junctions": ["fold1", "fold2", "away"], "loose_ends": ["loose"]}
    clusters = [
        bfb | cost | {"evidence": "bfb at=chr3:20000001-24000000 foldbacks=2 peak_copy_number=40"},
        cost | {"cluster_id": "cl_pair", "junctions": [deletion, "other"]},
    ]
    write("clusters.tsv", CLUSTER_COLUMNS, clusters)
    pairs = [("ev_early", "wgd1", 1)] * doubled
    pairs += [("ev_early", "ev_late", 0.9), ("ev_del", "ev_other", 0.55)]
    write("order.tsv", ORDER_COLUMNS, [dict(zip(ORDER_COLUMNS, p, strict=True)) for p in pairs])
    genes = [
        ("MYC", "chr1", 50_200_000, 50_300_000),
        ("PVT1", "chr1", 50_400_000, 50_900_000),
        (gene, second, 20_400_000, 20_600_000),
    ]
    columns = "gene", "chrom", "start", "end"
    write("genes.tsv", columns, [dict(zip(columns, row, strict=True)) for row in genes])

    summary = {
        "format_version": 1,
        "sample": names["sample"],
        "converged": False,
        "ploidy": 3.456,
        "doubling_probabilities": [0, 1, 0] if doubled else [0.8, 0.2, 0],
        "proposals": 12345,
        "warnings": [names["warning"]],
        "balancing": {"bases_changed": 1500},
        "diagnostics": {
            "score_rhat": None,
            "score_ess": 12,
            "score_traces": [[5, 4, 4.5], [6, 4, 5]],
            "walker_likelihoods": {
                "ev_del": [0.68, 0.72],
                "ev_both": [0.1, 0.5],
                "ev_gone": [0, 1],
            },
        },
        "provenance": {"version": "1", "settings": {"sample": names["sample"]}, "inputs": []},
    }
    (directory / "summary.json").write_text(json.dumps(summary))
    return directory
