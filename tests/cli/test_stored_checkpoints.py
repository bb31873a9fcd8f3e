"""Checkpoints of every released format open, summarize and extend, however the sampler changes."""

import json
import shutil

import pytest

import cnavg_cli
from cnavg_cli.outputs.stored.checkpoint_file import FORMAT_VERSION
from cnavg_cli.sampler.tumour import snapshot
from tests.cli.running import assert_history_adds_up, table
from tests.cli.stored_checkpoints import ITERATIONS, SETTINGS, STORE, likelihoods

FLAGS = [f"--{key}={value}" for key, value in SETTINGS.items()]


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def folder(request, tmp_path):
    return shutil.copytree(STORE / f"version{request.param}", tmp_path / "stored")


def summarized(checkpoint, iterations):
    results = checkpoint.with_name("results")
    graph = checkpoint.with_name("graph.cnavg")
    summary = cnavg_cli.summarize(graph, checkpoint, results, report=False)
    assert summary["provenance"]["chains"] == [
        {"index": index, "iterations": iterations, "finished": True}
        for index in range(SETTINGS["chains"])
    ]
    assert_history_adds_up(results)
    return summary


@pytest.mark.parametrize("later_release", [False, True])
def test_it_opens_whole(folder, monkeypatch, later_release):
    monkeypatch.setattr(snapshot, "_REVISION", snapshot._REVISION + later_release)
    held = json.loads((folder / "finished.json").read_text())
    summary = summarized(folder / "finished.cnavg", ITERATIONS)
    assert {key: summary[key] for key in held} == held
    assert likelihoods(folder / "results" / "events.tsv") == likelihoods(folder / "finished.tsv")


@pytest.mark.parametrize(("name", "length"), [("finished", ITERATIONS + 4), ("stopped", 8)])
def test_it_extends(cnavg, folder, name, length):
    path = folder / f"{name}.cnavg"
    arguments = ["sample", folder / "graph.cnavg", "-o", path, *FLAGS, "--iterations", length]
    before = path.read_bytes()
    if "Resuming" not in cnavg(*arguments).succeeds().err:
        assert (folder / f"old-{path.name}.1").read_bytes() == before
    summarized(path, length)


def test_parsimony_of_version_1_keeps_its_likelihoods_and_goes_on(cnavg, tmp_path):
    """Made by cnavg 0.1.0, with the flags below and 60 iterations."""
    folder = shutil.copytree(STORE / "version1", tmp_path / "stored")
    path = folder / "parsimony.cnavg"
    summarized(path, 60)
    assert likelihoods(folder / "results" / "events.tsv") == likelihoods(folder / "parsimony.tsv")
    flags = [*FLAGS, "--score", "parsimony", "--wgd", 1, "--iterations", 68]
    assert "Resuming" in cnavg("sample", folder / "graph.cnavg", "-o", path, *flags).succeeds().err
    summarized(path, 68)


def test_a_doubled_and_tangled_tumour_of_version_1_keeps_its_likelihoods(tmp_path):
    """Made by cnavg 0.1.0, with BFB cycles and an ecDNA:

    simulate --seed 11 --chromosomes 6 --doublings 1 --events 24 --catastrophes 2
    sample --chains 2 --histories 64 --iterations 200
    """
    stored = STORE / "version1" / "tangled"
    cnavg_cli.summarize(stored / "graph.cnavg", stored / "checkpoint.cnavg", tmp_path, report=False)
    columns = ("likelihood", "likelihood_se", "junctions", "cn_change", "p_before_wgd")
    then, now = (
        {row["event_id"]: [row[name] for name in columns] for row in table(place / "events.tsv")}
        for place in (stored, tmp_path)
    )
    assert now == then
    assert_history_adds_up(tmp_path)
