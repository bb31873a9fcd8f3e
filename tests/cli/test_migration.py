"""Chains whose sampler is gone are kept, and never pooled with new ones."""

import dataclasses
import shutil

import pytest

import cnavg_cli
from cnavg_cli.outputs.stored.graph_file import read_graph, write_graph
from cnavg_cli.sampler.tumour import settling, snapshot
from tests.cli.running import TEST_DATA, contents, inputs
from tests.cli.stored_checkpoints import ITERATIONS, STORE, likelihoods

OLD = STORE / "version1"
SOURCE = TEST_DATA / "cohort" / "doubled"
BRIEF = ["--histories", 40, "--iterations", 8]


@pytest.fixture
def results(tmp_path):
    """The directory of a finished `run` of version 1."""
    (directory := tmp_path / "results").mkdir()
    shutil.copyfile(OLD / "graph.cnavg", directory / "graph.cnavg")
    shutil.copyfile(OLD / "finished.cnavg", directory / "checkpoint.cnavg")
    return directory


@pytest.fixture
def run(cnavg, results):
    flags = ["--histories", 40, "--no-report", "--quiet"]
    return lambda *more: cnavg("run", *inputs(SOURCE), "-o", results, *flags, *more)


def test_a_finished_checkpoint_stays_as_it_is(cnavg, results):
    before, path = contents(results), results / "checkpoint.cnavg"
    outcome = cnavg("sample", OLD / "graph.cnavg", "-o", path, *BRIEF, "--chains", 2, "--replace")
    assert "already finished" in outcome.succeeds().err
    assert contents(results) == before


def test_asking_for_more_starts_afresh_and_overwrites_no_copy(cnavg, results, tmp_path):
    path, fresh = results / "checkpoint.cnavg", tmp_path / "fresh"
    (results / "old-checkpoint.cnavg.1").write_text("another")
    sample = ["sample", OLD / "graph.cnavg", *BRIEF, "--chains", 3, "-o"]
    log = cnavg(*sample, path).succeeds().err
    assert "starting afresh" in log and "old-checkpoint.cnavg.2" in log
    cnavg(*sample, fresh).succeeds()
    assert contents(results) == {
        "graph.cnavg": (OLD / "graph.cnavg").read_bytes(),
        "checkpoint.cnavg": fresh.read_bytes(),
        "old-checkpoint.cnavg.1": b"another",
        "old-checkpoint.cnavg.2": (OLD / "finished.cnavg").read_bytes(),
    }


def test_old_and_new_chains_are_not_pooled(cnavg, tmp_path):
    graph, old, new = OLD / "graph.cnavg", OLD / "finished.cnavg", tmp_path / "new"
    cnavg("sample", graph, "-o", new, *BRIEF, "--chain-index", 2).succeeds()
    for paths in ((old, new), (new, old)):
        outcome = cnavg("summarize", graph, *paths, "-o", tmp_path / "tables")
        outcome.refuses(1, "different samplers", f"leave out {old}")


def test_an_old_run_can_be_repeated(run, results):
    before = contents(results)
    run("--chains", 2, "--iterations", ITERATIONS).succeeds()
    assert contents(results).items() >= before.items()
    assert likelihoods(results / "events.tsv") == likelihoods(OLD / "finished.tsv")
    assert "earlier model" in (results / "summary.json").read_text()


def test_an_old_run_that_is_extended_gets_a_new_graph(run, results):
    before = contents(results)
    run("--chains", 3, "--iterations", 8).succeeds()
    after = contents(results)
    assert {name: after[f"old-{name}.1"] for name in before} == before
    assert read_graph(results / "graph.cnavg").format_version > 1
    run("--chains", 3, "--iterations", 8).succeeds()
    assert contents(results) == after


def test_an_old_run_is_known_by_its_inputs_where_balancing_has_changed(run, results, monkeypatch):
    from cnavg_cli.balancing import pipeline

    def otherwise(*arguments, build=pipeline.build_graph):
        built = build(*arguments)
        return dataclasses.replace(built, tumour=built.tumour + built.normal)

    monkeypatch.setattr(pipeline, "build_graph", otherwise)
    same = ["--chains", 2, "--iterations", ITERATIONS]
    run(*same, "--min-size", 7).refuses(1, "another graph")
    run(*same, "--assembly", "none").refuses(1, "another graph")
    run(*same).succeeds()
    assert likelihoods(results / "events.tsv") == likelihoods(OLD / "finished.tsv")


def test_a_graph_that_is_built_again_fits_its_old_checkpoint(tmp_path):
    graph = tmp_path / "graph.cnavg"
    write_graph(dataclasses.replace(read_graph(OLD / "graph.cnavg"), format_version=2), graph)
    cnavg_cli.summarize(graph, OLD / "finished.cnavg", tmp_path, report=False)
    assert likelihoods(tmp_path / "events.tsv") == likelihoods(OLD / "finished.tsv")


@pytest.mark.parametrize(
    "change", [(snapshot, "_REVISION", 0), (settling, "burn_in", lambda target: 7)]
)
def test_walkers_of_another_release_are_migrated_too(cnavg, tmp_path, monkeypatch, change):
    graph, old, new = OLD / "graph.cnavg", tmp_path / "old", tmp_path / "new"
    with monkeypatch.context() as earlier:
        earlier.setattr(*change)
        cnavg("sample", graph, "-o", old, *BRIEF, "--chains", 1).succeeds()
    before = old.read_bytes()
    cnavg("sample", graph, "-o", new, *BRIEF, "--chain-index", 1).succeeds()
    cnavg("summarize", graph, old, new, "-o", tmp_path / "t").refuses(1, "different samplers")

    sample = ["sample", graph, "-o", old, "--chains", 1, "--histories", 40, "--iterations"]
    assert "already finished" in cnavg(*sample, 8).succeeds().err
    assert "starting afresh" in cnavg(*sample, 12).succeeds().err
    assert (tmp_path / "old-old.1").read_bytes() == before
