"""Which conda environment Snakemake would use. A stand-in answers for conda."""

import os
import re
import subprocess
import sys

import pytest

from benchmarks.common import ROOT
from tests.cli.running import TEST_DATA

CONDA = """#!/bin/sh
case $1 in
    info) echo '{"conda_prefix": "/none", "platform": "linux-64"}' ;;
    --version) echo conda 99.0.0 ;;
    config) echo '{"get": {"channel_priority": "strict"}}' ;;
    *) exit 1 ;;
esac
"""


@pytest.fixture
def listing(tmp_path):
    (tmp_path / "conda").write_text(CONDA)
    (tmp_path / "conda").chmod(0o755)

    def run(source):
        command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile"]
        command += ["--cores=1", "--software-deployment-method", "conda", "--list-conda-envs"]
        command += ["--config", f"samples={TEST_DATA / 'cohort' / 'samples.tsv'}"]
        variables = {
            "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}",
            "XDG_CACHE_HOME": str(tmp_path / "cache"),
            "CNAVG_SOURCE": str(source),
        }
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True
        )
        return done.stdout + done.stderr

    return run


def test_the_environment_follows_the_source(listing, tmp_path):
    def environment(source):
        text = listing(source)
        places = set(re.findall(r"\.snakemake/conda/\w+", text))
        assert len(places) == 1, text
        return places.pop()

    module = tmp_path / "clone" / "cnavg_cli" / "api.py"
    module.parent.mkdir(parents=True)
    module.write_text("old")
    first = environment(tmp_path / "clone")
    module.with_suffix(".pyc").write_text("left by a run")
    assert environment(tmp_path / "clone") == first
    module.write_text("new")
    edited = environment(tmp_path / "clone")
    wheel = tmp_path / "cnavg-0.1.0-cp312-cp312-manylinux_2_17_x86_64.whl"
    wheel.write_text("old")
    assert len({first, edited, environment(wheel)}) == 3
    assert any("python =3.12" in path.read_text() for path in tmp_path.glob(".snakemake/*/*.yaml"))


def test_a_source_is_required(listing):
    assert "set CNAVG_SOURCE" in listing("")
