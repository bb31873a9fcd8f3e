import os
from pathlib import Path

import pandas
from snakemake.exceptions import WorkflowError
from snakemake.utils import validate

from cnavg_cli import CnavgError
from cnavg_cli.running.options import SampleOptions
from cnavg_cli.settings import sample_sheet


def read_cohort(config):
    """The samples by key, and the settings that hold for all of them."""
    validate(config, "../schemas/config.schema.yaml")
    own_keys = ("samples", "results")
    try:
        samples = sample_sheet.read_sample_sheet(Path(config["samples"]))
        settings = sample_sheet.check_settings(
            {key: value for key, value in config.items() if key not in own_keys}
        )
    except CnavgError as error:
        raise WorkflowError(str(error)) from None
    rows = [
        {"sample": s.name, "segments": str(s.segments), "breakpoints": str(s.breakpoints[0])}
        for s in samples.values()
    ]
    validate(pandas.DataFrame(rows), "../schemas/samples.schema.yaml", set_default=False)
    return samples, settings


SAMPLES, SETTINGS = read_cohort(config)
CHAINS = range(SETTINGS.pop("chains", SampleOptions().chains))
RESULTS = Path(config["results"])


def tracked(paths):
    """The files for Snakemake to wait for and watch.

    One missing input would stop the whole cohort before it starts. So a file that neither exists
    nor has a rule is left for cnavg to report, which fails its sample alone. Braces in a path would
    be taken for wildcards.
    """
    inputs = []
    for path in map(str, filter(None, paths)):
        if "{" in path or "}" in path:
            continue
        if any(other.is_producer(path) for other in workflow.rules):
            inputs.append(path)
        elif os.path.exists(path):
            inputs.append(str(Path(path).absolute()))
    return inputs


def build_graph_inputs(wildcards):
    sample = SAMPLES[wildcards.sample]
    lengths = sample.settings.get("contig_lengths", SETTINGS.get("contig_lengths"))
    return tracked([sample.segments, *sample.breakpoints, lengths])


def build_graph_flags(wildcards):
    sample = SAMPLES[wildcards.sample]
    return [
        f"--segments={sample.segments}",
        *(f"--breakpoints={path}" for path in sample.breakpoints),
        *sample_sheet.flags("build-graph", SETTINGS, sample.settings),
    ]


def per_sample(name):
    return RESULTS / "samples" / "{sample}" / name


def work_file(name):
    return RESULTS / "work" / "{sample}" / name


def result_files():
    tables = ("events", "history", "segments", "junctions", "clusters", "order")
    names = [f"{table}.tsv" for table in tables] + ["events.bed", "events.bedpe"]
    if SETTINGS.get("report", True):
        names.append("report.html")
    return [per_sample(name) for name in names]
