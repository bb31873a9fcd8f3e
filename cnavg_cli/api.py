"""The public functions: one for each command, reading and writing the same files.

Settings are keyword arguments named like the config keys. They override the file `config`, and
`None` leaves one unset. Each function imports its own stage, since a chain's job has no use for
the solver and a plotting library.
"""

import os
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.errors import UsageError
from cnavg_cli.running.options import JobOptions, SampleOptions
from cnavg_cli.settings.catalogue import PIPELINE, FigureOptions, OutputOptions
from cnavg_cli.settings.resolution import Settings
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.summary.options import SummaryOptions

StrPath = str | os.PathLike[str]

_GRAPH_NAME = "graph.cnavg"
_CHECKPOINT_NAME = "checkpoint.cnavg"


def build_graph(
    segments: StrPath,
    breakpoints: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    tables: StrPath | None = None,
    gfa: StrPath | None = None,
    config: StrPath | None = None,
    **settings: object,
) -> None:
    """Balance copy numbers and junctions into a graph file, and if asked into tables and GFA."""
    from cnavg_cli.balancing import pipeline
    from cnavg_cli.running.publishing import check_outputs, publish_graph

    options = Settings(["build-graph"], _path(config), settings).options(BuildOptions)
    sources = _paths(breakpoints, "breakpoint file")
    check_outputs(
        [Path(segments), *sources, _path(config)], [Path(output), _path(gfa)], _path(tables)
    )
    balanced = pipeline.build_graph(Path(segments), sources, options)
    publish_graph(balanced, Path(output), _path(tables), _path(gfa))


def sample(
    graph: StrPath,
    output: StrPath,
    *,
    chain_index: int | None = None,
    replace: bool = False,
    config: StrPath | None = None,
    **settings: object,
) -> None:
    """Sample histories into a checkpoint, carrying on from it if it exists.

    Raises `Unfinished` when `max_time` runs out. On SIGINT, SIGTERM or SIGUSR1 the checkpoint is
    saved, and then the signal has its usual effect.
    """
    started = time.monotonic()
    from cnavg_cli.outputs.stored.graph_file import read_graph
    from cnavg_cli.running.job import SamplingJob
    from cnavg_cli.running.lock import locked
    from cnavg_cli.running.migration import set_aside

    chosen = Settings(["sample"], _path(config), settings)
    options = chosen.options(SampleOptions)
    indices = _chain_indices(options, chain_index, settings)
    balanced = read_graph(Path(graph))
    with locked(Path(output)):
        job = SamplingJob(balanced, Path(output), options, indices, replace)
        if job.outdated:
            set_aside(Path(output), None)
        job.run(chosen.options(JobOptions), started)


def summarize(
    graph: StrPath,
    checkpoints: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    config: StrPath | None = None,
    **settings: object,
) -> dict[str, Any]:
    """Write the tables and the report into a directory, and return what summary.json holds."""
    from cnavg_cli.outputs.stored.graph_file import read_graph
    from cnavg_cli.running.resume import load_chains
    from cnavg_cli.running.summarizing import publish_results

    chosen = Settings(["summarize"], _path(config), settings)
    paths = _paths(checkpoints, "checkpoint")
    balanced = read_graph(Path(graph))
    return publish_results(
        load_chains(balanced, paths),
        chosen.options(SummaryOptions),
        chosen.options(OutputOptions).report,
        Path(output),
    )


def run(
    segments: StrPath,
    breakpoints: StrPath | Sequence[StrPath],
    output: StrPath,
    *,
    tables: StrPath | None = None,
    gfa: StrPath | None = None,
    chain_index: int | None = None,
    replace: bool = False,
    config: StrPath | None = None,
    **settings: object,
) -> dict[str, Any]:
    """Build, sample and summarize in one directory, and return what summary.json holds.

    The directory keeps the graph and the checkpoint, so the same call resumes or extends a run.
    """
    started = time.monotonic()
    from cnavg_cli.balancing import pipeline
    from cnavg_cli.inputs.genes import read_genes
    from cnavg_cli.running.job import SamplingJob
    from cnavg_cli.running.lock import locked
    from cnavg_cli.running.migration import earlier_graph, set_aside
    from cnavg_cli.running.publishing import as_published, check_outputs, publish_graph
    from cnavg_cli.running.summarizing import publish_results

    chosen = Settings(PIPELINE, _path(config), settings)
    sampling, summary = chosen.options(SampleOptions), chosen.options(SummaryOptions)
    sources, directory = _paths(breakpoints, "breakpoint file"), Path(output)
    indices = _chain_indices(sampling, chain_index, settings)
    graph, checkpoint = directory / _GRAPH_NAME, directory / _CHECKPOINT_NAME
    inputs = [Path(segments), *sources, summary.genes, _path(config)]
    for folder in filter(None, (directory, _path(tables))):
        check_outputs(inputs, [graph, checkpoint, _path(gfa)], folder)
    if summary.genes:
        read_genes(summary.genes)  # A bad file should fail now, not after sampling.

    with locked(checkpoint):
        built = pipeline.build_graph(Path(segments), sources, chosen.options(BuildOptions))
        earlier = earlier_graph(built, graph)
        job = SamplingJob(as_published(built), checkpoint, sampling, indices, replace, earlier)
        if job.outdated:
            set_aside(checkpoint, graph if earlier else None)
        if earlier and job.chains.sampler.balanced is earlier:
            publish_graph(earlier, None, _path(tables), _path(gfa))
        else:
            publish_graph(built, graph, _path(tables), _path(gfa))
        job.run(chosen.options(JobOptions), started)
        return publish_results(job.chains, summary, chosen.options(OutputOptions).report, directory)


def report(
    directory: StrPath,
    *,
    figures: StrPath | None = None,
    config: StrPath | None = None,
    **settings: object,
) -> None:
    """Write report.html from the tables in a directory, or save its figures.

    `figures`, `format` or `region` asks for figures: by default as SVG, of the whole genome, in
    the directory's `figures/`.
    """
    options = Settings(["report"], _path(config), settings).options(FigureOptions)
    if figures is None and options == FigureOptions():
        from cnavg_cli.outputs.report import write_report

        write_report(Path(directory))
    else:
        from cnavg_cli.outputs.report.figures import save_figures

        folder = Path(directory, "figures") if figures is None else Path(figures)
        save_figures(Path(directory), folder, format=options.format or "svg", region=options.region)


def cohort(
    directories: Sequence[StrPath],
    output: StrPath,
    *,
    names: Sequence[str] | None = None,
    config: StrPath | None = None,
) -> None:
    """Gather samples' results into cohort.tsv, and tables of their events, fusions and losses.

    A sample has the name of its directory, unless `names` gives one for each.
    """
    from cnavg_cli.outputs.tables.cohort_tables import write_cohort_tables

    Settings([], _path(config), {})
    paths = _paths(directories, "directory of results")
    names = names or [Path(os.path.normpath(path.absolute())).name for path in paths]
    if len(names) != len(paths):
        raise UsageError(f"{len(names)} names for {len(paths)} directories; give one --name each")
    write_cohort_tables(list(zip(names, paths, strict=True)), Path(output))


def simulate(output: StrPath, *, config: StrPath | None = None, **settings: object) -> None:
    """Write a simulated tumour's inputs and its true history into a directory."""
    from cnavg_cli.outputs.stored.atomic import staged
    from cnavg_cli.running.publishing import check_outputs
    from cnavg_cli.simulation.simulate import simulate as write_simulation

    options = Settings(["simulate"], _path(config), settings).options(SimulateOptions)
    with staged(Path(output)) as staging:
        write_simulation(options, staging)
        check_outputs([_path(config)], [Path(output, file.name) for file in staging.iterdir()])


def evaluate(
    truth: StrPath, directory: StrPath, *, config: StrPath | None = None
) -> dict[str, Any]:
    """The precision, recall and calibration of results, against a simulation's truth.json."""
    from cnavg_cli.simulation.evaluate import evaluate as measure

    Settings([], _path(config), {})
    return measure(Path(truth), Path(directory))


def _chain_indices(
    options: SampleOptions, chain_index: int | None, settings: Mapping[str, object]
) -> Sequence[int]:
    """A config file's `chains` yields to the index, so that one file serves every job."""
    if chain_index is None:
        return range(options.chains)
    if settings.get("chains") is not None:
        raise UsageError("--chains and --chain-index exclude each other; give one of them")
    if not 0 <= chain_index < 2**31:
        raise UsageError(f"--chain-index counts from 0 to {2**31 - 1}, not {chain_index}")
    return [chain_index]


def _path(given: StrPath | None) -> Path | None:
    return None if given is None else Path(given)


def _paths(given: StrPath | Sequence[StrPath], what: str) -> list[Path]:
    paths = [Path(given)] if isinstance(given, str | os.PathLike) else [Path(p) for p in given]
    if not paths:
        raise UsageError(f"give at least one {what}")
    return paths
