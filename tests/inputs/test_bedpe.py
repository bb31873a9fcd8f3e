import pytest

from cnavg_cli.inputs.bedpe import reread_strands
from cnavg_cli.inputs.breakpoints import read_breakpoints
from tests.inputs.reading import joined, refusal, tabbed

HEADER = "chrom1 start1 end1 chrom2 start2 end2"
PLACE = "1 99 100 1 499 500"
DELETION = "1:100+ 1:500-"


@pytest.fixture
def bedpe(write):
    return lambda *lines: write(tabbed(*lines), "calls.bedpe")


@pytest.mark.parametrize(
    ("convention", "strands"), [("pcawg", "+ -"), ("brass", "+ +"), ("jabba", "- +")]
)
def test_strand_conventions(convention, strands, bedpe):
    by_class = read_breakpoints(bedpe(f"{PLACE} a . {strands} deletion"))
    path = bedpe(f"{PLACE} a . {strands}")
    unsettled = read_breakpoints(path)
    assert not unsettled.strands_settled
    by_option = read_breakpoints(path, strands=convention)
    for calls in (by_class, by_option, reread_strands(unsettled, convention)):
        assert (joined(calls.junctions[0]), calls.strands_settled) == (DELETION, True)


def test_inversions_alone_leave_two_conventions(bedpe):
    assert not read_breakpoints(bedpe(f"{PLACE} a . + + INV")).strands_settled


def test_option_overrides_the_class_with_a_warning(bedpe):
    calls = read_breakpoints(bedpe(f"{PLACE} a . + - DEL"), strands="jabba")
    assert joined(calls.junctions[0]) == "1:100- 1:500+"
    assert "fits the pcawg strand convention" in calls.warnings[0]


def test_strands_that_fit_no_convention(bedpe):
    path = bedpe(f"{PLACE} a . + - DEL", f"{PLACE} b . - + DEL")
    assert "choose one with --strands" in refusal(read_breakpoints, path)
    assert "no strand convention" in refusal(read_breakpoints, path, strands="gridss")


def test_class_stands_in_for_missing_strands(bedpe):
    rows = (f"{PLACE} {name} . . . {kind}" for name, kind in (("a", "DEL"), ("b", "INV")))
    calls = read_breakpoints(bedpe(*rows), strands="jabba").junctions
    assert [(call.id, joined(call)) for call in calls] == [
        ("a", DELETION),
        ("b", "1:100+ 1:500+"),
        ("b_2", "1:100- 1:500-"),
    ]


def test_interval_gives_its_middle(bedpe):
    (call,) = read_breakpoints(bedpe("1 89 110 2 500 500")).junctions
    assert (joined(call), call.first.uncertainty) == ("1:100. 2:500.", 10)


def test_single_breakends_at_the_top_are_no_title(bedpe):
    rows = ("1 99 100 . . . a . + .", ". . . 1 199 200 b . . -", "1 299 300 . -1 -1 c . + .")
    calls = read_breakpoints(bedpe(*rows)).junctions
    assert list(map(joined, calls)) == ["1:100+", "1:200-", "1:300+"]


def test_evidence_columns(bedpe):
    path = bedpe(f"{HEADER} strands FILTER jcn vaf support", f"{PLACE} +- PON 1.5 0.3 14")
    (call,) = read_breakpoints(path).junctions
    assert (call.id, joined(call), call.failed_filter) == ("junction1", DELETION, "PON")
    assert (call.copy_number, call.allele_fraction, call.support) == (1.5, 0.3, 14)


def test_several_samples_need_a_choice(bedpe):
    path = bedpe(f"{HEADER} name sample", f"{PLACE} a A", f"{PLACE} b B")
    assert "choose with --sample from: A, B" in refusal(read_breakpoints, path)
    (call,) = read_breakpoints(path, sample="B").junctions
    assert (call.id, call.record_numbers) == ("b", (1,))


def test_quiet_genome(bedpe):
    assert read_breakpoints(bedpe(HEADER)).junctions == ()
    empty = read_breakpoints(bedpe())
    assert empty.junctions == ()
    assert "is empty" in empty.warnings[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (f"{PLACE} + x", "'x' in column 'strand2' is no strand"),
        ("1 99 100 NA 499 500 + -", "'NA' in column 'chrom2' is no contig"),
        ("1 99 100 1 NA 500 + -", "'NA' in column 'start2' is no position"),
        (". -1 -1 . -1 -1 . .", "no breakend"),
    ],
)
def test_impossible_row(row, cause, bedpe):
    assert cause in refusal(read_breakpoints, bedpe(f"{HEADER} strand1 strand2", row))


def test_columns_by_name_or_number(bedpe):
    path = bedpe("wo hier dort da wie", "1 100 1 500 3to5")
    assert "--breakpoint-columns chrom1=NAME" in refusal(read_breakpoints, path)
    named = {"chrom1": "wo", "pos1": "hier", "chrom2": "dort", "pos2": "da"}
    assert list(map(joined, read_breakpoints(path, columns=named).junctions)) == [DELETION]
    numbered = dict(zip(("chrom1", "pos1", "strand1", "chrom2", "pos2"), "12345", strict=True))
    calls = read_breakpoints(bedpe("chr1 100 + chr2 500", "chr1 7 - chr2 9"), columns=numbered)
    assert list(map(joined, calls.junctions)) == ["1:100+ 2:500.", "1:7- 2:9."]


def test_a_connection_type_shows_the_convention_and_overrules_the_class(bedpe):
    rows = (f"{PLACE} + + 3to5 DUP", f"{PLACE} - - NA NA")
    calls = read_breakpoints(bedpe(f"{HEADER} strand1 strand2 CT class", *rows))
    assert list(map(joined, calls.junctions)) == [DELETION, "1:100- 1:500+"]
    assert "class contradicts the connection type" in calls.warnings[0]


def test_a_portal_lists_rows_without_a_place_and_germline_rows(bedpe):
    header = "Site1_Chromosome Site1_Position Site2_Chromosome Site2_Position SV_Status"
    calls = read_breakpoints(bedpe(header, "1 100 2 NA SOMATIC", "1 100 1 500 GERMLINE"))
    fusion, inherited = calls.junctions
    assert (fusion.rejection, inherited.germline) == ("the row lacks a position", True)


def test_an_odd_first_row_is_no_title(bedpe):
    path = bedpe("1 99 100 1 499", f"{PLACE} a . + -")
    assert "line 1: unlike the rows below it" in refusal(read_breakpoints, path)


@pytest.mark.parametrize("heading", ["Patient", "Tumour_sample_code"])
def test_samples_under_another_heading_are_not_mixed(heading, bedpe):
    path = bedpe(f"{HEADER} {heading}", f"{PLACE} A", f"{PLACE} B")
    assert "choose with --sample from: A, B" in refusal(read_breakpoints, path)
    assert len(read_breakpoints(path, columns={"sample": "none"}).junctions) == 2
