"""The graph file and its exports."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.stored.container import read_container, write_container
from cnavg_cli.outputs.stored.graph_file import (
    FORMAT_VERSION,
    graph_digest,
    read_graph,
    write_graph,
)
from cnavg_cli.outputs.tables.gfa import write_gfa
from cnavg_cli.outputs.tables.graph_tables import write_graph_tables
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw
from tests.balancing.cases import MB, deletion, duplication, join, profile

STORED = Path(__file__).with_name("graphs")
ROWS = [
    *profile((10 * MB, 2.04), (20 * MB, 0.98), (60 * MB, 2), (70 * MB, 2.36), (100 * MB, 2)),
    *profile((30 * MB, 2), (50 * MB, 3), chrom="chr2"),
    *profile((1000, 2), (50_000, 4), (90_000, 2), chrom="virus"),
]
ROWS = [(*row, min(1, row[3] // 2)) for row in ROWS]
JUNCTIONS = {
    "del": deletion(10 * MB + 1, 20 * MB),
    "dup": duplication(1001, 50_000, chrom="virus"),
    "false": join(("chr1", 40 * MB, "+"), ("chr2", 5 * MB, "+")),
    "failed": deletion(MB, 2 * MB, filter="PON"),
}


@pytest.fixture
def balanced(build):
    return build(ROWS, JUNCTIONS, circular=("virus",))


@pytest.fixture
def path(balanced, tmp_path):
    write_graph(balanced, tmp_path / "graph")
    return tmp_path / "graph"


def test_a_graph_is_read_as_it_was_written(balanced, path, tmp_path):
    assert read_graph(path) == balanced
    write_graph(read_graph(path), tmp_path / "again")
    assert (tmp_path / "again").read_bytes() == path.read_bytes()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_stored_graph_of_each_version_gives_the_same_tables(tmp_path, version):
    """The files of a released version never change. A new version adds a folder."""
    folder = STORED / f"version{version}"
    stored = read_graph(folder / "graph.cnavg")
    write_graph_tables(stored, tmp_path)
    for name in ("segments.tsv", "junctions.tsv"):
        assert (tmp_path / name).read_text() == (folder / name).read_text()
    # Checkpoints name their graph by its digest.
    assert graph_digest(stored) == (folder / "digest.txt").read_text().strip()


def test_the_digest_covers_what_sampling_uses_and_no_more(balanced):
    kept = [record for record in balanced.records if record.status != "filtered"]
    renamed = tuple(replace(record, id=f"x{n}") for n, record in enumerate(reversed(kept)))
    assert graph_digest(replace(balanced, provenance={}, records=renamed)) == graph_digest(balanced)
    for change in (
        {"tumour": balanced.normal},
        {"input_copy_number": balanced.minor_copy_number},
        {"subclonal": (True,) * len(balanced.subclonal)},
        {"centromeres": ((5, 9), None, None)},
        {"resolution": 1.0},
        {"noise": 0.5},
        {"records": tuple(record for record in kept if record.status != "unused")},
        {"records": (replace(kept[0], estimate=(1.0, 2.0, 0.5)), *kept[1:])},
    ):
        assert graph_digest(replace(balanced, **change)) != graph_digest(balanced), change


def test_an_old_graph_keeps_its_digest_when_it_is_written_again(tmp_path):
    old = read_graph(STORED / "version1" / "graph.cnavg")
    write_graph(old, tmp_path / "again")
    assert graph_digest(read_graph(tmp_path / "again")) == graph_digest(old)


def test_any_damage_is_noticed(path):
    good = path.read_bytes()
    for place in range(0, len(good), 7):
        flipped = good[:place] + bytes([good[place] ^ 1]) + good[place + 1 :]
        for bad in (good[:place], flipped):
            path.write_bytes(bad)
            with pytest.raises(DataError, match=r"damaged|empty|not a cnavg graph|where a graph"):
                read_graph(path)


@pytest.mark.parametrize(
    ("kind", "version", "message"),
    [
        ("graph", FORMAT_VERSION + 1, "newer than this cnavg reads"),
        ("checkpoint", 1, "is a checkpoint, where a graph belongs"),
        ("graph", FORMAT_VERSION, "damaged"),
    ],
)
def test_other_files_are_refused(tmp_path, kind, version, message):
    write_container(tmp_path / "file", kind, version, {}, {})
    with pytest.raises(DataError, match=message):
        read_graph(tmp_path / "file")


def test_arrays_keep_their_values_and_shapes(tmp_path):
    arrays = {"a": np.arange(6, dtype=">i4").reshape(2, 3).T, "b": np.empty((0, 2))}
    write_container(tmp_path / "file", "checkpoint", 1, {"x": [1]}, arrays)
    stored = read_container(tmp_path / "file", "checkpoint", 1)
    assert stored.header == {"x": [1]}
    for name, array in arrays.items():
        np.testing.assert_array_equal(stored.arrays[name], array)


def test_gfa_of_a_deletion_and_a_loose_end(build, tmp_path):
    rows = profile((MB, 2), (2 * MB, 1), (3 * MB, 2), (4 * MB, 3))
    write_gfa(build(rows, {"del": deletion(MB + 1, 2 * MB)}), tmp_path / "gfa")
    assert (tmp_path / "gfa").read_text().replace("\t", " ").splitlines() == [
        "H VN:Z:1.0",
        "S s1 * LN:i:1000000 SN:Z:chr1 SO:i:0 DP:f:2 cn:i:2",
        "S s2 * LN:i:1000000 SN:Z:chr1 SO:i:1000000 DP:f:1 cn:i:1",
        "S s3 * LN:i:1000000 SN:Z:chr1 SO:i:2000000 DP:f:2 cn:i:2",
        "S s4 * LN:i:1000000 SN:Z:chr1 SO:i:3000000 DP:f:3 cn:i:3 ll:i:1",
        "L s1 + s2 + 0M cn:i:1",
        "L s2 + s3 + 0M cn:i:1",
        "L s3 + s4 + 0M cn:i:2",
        "L s1 + s3 + 0M cn:i:1 jn:Z:del",
    ]


@pytest.mark.parametrize("seed", range(3))
def test_gfa_of_a_circle_balances_on_both_sides_of_every_segment(build_simulated, tmp_path, seed):
    simulation = draw(SimulateOptions(seed=seed, genome="paper", mix="thirds", events=20))
    write_gfa(build_simulated(simulation), tmp_path / "gfa")
    copies, linked = Counter(), Counter()
    for kind, *fields in map(str.split, (tmp_path / "gfa").read_text().splitlines()[1:]):
        weight = next(int(tag[5:]) for tag in fields if tag.startswith("cn:i:"))
        if kind == "S":
            copies[fields[0], "left"] = copies[fields[0], "right"] = weight
        else:
            linked[fields[0], "right" if fields[1] == "+" else "left"] += weight
            linked[fields[2], "left" if fields[3] == "+" else "right"] += weight
    assert linked == copies
    assert len(copies) > 10
