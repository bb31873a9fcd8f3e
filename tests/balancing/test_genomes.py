"""Contig names, lengths, gaps, overlaps and sex, and files that do not fit each other."""

import random

import pytest

from cnavg_cli.balancing.profile import resolve_overlaps
from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.inputs.records import SegmentCall
from cnavg_cli.outputs.tables.graph_tables import segment_rows
from tests.balancing.cases import (
    MB,
    called,
    deletion,
    duplication,
    levels,
    loose_ends,
    profile,
    warned,
)

LOSS = [(10 * MB, 2), (20 * MB, 1), (100 * MB, 2)]
STAIRS = profile(*((5 * n * MB, 1 + n % 2) for n in range(1, 42)))


def normal_copies(balanced):
    return {row["chrom"]: row["normal_copy_number"] for row in segment_rows(balanced)}


def test_contigs_are_spelt_as_in_the_table(build):
    balanced = build(profile(*LOSS), {"del": deletion(10 * MB + 1, 20 * MB, chrom="1")})
    assert called(balanced) == {"del": 1}
    assert balanced.records[0].first.chrom == "chr1"


def test_other_species_and_unplaced_contigs(build):
    rows = [(name, 1, MB, 2) for name in ("chrUn_gl000220", "2R", "chrM", "2L", "scaffold_7")]
    assert list(normal_copies(build(rows))) == ["2L", "2R", "scaffold_7"]
    assert set(build(rows).statistics["contigs_left_out"]) == {"chrUn_gl000220", "chrM"}
    assert len(normal_copies(build(rows, keep_unplaced=True))) == 5


def test_lengths_come_from_the_header_or_an_index(build, tmp_path):
    rows, index = profile((90 * MB, 2)), tmp_path / "genome.fai"
    index.write_text(f"1\t{95 * MB}\t0\t60\t61\n")
    assert levels(build(rows, lengths={"chr1": 100 * MB})) == [(100 * MB, 2)]
    assert levels(build(rows, contig_lengths=index)) == [(95 * MB, 2)]


def test_a_step_in_a_gap_goes_to_the_junction(build):
    rows = [("chr1", 1, 8 * MB, 2), ("chr1", 13 * MB, 20 * MB, 1), ("chr1", 25 * MB, 100 * MB, 2)]
    balanced = build(rows, {"del": deletion(10 * MB + 1, 20 * MB)})
    assert (levels(balanced), loose_ends(balanced)) == (LOSS, [])
    assert balanced.statistics["bases_changed"] == 0
    assert None in balanced.input_copy_number


def test_the_shorter_of_two_overlapping_rows_wins(build):
    balanced = build([("chr1", 10 * MB + 1, 20 * MB, 1), ("chr1", 1, 100 * MB, 2)])
    assert levels(balanced) == LOSS
    assert warned(balanced, "overlap and disagree on 10,000,000 bases")


@pytest.mark.parametrize("seed", range(20))
def test_overlaps_against_a_count_base_by_base(seed):
    rng = random.Random(seed)
    # Odd starts and even ends, so that no row looks half-open.
    starts = [2 * rng.randrange(20) + 1 for _ in range(6)]
    calls = [SegmentCall("1", s, s + 2 * n + 1, rng.randrange(3)) for n, s in enumerate(starts)]
    spans, disputed = resolve_overlaps(calls)
    over = {base: [c.copy_number for c in calls if c.start <= base <= c.end] for base in range(60)}
    found = {base: span.copy_number for span in spans for base in range(span.start, span.end + 1)}
    assert found == {base: copies[0] for base, copies in over.items() if copies}
    assert disputed == sum(len(set(copies)) > 1 for copies in over.values())


@pytest.mark.parametrize(
    ("x", "y", "options", "expected"),
    [
        ((1, 0), 1, {}, {"chrX": 1, "chrY": 1}),
        ((2, 1), 0, {}, {"chrX": 2}),
        ((1, 0), 0, {}, {"chrX": 1}),
        ((1, 0), 0, {"sex": "female"}, {"chrX": 2}),
        ((2, 0), 0, {"sex": "male"}, {"chrX": 1, "chrY": 1}),
    ],
)
def test_sex_sets_the_normal_genome(build, x, y, options, expected):
    rows = [("chr1", 1, 200 * MB, 2, 1), ("chrX", 1, 150 * MB, *x), ("chrY", 1, 50 * MB, y, 0)]
    balanced = build(rows, **options)
    assert normal_copies(balanced) == {"chr1": 2, **expected}
    assert warned(balanced, "--sex female") == (x == (1, 0) and not y and not options)


def test_options_that_name_contigs(build):
    with pytest.raises(UsageError, match="--circular chr5 is no contig"):
        build(profile(*LOSS), circular=("chr5",))
    with pytest.raises(DataError, match="no contig is left"):
        build(profile(*LOSS), exclude_contigs=("1",))


def test_another_build_stops_the_run_unless_allowed(build):
    lengths = {"chr1": 98 * MB}
    with pytest.raises(DataError, match=r"one genome build.*--allow-mismatch"):
        build(profile(*LOSS), lengths=lengths)
    assert warned(build(profile(*LOSS), lengths=lengths, allow_mismatch=True), "one genome build")


def test_files_with_no_contig_in_common_are_refused(build):
    with pytest.raises(DataError, match="name the same contigs"):
        build(profile(*LOSS), {"del": deletion(MB, 2 * MB, chrom="ctg7")})


@pytest.mark.parametrize(
    ("kind", "shift", "warning"),
    [(deletion, 0, None), (deletion, MB, "same sample"), (duplication, 0, "strands contradict")],
)
def test_junctions_that_do_not_fit_the_steps_get_a_warning(build, kind, shift, warning):
    starts = range(5 * MB + shift, 200 * MB, 10 * MB)
    balanced = build(STAIRS, {f"j{start}": kind(start + 1, start + 5 * MB) for start in starts})
    assert warned(balanced, warning) if warning else not balanced.warnings
