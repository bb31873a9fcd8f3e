"""The genes are those of `write_gtf`."""

import pytest

from tests.molecules.replaying import Results, write_gtf
from tests.summary.tumours import Genome


@pytest.fixture
def results(tmp_path):
    def make(junctions, *texts, **options):
        genome = Genome(junctions, **options)
        return Results(tmp_path, genome, *texts, genes=write_gtf(tmp_path / "genes.gtf"))

    return make


def gene(results, name):
    return next(row for row in results["genes"] if row["gene"] == name)


@pytest.mark.parametrize(
    ("junction", "expected"),
    [
        ("chr1:60.015e6+ chr2:60.015e6-", "AAA 2 BBB 3 in_frame"),
        ("chr1:60.015e6+ chr2:60.025e6-", "AAA 2 BBB 4 out_of_frame"),
        ("chr1:60.005e6+ chr2:60.005e6-", "AAA 1 BBB 2 promoter_swap"),
        ("chr1:60.005e6+ chr2:59.995e6-", "AAA 1 BBB 2 promoter_swap"),
        ("chr1:60.005e6+ chr2:59.85e6-", None),
        ("chr1:60.005e6+ chr2:60.025e6-", "AAA 1 BBB 4 promoter_swap_truncated"),
        ("chr1:60.025e6+ chr2:60.005e6-", "AAA 3 BBB 2 coding_to_utr"),
        ("chr1:60020050+ chr2:60.015e6-", "AAA 2 BBB 3 in_frame"),
        ("chr1:60020050+ chr2:60020050-", "AAA 3 BBB 3 unknown"),
        ("chr1:60.025e6+ chr3:60.015e6+", "AAA 3 REV 4 in_frame"),
        ("chr3:60.025e6- chr2:60.015e6-", "REV 2 BBB 3 in_frame"),
        ("chr1:60.025e6+ chr3:60.015e6-", None),
        ("chr1:60.015e6+ chr1:60.025e6-", "AAA 2 AAA 4 out_of_frame"),
        ("chr1:60.015e6- chr1:60.035e6+", "AAA 4 AAA 3 out_of_frame"),
    ],
)
def test_one_junction(results, junction, expected):
    rows = results({"j": junction}, "| j")
    found = rows.cells("fusions", "gene_5p exon_5p gene_3p exon_3p frame")
    assert found == ([tuple(expected.split())] if expected else [])


def test_a_fusion_across_a_shard(results):
    junctions = {"a": "chr1:60.015e6+ chr4:70.001e6+", "b": "chr4:70e6- chr2:60.015e6-"}
    found = results(junctions, "a b |")
    columns = "gene_5p gene_3p junctions frame probability p_before_wgd copies p_complete"
    assert found.cells("fusions", columns) == [("AAA", "BBB", "a,b", "in_frame", *"1121")]
    assert found.summary["fusions"][0]["event_id"] == found["junctions"][0]["event_id"]


def test_a_fusion_needs_its_promoter_on_the_same_molecule(results):
    junctions = {"p": "chr1:59e6+ chr1:60.005e6-", "j": "chr1:60.015e6+ chr2:60.015e6-"}
    ((probability,),) = results(junctions, "p; j").cells("fusions", "probability")
    assert float(probability) == pytest.approx(0.5, abs=0.11)


@pytest.mark.parametrize(
    ("junction", "intact"),
    [
        ("chr1:60.012e6+ chr1:60.018e6-", "1"),
        ("chr1:60040060+ chr1:60.1e6-", "1"),
        ("chr1:60000010+ chr1:60000020-", "1"),
        ("chr1:59.95e6- chr1:60.025e6+", "1"),
        ("chr1:60.025e6- chr1:60.5e6+", "1"),
        ("chr1:59e6- chr1:61e6+", "2"),
        ("chr1:60020010+ chr1:60020020-", "0"),
        ("chr1:60.015e6+ chr1:60.025e6-", "0"),
        ("chr1:60.015e6- chr1:60.025e6+", "0"),
        ("chr1:59e6+ chr1:60.005e6-", "0"),
        ("chr1:60.025e6+", "0"),
    ],
)
def test_intact_copies(results, junction, intact):
    row = gene(results({"j": junction}, "j", ploidy=1), "AAA")
    assert (row["intact_copies"], row["p_no_intact_copy"]) == (intact, str(int(intact == "0")))


def test_two_hits_may_be_on_one_copy(results):
    junctions = {"a": "chr1:60.015e6+ chr1:60.022e6-", "b": "chr1:60.028e6+ chr1:60.035e6-"}
    row = gene(results(junctions, "a; b"), "AAA")
    assert float(row["p_no_intact_copy"]) == pytest.approx(0.5, abs=0.11)


@pytest.mark.parametrize(
    ("text", "sides", "early"), [("-chr1; j |", "1,1", "1"), ("j | -chr1 @2", "1,0", "0")]
)
def test_a_loss_names_its_events_and_their_sides(results, text, sides, early):
    junctions = {"j": "chr1:60.015e6+ chr1:60.025e6-", "i": "chr1:60.032e6+ chr1:60.038e6-"}
    found = results(junctions, text + "; i")
    row, steps = gene(found, "AAA"), [s for s in found["history"] if s["type"] != "wgd"]
    assert row["loss_events"].split(",") == [step["event_id"] for step in steps[:2]]
    assert (row["loss_events_p_before_wgd"], row["p_lost_before_wgd"]) == (sides, early)
    assert [entry["gene"] for entry in found.summary["genes_lost"]] == ["AAA"]


def test_a_gene_on_a_circle(results):
    found = results({"c": "chr1:59e6- chr1:61e6+"}, "c @30")
    assert found.cells("circles", "genes copies") == [("AAA", "30")]
    assert found.summary["genes_amplified"] == [
        {"gene": "AAA", "chrom": "chr1", "copy_number": 32, "max_copy_number": 32}
        | {"ecdna_id": "ecdna1"}
    ]


def test_genes_without_exons(tmp_path):
    bed = tmp_path / "genes.bed"
    bed.write_text("chr1\t60000000\t60040100\tAAA\n")
    genome = Genome({"j": "chr1:60.012e6+ chr1:60.018e6-"})
    found = Results(tmp_path, genome, "j", genes=bed)
    assert (gene(found, "AAA")["intact_copies"], found["fusions"]) == ("1", [])
    assert "transcripts" in found.summary["missing"]
