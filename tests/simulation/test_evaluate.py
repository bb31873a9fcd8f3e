import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import cnavg_cli
from cnavg_cli.simulation.truth import Truth, read_truth
from tests.simulation.histories import SEPARATE, history


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    history(*SEPARATE).write(folder)
    inputs = folder / "segments.tsv", folder / "breakpoints.vcf"
    settings = {"chains": 1, "iterations": 200, "report": False}
    cnavg_cli.run(*inputs, folder / "results", config=folder / "config.yaml", **settings)
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def evaluate(folder):
    return cnavg_cli.evaluate(folder / "truth.json", folder / "results")


def test_three_separate_events_are_all_found(folder):
    found = evaluate(folder)
    for measure in ("strict", "junction_sets", "lenient"):
        assert (found[measure]["f"], found[measure]["true"]) == (1, 3)
    assert found["doubling"] == {"true": 0, "called": 0, "junctions": 0, "on_the_right_side": None}


def test_a_wrong_change_of_copy_number_fails_the_strict_measure_only(folder):
    path = folder / "results" / "events.tsv"
    path.write_text(path.read_text().replace("chr1:101-300:-1", "chr1:101-301:-1"))
    found = evaluate(folder)
    assert (found["strict"]["f"], found["junction_sets"]["f"]) == (0.6667, 1)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("truth.json", "\n]\n}", "", "truncated or is not JSON"),
        ("truth.json", "cnavg-truth", "other", "not a true history"),
        ("truth.json", '"format_version": 1', '"format_version": 2', "upgrade cnavg"),
        ("truth.json", '"copies": 1', '"copies": "many"', r"damaged in events\.0\.copies"),
        ("truth.json", '"copies": 1', '"copies": 0', "damaged"),
        ("truth.json", '"created": ["sv1"]', '"created": ["x"]', "unknown junction 'x'"),
        ("truth.json", "chr1:101-300:-1", "less", "no change of copy number"),
        ("truth.json", '"chr1", 301', '"chr1", 302', "results of the same simulation"),
        ("results/events.tsv", "\tcn_change", "\tchange", "no column cn_change"),
        ("results/events.tsv", "chr1:101-300:-1", "less", r"events.tsv, line \d+: 'less'"),
    ],
)
def test_bad_files_get_one_line(folder, name, old, new, message):
    (folder / name).write_text((folder / name).read_text().replace(old, new))
    with pytest.raises(cnavg_cli.DataError, match=message) as caught:
        evaluate(folder)
    assert "\n" not in str(caught.value)


def test_a_directory_without_results(folder):
    with pytest.raises(cnavg_cli.DataError, match=r"holds no events\.tsv"):
        cnavg_cli.evaluate(folder / "truth.json", folder)


@pytest.mark.parametrize("name", ["truth_v1.json", "truth_v1_homologues.json"])
def test_version_one_of_the_truth_stays_readable(folder, name):
    shutil.copy(Path(__file__).with_name(name), folder / "truth.json")
    stored, truth = read_truth(folder / "truth.json"), history(*SEPARATE).truth
    if name == "truth_v1.json":
        junctions = tuple(replace(junction, homologues=()) for junction in truth.junctions)
        events = tuple(replace(event, allele_change="") for event in truth.events)
        truth = Truth(truth.contigs, junctions, events)
        assert evaluate(folder)["links"] is None
    assert stored == truth
    assert evaluate(folder)["strict"]["f"] == 1
