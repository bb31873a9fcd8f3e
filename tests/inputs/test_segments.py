import pytest

from cnavg_cli.inputs.segments import read_segments
from tests.inputs.reading import FILES, refusal, tabbed, vcf

HEADER = "chrom start end copy_number"
COHORT = tabbed("sample chr startpos endpos nMajor nMinor", "A 1 1 900 2 1", "B 1 1 900 4 0")


def rows(calls):
    return [(s.chrom, s.start, s.end, s.copy_number) for s in calls.segments]


def test_several_samples_need_a_choice(write):
    path = write(COHORT)
    assert refusal(read_segments, path).endswith("choose with --sample from: A, B")
    assert "has no sample 'C'" in refusal(read_segments, path, sample="C")
    calls = read_segments(path, sample="B")
    assert (calls.sample, rows(calls)) == ("B", [("1", 1, 900, 4)])


def test_gatk_names_its_sample_in_the_read_group():
    assert read_segments(FILES / "segments/gatk.seg", purity=1, ploidy=2).sample == "T1"


def test_ratios_allow_for_normal_cells(write):
    # Depth is 0.6 x copies + 0.8, and 3.2 at the ploidy of 4.
    path = write(tabbed("chrom start end log2", "1 1 900 0", "2 1 90 1", "3 1 90 -1", "4 1 9 -9"))
    calls = read_segments(path, purity=0.6, ploidy=4)
    assert [s.copy_number for s in calls.segments] == pytest.approx([4, 28 / 3, 4 / 3, 0])


@pytest.mark.parametrize("options", [{"purity": 60}, {"purity": 0}, {"ploidy": 0}])
def test_impossible_purity_or_ploidy(options):
    message = refusal(read_segments, FILES / "segments/plain.tsv", **options)
    assert message.startswith(f"--{next(iter(options))} must be")


def test_ratios_under_the_name_of_copy_numbers(write):
    path = write(tabbed(HEADER, "1 1 900 0.02", "2 1 500 -0.6", "3 1 200 0.55"))
    assert "looks like log2 ratios" in refusal(read_segments, path)
    assert read_segments(path, columns={"log2": "copy_number"}, purity=1, ploidy=2).from_log2


@pytest.mark.parametrize("values", [(2, 3), (1.02, 0.97)], ids=["copies", "plain ratios"])
def test_other_values_under_the_name_of_ratios(values, write):
    path = write(tabbed("chrom start end seg.mean", *(f"{v} 1 900 {v}" for v in values)))
    assert "looks like copy numbers" in refusal(read_segments, path, purity=1, ploidy=2)


def test_columns_by_name(write):
    path = write(tabbed("wo von bis viel wenig", "1 1 900 3 1"))
    assert "no column for chrom, start, end, copy_number" in refusal(read_segments, path)
    columns = {"chrom": "wo", "start": "von", "end": "bis", "major": "viel", "minor": "wenig"}
    (segment,) = read_segments(path, columns=columns).segments
    assert (segment.copy_number, segment.minor_copy_number) == (4, 1)
    assert "no column 'wie'" in refusal(read_segments, path, columns={"chrom": "wie"})
    assert "no role" in refusal(read_segments, path, columns={"ploidy": "viel"})


def test_columns_by_number_keep_the_first_row(write):
    path = write(tabbed("a 2 1 900 3", "b 3 1 800 4"))
    assert "without a header" in refusal(read_segments, path)
    columns = {"chrom": "2", "start": "3", "end": "4", "copy_number": "5"}
    assert rows(read_segments(path, columns=columns)) == [("2", 1, 900, 3), ("3", 1, 800, 4)]


def test_two_columns_of_one_name_must_agree(write):
    path = write(tabbed(HEADER + " Copy.Number", "1 1 900 2 3"))
    assert "2 columns that could be" in refusal(read_segments, path)


def test_rows_are_kept_as_they_come(write):
    path = write(tabbed(HEADER, "2 1 900 NA", "1 401 900 2", "1 1 400 2", "GL000207.1 1 90 -0.2"))
    assert rows(read_segments(path)) == [
        ("2", 1, 900, None),
        ("1", 401, 900, 2),
        ("1", 1, 400, 2),
        ("GL000207.1", 1, 90, -0.2),
    ]


def test_shared_boundaries_show_zero_based_starts(write):
    calls = read_segments(write(tabbed(HEADER, "1 100 400 2", "1 400 900 3")))
    assert rows(calls) == [("1", 101, 400, 2), ("1", 401, 900, 3)]
    assert "0-based" in calls.warnings[0]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1 900 100 2", "is no end for a segment from 900"),
        ("1 -5 100 2", "is no position"),
        ("NA 1 100 2", "is no contig"),
        ("1 1 100 -3", "is a negative copy number"),
    ],
)
def test_impossible_row(row, cause, write):
    message = refusal(read_segments, write(tabbed(HEADER, "2 1 9000 2", row)))
    assert "line 3" in message
    assert cause in message


@pytest.mark.parametrize("body", [[], ["1 1 900 NA"]])
def test_table_without_copy_numbers(body, write):
    assert "no segment with a copy number" in refusal(read_segments, write(tabbed(HEADER, *body)))


@pytest.mark.parametrize(
    ("columns", "clonal", "subclonal", "copies"),
    [
        ("nMaj1_A nMin1_A nMaj2_A nMin2_A frac2_A", "2 1 NA NA NA", "1 0 1 1 0.75", 1.75),
        ("nMaj1_A nMin1_A frac1_A nMaj2_A nMin2_A", "2 1 1 NA NA", "1 0 0.25 1 1", 1.75),
        ("tcn.em cf.em", "3 0.6", "1 0.3", 1),
        ("TITAN_call Copy_Number Cellular_Prevalence", "GAIN 3 1", "DLOH 1 0.4", 1),
        ("modal_cn subclonal", "3 0", "1 1", 1),
        ("copy.number subclone.status", "3 FALSE", "1 TRUE", 1),
    ],
    ids=["Battenberg", "Battenberg, cut", "FACETS", "TITAN", "ABSOLUTE", "ichorCNA"],
)
def test_subclonal_segments_are_flagged(columns, clonal, subclonal, copies, write):
    path = write(tabbed(f"chr start end {columns}", f"1 1 90 {clonal}", f"2 1 90 {subclonal}"))
    found = [(s.copy_number, s.subclonal) for s in read_segments(path).segments]
    assert found == [(3, False), (copies, True)]


@pytest.mark.parametrize(
    ("lengths", "names"),
    [
        ({22: 50e6, 23: 155e6, 24: 57e6}, ["22", "X", "Y"]),
        ({19: 61e6, 20: 170e6}, ["19", "X"]),
        ({22: 60e6, 23: 52e6, 24: 62e6, 25: 42e6}, ["22", "23", "24", "25"]),
    ],
    ids=["human", "mouse", "cattle"],
)
def test_numbered_sex_chromosomes(lengths, names, write):
    path = write(tabbed(HEADER, *(f"{chrom} 1 {end:.0f} 2" for chrom, end in lengths.items())))
    assert [s.chrom for s in read_segments(path).segments] == names


def test_freec_shows_its_baseline_and_leaves_out_germline_rows(write):
    assert read_segments(write(tabbed("1 0 500 5 gain", "2 0 500 3 loss"))).baseline == 4
    calls = read_segments(FILES / "segments/freec_CNVs.p.value.txt")
    assert "left out 1 germline rows" in calls.warnings[0]


def test_vcf_segments_that_failed_or_are_mosaic(write):
    text = vcf(
        "1 100 . N <DEL> . cnvQual END=200 CN 1",
        "1 300 . N <DUP> . PASS END=400;HET CN 3",
        samples="T",
        meta=["##source=DRAGEN_CNV"],
    )
    calls = read_segments(write(text))
    assert [(s.copy_number, s.subclonal) for s in calls.segments] == [(None, False), (3, True)]
    assert "1 segments failed" in calls.warnings[0]


def test_vcf_of_two_tumours(write):
    path = write(vcf("1 1 . N <CNV> . . END=900 CN 3 4", samples="A B"))
    assert "choose with --sample from: A, B" in refusal(read_segments, path)
    assert rows(read_segments(path, sample="B")) == [("1", 1, 900, 4)]


@pytest.mark.parametrize(
    ("columns", "top", "copies", "words"),
    [("CNt depth.ratio", "20 20", 40, "taken from"), ("CNt sd.ratio", "20 20", 20, "may have")],
)
def test_sequenza_caps_its_states(columns, top, copies, words, write):
    states = (f"{n} 1 900 {n} {n / 2}" for n in (1, 2, 3))
    header = f"chromosome start.pos end.pos {columns}"
    calls = read_segments(write(tabbed(header, *states, f"4 1 900 {top}")))
    assert [segment.copy_number for segment in calls.segments] == [1, 2, 3, copies]
    assert words in calls.warnings[0]


def test_ascatngs_placeholder_is_refused(write):
    assert "placeholder" in refusal(read_segments, write("1,1,1,900,2,1,5,2\n2,2,1,800,2,1,5,2\n"))


def test_hatchet_clones_are_averaged(write):
    header = "#CHR START END cn_clone1 u_clone1 cn_clone2 u_clone2"
    (segment,) = read_segments(write(tabbed(header, "1 1 900 2|1 0.6 2|0 0.2"))).segments
    assert (segment.copy_number, segment.minor_copy_number, segment.subclonal) == (2.75, 0.75, True)


@pytest.mark.parametrize(("widen", "warns"), [(0, True), (1, False)])
def test_bins_get_a_warning(widen, warns, write):
    bins = (f"1 {n}001 {n}{500 + widen * 3 * n:03} {2 + n % 3 / 10}" for n in range(1, 150))
    calls = read_segments(write(tabbed(HEADER, *bins)))
    assert any("unsegmented bins" in warning for warning in calls.warnings) == warns


def test_headings_with_further_words(write):
    path = write(tabbed("chr start end copy_number_sd copy_number_ASCAT", "1 1 900 0.1 3"))
    calls = read_segments(path)
    assert (rows(calls), "'copy_number_ASCAT'" in calls.remarks[0]) == ([("1", 1, 900, 3)], True)
    path = write(tabbed("chr start end nMajor_N nMajor_T nMinor_T", "1 1 900 1 3 2"))
    assert rows(read_segments(path)) == [("1", 1, 900, 5)]
    for others, cause in [
        ("cn_primary cn_relapse", "choose with --columns copy_number=NAME"),
        ("normal_cn cn_ratio", "no column for copy_number"),
    ]:
        assert cause in refusal(
            read_segments, write(tabbed(f"chr start end {others}", "1 1 9 2 3"))
        )


@pytest.mark.parametrize(
    ("row", "cause"),
    [("Total\t\t\t\t5", "totals"), ("Sum 1 1 900 5", "totals"), ("\t2 1 900 5", "names no sample")],
)
def test_an_odd_row_is_no_second_sample(row, cause, write):
    assert cause in refusal(read_segments, write(tabbed(f"sample {HEADER}", "A 1 1 900 2", row)))


def test_copies_of_alleles_need_a_genotype(write):
    text = vcf("1 1 . N <CNV> . . END=900;CN=3").replace("4.2", "4.4")
    assert "counts one allele's copies" in refusal(read_segments, write(text))
