"""Small inputs, written in a few words."""

from cnavg_cli.model.flow import segment_weights

MB = 1_000_000


def profile(*levels, chrom="chr1"):
    """Rows that tile a contig, from (last base, copy number) pairs."""
    starts = [1, *(end + 1 for end, _ in levels)]
    return [(chrom, start, *level) for start, level in zip(starts, levels, strict=False)]


def deletion(first, last, chrom="chr1", **info):
    return (chrom, first - 1, "+"), (chrom, last + 1, "-"), info


def duplication(first, last, chrom="chr1", **info):
    return (chrom, first, "-"), (chrom, last, "+"), info


def join(one, other, **info):
    return one, other, info


def table_text(rows):
    header = ("chrom", "start", "end", "copy_number", "minor_copy_number")[: len(rows[0])]
    return "".join("\t".join(map(str, row)) + "\n" for row in [header, *rows])


def vcf_text(junctions, lengths):
    """A pair of mates for each of `junctions`, a mapping from id."""
    lines = [
        "##fileformat=VCFv4.2",
        *(f"##contig=<ID={name},length={length}>" for name, length in lengths.items()),
        '##INFO=<ID=PURPLE_JCN,Number=1,Type=Float,Description="">',
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO",
    ]
    for name, (one, other, info) in junctions.items():
        ids = (name, f"{name}_mate")
        copies = f";PURPLE_JCN={info['copies']}" if "copies" in info else ""
        for here, there, own, mate in ((one, other, *ids), (other, one, *ids[::-1])):
            bracket = "]" if there[2] == "+" else "["
            partner = f"{bracket}{there[0]}:{there[1]}{bracket}"
            allele = f"N{partner}" if here[2] == "+" else f"{partner}N"
            fields = (*here[:2], own, "N", allele, ".", info.get("filter", "PASS"))
            lines.append("\t".join(map(str, fields)) + f"\tSVTYPE=BND;MATEID={mate}{copies}")
    return "\n".join(lines) + "\n"


def called(balanced):
    """The copy number of each input junction."""
    return {r.id: r.copy_number for r in balanced.records if r.status != "inferred"}


def loose_ends(balanced):
    inferred = (r for r in balanced.records if r.status == "inferred")
    return [(r.first.chrom, r.first.pos, r.first.strand, r.copy_number) for r in inferred]


def levels(balanced, chrom="chr1"):
    """The balanced (last base, copy number) pairs of a contig, with equal neighbours merged."""
    graph, merged = balanced.graph, []
    for segment, copies in zip(
        graph.segments, segment_weights(graph, balanced.tumour), strict=True
    ):
        if graph.contigs[segment.contig].name == chrom:
            if merged and merged[-1][1] == copies:
                merged.pop()
            merged.append((segment.end, copies))
    return merged


def record(balanced, name):
    return next(r for r in balanced.records if r.id == name)


def warned(balanced, words):
    return any(words in warning for warning in balanced.warnings)


def assert_is_genome(balanced):
    """No segment has more junction ends on one side than it has copies."""
    graph = balanced.graph
    spare = [copies for copies in segment_weights(graph, balanced.tumour) for _ in "th"]
    for junction, weight in balanced.tumour.junctions:
        assert weight > 0
        for vertex in graph.ends(junction):
            spare[vertex] -= weight
    assert min(spare) >= 0
