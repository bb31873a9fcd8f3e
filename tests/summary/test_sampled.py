"""The files of a simulated tumour that was really sampled, checked against each other."""

import re
import shutil
import subprocess
from collections import Counter

import pytest

import cnavg_cli
from cnavg_cli.outputs.tables.tsv import read_tsv

FILES = "segments.tsv", "breakpoints.vcf"


@pytest.fixture(scope="module")
def simulated(tmp_path_factory):
    directory = tmp_path_factory.mktemp("simulated")
    cnavg_cli.simulate(directory, seed=3, events=22, chromosomes=6, doublings=1, catastrophes=0)
    return directory


def run(simulated, output, seed=1):
    inputs = (simulated / name for name in FILES)
    cnavg_cli.run(*inputs, output, seed=seed, chains=1, iterations=40, report=False)
    return output


@pytest.fixture(scope="module")
def results(simulated):
    return run(simulated, simulated / "results")


def tool(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def test_the_history_adds_up_to_the_segments_and_junctions(results):
    segments, steps = read_tsv(results / "segments.tsv"), read_tsv(results / "history.tsv")
    copies = [int(segment["normal_copy_number"]) for segment in segments]
    for step in steps:
        if step["type"] == "wgd":
            copies = [2 * count for count in copies]
        changes = re.findall(r"(\w+):(\d+)-(\d+):([+-]\d+)", step["cn_change"] or "")
        for chrom, start, end, change in changes:
            for index, segment in enumerate(segments):
                if segment["chrom"] == chrom and int(start) <= int(segment["start"]) <= int(end):
                    copies[index] += int(step["copies"]) * int(change)
    assert copies == [int(segment["copy_number"]) for segment in segments]
    assert [step["type"] for step in steps].count("wgd") == 1

    used = [row for row in read_tsv(results / "junctions.tsv") if row["status"] == "used"]
    created = [name for step in steps if step["junctions"] for name in step["junctions"].split(",")]
    assert sorted(created) == sorted(row["junction_id"] for row in used)


def test_the_alleles_add_up_to_each_homologue(results):
    segments = read_tsv(results / "segments.tsv")
    normal = [int(segment["normal_copy_number"]) for segment in segments]
    copies = {"A": [n - n // 2 for n in normal], "B": [n // 2 for n in normal]}
    for step in read_tsv(results / "history.tsv"):
        if step["type"] == "wgd":
            copies = {on: [2 * count for count in counts] for on, counts in copies.items()}
        changes = re.findall(r"(\w+):(\d+)-(\d+):([AB]):([+-]\d+)", step["allele_change"] or "")
        for chrom, start, end, on, change in changes:
            for index, segment in enumerate(segments):
                if segment["chrom"] == chrom and int(start) <= int(segment["start"]) <= int(end):
                    copies[on][index] += int(step["copies"]) * int(change)
    for index, segment in enumerate(segments):
        a, b = int(segment["copy_number_a"]), int(segment["copy_number_b"])
        assert (a, b) == (copies["A"][index], copies["B"][index])
        assert a + b == int(segment["copy_number"])


def test_every_junction_that_a_table_names_has_a_row(results):
    known = {row["junction_id"] for row in read_tsv(results / "junctions.tsv")}
    for table in "events", "history", "clusters", "phase", "links":
        columns = "junctions", "loose_ends", "carried_junctions", "junction_a", "junction_b"
        cells = [row.get(c) for row in read_tsv(results / f"{table}.tsv") for c in columns]
        named = {name.split(":")[0] for cell in filter(None, cells) for name in cell.split(",")}
        assert named and named <= known


def test_every_junction_is_in_one_cluster_and_rivals_add_up_to_at_most_one(results):
    junctions = [row for row in read_tsv(results / "junctions.tsv") if row["status"] == "used"]
    members = [
        (name, cluster["cluster_id"])
        for cluster in read_tsv(results / "clusters.tsv")
        for name in filter(None, (cluster["junctions"] or "").split(","))
    ]
    assert sorted(members) == sorted((row["junction_id"], row["cluster_id"]) for row in junctions)

    total = Counter()
    for event in read_tsv(results / "events.tsv"):
        for name in filter(None, (event["junctions"] or "").split(",")):
            total[name] += float(event["likelihood"])
    assert list(total.values()) == pytest.approx([1] * len(junctions), abs=0.1)


def test_ids_do_not_depend_on_the_seed(simulated, results, tmp_path):
    def ids(directory):
        columns = "junctions", "loose_ends", "carried_junctions", "cn_change", "allele_change"
        events = read_tsv(directory / "events.tsv")
        return {tuple(row[column] for column in columns): row["event_id"] for row in events}

    first, second = ids(results), ids(run(simulated, tmp_path, seed=2))
    shared = first.keys() & second.keys()
    assert len(shared) >= 15
    assert all(first[content] == second[content] for content in shared)


def test_bedtools_takes_the_bed_and_the_bedpe(results):
    bed, bedpe = results / "events.bed", results / "events.bedpe"
    assert tool("bedtools", "merge", "-i", bed)
    assert tool("bedtools", "intersect", "-sorted", "-u", "-a", bed, "-b", bed) == bed.read_text()
    matches = tool("bedtools", "pairtopair", "-a", bedpe, "-b", bedpe).splitlines()
    assert {line.split("\t")[10] for line in matches} == {
        line.split("\t")[10] for line in bedpe.read_text().splitlines()
    }


def test_bcftools_reads_the_annotations(results):
    vcf = results / "annotated.vcf"
    tool("bcftools", "view", "-Ob", "-o", results / "annotated.bcf", vcf)
    text = tool("bcftools", "query", "-f", r"%ID %CNAVG_EVENT %CNAVG_CLUSTER\n", vcf)
    annotations = {name: rest for name, *rest in map(str.split, text.splitlines())}
    for row in read_tsv(results / "junctions.tsv"):
        if row["status"] == "used":
            assert annotations[row["junction_id"]] == [row["event_id"], row["cluster_id"]]
