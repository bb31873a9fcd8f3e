import pytest

from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.pipeline import build_graph
from tests.balancing.cases import table_text, vcf_text


@pytest.fixture
def build(tmp_path):
    """Balance rows against files, each a mapping of junctions or the text of a BEDPE."""

    def run(rows, *files, lengths=None, **options):
        segments = tmp_path / "segments.tsv"
        segments.write_text(table_text(rows))
        paths = [tmp_path / f"calls{number}" for number in range(len(files) or 1)]
        for path, calls in zip(paths, files or [{}], strict=True):
            path.write_text(calls if isinstance(calls, str) else vcf_text(calls, lengths or {}))
        return build_graph(segments, paths, BuildOptions(**options))

    return run


@pytest.fixture
def build_simulated(tmp_path):
    def run(simulation, **options):
        simulation.write(tmp_path)
        settings = BuildOptions(**simulation.settings, **options)
        return build_graph(tmp_path / "segments.tsv", [tmp_path / "breakpoints.vcf"], settings)

    return run
