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


# Snakemake's limit on the rate of jobs leaves a timer behind each one, and each timer weighs all the
# waiting jobs every second. In a large cohort that takes a whole core. Local jobs never reach it.
onstart:
    limiter = getattr(workflow.scheduler, "job_rate_limiter", None)
    if workflow.local_exec and limiter and limiter.max_jobs >= 100 * limiter.timespan:
        workflow.scheduler.job_rate_limiter = None


rule all:
    default_target: True
    input:
        rules.cohort.output,
