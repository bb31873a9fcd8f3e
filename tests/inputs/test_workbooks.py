import openpyxl
import pytest

from cnavg_cli.inputs import workbook
from cnavg_cli.inputs.breakpoints import read_breakpoints
from cnavg_cli.inputs.numbers import parse_number
from cnavg_cli.inputs.segments import read_segments
from tests.inputs.reading import FILES, READERS, refusal

SEGMENTS, BREAKPOINTS = FILES / "segments/ascat.txt", FILES / "breakpoints/icgc.tsv"


def cells(path):
    rows = (line.split("\t") for line in path.read_text().splitlines())
    return [[cell if parse_number(cell) is None else float(cell) for cell in row] for row in rows]


@pytest.fixture
def save(tmp_path):
    def save_sheets(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "tables.xlsx")
        return tmp_path / "tables.xlsx"

    return save_sheets


@pytest.mark.parametrize("path", [SEGMENTS, BREAKPOINTS, FILES / "lengths/lengths.tsv"])
def test_a_sheet_reads_as_its_text(path, save):
    read = READERS[path.parent.name]
    assert read(save(S1=[["Table S1. Calls,\nby sample"], [], *cells(path)])) == read(path)


def test_a_footnote_is_left_out_with_a_warning(save, caplog):
    path = save(S1=[*cells(SEGMENTS), [], ["* Positions are in hg19."]])
    assert read_segments(path) == read_segments(SEGMENTS)
    assert "line 9: taken for a footnote" in caplog.text


def test_the_sheet_that_fits_is_taken(save):
    path = save(Legend=[["About these tables"]], S1=cells(SEGMENTS), S2=cells(BREAKPOINTS))
    segments, junctions = read_segments(path), read_breakpoints(path)
    assert segments.segments == read_segments(SEGMENTS).segments
    assert junctions.junctions == read_breakpoints(BREAKPOINTS).junctions
    assert "only sheet 'S2' fits" in junctions.warnings[0]


def test_several_sheets_that_fit_need_a_choice(save):
    path = save(A=cells(SEGMENTS), B=cells(SEGMENTS)[:3])
    assert "choose with --segments-sheet from: A, B" in refusal(read_segments, path)
    assert "has no sheet 'C'" in refusal(read_segments, path, sheet="C")
    assert "in sheet 'A'" in refusal(read_breakpoints, path)
    assert len(read_segments(path, sheet="b").segments) == 2


@pytest.mark.parametrize("limit", ["MAX_WORKBOOK_BYTES", "MAX_WORKBOOK_CELLS"])
def test_limits(limit, save, monkeypatch):
    monkeypatch.setattr(workbook, limit, 20)
    assert "over a workbook's limits" in refusal(read_segments, save(S1=cells(SEGMENTS)))


def test_a_cell_with_an_error_is_pointed_out(save, caplog):
    path = save(S1=[["chrom", "start", "end", "cn"], [1, 1, 900, "#DIV/0!"], [2, 1, 900, 2]])
    assert [segment.copy_number for segment in read_segments(path).segments] == [None, 2]
    assert "cells with errors" in caplog.text
