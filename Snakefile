"""Histories for a cohort: build-graph, one job per chain and summarize, then the cohort tables.

    snakemake --cores 4 --config samples=samples.tsv

docs/cluster.md describes the sample sheet, the SLURM profile, and importing this as a module.
"""

from pathlib import Path

from snakemake.utils import min_version

min_version("9.0")

if Path("config/workflow.yaml").exists():

    configfile: "config/workflow.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/environment.smk"
include: "workflow/rules/steps.smk"


rule all:
    default_target: True
    input:
        rules.cohort.output,
