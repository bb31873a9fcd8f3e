"""Every caller's way of writing the same tumour gives the same segments and junctions."""

import pytest

from cnavg_cli.inputs import segment_dialects, vcf_dialects
from cnavg_cli.inputs.breakpoints import read_breakpoints
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.segments import read_segments
from tests.inputs.reading import FILES, READERS, joined, refusal

SEGMENTS = [
    ("1", 1, 300_000, 2, 1),
    ("1", 300_001, 500_000, 1, 0),
    ("1", 500_001, 900_000, 2, 1),
    ("2", 1, 400_000, 3, 1),
    ("2", 400_001, 800_000, 2, 0),
    ("X", 1, 600_000, 2, 1),
]
JUNCTIONS = [
    "1:300000+ 1:500001-",
    "1:600000+ 1:700000+",
    "1:600001- 1:700001-",
    "1:800000+ 2:600001-",
    "2:100001- 2:400000+",
]
SEGMENT_FILES = {
    "plain.tsv": ("table", ""),
    "plain.bed": ("table", ""),
    "purple.tsv": ("PURPLE", "minor"),
    "purple_old.tsv": ("PURPLE", "minor"),
    "ascat.txt": ("ASCAT", "minor"),
    "ascatngs.csv": ("ascatNgs", "minor"),
    "battenberg.txt": ("Battenberg", "minor"),
    "facets.tsv": ("FACETS", "minor"),
    "sequenza.txt": ("Sequenza", "minor"),
    "cnvkit_call.cns": ("CNVkit", "minor"),
    "cnvkit.cns": ("CNVkit", "log2"),
    "gatk.seg": ("GATK", "log2"),
    "igv.seg": ("IGV seg", "log2"),
    "igv_free_names.seg": ("table", "log2"),
    "titan.txt": ("TITAN", "minor"),
    "ichorcna.seg": ("ichorCNA", ""),
    "ichorcna.seg.txt": ("ichorCNA", ""),
    "ichorcna.cna.seg": ("ichorCNA", ""),
    "freec_CNVs": ("Control-FREEC", "altered"),
    "freec_CNVs.p.value.txt": ("Control-FREEC", "altered"),
    "absolute.segtab.txt": ("ABSOLUTE", ""),
    "absolute_allelic.segtab.txt": ("ABSOLUTE", "minor"),
    "absolute_tcga.txt": ("ABSOLUTE", "minor"),
    "pcawg.txt": ("PCAWG", "minor"),
    "gdc_allelic.txt": ("GDC", "minor"),
    "gdc_masked.txt": ("GDC", "log2"),
    "jabba.tsv": ("JaBbA", ""),
    "aceseq.txt": ("ACEseq", "minor"),
    "purecn_dnacopy.seg": ("PureCN", ""),
    "purecn_loh.csv": ("PureCN", "minor"),
    "hatchet.seg.ucn": ("HATCHet", "minor"),
    "wakhan.bed": ("Wakhan", "minor"),
    "worded.tsv": ("table", "minor"),
    "wakhan.vcf": ("Wakhan VCF", "minor altered"),
    "dragen.cnv.vcf": ("DRAGEN VCF", "minor"),
    "dragen_exome.cnv.vcf": ("DRAGEN VCF", "log2 altered"),
    "canvas.vcf": ("Canvas VCF", "minor"),
    "cnv_facets.vcf": ("FACETS VCF", "minor"),
    "ascatngs.vcf": ("ascatNgs VCF", "minor"),
    "cnvkit.vcf": ("CNVkit VCF", "log2 altered"),
    "vcf44.cnv.vcf": ("copy-number VCF", ""),
}
BREAKPOINT_FILES = {
    "manta.vcf": ("Manta", 12, 0.25),
    "manta_old.vcf": ("Manta", 12, 0.25),
    "dragen.vcf": ("DRAGEN", 12, 0.25),
    "gridss.vcf": ("GRIDSS", 12, 0.25),
    "gridss_old.vcf": ("GRIDSS", 12, 0.25),
    "esvee.vcf": ("ESVEE", 12, 0.25),
    "purple.vcf": ("PURPLE", 12, 0.25),
    "delly.vcf": ("DELLY", 12, 0.25),
    "delly_old.vcf": ("DELLY", 12, 0.25),
    "svaba.vcf": ("SvABA", 12, 0.25),
    "lumpy.vcf": ("LUMPY", 12, None),
    "tiddit.vcf": ("TIDDIT", 12, None),
    "brass.vcf": ("BRASS", 12, None),
    "sniffles.vcf": ("Sniffles", 12, 0.25),
    "sniffles2.vcf": ("Sniffles2", 12, 0.25),
    "severus.vcf": ("Severus", 12, 0.25),
    "severus_old.vcf": ("Severus", 12, 0.25),
    "savana.vcf": ("SAVANA", 12, 0.25),
    "nanomonsv.vcf": ("nanomonsv", 12, 0.25),
    "cutesv.vcf": ("cuteSV", 12, 0.25),
    "dysgu.vcf": ("dysgu", 12, 0.25),
    "vcf45.vcf": ("VCF", 12, 0.25),
    "pcawg.bedpe": ("BEDPE (pcawg strands)", 12, None),
    "svtools.bedpe": ("BEDPE (pcawg strands)", None, None),
    "brass.bedpe": ("BEDPE (brass strands)", 12, None),
    "jabba.bedpe": ("BEDPE (jabba strands)", None, None),
    "bare.bedpe": ("BEDPE", None, None),
    "cbioportal.txt": ("BEDPE", 12, None),
    "icgc.tsv": ("BEDPE (brass strands)", None, None),
    "naibr.txt": ("BEDPE", None, None),
    "savana.bedpe": ("BEDPE", 12, None),
    "worded.tsv": ("BEDPE (pcawg strands)", None, None),
    "nanomonsv.txt": ("BEDPE", 12, None),
}


@pytest.mark.parametrize("name", SEGMENT_FILES)
def test_segments(name):
    dialect, traits = SEGMENT_FILES[name]
    calls = READERS["segments"](FILES / "segments" / name)
    expected = [row for row in SEGMENTS if "altered" not in traits or row[3] != 2]

    assert calls.dialect == dialect
    assert (calls.from_log2, calls.altered_only) == ("log2" in traits, "altered" in traits)
    for segment, (*place, total, minor) in zip(calls.segments, expected, strict=True):
        assert [contig_key(segment.chrom), segment.start, segment.end] == place
        assert segment.copy_number == pytest.approx(total, abs=1e-4)
        assert segment.minor_copy_number == (
            pytest.approx(minor, abs=1e-4) if "minor" in traits else None
        )
        assert not segment.subclonal


@pytest.mark.parametrize("name", [n for n, (_, t) in SEGMENT_FILES.items() if "log2" in t])
def test_ratios_are_never_taken_for_copy_numbers(name):
    path = FILES / "segments" / name
    assert "give --purity and --ploidy" in refusal(read_segments, path)
    assert "give --ploidy" in refusal(read_segments, path, purity=0.5)


@pytest.mark.parametrize("name", BREAKPOINT_FILES)
def test_junctions(name):
    dialect, support, fraction = BREAKPOINT_FILES[name]
    calls = read_breakpoints(FILES / "breakpoints" / name)

    assert (calls.dialect, calls.warnings) == (dialect, ())
    assert sorted(map(joined, calls.junctions)) == JUNCTIONS
    assert len({call.id for call in calls.junctions}) == len(JUNCTIONS)
    for call in calls.junctions:
        assert (call.rejection, call.failed_filter, call.germline) == (None, None, False)
        assert (call.support, call.allele_fraction) == (support, fraction)
        assert call.copy_number == (0.95 if dialect == "PURPLE" else None)
    if name.endswith(".vcf"):
        assert calls.contig_lengths == (("1", 900_000), ("2", 800_000))


@pytest.mark.parametrize("name", BREAKPOINT_FILES)
def test_junctions_are_not_taken_for_segments(name):
    assert name in refusal(READERS["segments"], FILES / "breakpoints" / name)


@pytest.mark.parametrize("name", [n for n in SEGMENT_FILES if not n.endswith(".vcf")])
def test_segment_tables_are_not_taken_for_junctions(name):
    assert "structural-variant VCF" in refusal(read_breakpoints, FILES / "segments" / name)


@pytest.mark.parametrize("name", [n for n in SEGMENT_FILES if n.endswith(".vcf")])
def test_copy_number_vcfs_give_no_junctions(name):
    calls = read_breakpoints(FILES / "segments" / name)
    assert all(call.rejection for call in calls.junctions)
    assert "--segments" in calls.warnings[-1]


def test_every_dialect_has_a_file():
    tested = {entry[0] for entry in (*SEGMENT_FILES.values(), *BREAKPOINT_FILES.values())}
    assert {d.name for d in (*segment_dialects.DIALECTS, *vcf_dialects.DIALECTS)} <= tested
