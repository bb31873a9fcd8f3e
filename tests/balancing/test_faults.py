"""Small files in the shape of callers' output and of public bug reports, with the right answers."""

from pathlib import Path

import pytest

from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.pipeline import build_graph
from cnavg_cli.errors import DataError
from cnavg_cli.inputs.segments import read_segments
from cnavg_cli.outputs.tables.graph_tables import segment_rows
from tests.balancing.cases import MB, called, levels, loose_ends, record, warned
from tests.inputs.reading import joined

FAULTS = Path(__file__).with_name("faults")
USUAL = [2, 1, 2, 3, 2, 3, 2, 2, 3]


def build(case, breakpoints=None, **options):
    files = sorted((FAULTS / case).iterdir())
    (segments,) = (f for f in files if f.stem not in ("sv", "data_sv", "one", "swapped"))
    calls = FAULTS / case / breakpoints if breakpoints else next(f for f in files if f != segments)
    return build_graph(segments, [calls], BuildOptions(**options))


def copies(balanced):
    return [n for contig in balanced.graph.contigs for _, n in levels(balanced, contig.name)]


def used(balanced):
    return [joined(each) for each in balanced.records if each.status == "used"]


@pytest.mark.parametrize(
    ("case", "options", "expected", "warning"),
    [
        ("absolute-cap", {}, [2, 42, 2], "highest state"),
        ("aceseq-sub", {}, USUAL, None),
        ("altered-only-vcf-lengths", {}, USUAL, None),
        ("hatchet-refused", {}, USUAL, None),
        ("hatchet-refused", {"columns": (("copy_number", "cn_clone1"),)}, USUAL, None),
        ("purecn-half-positions", {}, USUAL, None),
        ("wakhan-sample-clash", {"sample": "META"}, USUAL, None),
        ("cnvkit-call-purity-ignored", {"purity": 0.4}, [2, 1, 2, 2, 5, 2], "--purity has no"),
        ("cnvkit-vcf-purity-twice", {}, [2, 1, 2, 2, 4, 2], None),
        ("cnvkit-vcf-purity-twice", {"purity": 0.5}, [2, 1, 2, 2, 4, 2], "--purity has no"),
        ("ichorcna-male-x", {}, [2, 2, 1], "X is a male's"),
        ("ichorcna-male-x", {"sex": "male"}, [2, 2, 1], "X is a male's"),
        ("vcf44-info-cn", {}, [3, 2], None),
    ],
)
def test_copy_numbers(case, options, expected, warning):
    balanced = build(case, **options)
    assert copies(balanced) == expected
    assert warned(balanced, warning) if warning else not balanced.warnings


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("cbioportal-sv-refused", ["1:10000000+ 1:20000001-"]),
        ("chr23-in-both-files", ["1:1000000+ 1:1003001-", "X:60000000+ X:70000001-"]),
        ("cutesv-inv-strand", ["1:49995000+ 1:50000000+"]),
        ("dysgu-tra-position", ["2:30000000+ 3:50000001-"]),
        (
            "savana-bedpe-strands",
            [
                *("1:10000000+ 1:20000001-", "1:70000000+ 1:80000000+"),
                *("1:70000001- 1:80000001-", "1:90000000+ 1:90003000-"),
            ],
        ),
        ("savana-single-breakend", ["1:40000000+", "2:60000001-"]),
        (
            "sniffles2-pair-all-germline",
            ["1:10000000+ 1:20000001-", "1:40000001- 1:50000000+", "2:30000000+ 3:50000001-"],
        ),
        ("svaba-110-columns", ["1:40000000+ 1:41000001-"]),
        (
            "table-ct-column-ignored",
            ["1:49995000+ 1:50000000+", "2:30000000+ 3:50000001-", "2:30000001- 3:50000000+"],
        ),
    ],
)
def test_junctions(case, expected):
    balanced = build(case)
    assert used(balanced) == expected
    assert (len(called(balanced)), balanced.warnings) == (len(expected), ())


@pytest.mark.parametrize(
    ("name", "expected"),
    [("sv.bedpe", ["tra", "del"]), ("swapped.bedpe", ["tra", "del"]), ("one.bedpe", ["tra"])],
)
def test_a_first_row_from_chr1_to_chr2_is_no_header(name, expected):
    assert called(build("bedpe-chr1-chr2-first-row", name)) == dict.fromkeys(expected, 1)


def test_aceseq_marks_a_subclonal_segment():
    balanced = build("aceseq-sub")
    flagged = zip(balanced.input_copy_number, balanced.subclonal, strict=True)
    assert [value for value, subclonal in flagged if subclonal] == [3.4]


def test_a_segment_vcf_gives_lengths_and_alleles():
    balanced = build("altered-only-vcf-lengths")
    assert [contig.cuts[-1] for contig in balanced.graph.contigs] == [100 * MB, 90 * MB, 80 * MB]
    assert [minor for minor in balanced.minor_copy_number if minor is not None] == [0, 1, 1, 1]


def test_ascatngs_pads_its_segments():
    calls = read_segments(FAULTS / "ascatngs-vcf-padding/cn.vcf")
    assert [segment.start for segment in calls.segments] == [1_000_000, 40_005_001]


def test_an_end_over_the_limit_is_named():
    with pytest.raises(DataError, match="over the limit of 100,000,000,000"):
        build("end-over-limit-message")


@pytest.mark.parametrize(
    ("case", "sex", "x", "warning"),
    [
        ("female-y-noise-male", "unknown", 2, "X is heterozygous"),
        ("y-present-message", "male", 1, None),
        ("ichorcna-male-x", "male", 1, "X is a male's"),
    ],
)
def test_sex(case, sex, x, warning):
    balanced = build(case)
    normal = {row["normal_copy_number"] for row in segment_rows(balanced) if "X" in row["chrom"]}
    assert (balanced.statistics["sex"], normal) == (sex, {x})
    assert warned(balanced, warning) if warning else not balanced.warnings


def test_svaba_symbolic_types_are_not_trusted():
    balanced = build("svaba2-symbolic")
    assert used(balanced) == ["1:40000000+ 1:41000001-", "2:20000001- 2:20500000+"]
    assert "no strand" in record(balanced, "3:1").reason
    assert (warned(balanced, "--always-bnd"), loose_ends(balanced)) == (True, [])


def test_the_normal_is_found_among_three_columns():
    balanced = build("three-samples-germline-used", sample="P1_T1")
    assert called(balanced) == {"d": 1, "u": 0, "germ": 0}
    assert record(balanced, "germ").reason.startswith("germline")
