"""However the work is divided, the tables are the same. What does not fit is refused."""

import dataclasses
import json
import shutil

import numpy as np
import pytest

import cnavg_cli
from cnavg_cli.outputs.stored import checkpoint_file
from tests.cli.running import SMALL, TEST_DATA, contents, inputs

SETTINGS = ["--iterations", 40, "--chains", 2]


@pytest.fixture(scope="module")
def together(graph, tmp_path_factory):
    path = tmp_path_factory.mktemp("together") / "checkpoint"
    cnavg_cli.sample(graph, path, iterations=40, chains=2, threads=1)
    return path


@pytest.fixture
def checkpoint(together, tmp_path):
    return shutil.copyfile(together, tmp_path / "checkpoint")


@pytest.fixture(scope="module")
def other_graph(tmp_path_factory):
    path, source = tmp_path_factory.mktemp("other") / "graph", TEST_DATA / "cohort" / "simple"
    cnavg_cli.build_graph(source / "segments.tsv", source / "breakpoints.vcf", path)
    return path


@pytest.fixture
def refused(cnavg, checkpoint):
    def run(arguments, *words):
        before = contents(checkpoint.parent)
        cnavg(*arguments).refuses(1, checkpoint, *words)
        assert contents(checkpoint.parent) == before

    return run


def test_the_tables_depend_on_the_seed(cnavg, graph, tables, together, tmp_path):
    """Otherwise the comparisons below would prove nothing."""
    cnavg("sample", graph, "-o", tmp_path / "c", *SETTINGS, "--seed", 2).succeeds()
    assert tables(tmp_path / "c")["events.tsv"] != tables(together)["events.tsv"]


@pytest.mark.parametrize("threads", [2, 5])
def test_more_threads_write_the_same_checkpoint(cnavg, graph, together, tmp_path, threads):
    cnavg("sample", graph, "-o", tmp_path / "c", *SETTINGS, "--threads", threads).succeeds()
    assert (tmp_path / "c").read_bytes() == together.read_bytes()


def test_separate_jobs_give_the_same_bytes(cnavg, graph, tables, together, tmp_path):
    first, second = tmp_path / "0", tmp_path / "1"
    for path in (first, second):
        flags = ["--iterations", 40, "--chain-index", path.name]
        cnavg("sample", graph, "-o", path, *flags).succeeds()
    assert tables(first, second) == tables(second, first) == tables(together)


def test_separate_jobs_converge_at_the_same_point(other_graph, tmp_path):
    def chains(name, **settings):
        cnavg_cli.sample(other_graph, tmp_path / name, **settings)
        return checkpoint_file.read_checkpoint(tmp_path / name).chains

    apart = chains("first", chain_index=0) | chains("second", chain_index=1)
    np.testing.assert_equal(apart, chains("both", chains=2))


def test_run_is_the_three_steps(cnavg, graph, together, tmp_path):
    one, three = tmp_path / "one", tmp_path / "three"
    cnavg("run", *inputs(SMALL), "-o", one, *SETTINGS).succeeds()
    cnavg("summarize", graph, together, "-o", three).succeeds()
    steps = {"graph.cnavg": graph.read_bytes(), "checkpoint.cnavg": together.read_bytes()}
    assert contents(one) == contents(three) | steps
    assert "report.html" in contents(one)


def test_more_iterations_and_chains_extend_a_finished_run(cnavg, graph, tables, together, tmp_path):
    cnavg("sample", graph, "-o", tmp_path / "c", "--iterations", 17, "--chains", 1).succeeds()
    assert "Resuming" in cnavg("sample", graph, "-o", tmp_path / "c", *SETTINGS).succeeds().err
    assert tables(tmp_path / "c") == tables(together)


def test_a_finished_run_stays_as_it_is(cnavg, graph, tables, together, checkpoint):
    assert "already finished" in cnavg("sample", graph, "-o", checkpoint, *SETTINGS).succeeds().err
    fewer = cnavg("sample", graph, "-o", checkpoint, "--iterations", 10, "--chains", 2).succeeds()
    assert "all are kept" in fewer.err
    assert tables(checkpoint) == tables(together)


def test_every_job_that_runs_out_of_time_gains_ground(cnavg, graph, tables, together, tmp_path):
    arguments = ["sample", graph, "-o", tmp_path / "c", *SETTINGS, "--max-time", 0, "--threads", 1]
    outcome = cnavg(*arguments)
    assert outcome.status == 75
    assert "repeat the command" in outcome.err
    assert any(cnavg(*arguments).status == 0 for _ in range(500))
    assert tables(tmp_path / "c") == tables(together)


def test_summarize_names_an_unfinished_chain(cnavg, graph, checkpoint, tmp_path):
    longer = ["--iterations", 10**9, "--chains", 2, "--max-time", 0]
    assert cnavg("sample", graph, "-o", checkpoint, *longer).status == 75
    outcome = cnavg("summarize", graph, checkpoint, "-o", tmp_path, "--no-report").succeeds()
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert "chains 0, 1 are unfinished" in outcome.err
    assert any("unfinished" in warning for warning in summary["warnings"])


def test_another_graph(refused, other_graph, checkpoint):
    refused(["sample", other_graph, "-o", checkpoint, *SETTINGS], "another graph", "--replace")
    refused(["summarize", other_graph, checkpoint, "-o", checkpoint.parent], "another graph")


@pytest.mark.parametrize(
    ("name", "value"), [("seed", 2), ("score", "parsimony"), ("wgd", 1), ("histories", 100)]
)
def test_other_settings(refused, graph, checkpoint, name, value):
    arguments = ["sample", graph, "-o", checkpoint, *SETTINGS, f"--{name}", value]
    refused(arguments, "other settings", name, f"not {value}")


def test_chains_of_other_settings_are_not_pooled(cnavg, refused, graph, checkpoint, tmp_path):
    other = ["--chain-index", 2, "--iterations", 1, "--wgd", 0]
    cnavg("sample", graph, "-o", tmp_path / "other", *other).succeeds()
    refused(["summarize", graph, tmp_path / "other", checkpoint, "-o", tmp_path], "wgd auto, not 0")


def test_a_job_drops_no_chain(refused, graph, checkpoint):
    refused(["sample", graph, "-o", checkpoint, "--chain-index", 0], "holds chain 1")


def test_the_same_chain_twice(refused, graph, together, checkpoint):
    refused(["summarize", graph, together, checkpoint, "-o", checkpoint.parent], "given twice")


@pytest.mark.parametrize(
    ("damage", "word"),
    [
        (lambda content: content[:-1], "damaged"),
        (lambda content: content[:500] + bytes([content[500] ^ 1]) + content[501:], "damaged"),
        (lambda content: b"", "empty"),
        (lambda content: b"someone's notes\n", "not a cnavg checkpoint"),
        (lambda content: content.replace(b"checkpoint ", b"checkpoint 9", 1), "upgrade cnavg"),
    ],
    ids=["cut short", "one bit", "empty", "foreign", "newer"],
)
def test_an_unreadable_file_is_never_replaced(refused, graph, checkpoint, damage, word):
    checkpoint.write_bytes(damage(checkpoint.read_bytes()))
    refused(["sample", graph, "-o", checkpoint, *SETTINGS], word)
    refused(["sample", graph, "-o", checkpoint, *SETTINGS, "--replace"], word)
    refused(["summarize", graph, checkpoint, "-o", checkpoint.parent], word)


def test_replace_discards_only_a_misfit(cnavg, graph, other_graph, checkpoint):
    same = cnavg("sample", graph, "-o", checkpoint, *SETTINGS, "--replace").succeeds()
    assert "already finished" in same.err
    brief = ["sample", other_graph, "-o", checkpoint, "--iterations", 1, "--chains", 1]
    assert "starting afresh" in cnavg(*brief, "--replace").succeeds().err
    assert "already finished" in cnavg(*brief).succeeds().err


def test_run_keeps_the_results_of_another_tumour(cnavg, refused, checkpoint, tmp_path):
    checkpoint.with_suffix(".cnavg").write_bytes(checkpoint.read_bytes())
    arguments = ["run", *inputs(TEST_DATA / "cohort" / "simple"), "-o", tmp_path, "--quiet"]
    refused(arguments, "another graph")


def test_a_checkpoint_of_another_release_gets_a_warning(cnavg, graph, checkpoint):
    stored = checkpoint_file.read_checkpoint(checkpoint)
    checkpoint_file.write_checkpoint(dataclasses.replace(stored, cnavg_version="0.0"), checkpoint)
    assert "by cnavg 0.0" in cnavg("sample", graph, "-o", checkpoint, *SETTINGS).succeeds().err


def test_new_results_leave_none_of_the_old(cnavg, graph, together, tmp_path):
    results, genes = tmp_path / "results", tmp_path / "genes.bed"
    genes.write_text("chr1\t100\t200\tA\n")
    cnavg("summarize", graph, together, "-o", results, "--genes", genes).succeeds()
    (results / "notes.txt").write_text("mine")
    cnavg("summarize", graph, together, "-o", results, "--no-report").succeeds()
    assert contents(results).keys() & {"report.html", "genes.tsv", "notes.txt"} == {"notes.txt"}
