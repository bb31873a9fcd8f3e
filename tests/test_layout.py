"""The structure that docs/architecture.md describes, the docs' links, and that no test is lost."""

import re
import subprocess
import sys

import pytest

from benchmarks.common import ROOT

STAGES = {"model", "inputs", "balancing", "sampler", "summary"}
MAY_IMPORT = {
    "model": set(),
    "inputs": set(),
    "balancing": {"inputs", "model"},
    "sampler": {"model"},
    "summary": {"model", "sampler"},
    "molecules": {"inputs", "model", "sampler", "summary"},
    "genes": {"inputs", "model", "sampler", "summary", "molecules"},
    "simulation": {"inputs"},
    "outputs": STAGES | {"molecules", "genes"},
    "running": STAGES | {"outputs"},
    "settings": STAGES | {"simulation", "running"},
    "cli": {"settings", "running", "outputs", "api"},
}
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(
    "package", sorted(p.parent.name for p in ROOT.glob("cnavg_cli/*/__init__.py"))
)
def test_imports_run_one_way(package):
    source = "".join(path.read_text() for path in (ROOT / "cnavg_cli" / package).rglob("*.py"))
    imported = set(re.findall(r"(?:from|import) cnavg_cli\.(\w+)", source))
    assert imported - {package, "errors"} <= MAY_IMPORT[package]


def test_the_product_does_not_use_the_code_that_checks_it():
    for path in (ROOT / "cnavg_cli").rglob("*.py"):
        assert "reference" in path.parts or "sampler.reference" not in path.read_text(), path


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles}


def uncollected(root):
    """The files that hold tests, or are named so, of which a bare `pytest` would run none."""
    command = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-p", "no:cacheprovider"]
    listed = subprocess.run(command, cwd=root, capture_output=True, text=True).stdout
    holds_tests = re.compile(r"^(def test_|class Test)", re.MULTILINE)
    files = {
        path.relative_to(root).as_posix()
        for folder in ("tests", "benchmarks", "cnavg_cli")
        for path in (root / folder).rglob("*.py")
        if path.name.startswith("test_") or holds_tests.search(path.read_text())
    }
    return files - set(re.findall(r"^(\S+\.py)::", listed, re.MULTILINE))


def test_every_test_file_is_collected():
    assert uncollected(ROOT) == set()


def test_a_file_that_pytest_passes_over_is_noticed(tmp_path):
    lost = {"tests/build/test_a.py", "tests/misnamed.py"}
    (tmp_path / "tests" / "build").mkdir(parents=True)
    (tmp_path / "pytest.ini").touch()
    for name in {*lost, "tests/test_b.py"}:
        (tmp_path / name).write_text("def test_it(): pass")
    assert uncollected(tmp_path) == lost
