"""Tumours of one event, with the answers worked out on paper, through the command line."""

import json

import pytest

from tests.cli.running import assert_history_adds_up, table, write_tumour

MB = 1_000_000
BRIEF = ["--chains", 1, "--iterations", 128]


def flat(chrom, copies=2):
    return (chrom, 1, 50 * MB, copies)


def with_middle(copies):
    """Chromosome 1 with this many copies from 10 to 20 Mb."""
    return [
        ("chr1", 1, 10 * MB, 2),
        ("chr1", 10 * MB + 1, 20 * MB, copies),
        ("chr1", 20 * MB + 1, 50 * MB, 2),
        flat("chr2"),
    ]


# By type: segments, junctions, the change in copy number, and the number of cuts and joins.
CASES = {
    "deletion": (
        with_middle(1),
        [("a", ("chr1", 10 * MB, "+"), ("chr1", 20 * MB + 1, "-"))],
        "chr1:10000001-20000000:-1",
        1,
    ),
    "tandem_duplication": (
        with_middle(3),
        [("a", ("chr1", 10 * MB + 1, "-"), ("chr1", 20 * MB, "+"))],
        "chr1:10000001-20000000:+1",
        1,
    ),
    "inversion": (
        [flat("chr1"), flat("chr2")],
        [
            ("a", ("chr1", 10 * MB, "+"), ("chr1", 20 * MB, "+")),
            ("b", ("chr1", 10 * MB + 1, "-"), ("chr1", 20 * MB + 1, "-")),
        ],
        ".",
        1,
    ),
    "reciprocal_translocation": (
        [flat("chr1"), flat("chr2")],
        [
            ("a", ("chr1", 10 * MB, "+"), ("chr2", 30 * MB + 1, "-")),
            ("b", ("chr1", 10 * MB + 1, "-"), ("chr2", 30 * MB, "+")),
        ],
        ".",
        1,
    ),
    "chromosome_gain": ([flat("chr1"), flat("chr2", 3)], [], "chr2:1-50000000:+1", 0),
}


@pytest.mark.parametrize("score", ["tumour", "parsimony"])
@pytest.mark.parametrize("kind", CASES)
def test_one_event_comes_out_as_that_event(cnavg, tmp_path, kind, score):
    segments, junctions, change, cost = CASES[kind]
    files, results = write_tumour(tmp_path, segments, junctions), tmp_path / "results"

    outcome = cnavg(
        "run", *files, "-o", results, "--score", score, *BRIEF, "--no-report"
    ).succeeds()

    (event,) = (row for row in table(results / "events.tsv") if float(row["likelihood"]) > 0.5)
    (step,) = table(results / "history.tsv")
    for row in (event, step):
        assert row["type"] == kind
        assert row["junctions"] == (",".join(name for name, _, _ in junctions) or ".")
        assert (row["cn_change"], row["copies"]) == (change, "1")
        assert int(row["cost_lower"]) == int(row["cost_upper"]) == cost
    assert score == "parsimony" or float(event["likelihood"]) > 0.9
    assert f"1 {kind.replace('_', ' ')}" in outcome.out
    assert_history_adds_up(results)


def test_a_flat_genome_with_an_empty_vcf_has_no_events(cnavg, tmp_path):
    files, results = write_tumour(tmp_path, [flat("chr1"), flat("chr2")]), tmp_path / "results"

    cnavg("run", *files, "-o", results, "--chains", 1).succeeds()

    assert table(results / "events.tsv") == table(results / "history.tsv") == []
    summary = json.loads((results / "summary.json").read_text())
    assert (summary["converged"], summary["wgd_probability"], summary["ploidy"]) == (True, 0, 2)


@pytest.mark.parametrize(("sex", "claimed"), [("auto", False), ("male", True)])
def test_a_whole_x_is_gained_only_where_the_sex_is_known(cnavg, tmp_path, sex, claimed):
    rows = [(f"chr{n}", 2, 1) for n in range(1, 9)] + [("chrX", 2, 0)]
    files, results = write_tumour(tmp_path, [flat("chr1")]), tmp_path / "results"
    (tmp_path / "segments.tsv").write_text(
        "chrom\tstart\tend\tcopy_number\tminor_copy_number\n"
        + "".join(f"{chrom}\t1\t{50 * MB}\t{total}\t{minor}\n" for chrom, total, minor in rows)
    )

    cnavg("run", *files, "-o", results, "--sex", sex, *BRIEF, "--no-report").succeeds()

    gains = [row for row in table(results / "events.tsv") if row["type"] == "chromosome_gain"]
    assert any(row["chrom"] == "chrX" for row in gains) == claimed
    assert any("chrX" in step["allele_change"] for step in table(results / "history.tsv"))
    assert_history_adds_up(results)
