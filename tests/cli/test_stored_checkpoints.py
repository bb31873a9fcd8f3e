"""Checkpoints of every released format open, summarize and extend, however the sampler changes."""

import json
import shutil

import pytest

import cnavg_cli
from cnavg_cli.outputs.stored.checkpoint_file import FORMAT_VERSION
from tests.cli.running import assert_history_adds_up, table
from tests.cli.stored_checkpoints import ITERATIONS, SETTINGS, STORE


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


def test_it_opens_whole(folder):
    held = json.loads((folder / "finished.json").read_text())
    summary = summarized(folder / "finished.cnavg", ITERATIONS)
    assert {key: summary[key] for key in held} == held


@pytest.mark.parametrize("name", ["finished.cnavg", "stopped.cnavg"])
def test_it_extends(cnavg, folder, name):
    flags = [f"--{key}={value}" for key, value in SETTINGS.items()]
    arguments = ["sample", folder / "graph.cnavg", "-o", folder / name, *flags]
    assert "Resuming" in cnavg(*arguments, "--iterations", ITERATIONS + 50).succeeds().err
    summarized(folder / name, ITERATIONS + 50)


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
