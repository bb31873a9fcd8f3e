"""The real Snakemake, on the cohort of test_data."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cnavg_cli
from benchmarks.common import ROOT
from cnavg_cli.outputs.stored.checkpoint_file import read_checkpoint
from cnavg_cli.settings.sample_sheet import read_sample_sheet
from tests.cli.running import SMALL, TEST_DATA, contents, table

COHORT = TEST_DATA / "cohort"
SHEET = f"samples={COHORT / 'samples.tsv'}"


@pytest.fixture
def snakemake(tmp_path):
    def run(*arguments, snakefile=ROOT / "Snakefile", status=0):
        done = subprocess.run(
            [sys.executable, "-m", "snakemake", "--snakefile", snakefile, "--cores=2", *arguments],
            cwd=tmp_path,
            env={**os.environ, "XDG_CACHE_HOME": str(tmp_path / "cache")},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert done.returncode == status, done.stdout
        return done.stdout

    return run


def test_lint(snakemake):
    snakemake("--lint", "--config", SHEET)


def test_the_cohort_gives_what_run_gives(snakemake, tmp_path):
    snakemake("--config", SHEET, "chains=2", "iterations=60", "seed=5")

    results = tmp_path / "results"
    cohort = {row["sample"]: row for row in table(results / "cohort.tsv")}
    assert [(name, row["doublings"]) for name, row in cohort.items()] == [
        ("simple", "0"),
        ("doubled", "1"),
        ("complex", "0"),
    ]
    events = table(results / "cohort_events.tsv")
    families = {(e["sample"], e["family_id"]) for e in events if e["type"] != "wgd"}
    owners = [sample for sample, _ in families]
    for name, row in cohort.items():
        assert owners.count(name) == int(row["likely_events"]) > 0

    files = SMALL / "segments.tsv", SMALL / "breakpoints.vcf"
    cnavg_cli.run(*files, tmp_path / "alone", chains=2, iterations=60, seed=5)
    from_workflow = contents(results / "samples" / "complex")
    assert "report.html" in from_workflow
    assert from_workflow.items() <= contents(tmp_path / "alone").items()


def test_a_misspelt_setting_stops_it_before_any_job(snakemake, tmp_path):
    assert "did you mean 'chains'" in snakemake("--config", SHEET, "chians=2", status=1)
    assert not (tmp_path / "results").exists()


def test_bad_samples_spare_the_rest_and_odd_names_stay_text(snakemake, tmp_path):
    name, folder = "Zoë's $(touch x) {1}/..", "my data; $HOME `touch x` {a} *"
    shutil.copytree(COHORT / "simple", tmp_path / folder)
    good = f"{name}\t{folder}/segments.tsv\t{folder}/breakpoints.vcf\t.\n"
    bad = (
        f"lost\tnone.tsv\tnone.vcf\t.\nimpure\t{SMALL}/segments.tsv\t{SMALL}/breakpoints.vcf\t80\n"
    )
    sheet, header = tmp_path / "the sheet.tsv", "sample\tsegments\tbreakpoints\tpurity\n"
    results = tmp_path / "it's & out"
    arguments = ["--keep-going", "--config", f"samples={sheet.name}", f"results={results.name}"]
    arguments += ["chains=1", "iterations=10", "report=False"]

    sheet.write_text(header + bad + good, encoding="utf-8")
    snakemake(*arguments, status=1)

    *_, key = read_sample_sheet(sheet)
    assert table(results / "samples" / key / "events.tsv")
    assert "none.tsv" in (results / "logs/build_graph/lost.log").read_text()
    assert "--purity" in (results / "logs/build_graph/impure.log").read_text()

    sheet.write_text(header + good, encoding="utf-8")
    assert "rule sample" not in snakemake(*arguments)
    assert [row["sample"] for row in table(results / "cohort.tsv")] == [name]
    assert not (tmp_path / "x").exists()


def test_a_retry_resumes(snakemake, tmp_path):
    """With no time at all, each attempt does one slice of the work and fails."""
    chain = Path("results/work/simple/chain0.cnavg")
    snakemake(chain, "--retries=1", "--config", SHEET, "iterations=1e9", "max_time=0", status=1)

    assert not (tmp_path / chain).exists()
    assert "Resuming from" in (tmp_path / "results/logs/sample/simple.chain0.log").read_text()

    graph, by_hand = tmp_path / chain.with_name("graph.cnavg"), tmp_path / "by hand"
    for _ in range(2):
        with pytest.raises(cnavg_cli.Unfinished):
            cnavg_cli.sample(graph, by_hand, chain_index=0, iterations=10**9, max_time=0)
    assert (tmp_path / f"{chain}.resume").read_bytes() == by_hand.read_bytes()


def test_import_as_a_module_downstream_of_a_caller(snakemake, tmp_path):
    (tmp_path / "sheet.csv").write_text(
        f"sample,segments,breakpoints\nt1,{COHORT}/simple/segments.tsv,calls/t1.vcf\n"
    )
    (tmp_path / "Snakefile").write_text(f"""
module cnavg:
    snakefile: "{ROOT / "Snakefile"}"
    config: dict(samples="sheet.csv", results="histories", chains=1, iterations=10, report=False)

use rule * from cnavg exclude all as cnavg_*

rule call:
    output: "calls/{{sample}}.vcf"
    shell: "cp '{COHORT}/simple/breakpoints.vcf' {{output}}"

rule all:
    default_target: True
    input: rules.cnavg_cohort.output
""")
    snakemake(snakefile=tmp_path / "Snakefile")
    assert [row["sample"] for row in table(tmp_path / "histories" / "cohort.tsv")] == ["t1"]


def test_the_slurm_profile_plans_the_cohort(snakemake):
    plan = snakemake("--dry-run", "--profile", ROOT / "workflow/profiles/slurm", "--config", SHEET)
    assert plan.count("rule sample:") == 3 * 4


def test_the_array_script_runs_the_chain_of_its_task(tmp_path):
    graph = tmp_path / "a graph"
    cnavg_cli.build_graph(SMALL / "segments.tsv", SMALL / "breakpoints.vcf", graph)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run(
        ["bash", ROOT / "workflow" / "chains.sbatch", graph, "--iterations", "1"],
        env={**os.environ, "PATH": path, "SLURM_ARRAY_TASK_ID": "2"},
        check=True,
    )
    assert list(read_checkpoint(tmp_path / "a graph.chain2").chains) == [2]
