"""A checkpoint of the present format whose checksum is right and whose content is wrong."""

from copy import deepcopy

import numpy as np
import pytest

import cnavg_cli
from cnavg_cli.outputs.stored.container import read_container, write_container
from tests.cli.stored_checkpoints import STORE

FOLDER = STORE / "version2"
GRAPH = FOLDER / "graph.cnavg"
STORED = read_container(FOLDER / "finished.cnavg", "checkpoint", 2)
ARRAYS = [name for name in STORED.arrays if name[0] == "0"]
SETTINGS = ["--chains", 1, "--histories", 40]
ANY_VALUE = {
    "low": ("kept_presence", "kept_homologues", "state_random"),
    "high": ("kept_presence", "state_random", "step_episode"),
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """Sampled now, since the states of a stored one may no longer be read."""
    path = tmp_path_factory.mktemp("sound") / "checkpoint"
    cnavg_cli.sample(GRAPH, path, chains=1, histories=40, iterations=12)
    return read_container(path, "checkpoint", 2)


@pytest.fixture
def stored(sound):
    return deepcopy(sound)


@pytest.fixture
def refused(cnavg, stored, tmp_path):
    def check(*words):
        path, results = tmp_path / "altered.cnavg", tmp_path / "results"
        write_container(path, "checkpoint", 2, stored.header, stored.arrays)
        cnavg("summarize", GRAPH, path, "-o", results).refuses(1, path, "damaged", *words)
        assert not results.exists()
        return path

    return check


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("sampler", None),
        ("layout", "short"),
        ("index", 1),
        ("iterations", 10**6),
        ("iterations", 10**30),
        ("burnt_in", 3),
        ("unsettled", [10**8]),
        ("content", 3),
        ("doublings", []),
        ("doublings", [[1, 0.5]]),
        ("doublings", [[2, 1.0]]),
        ("doublings", [[7, 1.0]]),
        ("moves", [["some", 1, 2]]),
        ("moves", []),
    ],
)
def test_a_wrong_value_in_the_header(stored, refused, key, value):
    stored.header["chains"]["0"][key] = value
    refused("chain 0")


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        (name, fault)
        for name in ARRAYS
        for fault in ("missing", "short", "retyped", "nested", "low", "high")
        if name[2:] not in ANY_VALUE.get(fault, ())
    ],
)
def test_a_wrong_array(stored, refused, name, fault):
    array = stored.arrays.pop(name)
    if fault in ("low", "high"):
        low, high = (np.nan, np.inf) if array.dtype.kind == "f" else (-1, np.iinfo(array.dtype).max)
        array.flat[-2] = np.array(low if fault == "low" else high).astype(array.dtype)
    forms = {"short": array[:-1], "retyped": array.astype(np.float32), "nested": array[:, None]}
    if fault != "missing":
        stored.arrays[name] = forms.get(fault, array)
    refused("chain 0")


def test_altered_copies_are_neither_summarized_nor_resumed(cnavg, stored, refused):
    stored.arrays["0/step_copies"][5] += 1
    path = refused("does not add up")
    before = path.read_bytes()
    cnavg("sample", GRAPH, "-o", path, *SETTINGS, "--replace").refuses(1, path, "does not add up")
    assert path.read_bytes() == before


def test_a_junction_that_a_history_makes_needs_homologues(stored, refused):
    stored.arrays["0/kept_homologues"][:] = -1
    refused("homologues")
