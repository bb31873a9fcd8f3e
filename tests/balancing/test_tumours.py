"""Whole tumours: simulated ones against their truth, and real ones against other tools."""

import json
import os
import random
import subprocess
import sys
from collections import Counter

import pytest

from benchmarks import balancing as benchmark
from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.pipeline import build_graph
from cnavg_cli.outputs.stored.graph_file import graph_digest, read_graph
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import draw
from tests.balancing.cases import (
    assert_is_genome,
    called,
    join,
    levels,
    loose_ends,
    profile,
    warned,
)

NOISY = SimulateOptions(seed=3, events=80, catastrophes=2, **benchmark.NOISE)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "settings",
    [
        {"genome": "paper", "mix": "deletions", "events": 15},
        {"genome": "paper", "mix": "thirds", "events": 30},
        {"genome": "paper", "mix": "inversions", "events": 30},
        {"events": 60},
        {"events": 60, "doublings": 1},
    ],
)
def test_exact_input_comes_out_unchanged(build_simulated, settings, seed):
    simulation = draw(SimulateOptions(seed=seed, **settings))
    balanced = build_simulated(simulation)
    counts = benchmark.compare(balanced, simulation.truth, reach=0)
    assert counts["true used"] == counts["true"]
    assert counts["loose"] == counts["loose right"] == counts["missed"]
    assert balanced.statistics["bases_changed"] == 0
    assert_is_genome(balanced)


def test_the_authors_cases_come_out_unchanged(build, shared_data):
    def end(name):
        block = int(name[:-1])
        return ("chr1", 1000 * block, "+") if name[-1] == "h" else ("chr1", 1000 * block - 999, "-")

    paths = sorted((shared_data / "original_cnavg").glob("*.json"))
    assert len(paths) == 24
    for path in paths:
        case = json.loads(path.read_text())
        rows = profile(*((1000 * n, cn) for n, cn in enumerate(case["segment_cn"], 1)))
        novel = {f"j{n}": each for n, each in enumerate(case["novel_adjacencies"])}
        junctions = {name: join(end(u), end(v)) for name, (u, v, _) in novel.items()}
        balanced = build(rows, junctions, normal_ploidy=1, circular=("chr1",))
        assert all(called(balanced).values()), path.name
        assert (balanced.statistics["bases_changed"], loose_ends(balanced)) == (0, []), path.name


def test_noisy_calls_give_the_true_copy_numbers(build_simulated):
    counts = Counter()
    for simulation in benchmark.simulations(range(4), benchmark.NOISE):
        balanced = build_simulated(simulation)
        assert_is_genome(balanced)
        counts += benchmark.compare(balanced, simulation.truth, reach=10_000)
    assert counts["exact"] >= 0.95 * (counts["true"] + counts["false"])
    assert counts["loose right"] >= 0.95 * counts["loose"] > 0


def test_neither_row_order_nor_the_process_changes_the_graph(build_simulated, tmp_path):
    expected = build_simulated(draw(NOISY))
    segments, vcf, graph = (tmp_path / n for n in ("segments.tsv", "breakpoints.vcf", "graph"))
    for path in (segments, vcf):
        lines = path.read_text().splitlines(keepends=True)
        header = max(1, sum(line.startswith("#") for line in lines))
        rows = random.Random(0).sample(lines[header:], len(lines) - header)
        path.write_text("".join(lines[:header] + rows))
    command = ["build-graph", "--segments", segments, "--breakpoints", vcf, "-o", graph]
    subprocess.run(
        [sys.executable, "-m", "cnavg_cli", *command, "--config", tmp_path / "config.yaml"],
        env=os.environ | {"PYTHONHASHSEED": "7", "OMP_NUM_THREADS": "3"},
        check=True,
    )
    assert graph_digest(read_graph(graph)) == graph_digest(expected)


@pytest.mark.parametrize(("name", "least"), [("COLO829", 0.85), ("HCC1954", 0.97)])
def test_bare_junctions_agree_with_the_specialists(shared_data, name, least):
    segments, breakpoints = (shared_data / "tumours" / name / f for f in benchmark.TUMOURS[name])
    balanced = build_graph(segments, [breakpoints], benchmark.BARE)
    assert benchmark.agreement(balanced, benchmark.other_tools_copy_numbers(name)) >= least
    assert_is_genome(balanced)


@pytest.mark.parametrize(
    ("breakpoints", "fits"),
    [("COLO829/colo829_somatic_manta.vcf", True), ("HCC2218/HCC2218_manta.vcf", False)],
)
def test_real_files_of_two_samples_get_a_warning(shared_data, breakpoints, fits):
    segments = shared_data / "tumours" / "COLO829" / benchmark.TUMOURS["COLO829"][0]
    balanced = build_graph(segments, [shared_data / "tumours" / breakpoints], BuildOptions())
    assert warned(balanced, "same sample") != fits
    if fits:
        assert 0 in {copies for end, copies in levels(balanced, "10") if 89.71e6 < end < 89.72e6}
