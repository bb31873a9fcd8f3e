"""A directory of results written out in full, so that each test knows what must be shown."""

import json

from cnavg_cli.outputs.tables.tsv import read_tsv, write_tsv

MB = 1_000_000

# The columns that the report needs, as the first release wrote them.
COLUMNS = {
    "segments": "chrom start end input_copy_number copy_number minor_copy_number",
    "junctions": "junction_id chrom1 pos1 strand1 chrom2 pos2 strand2 copy_number status reason "
    "event_id likelihood p_before_wgd",
    "events": "event_id cluster_id type likelihood likelihood_se chrom start end junctions "
    "cn_change copies cost_lower cost_upper p_before_wgd readings loose_ends converged "
    "genes_deleted genes_gained genes_broken",
    "clusters": "cluster_id junctions cost_lower cost_upper evidence loose_ends converged",
}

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


def write_table(directory, name, rows):
    columns = dict.fromkeys([*COLUMNS.get(name, "").split(), *(key for row in rows for key in row)])
    write_tsv(directory / f"{name}.tsv", list(columns), [columns | row for row in rows])


def edit_summary(directory, **values):
    path = directory / "summary.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | values))


def write_example(directory, names=PLAIN, *, doubled=True, extra_events=0):
    """Results as the first release wrote them.

    Two deletions on the second contig have one rival, and chr3 has a labelled cluster.
    """
    second, deletion, gene = names["contig"], names["junction"], names["gene"]
    spelt = {"SECOND": second, "HOSTILE": deletion, ".": None}

    def write(name, rows):
        write_table(directory, name, rows)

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
    write("segments", segments)
    junctions = [
        {"junction_id": spelt.get(name, name), **end(a, 1), **end(b, 2), "status": status}
        | {"copy_number": 1, "event_id": creator, "likelihood": p, "p_before_wgd": before}
        for name, a, b, status, creator, p, before in map(str.split, JUNCTIONS.strip().splitlines())
    ]
    write("junctions", junctions)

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
    write("events", events)

    cost = {"cost_lower": 3, "cost_upper": 4, "converged": True}
    bfb = {"cluster_id": "cl_bfb", "junctions": ["fold1", "fold2", "away"], "loose_ends": ["loose"]}
    clusters = [
        bfb | cost | {"evidence": "bfb at=chr3:20000001-24000000 foldbacks=2 peak_copy_number=40"},
        cost | {"cluster_id": "cl_pair", "junctions": [deletion, "other"]},
    ]
    write("clusters", clusters)
    pairs = [("ev_early", "wgd1", 1)] * doubled
    pairs += [("ev_early", "ev_late", 0.9), ("ev_del", "ev_other", 0.55)]
    write("order", [{"event_a": a, "event_b": b, "p_a_first": p} for a, b, p in pairs])
    genes = [
        ("MYC", "chr1", 50_200_000, 50_300_000),
        ("PVT1", "chr1", 50_400_000, 50_900_000),
        (gene, second, 20_400_000, 20_600_000),
    ]
    columns = "gene", "chrom", "start", "end"
    write("genes", [dict(zip(columns, row, strict=True)) for row in genes])

    summary = {
        "format_version": 1,
        "sample": names["sample"],
        "converged": False,
        "ploidy": 3.456,
        "doubling_probabilities": [0, 1, 0] if doubled else [0.8, 0.2, 0],
        "proposals": 12345,
        "warnings": [names["warning"]],
        "balancing": {"bases_changed": 1500, "loose_ends": 1},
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


def write_full_example(directory, names=PLAIN):
    """The same tumour with homologues, molecules, a circle, a fusion and a lost gene.

    The duplication now has two rows, and there is an event of a type that no release has.
    """
    write_example(directory, names)
    second, deletion, gene = names["contig"], names["junction"], names["gene"]

    def amend(table, key, cells, more=()):
        rows = read_tsv(directory / f"{table}.tsv")
        write_table(directory, table, [*(row | cells.get(row[key], {}) for row in rows), *more])

    split = {"2": (0, 2), "4": (2, 2), "5": (3, 2), "40": (2, 38)}
    homologues = {
        total: {"copy_number_a": a, "copy_number_b": b, "minor_copy_number": min(a, b)}
        for total, (a, b) in split.items()
    }
    amend("segments", "copy_number", homologues)
    amend("junctions", "junction_id", {"other": {"p_present": 0.4}, "late": {"likelihood": 0.4}})
    late = next(r for r in read_tsv(directory / "events.tsv") if r["event_id"] == "ev_late")
    late |= {"likelihood": 0.4, "junction_set_likelihood": 0.9, "family_id": "ev_late"}
    twin = {"event_id": "ev_twin", "likelihood": 0.35, "cn_change": "chr1:50000001-52000000:+2"}
    novel = {"event_id": "ev_novel", "type": "brand_new_loss", "likelihood": 0.6, "junctions": None}
    novel |= {"junction_set_likelihood": 0.6, "family_id": "ev_novel", "genes_gained": None}
    novel |= {"start": 95 * MB, "end": 95 * MB + 49, "cn_change": "chr1:95000000-95000049:-1"}
    amend("events", "event_id", {"ev_late": late}, [late | twin, late | novel])
    amend("clusters", "cluster_id", {"cl_bfb": {"p_one_episode": 0.8}})

    blank = dict.fromkeys(("p_lost_before_wgd", "loss_events", "ecdna_id"))
    lost = {"copy_number": 0, "p_no_intact_copy": 0.97, "p_lost_before_wgd": 0.95}
    oncogene = {"gene": "EGFR", "chrom": "chr3", "start": 20 * MB + 1, "end": 20 * MB + 500_000}
    oncogene |= blank | {"amplified": True, "max_copy_number": 40, "ecdna_id": "ecdna1"}
    amend("genes", "gene", {gene: lost | {"loss_events": "ev_del"}}, [oncogene])
    fusion = {"gene_5p": "PVT1", "gene_3p": "MYC", "exon_5p": 1, "exon_3p": 2, "kind": "fusion"}
    cells = {"frame": "promoter_swap", "p_gene_pair": 0.9, "p_before_wgd": 0.1}
    cells |= {"junctions": "late", "event_id": "ev_twin"}
    write_table(directory, "fusions", [fusion | cells, fusion | cells | {"exon_5p": 3}])

    ring = "chr3:20000001-21000000:+,chr3:21000001-24000000:-"
    derivative = "chr1:1-80000000:+,chr3:22000001-40000000:+"
    shortened = f"{second}:1-20000000:+,{second}:21000001-60000000:+"
    molecules = [
        ("mol1", "1", "chr1", 2, False, 1, "chr1:1-100000000:+", None, 1, None),
        ("mol2", "der(1)t(1;3)", "chr1", 1, False, 1, derivative, "away", 0.5, "ev_twin,ev_rare"),
        ("mol3", f"del({second})", second, 6, False, 1, shortened, [deletion], 0.7, "ev_del"),
        ("mol4", "ace(3)", "chr3", 1, False, 0, "chr3:1-900:+", None, 0.1, None),
        ("mol5", "dmin(3)", "chr3", 38, True, 0, ring, "fold1,fold2", 0.6, "ev_fold"),
    ]
    columns = "molecule_id name chrom copies circular centromeres path junctions probability events"
    rows = [dict(zip(columns.split(), row, strict=True)) for row in molecules]
    write_table(directory, "molecules", rows)
    circle = {"ecdna_id": "ecdna1", "p_ecdna": 0.9, "cycle": 1, "probability": 0.6, "copies": 38}
    circle |= {"path": ring, "junctions": "fold1,fold2", "genes": "EGFR", "genes_partial": None}
    rival = {
        "cycle": 2,
        "probability": 0.3,
        "path": "chr3:20250001-21000000:+",
        "junctions": "fold1",
    }
    rival |= {"genes": None, "genes_partial": "EGFR"}
    write_table(directory, "circles", [circle, circle | rival])
    edit_summary(directory, missing={}, fusions=[fusion], unconverged_regions=["chr3:1-10000000"])
    return directory
