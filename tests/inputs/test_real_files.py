"""Real callers' files are read as their own contents, and other callers, say they should be."""

import gzip
from fnmatch import fnmatch

import pytest

from cnavg_cli.inputs.breakpoints import read_breakpoints
from cnavg_cli.inputs.contigs import contig_key
from cnavg_cli.inputs.segments import read_segments
from tests.inputs.reading import joined, refusal

# The dialect, and the columns that add up to the copy number. Ratios have none.
SEGMENTS = {
    "*/absolute/*": ("ABSOLUTE", ["modal_cn"]),
    "*/ascat/*": ("ASCAT", ["nMajor", "nMinor"]),
    "*/cnvkit/*": ("CNVkit", []),
    "*/gatk/*": ("GATK", []),
    "*.called.seg": ("GATK", []),
    "*/igv_seg/*": ("IGV seg", []),
    "*/pcawg/*": ("PCAWG", ["total_cn"]),
    "*purple.cnv.*": ("PURPLE", ["copyNumber"]),
    "*.cn.tsv": ("table", ["total_cn"]),
    "*.jabba.segments.tsv": ("JaBbA", ["cn"]),
    "*-call.cns": ("CNVkit", ["cn"]),
    "*_cncf.tsv": ("FACETS", ["tcn.em"]),
    "*_titan.segs.tsv": ("TITAN", ["Copy_Number"]),
    "*_CNVs": ("Control-FREEC", [3]),
}
BREAKPOINTS = {
    "*/brass/*": "BEDPE",
    "*.junctions.bedpe": "BEDPE",
    "*.sv.bedpe": "BEDPE (pcawg strands)",
    "*delly*": "DELLY",
    "*/dragen/*": "DRAGEN",
    "*.purple.sv.*": "PURPLE",
    "*_gridss.vcf.gz": "GRIDSS",
    "*/gripss/*": "GRIDSS",
    "*manta*": "Manta",
    "*/THP1_SV.vcf": "Manta",
    "*/savana/*": "SAVANA",
    "*/severus/*": "Severus",
    "*/sniffles2/*": "Sniffles2",
    "*/tiddit/*": "TIDDIT",
    "*.svaba.*": "SvABA",
    "*/filter.PE2.*": "LUMPY",
    "*.linx.vis_sv_data.tsv": "BEDPE (pcawg strands)",
    "*/spec/*": "VCF",
    "*/truthset*": "VCF",
}
NEITHER = ("*.linx.fusion.tsv", "*.linx.svs.tsv", "*.purity.tsv", "*.junction_cn.tsv")


@pytest.fixture(scope="module")
def find(shared_data):
    files = [p for top in ("formats", "tumours") for p in (shared_data / top).rglob("*/*")]
    files = sorted(filter(lambda path: path.is_file(), files))

    def matching(pattern):
        found = [path for path in files if fnmatch(str(path.relative_to(shared_data)), pattern)]
        assert found, pattern
        return found

    return matching


def plain_rows(path):
    data = path.read_bytes()
    lines = (gzip.decompress(data) if path.suffix == ".gz" else data).decode().splitlines()
    return [line.split("\t") for line in lines if "\t" in line and line[:2] != "##"]


def test_every_file_is_accounted_for(find):
    known = [path for pattern in (*SEGMENTS, *BREAKPOINTS, *NEITHER) for path in find(pattern)]
    assert sorted(known) == find("*")


@pytest.mark.parametrize("pattern", SEGMENTS)
def test_segments(pattern, find):
    dialect, columns = SEGMENTS[pattern]
    for path in find(pattern):
        rows = [row for row in plain_rows(path) if not row[0].startswith("@")]
        header = list(range(len(rows[0]))) if dialect == "Control-FREEC" else rows.pop(0)
        options = {}
        if dialect == "ASCAT":
            assert rows[-1][0] in refusal(read_segments, path)
            options = {"sample": rows[0][0]}
            rows = [row for row in rows if row[0] == rows[0][0]]
        elif not columns:
            assert "give --purity and --ploidy" in refusal(read_segments, path)
            options = {"purity": 1, "ploidy": 2}
        calls = read_segments(path, **options)

        assert calls.dialect == dialect
        for segment, row in zip(calls.segments, rows, strict=True):
            numbers = [float(cell) for cell in row if is_float(cell)]
            assert segment.end in numbers
            assert segment.start in numbers or segment.start - 1 in numbers
            cells = [row[header.index(column)] for column in columns]
            if not all(map(is_float, cells)):
                assert segment.copy_number is None
            elif dialect == "ABSOLUTE" and cells == ["14"]:
                assert segment.copy_number >= 14
            elif columns:
                assert segment.copy_number == sum(map(float, cells))
            else:
                ratios = (2**number for number in numbers if number < 10)
                assert any(segment.copy_number == pytest.approx(2 * ratio) for ratio in ratios)
        assert "23" not in {segment.chrom for segment in calls.segments}


def is_float(cell):
    try:
        float(cell)
    except ValueError:
        return False
    return True


@pytest.mark.parametrize("pattern", BREAKPOINTS)
def test_every_record_is_in_a_junction(pattern, find):
    for path in find(pattern):
        calls = read_breakpoints(path)
        records = [row for row in plain_rows(path) if row[1].isdigit()]
        assert calls.dialect == BREAKPOINTS[pattern]
        numbers = {number for call in calls.junctions for number in call.record_numbers}
        assert numbers == set(range(len(records)))
        reasons = {call.rejection.split(",")[0] for call in calls.junctions if call.rejection}
        assert reasons <= {"an insertion", "only another sample has reads that support it"}


@pytest.mark.parametrize("pattern", NEITHER)
def test_other_tables_are_refused(pattern, find):
    for path in find(pattern):
        assert "has no column for" in refusal(read_segments, path)
        assert "has no BEDPE column for" in refusal(read_breakpoints, path)


def long_junctions(path):
    """Places and strands. Junctions under 100 bases are too alike to match by place."""
    for call in read_breakpoints(path).junctions:
        if call.second and not call.rejection:
            a, b = sorted((contig_key(e.chrom), e.pos, e.strand) for e in (call.first, call.second))
            if a[0] != b[0] or b[1] - a[1] > 100:
                yield (a[0], b[0]), (a[1], b[1]), (a[2], b[2])


@pytest.mark.parametrize(
    ("pattern", "witness", "least"),
    [
        ("*/COLO829/*manta.vcf", "*/truthset*", 45),
        ("*/COLO829/*.purple.sv.*", "*/truthset*", 50),
        ("*_gridss.vcf.gz", "*/truthset*", 50),
        ("*/severus/*", "*/manta/*", 40),
        ("*/savana/*", "*/manta/*", 2),
        ("*/delly/*", "*/manta/*", 2),
        ("*/HCC1143/delly*", "*.svaba.*", 130),
        ("*/filter.PE2.*", "*.svaba.*", 230),
        ("*/HCC1143.jabba.junctions.bedpe", "*.svaba.*", 480),
    ],
)
def test_two_callers_of_one_tumour_agree_on_strands(pattern, witness, least, find):
    ours, theirs = (list(long_junctions(*find(name))) for name in (pattern, witness))
    verdicts = []
    for contigs, (left, right), strands in ours:
        near = [
            s for c, p, s in theirs if c == contigs and abs(p[0] - left) + abs(p[1] - right) < 40
        ]
        verdicts += [strands in near] * bool(near)
    assert len(verdicts) >= least
    assert all(verdicts)


def test_purple_junctions_are_where_linx_has_them(find):
    header, *rows = plain_rows(*find("*.linx.vis_sv_data.tsv"))
    calls = read_breakpoints(*find("*/COLO829/*.purple.sv.*")).junctions
    ends = {(e.chrom, e.pos, e.strand): c for c in calls for e in (c.first, c.second) if e}
    for row in (dict(zip(header, cells, strict=True)) for cells in rows):
        if row["Type"] not in ("INF", "SGL", "INS"):
            call = ends[row["ChrStart"], int(row["PosStart"]), "+-"[row["OrientStart"] == "-1"]]
            assert call is ends[row["ChrEnd"], int(row["PosEnd"]), "+-"[row["OrientEnd"] == "-1"]]
            assert not call.germline


def test_linx_and_purple_give_the_same_junctions(find):
    linx, purple = (
        {joined(call) for call in read_breakpoints(path).junctions if not call.rejection}
        for (path,) in map(find, ("*.linx.vis_sv_data.tsv", "*/COLO829/*.purple.sv.*"))
    )
    assert len(linx & purple) > 0.9 * len(linx) > 50
