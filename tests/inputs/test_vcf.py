import pytest

from cnavg_cli.inputs.breakpoints import read_breakpoints
from tests.inputs.reading import joined, refusal, vcf

LEFT = "1 100 a N N[2:500[ . PASS MATEID=b"
RIGHT = "2 500 b N ]1:100]N . PASS MATEID=a"
SNV = "1 50 . A C . PASS ."


@pytest.fixture
def read(write):
    def read_records(*records, sample=None, **header):
        return read_breakpoints(write(vcf(*records, **header)), sample=sample)

    return read_records


@pytest.mark.parametrize(
    ("ref", "alt", "info", "expected"),
    [
        ("N", "N[2:500[", ".", ["1:100+ 2:500-"]),
        ("N", "NACGT]2:500]", ".", ["1:100+ 2:500+"]),
        ("N", "]2:500]N", ".", ["1:100- 2:500+"]),
        ("N", "[2:500[N", "SVTYPE=INV", ["1:100- 2:500-"]),
        ("N", "N[HLA-A*01:01:500[", ".", ["1:100+ HLA-A*01:01:500-"]),
        ("N", "N[2:500[,N]3:700]", ".", ["1:100+ 2:500-", "1:100+ 3:700+"]),
        ("N", "NACGT.", ".", ["1:100+"]),
        ("N", ".ACGTN", ".", ["1:100-"]),
        ("N", "N[<contig7>:1[", ".", ["1:100+"]),
        ("N", "<DEL:ME:ALU>", "SVLEN=-300", ["1:100+ 1:401-"]),
        ("N", "<DEL>,<DUP>", "SVLEN=300,50", ["1:100+ 1:401-", "1:101- 1:150+"]),
        ("N", "<DEL>", "END=3000000000", ["1:100+ 1:3000000001-"]),
        ("N", "<DUP:INV>", "END=400", ["1:100+ 1:400+", "1:101- 1:401-"]),
        ("N", "<BND>", "END=101;CHR2=2;END2=500;STRANDS=-+", ["1:100- 2:500+"]),
        ("N", "<TRA>", "CHR2=2;END=500", ["1:100. 2:500."]),
        ("A" + "C" * 60, "A", ".", ["1:100+ 1:161-"]),
        ("A" + "C" * 60, "AGG", "SVTYPE=DEL;END=160", ["1:100+ 1:161-"]),
    ],
)
def test_alleles(ref, alt, info, expected, read):
    calls = read(f"1 100 a {ref} {alt} . . {info}").junctions
    assert [(joined(call), call.rejection) for call in calls] == [(e, None) for e in expected]


@pytest.mark.parametrize(
    ("alt", "info", "reason"),
    [
        ("<INS>", "END=100", "an insertion"),
        ("N" + "A" * 60, ".", "an insertion"),
        ("NAAA[1:101[", ".", "an insertion"),
        ("<CNV>", "END=900", "claims no junction"),
        ("<DEL>", "END=900;SVCLAIM=D", "claims no junction"),
        ("<DUP:DISPERSED>", "END=900", "dispersed"),
        ("<CPX>", "END=900", "does not say which ends"),
        ("<DEL>", ".", "neither END nor SVLEN"),
        ("N[2:500]", ".", "malformed"),
        ("N[2:0[", ".", "telomere"),
        ("C", ".", "a small variant"),
    ],
)
def test_record_that_is_no_junction_is_kept_with_its_reason(alt, info, reason, read):
    kept, call = read("1 5 z N <DEL> . . END=90", f"1 100 a N {alt} . . {info}").junctions
    assert (kept.rejection, call.id) == (None, "a")
    assert reason in call.rejection


def test_mates_make_one_junction(read):
    (call,) = read(RIGHT, LEFT).junctions
    assert (call.id, call.record_ids, call.record_numbers) == ("b", ("b", "a"), (0, 1))


def test_missing_mate(read):
    calls = read(LEFT)
    assert joined(calls.junctions[0]) == "1:100+ 2:500-"
    assert "name a mate that is not in the file" in calls.warnings[0]


def test_pair_filtered_on_one_side(read):
    calls = read(LEFT, RIGHT.replace("PASS", "PON;LowQual"))
    assert calls.junctions[0].failed_filter == "PON;LowQual"
    assert "one side only" in calls.warnings[0]


def test_mates_that_contradict_each_other(read):
    (call,) = read(LEFT, RIGHT.replace("]1:100]", "[1:100[")).junctions
    assert "disagree" in call.rejection


def test_repeated_ids_pair_by_place(read):
    other_left, other_right = (r.replace("100", "90000") for r in (LEFT, RIGHT))
    calls = read(LEFT, other_left, other_right, RIGHT).junctions
    assert [(call.id, call.record_numbers) for call in calls] == [("a", (0, 3)), ("a_2", (1, 2))]


def test_reciprocal_junctions_without_ids_stay_apart(read):
    calls = read(
        "1 100 . N N[2:501[ . . .",
        "1 101 . N ]2:500]N . . .",
        "2 500 . N N[1:101[ . . .",
        "2 501 . N ]1:100]N . . .",
    ).junctions
    assert [(call.id, joined(call)) for call in calls] == [
        ("junction1", "1:100+ 2:501-"),
        ("junction2", "1:101- 2:500+"),
    ]


def test_confidence_intervals(read):
    (call,) = read("1 100 a N <DEL> . . END=900;CIPOS=-10,10;CIEND=-40,60").junctions
    assert (call.first.uncertainty, call.second.uncertainty) == (10, 50)


@pytest.mark.parametrize(
    ("samples", "reads", "options", "support"),
    [
        ("A B", "9 0", {}, 9),
        ("A B", "0 9", {}, 9),
        ("NORMAL TUMOR", "9 2", {}, 2),
        ("A B", "9 2", {"meta": ["##tumor_sample=B"]}, 2),
        ("/x/A.bam /x/B.bam /x/C.bam", "9 2 5", {"sample": "C"}, 5),
    ],
)
def test_tumour_column(samples, reads, options, support, read):
    calls = read(f"1 100 a N <DEL> . . END=900 SU {reads}", samples=samples, **options)
    assert calls.junctions[0].support == support


def test_several_tumours_need_a_choice(write):
    path = write(vcf("1 100 a N <DEL> . . END=900 SU 9 0 0", samples="A B NORMAL"))
    assert "choose with --sample from: A, B, NORMAL" in refusal(read_breakpoints, path)
    assert "only another sample" in read_breakpoints(path, sample="B").junctions[0].rejection


def test_reads_in_the_normal(read):
    records = (f"1 100 . N <DEL> . . END=900 SU {normal} 40" for normal in (1, 30))
    calls = read(*records, samples="NORMAL TUMOR")
    assert [call.germline for call in calls.junctions] == [False, True]
    assert "reads in the normal" in calls.warnings[0]


def test_empty_sample_columns_as_brass_writes_them(read):
    (call,) = read("1 100 a N N[2:500[ 99 . SVTYPE=BND; RC  ", samples="NORMAL TUMOUR").junctions
    assert (joined(call), call.support) == ("1:100+ 2:500-", None)


def test_header_that_mistypes_a_field(read):
    meta = ['##INFO=<ID=END,Number=0,Type=Flag,Description="', "##contig=<ID=1,length=x"]
    calls = read("1 100 a N <DEL> . . END=900", meta=meta)
    assert (joined(calls.junctions[0]), calls.contig_lengths) == ("1:100+ 1:901-", ())


def test_no_records_is_a_quiet_genome(read):
    assert read().junctions == ()


@pytest.mark.parametrize(
    "others",
    [[f"1 100 . A{'C' * 60} A . PASS ."], ["1 60 . A . . PASS END=900"] * 3],
    ids=["long deletion", "reference blocks"],
)
def test_small_variant_vcf_is_refused(others, write):
    path = write(vcf(SNV, SNV, *others))
    assert "holds small variants" in refusal(read_breakpoints, path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (vcf(LEFT, RIGHT)[:-20], "line 4: 5 fields where the header has 8; the file may be trunc"),
        (vcf("1 100 a N <DEL> . . SVTYPE=DEL;END=900")[:-7], "line 3: the record stops short"),
        (vcf(LEFT + " GT:DV 0/1:9", samples="T")[:-3], "line 3: the record stops short"),
        (vcf(LEFT + " DV 9:9", samples="T"), "line 3: not a valid VCF record"),
        (vcf(LEFT.replace("100", "x")), "line 3: POS 'x' is not a whole number"),
        (vcf(LEFT).replace("#CHROM", "##"), "line 3: a record before the #CHROM line"),
        (vcf().replace("\tQUAL", ""), "line 2: the columns must begin"),
        ("##fileformat=VCFv4.2\n##contig=<I", "has no #CHROM line"),
    ],
    ids=lambda value: value if "##" not in value else "",
)
def test_broken_file(text, cause, write, capfd):
    assert cause in refusal(read_breakpoints, write(text))
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("alt", "info", "words"),
    [
        ("<DEL>", "END=900;CT=3to3", "contradicts their type"),
        ("<DEL>", "END=900;SVTYPE=DUP", "SVTYPE that contradicts"),
        ("<DEL>", "END=900;SVLEN=-5000", "SVLEN that contradicts"),
        ("N[2:500[", "STRANDS=++", "contradicts their brackets"),
        ("N[2:500[", "CHR2=3", "CHR2 that contradicts"),
        ("<TRA>", "CHR2=2;END=101;CT=3to5", "mere filler"),
    ],
)
def test_fields_that_disagree_get_a_warning(alt, info, words, read):
    (warning,) = read(f"1 100 a N {alt} . . {info}").warnings
    assert words in warning


@pytest.mark.parametrize(
    ("samples", "reads", "options", "germline", "warning"),
    [
        ("A B C", "9 9 9", {"sample": "A"}, False, "name it with --normal"),
        ("A B C", "9 9 9", {"sample": "A", "normal": "C"}, True, "reads in the normal"),
        ("A B C", "9 9 0", {"sample": "A", "normal": "C"}, False, None),
        ("A B", "9 9", {"sample": "A", "normal": "none"}, False, None),
        ("P_T1 P_T2", "9 9", {"sample": "P_T1"}, False, "name it with --normal"),
        ("normal1 normal2 T", "0 9 9", {}, True, "reads in the normal"),
        ("NORMAL TUMOR", "0 9", {"normal": "N7"}, False, "--normal N7 has no effect"),
    ],
)
def test_normal_column(samples, reads, options, germline, warning, write):
    path = write(vcf(f"1 100 a N <DEL> . . END=900 SU {reads}", samples=samples))
    calls = read_breakpoints(path, **options)
    assert calls.junctions[0].germline == germline
    assert warning in calls.warnings[0] if warning else not calls.warnings
    assert "for the tumour, and" in calls.remarks[0]


def test_genotypes_stand_in_for_reads_that_only_info_counts(read):
    genotypes = ("0/0 0/1", "0/1 0/1", "0/1 ./.")
    records = (f"1 100 . N <DEL> . . END=900;SUPPORT=20 GT {pair}" for pair in genotypes)
    somatic, inherited, absent = read(*records, samples="NORMAL TUMOR").junctions
    assert (somatic.support, somatic.germline, somatic.rejection) == (None, False, None)
    assert inherited.germline
    assert "only another sample" in absent.rejection


def test_a_count_of_zero_is_not_replaced_by_another_field(read):
    record = f"{LEFT} VF:BVF 0:8 20:0"
    (call,) = read(record, samples="NORMAL TUMOR", meta=["##gridssVersion=2"]).junctions
    assert (call.support, call.germline) == (20, False)


def test_genotypes_of_two_callers_filter_nothing(read):
    pairs = ("./. 0/1", "0/1 0/1", "0/1 ./.")
    calls = read(*(f"1 100 . N <DEL> . . END=900 GT {pair}" for pair in pairs), samples="A B")
    assert [(call.rejection, call.germline) for call in calls.junctions] == [(None, False)] * 3
