"""The commands in the README's shell blocks work."""

import re
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

from benchmarks.common import ROOT
from cnavg_cli.sampler.tumour import settling
from tests.cli.running import DEMO, SMALL, TEST_DATA, shell_commands

STAND_INS = {
    "--segments": SMALL / "segments.tsv",
    "--breakpoints": SMALL / "breakpoints.vcf",
    "--genes": DEMO / "genes.gtf",
}
"""For the files that the reader is to bring."""


def readme_commands(program):
    text = (ROOT / "README.md").read_text()
    blocks = re.findall(r"^```(?:sh|bash|shell|console)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    commands = (words for block in blocks for words in shell_commands(block))
    return [words[1:] for words in commands if Path(words[0]).name == program]


def test_cnavg_commands(cnavg, tmp_path, monkeypatch):
    shutil.copytree(TEST_DATA, tmp_path / "test_data")
    shutil.copytree(ROOT / "config", tmp_path / "config")
    monkeypatch.chdir(tmp_path)
    # The commands are what is tested, so their chains may be brief.
    monkeypatch.setattr(settling, "burn_in", lambda target: 4)
    monkeypatch.setattr(settling, "budget", lambda target: 8)
    commands = readme_commands("cnavg")
    assert commands
    for words in commands:
        arguments = (
            word if Path(word).exists() else STAND_INS.get(flag, word)
            for flag, word in pairwise(["cnavg", *words])
        )
        cnavg(*arguments).succeeds()


def test_make_targets_are_those_that_ci_makes():
    (in_ci,) = re.findall(r"^make [^|\n]*", (ROOT / ".ci" / "run").read_text(), re.MULTILINE)
    targets = {target for words in readme_commands("make") for target in words}
    assert {"demo", "test"} <= targets <= set(in_ci.split())
    subprocess.run(["make", "--dry-run", *targets], cwd=ROOT, check=True, capture_output=True)
