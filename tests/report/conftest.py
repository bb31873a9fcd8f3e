import shutil

import pytest

import cnavg_cli
from tests.cli.running import write_tumour
from tests.report.example import write_example, write_full_example

FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


@pytest.fixture
def example(tmp_path):
    return write_example(tmp_path)


@pytest.fixture
def full(tmp_path):
    return write_full_example(tmp_path)


@pytest.fixture(scope="session")
def flat(tmp_path_factory):
    """The results of a real run on a normal genome."""
    folder = tmp_path_factory.mktemp("flat")
    write_tumour(folder, [("chr1", 1, 9_000_000, 2), ("chr2", 1, 5_000_000, 2)])
    files = folder / "segments.tsv", folder / "breakpoints.vcf"
    cnavg_cli.run(*files, folder / "results", chains=1, iterations=50)
    return folder / "results"


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    executable = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if not executable:
        pytest.skip("chromium is not on PATH")
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=FLAGS)
        yield chromium
        chromium.close()
