"""Each limit is lowered or met, and the reader must stop there without taking in the rest."""

import gzip
from itertools import chain, count
from pathlib import Path

import pytest

from benchmarks.common import ROOT
from cnavg_cli.errors import DataError
from cnavg_cli.inputs import limits, tables, text, vcf_file
from cnavg_cli.inputs.breakpoints import read_breakpoints
from cnavg_cli.inputs.junctions import Ceiling
from cnavg_cli.inputs.segments import read_segments
from cnavg_cli.inputs.text import Line
from cnavg_cli.inputs.vcf_junctions import read_vcf_junctions
from tests.inputs.reading import READERS, refusal, tabbed, vcf

HEADER = "chrom start end copy_number"
RECORD = "1 100 . N <DEL> . . END=900"


def endless(header, row):
    top = [Line(number, line) for number, line in enumerate(header.splitlines(), 1)]
    return chain(top, (Line(number, row.replace(" ", "\t")) for number in count(len(top) + 1)))


@pytest.mark.parametrize("folder", READERS)
def test_line_length(folder, write):
    path = write(gzip.compress(b"A" * (limits.MAX_LINE_LENGTH + 1), compresslevel=1))
    assert "line 1: over the limit of 20,000,000 characters" in refusal(READERS[folder], path)


def test_long_line_is_not_echoed(write):
    assert len(refusal(read_segments, write("A" * 100_000 + "\n"))) < 500


def test_text_length(write, monkeypatch):
    monkeypatch.setattr(text, "MAX_TEXT_LENGTH", 10)
    assert text.read_text(write("a: 1\nb: 2\n")) == "a: 1\nb: 2\n"
    assert "over the limit of 10" in refusal(text.read_text, write("a: 1\nb: 22\n"))


def test_rows(monkeypatch):
    monkeypatch.setattr(tables, "MAX_RECORDS", 500)
    with pytest.raises(DataError, match="over 500 rows"):
        tables.parse_table(Path("x"), endless(tabbed(HEADER), "1 1 900 2"), HEADER.split())


def test_records_in_a_stream(monkeypatch):
    monkeypatch.setattr(vcf_file, "MAX_RECORDS", 500)
    with pytest.raises(DataError, match="over 500 records"):
        read_vcf_junctions(Path("x"), endless(vcf(), RECORD), None)


def test_records_in_a_file_are_counted_before_most_are_parsed(write, monkeypatch):
    for name, value in (("MAX_RECORDS", 50), ("_BATCH", 5), ("_COUNT_AHEAD_AT", 10)):
        monkeypatch.setattr(vcf_file, name, value)
    assert len(read_breakpoints(write(vcf(*[RECORD] * 50))).junctions) == 50
    path = write(vcf(*[RECORD] * 30, "not a record", *[RECORD] * 20))
    assert "over 50 records" in refusal(read_breakpoints, path)


def test_small_variants_are_refused_early():
    with pytest.raises(DataError, match="holds small variants"):
        read_vcf_junctions(Path("x"), endless(vcf(), "1 50 . A C . . ."), None)


def test_copy_number(write):
    assert read_segments(write(tabbed(HEADER, "1 1 900 100000"))).segments[0].copy_number == 1e5
    for content in (
        tabbed(HEADER, "1 1 900 100001"),
        tabbed(HEADER, "1 1 900 inf"),
        tabbed("chrom start end log2", "1 1 900 1e300"),
        vcf("1 1 . N <CNV> . . END=900;CN=100001"),
    ):
        assert "100,000" in refusal(READERS["segments"], write(content))


def test_position(write):
    assert "100,000,000,000" in refusal(read_segments, write(tabbed(HEADER, "1 1 2e11 2")))
    path = write(vcf(RECORD.replace("100", "200000000000")))
    assert "100,000,000,000" in refusal(read_breakpoints, path)


def test_the_manual_states_every_limit():
    manual = (ROOT / "docs/inputs.md").read_text().partition("## Limits")[2]
    values = [value for name, value in vars(limits).items() if name.startswith("MAX_")]
    assert values
    assert [value for value in values if f"| {value:,} " not in manual] == []


def test_header_lines(write, monkeypatch):
    for module in (tables, vcf_file):
        monkeypatch.setattr(module, "MAX_HEADER_LINES", 5)
    assert "over 5 header lines" in refusal(read_breakpoints, write(vcf(meta=["##a"] * 5)))
    assert "over 5 header lines" in refusal(read_segments, write("#a\n" * 6 + tabbed(HEADER)))


def test_too_many_junctions_are_refused_early():
    with pytest.raises(DataError, match="over 50 junctions"):
        read_vcf_junctions(Path("x"), endless(vcf(), RECORD), None, ceiling=Ceiling(50, 30))
