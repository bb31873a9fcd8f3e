"""The files that `summarize` writes, from posteriors whose answers can be worked out on paper."""

import json
from collections import Counter
from dataclasses import replace

import pytest

from cnavg_cli.outputs.tables.results import describe, write_results
from cnavg_cli.outputs.tables.tsv import read_tsv
from cnavg_cli.summary.options import SummaryOptions
from tests.summary.tumours import Genome, posterior_of

DELETION = "chr1:10e6+ chr1:11e6-"
EXCHANGE = {"t1": "chr2:10e6+ chr3:20e6-", "t2": "chr2:10e6- chr3:20e6+"}


class Results:
    def __init__(self, directory, genome, *histories, posterior=None, **options):
        directory.mkdir(exist_ok=True)
        self.directory = directory
        self.summary = write_results(
            genome.balanced(histories[0]),
            posterior or genome.posterior(*histories),
            SummaryOptions(**options),
            directory,
            provenance={"seed": 1},
            warnings=[],
        )

    def table(self, name, *columns):
        rows = read_tsv(self.directory / f"{name}.tsv")
        return [tuple(row[column] for column in columns) for row in rows]

    def lines(self, name):
        return [line.split("\t") for line in (self.directory / name).read_text().splitlines()]


def test_one_deletion(tmp_path):
    results = Results(tmp_path, Genome({"del": DELETION}), "del")
    (event,) = read_tsv(tmp_path / "events.tsv")
    name, cluster = event.pop("event_id"), event.pop("cluster_id")
    assert {column: cell for column, cell in event.items() if cell} == {
        "type": "deletion",
        "likelihood": "1",
        "likelihood_se": "0",
        "chrom": "chr1",
        "start": "10000001",
        "end": "11000000",
        "junctions": "del",
        "cn_change": "chr1:10000001-11000000:-1",
        "copies": "1",
        "cost_lower": "1",
        "cost_upper": "1",
        "cost_exact": "1",
        "converged": "true",
        "junction_set_likelihood": "1",
        "estimate": "sampled",
        "family_id": name,
    }
    assert results.lines("events.bed") == [["chr1", "10000000", "11000000", name, "1000", "."]]
    ends = ["chr1", "9999999", "10000000", "chr1", "11000000", "11000001"]
    assert results.lines("events.bedpe") == [[*ends, name, "1000", "+", "-", "del", "deletion"]]
    assert results.table("junctions", "event_id", "cluster_id") == [(name, cluster)]
    assert results.table("clusters", "cluster_id", "junctions", "cost_lower") == [
        (cluster, "del", "1")
    ]
    assert json.loads((tmp_path / "summary.json").read_text()) == results.summary


def test_a_genome_without_events_gives_tables_without_rows(tmp_path):
    results = Results(tmp_path, Genome({}), "")
    for name in "events", "history", "order", "clusters", "junctions":
        assert results.table(name) == []
    assert results.lines("events.bed") == results.lines("events.bedpe") == []
    assert describe(results.summary)[:2] == [
        "Ploidy 2.00, no whole-genome doubling (probability 1.00).",
        "No events: the copy number is normal throughout, and no junction is used.",
    ]


def test_rival_explanations_share_the_likelihood(tmp_path):
    histories = "t1 t2", "t1 t2", "t1 t2", "t1; t2"
    results = Results(tmp_path, Genome(EXCHANGE), *histories)
    assert results.table("events", "type", "junctions", "likelihood", "cost_exact")[0] == (
        "reciprocal_translocation",
        "t1,t2",
        "0.75",
        "1",
    )
    assert sorted(results.table("events", "type", "junctions", "likelihood")[1:]) == [
        ("unbalanced_translocation", "t1", "0.25"),
        ("unbalanced_translocation", "t2", "0.25"),
    ]
    assert results.table("junctions", "likelihood") == [("0.75",), ("0.75",)]
    assert results.table("history", "likelihood") == [("0.75",)]
    assert (
        len(Results(tmp_path, Genome(EXCHANGE), *histories, min_likelihood=0.3).table("events"))
        == 1
    )


def test_a_junction_carried_up_is_one_event_and_then_a_gain(tmp_path):
    results = Results(tmp_path, Genome({"del": DELETION}), "del; del chr1")
    columns = "event_id", "type", "junctions", "carried_junctions", "cost_upper"
    (deletion, *first), (gain, *second) = results.table("history", *columns)
    assert first == ["deletion", "del", None, "1"]
    assert second == ["chromosome_gain", None, "del:+1", "0"]
    assert results.table("order", "event_a", "event_b", "p_a_first") == [(deletion, gain, "1")]


def test_order_is_given_only_where_events_touch(tmp_path):
    genome = Genome({"del": DELETION, "far": "chr2:10e6+ chr2:11e6-"})
    histories = ["chr1; del; far"] * 3 + ["far; del; chr1"]
    results = Results(tmp_path, genome, *histories)
    gain, deletion, _ = (name for (name,) in results.table("history", "event_id"))
    assert results.table("order", "event_a", "event_b", "p_a_first") == [(gain, deletion, "0.75")]


def test_timing_is_counted_among_the_histories_with_a_doubling(tmp_path):
    undoubled = "del @2; chr1 @2; chr2 @2; chr3 @2; chr4 @2"
    results = Results(tmp_path, Genome({"del": DELETION}), "del |", "del |", "| del @2", undoubled)
    assert results.table("events", "type", "likelihood", "p_before_wgd", "copies")[:2] == [
        ("deletion", "1", "0.6667", "1"),
        ("wgd", "0.75", None, "1"),
    ]
    assert results.table("junctions", "p_before_wgd") == [("0.6667",)]
    assert results.table("order", "event_b", "p_a_first") == [("wgd1", "0.6667")]
    assert results.summary["wgd_probability"] == 0.75
    assert results.summary["doubling_probabilities"] == [0.25, 0.75, 0]


def test_an_amplified_circle_costs_its_doublings(tmp_path):
    results = Results(tmp_path, Genome({"dm": "chr1:10e6- chr1:11e6+"}), "dm @32")
    assert results.table("events", "copies", "cost_lower") == [("32", "6")]
    assert results.table("clusters", "labels", "cost_lower") == [("ecdna", "6")]


def test_an_event_that_rests_on_a_loose_end_says_so(tmp_path):
    results = Results(tmp_path, Genome({"loose1": "chr1:60e6+"}), "loose1")
    assert results.table("events", "type", "junctions", "loose_ends", "cn_change") == [
        ("terminal_loss", None, "loose1", "chr1:60000001-100000000:-1")
    ]
    assert results.lines("events.bedpe") == []


def test_the_region_on_which_walkers_disagree_is_named(tmp_path, caplog):
    genome = Genome({"del": DELETION, **EXCHANGE})
    walkers = [[genome.history(text)] * 100 for text in ("del; t1 t2", "del; t1; t2")]
    results = Results(tmp_path, genome, "del; t1 t2", posterior=posterior_of(genome.graph, walkers))
    regions = ["chr2:10000000-10000001", "chr3:20000000-20000001"]
    assert results.summary["converged"] is False
    assert results.summary["unconverged_regions"] == regions
    assert "on contigs chr2, chr3;" in caplog.text
    assert results.summary["warnings"] == caplog.messages
    assert results.table("junctions", "converged") == [("true",), ("false",), ("false",)]
    assert Counter(results.table("events", "converged")) == {("true",): 1, ("false",): 3}
    assert sorted(results.table("clusters", "junctions", "converged")) == [
        ("del", "true"),
        ("t1,t2", "false"),
    ]
    by_walker = results.summary["diagnostics"]["walker_likelihoods"]
    assert sorted(by_walker.values()) == [[0, 1], [0, 1], [1, 0], [1, 1]]
    assert "NOT converged" in describe(results.summary)[-1]


def test_ids_depend_on_coordinates_and_not_on_the_rest_of_the_graph(tmp_path):
    alone = Results(tmp_path / "a", Genome(EXCHANGE), "t1 t2")
    others = {"del": DELETION, "second": EXCHANGE["t2"], "first": EXCHANGE["t1"]}
    among = Results(tmp_path / "b", Genome(others, extra_cuts=[5]), "del; first second")
    (ids,) = alone.table("events", "event_id", "cluster_id")
    assert among.table("events", "event_id", "cluster_id").count(ids) == 1


def test_genes(tmp_path):
    genes = tmp_path / "genes.bed"
    genes.write_text(
        "1\t9000000\t10000000\tBESIDE\n1\t9999999\t10000001\tCUT\n1\t10000000\t11000000\tINSIDE\n"
        "2\t10000000\t11000000\tWHOLE\n2\t10900000\t11100000\tPART\n9\t1\t2\tELSEWHERE\n"
    )
    genome = Genome({"del": DELETION, "dup": "chr2:10e6- chr2:11e6+"})
    results = Results(tmp_path / "out", genome, "del; dup", genes=genes)
    assert results.table("events", "genes_deleted", "genes_gained", "genes_broken") == [
        ("CUT,INSIDE", None, "CUT"),
        (None, "WHOLE", "PART"),
    ]
    placed = results.table("genes", "gene", "chrom", "start", "end")
    assert (len(placed), placed[0]) == (5, ("BESIDE", "chr1", "9000001", "10000000"))


def test_genes_of_another_genome_get_a_warning(tmp_path):
    genes = tmp_path / "genes.bed"
    genes.write_text("scaffold_9\t1\t2\tA\n")
    results = Results(tmp_path / "out", Genome({"del": DELETION}), "del", genes=genes)
    assert "lies on the tumour's contigs" in results.summary["warnings"][0]


@pytest.mark.parametrize("name", ["=1+1", "+SUM(A1)", "-2+3", "@cmd", '"=1'])
def test_no_cell_is_a_formula(tmp_path, name):
    genes = tmp_path / "genes.gtf"
    genes.write_text(f"chr1\t.\tgene\t9000000\t10500000\t.\t+\t.\tName={name.strip(chr(34))}\n")
    genome = Genome({"del": DELETION})
    balanced, posterior = genome.balanced("del; del chr1"), genome.posterior("del; del chr1")
    balanced = replace(balanced, records=(replace(balanced.records[0], id=name),))
    write_results(
        balanced, posterior, SummaryOptions(genes=genes), tmp_path, provenance={}, warnings=[]
    )
    files = [*tmp_path.glob("*.tsv"), *tmp_path.glob("events.bed*")]
    cells = {c for file in files for row in file.read_text().splitlines() for c in row.split("\t")}
    assert {cell for cell in cells if cell[0] in '=+-@"'} == {"+", "-"}
    assert read_tsv(tmp_path / "junctions.tsv")[0]["junction_id"] == name
