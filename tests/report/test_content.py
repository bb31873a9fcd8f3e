"""What the report reads, says and chooses to show."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnavg_cli
from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.outputs.report import overview, records, summary, timeline, tracks, write_report
from cnavg_cli.outputs.report.panels import labels, panels
from cnavg_cli.outputs.report.records import Contig, Locus
from cnavg_cli.outputs.report.tables import read_results
from cnavg_cli.outputs.report.windows import MOST_WINDOWS, around, parse_regions
from cnavg_cli.outputs.tables import summary_file
from cnavg_cli.summary import events
from tests.cli.running import write_tumour
from tests.report.example import HOSTILE, write_example

CONTIGS = [Contig("1", 9_000), Contig("chrX", 5_000), Contig("HLA:01 b", 700)]


def test_repeated_constants_agree_with_the_summary():
    assert (records.LIKELY, summary.NEWEST_FORMAT) == (events.LIKELY, summary_file.FORMAT_VERSION)


def test_a_real_run_is_read_back(tmp_path):
    name, gene = "=<b>del</b>", "<G,1>"
    segments = [("chr1", 1, 10**6, 2), ("chr1", 10**6 + 1, 2 * 10**6, 1)]
    segments.append(("chr1", 2 * 10**6 + 1, 10**7, 2))
    write_tumour(tmp_path, segments, [(name, ("chr1", 10**6, "+"), ("chr1", 2 * 10**6 + 1, "-"))])
    (tmp_path / "genes.bed").write_text(f"chr1\t1200000\t1300000\t{gene}\n")
    files = tmp_path / "segments.tsv", tmp_path / "breakpoints.vcf"
    cnavg_cli.run(*files, tmp_path / "out", genes=tmp_path / "genes.bed", chains=1, iterations=50)

    results = read_results(tmp_path / "out")
    (event,) = (results.events[index] for index in results.likely)
    assert event.changes == [(Locus(0, 1_000_001, 2_000_000), -1)]
    assert [results.junctions[j].id for j in event.junctions] == [name]
    assert results.genes == [(gene, Locus(0, 1_200_001, 1_300_000))]
    assert event.genes == [gene, "", ""]
    assert [tracks.lane(junction) for junction in results.junctions] == ["+-"]
    assert sorted(molecule.length for molecule in results.molecules) == [9 * 10**6, 10**7]
    assert "1 deletion" in (tmp_path / "out" / "report.html").read_text()


def test_separators_inside_names_are_not_split(tmp_path):
    results = read_results(write_example(tmp_path, HOSTILE))
    both = results.events[-1]
    assert [results.junctions[j].id for j in both.junctions] == [HOSTILE["junction"], "other"]
    assert [locus for locus, _ in both.changes] == [
        (1, 20_000_001, 21_000_000),
        (1, 30_000_001, 31_000_000),
    ]


def test_the_page_is_the_same_in_another_process_and_loads_no_heavy_library(example):
    write_report(example)
    expected = (example / "report.html").read_bytes()
    (example / "report.html").unlink()
    script = (
        "import pathlib, sys; from cnavg_cli.outputs.report import write_report;"
        "write_report(pathlib.Path(sys.argv[1]));"
        "sys.exit(bool({'numpy', 'matplotlib', 'scipy', 'pandas'} & set(sys.modules)))"
    )
    environment = os.environ | {"PYTHONHASHSEED": "7", "LC_ALL": "C"}
    subprocess.run([sys.executable, "-c", script, example], env=environment, check=True)
    assert (example / "report.html").read_bytes() == expected


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        (
            "events.tsv",
            "\t0.9\t",
            "\t0,9\t",
            "events.tsv, line 4: likelihood is '0,9', not a number",
        ),
        ("events.tsv", "\t0.9\t", "\tinf\t", "line 4: likelihood is 'inf'"),
        ("events.tsv", "\tlikelihood\t", "\tp\t", "line 2: no column likelihood"),
        ("events.tsv", "\tlate\t", "\tlost,early\t", "junction 'lost' is not in junctions.tsv"),
        ("junctions.tsv", "early\tchr1", "early\tchr9", "contig 'chr9' is not in segments.tsv"),
        ("junctions.tsv", "early\tchr1", "del\tchr1", "a second junction 'del'"),
        ("junctions.tsv", "\t+\t", "\t0\t", "strand1 is '0'"),
        ("segments.tsv", "\t10000000\t", "\t0\t", "chr1:1-0 ends before it starts"),
        ("summary.json", '"format_version": 1', '"format_version": 2', "upgrade cnavg"),
        ("summary.json", '"ploidy"', '"p"', "summary.json is damaged"),
        ("summary.json", "}}", "}", "summary.json is damaged"),
    ],
)
def test_damaged_results_are_refused_and_the_old_page_stays(example, name, old, new, cause):
    (example / "report.html").write_text("old")
    (example / name).write_text((example / name).read_text().replace(old, new, 1))
    with pytest.raises(DataError) as refusal:
        write_report(example)
    assert cause in str(refusal.value)
    assert (example / "report.html").read_text() == "old"


def test_a_directory_without_results_is_refused(tmp_path):
    with pytest.raises(DataError, match=r"summary\.json: No such file.*cnavg summarize wrote"):
        write_report(tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_sample_without_a_name_is_called_after_its_segment_table(example):
    content = json.loads((example / "summary.json").read_text()) | {"sample": None}
    content["provenance"]["inputs"] = [{"path": "/data/P7/cn.tsv", "sha256": None}]
    (example / "summary.json").write_text(json.dumps(content))
    assert read_results(example).summary.sample == "P7/cn.tsv"


@pytest.mark.parametrize(
    ("chances", "verdict"),
    [
        ([1, 0, 0], "did not double (probability > 0.99)"),
        ([0.6, 0.4, 0], "probably did not double (probability 0.60)"),
        ([0.05, 0.02, 0.93], "doubled twice (probability 0.93)"),
        ([0.4, 0.35, 0.25], "probably doubled at least once (probability 0.60)"),
    ],
)
def test_the_headline_hedges(example, chances, verdict):
    summary = replace(read_results(example).summary, doublings=chances)
    assert overview.headline(summary) == f"The genome {verdict}, and has a ploidy of 3.46."


def test_a_doubling_that_the_user_set_is_not_called_a_finding(example):
    content = json.loads((example / "summary.json").read_text())
    content["provenance"]["settings"]["wgd"] = "1"
    (example / "summary.json").write_text(json.dumps(content))
    assert "doubled once (assumed, not inferred)" in overview.headline(
        read_results(example).summary
    )


def test_counts_admit_that_likely_events_may_be_left_out(example):
    results = read_results(example)
    results = replace(results, summary=replace(results.summary, min_likelihood=0.7))
    sentences = overview.events(results, timeline.bands(results))
    assert sentences.startswith("Events with a likelihood below 0.7 are left out.")


def test_the_sentences_count_what_the_tables_hold(example):
    results = read_results(example)
    assert overview.events(results, timeline.bands(results)) == (
        "4 events are likely: 2 before the doubling, 1 after it and 1 of unclear timing. "
        "For 4 of the 8 junctions and loose ends, no one explanation is likely."
    )
    assert overview.balancing(results) == (
        "Balancing used 7 of the 8 junctions that passed the filters, inferred 1 loose end, "
        "and changed the copy number of 1.5 kb beyond rounding."
    )
    (panel,) = panels(results)
    assert panel.description == (
        "3 junctions and 1 inferred loose end, made by 3 to 4 rearrangements in the best history. "
        "Likely events account for none of them. "
        "Timing: 3 before the doubling, 1 after the doubling."
    )
    assert [window.contig for window in panel.windows] == [0, 2]


def test_a_label_of_low_confidence_is_hedged(example):
    path = example / "clusters.tsv"
    path.write_text(path.read_text().replace("foldbacks=", "confidence=low foldbacks="))
    results = read_results(example)
    assert panels(results)[0].title == "Possible breakage-fusion-bridge cycles on chr3"
    assert labels(results) == [("BFB?", (2, 20_000_001, 24_000_000))]

    path.write_text(path.read_text().replace("=40", "=40; bfb at=chr1:1-9 confidence=high"))
    results = read_results(example)
    assert panels(results)[0].title == "Breakage-fusion-bridge cycles on chr1, and possibly on chr3"


def test_each_likely_event_and_unexplained_junction_is_in_its_band(example):
    results = read_results(example)
    found = [
        {
            results.junctions[mark.junction].id
            if mark.event is None
            else results.events[mark.event].id
            for mark in band.entries
        }
        for band in timeline.bands(results)
    ]
    before = {"ev_early", "ev_del", "fold1", "fold2", "loose"}
    assert found == [before, {"ev_other"}, {"ev_late", "away"}]


def test_the_threshold_of_timing_holds_on_both_sides():
    assert [timeline.epoch(p) for p in (0.8, 0.7999, None, 0.2001, 0.2)] == [0, 1, 1, 1, 2]


def test_junctions_fall_in_the_lane_of_their_orientation(example):
    lanes = [tracks.lane(junction) for junction in read_results(example).junctions]
    assert lanes == ["+-", "+-", "+-", "-+", "++", "--", "between", "loose", "+-"]


@settings(max_examples=150, derandomize=True, database=None, deadline=None)
@given(
    st.lists(
        st.tuples(st.integers(0, 11), st.integers(1, 10**8), st.sampled_from([0, 10**4, 10**7])),
        min_size=1,
        max_size=40,
    )
)
def test_windows_are_few_apart_and_hold_the_loci(places):
    contigs = [Contig(str(number), 10**8) for number in range(12)]
    loci = [Locus(contig, start, min(start + n, 10**8)) for contig, start, n in places]
    windows = around(loci, contigs)
    shown = {window.contig for window in windows}
    assert len(windows) <= MOST_WINDOWS
    assert len(shown) == min(len({locus.contig for locus in loci}), MOST_WINDOWS)
    assert all(1 <= window.start <= window.end <= 10**8 for window in windows)
    assert all((a.contig, a.end) < (b.contig, b.start) for a, b in pairwise(windows))
    for contig, start, end in loci:
        held = any(w.contig == contig and w.start <= start and end <= w.end for w in windows)
        assert held == (contig in shown)


@pytest.mark.parametrize(
    ("text", "loci"),
    [
        ("chr1", [(0, 1, 9000)]),
        ("x:1,001-2_000", [(1, 1001, 2000)]),
        ("1:0-99999", [(0, 1, 9000)]),
        ("HLA:01 b", [(2, 1, 700)]),
        ("HLA:01 b:5-9", [(2, 5, 9)]),
        ("X 1:5-9", [(0, 5, 9), (1, 1, 5000)]),
        ("1:5-9 X:3-4", [(0, 5, 9), (1, 3, 4)]),
    ],
)
def test_regions(text, loci):
    assert parse_regions(text, CONTIGS) == loci


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("chr7:1-5", "names no contig of the results, such as 1, chrX"),
        ("", "names no contig"),
        ("1:5", "not of the form"),
        ("1:9-5", "is empty"),
        ("1:9001-9500", "within 1-9,000"),
    ],
)
def test_bad_regions(text, cause):
    with pytest.raises(UsageError, match=cause):
        parse_regions(text, CONTIGS)
