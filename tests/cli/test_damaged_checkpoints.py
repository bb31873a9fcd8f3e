"""A checkpoint or graph whose checksum is right and whose content is wrong."""

from dataclasses import replace
from functools import reduce
from operator import getitem

import numpy as np
import pytest

from cnavg_cli.model.flow import Flow
from cnavg_cli.outputs.stored.container import read_container, write_container
from cnavg_cli.outputs.stored.graph_file import read_graph, write_graph
from tests.cli.stored_checkpoints import STORE

GRAPH = STORE / "version1" / "tangled" / "graph.cnavg"
CHECKPOINT = GRAPH.with_name("checkpoint.cnavg")
ARRAYS = [name for name in read_container(CHECKPOINT, "checkpoint", 1).arrays if name[0] == "1"]


@pytest.fixture
def stored():
    return read_container(CHECKPOINT, "checkpoint", 1)


@pytest.fixture
def refused(cnavg, stored, tmp_path):
    def check(*words):
        path, results = tmp_path / "altered.cnavg", tmp_path / "results"
        write_container(path, "checkpoint", 1, stored.header, stored.arrays)
        cnavg("summarize", GRAPH, path, "-o", results).refuses(1, path, "damaged", *words)
        assert not results.exists()
        return path

    return check


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("settings.score", "other"),
        ("settings.wgd", "7"),
        ("settings.seed", -1),
        ("settings.histories", 8),
        ("iterations", "many"),
        ("chains", {}),
        ("chains.0", []),
        ("chains.0.index", 1),
        ("chains.0.iterations", 10**6),
        ("chains.0.proposals", None),
        ("chains.0.width", 0),
        ("chains.0.width", 10**9),
        ("chains.0.burnt_in", 3),
        ("chains.0.finalists", [5]),
        ("chains.0.unsettled", [10**8]),
        ("chains.0.unsettled", [-1]),
        ("chains.0.walkers", []),
    ],
)
def test_a_wrong_value_in_the_header(stored, refused, place, value):
    *parents, key = place.split(".")
    reduce(getitem, parents, stored.header)[key] = value
    refused()


@pytest.mark.parametrize(
    ("key", "value"),
    [("doublings", 0), ("doublings", 40), ("steps", 1), ("random", ["0" * 16] * 4), ("random", [])],
)
def test_a_wrong_walker(stored, refused, key, value):
    stored.header["chains"]["0"]["walkers"][0][key] = value
    refused("chain 0")


@pytest.mark.parametrize("name", ARRAYS)
@pytest.mark.parametrize("fault", ["missing", "short", "retyped", "nested", "low", "high"])
def test_a_wrong_array(stored, refused, name, fault):
    array = stored.arrays.pop(name)
    if fault in ("low", "high"):
        low, high = (np.nan, np.inf) if array.dtype.kind == "f" else (-1, np.iinfo(array.dtype).max)
        array.flat[-2] = low if fault == "low" else high
    forms = {"short": array[:-1], "retyped": array.astype(np.float32), "nested": array[:, None]}
    if fault != "missing":
        stored.arrays[name] = forms.get(fault, array)
    refused("chain 1")


@pytest.mark.parametrize("name", ["0/step_copies", "0/state_copies"])
def test_a_history_that_does_not_add_up_is_neither_summarized_nor_resumed(
    cnavg, stored, refused, name
):
    stored.arrays[name][5] += 1
    path = refused("does not add up")
    before = path.read_bytes()
    resumed = cnavg("sample", GRAPH, "-o", path, "--chains", 2, "--histories", 64)
    resumed.refuses(1, path, "damaged", "does not add up")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "change", [Flow.of({10**8: 1}), Flow.of({0: 2**31}), Flow.of({0: 1000, 1: 1000, 8: 1000})]
)
def test_a_graph_whose_tumour_is_no_genome(cnavg, tmp_path, change):
    balanced, path = read_graph(GRAPH), tmp_path / "graph.cnavg"
    write_graph(replace(balanced, tumour=balanced.tumour + change), path)
    cnavg("sample", path, "-o", tmp_path / "chains.cnavg").refuses(1, "graph is damaged")
