"""Assemblies, centromeres, an unknown sex, and tables that cover part of the genome."""

import pytest

from cnavg_cli.balancing.options import BuildOptions
from cnavg_cli.balancing.pipeline import build_graph
from cnavg_cli.errors import DataError, UsageError
from cnavg_cli.inputs.assemblies import assemblies, assembly_named
from cnavg_cli.model.flow import segment_weights
from cnavg_cli.outputs.tables.graph_tables import segment_rows
from tests.balancing.cases import MB, called, deletion, levels, profile, warned
from tests.inputs.reading import tabbed


@pytest.mark.parametrize("short", [0, 300_000])
@pytest.mark.parametrize("assembly", assemblies(), ids=lambda each: each.name)
def test_an_assembly_is_recognised_from_the_segments(build, assembly, short):
    balanced = build([(key, 1, length - short, 2) for key, length in assembly.lengths.items()])
    assert balanced.assembly == assembly.name
    assert [contig.cuts[-1] for contig in balanced.graph.contigs] == list(assembly.lengths.values())
    assert balanced.centromeres[0] == assembly.centromeres["1"]


def test_an_assembly_is_recognised_from_a_header(build):
    rows, lengths = profile((90 * MB, 2)), {"chr1": 249_250_621}
    assert build(rows, lengths=lengths).centromeres == ((121_500_001, 128_900_000),)
    unnamed = build(rows, lengths=lengths, assembly="none")
    assert (unnamed.assembly, unnamed.centromeres) == (None, ())


def test_no_assembly_is_taken_when_unsure(build):
    assert build(profile((248_900_000, 2))).assembly is None
    assert build(profile((248_956_422, 2)), lengths={"chr1": 250 * MB}).assembly is None


def test_a_named_assembly_must_exist_and_fit(build):
    assert assembly_named("GRCh38.p14") == assembly_named("HG38")
    with pytest.raises(UsageError, match="--assembly hg17 is unknown"):
        build(profile((MB, 2)), assembly="hg17")
    with pytest.raises(DataError, match="one genome build"):
        build(profile((MB, 2)), lengths={"chr1": 249_250_621}, assembly="GRCh38")


@pytest.mark.parametrize(
    "rows",
    [
        ["chr1 400 600"],
        ["1 0 400 p1 gneg", "1 400 500 p11 acen", "1 500 600 q11 acen", "1 600 900 q2 gpos50"],
        ["23 chr1 400 500 GJ1", "23 chr1 550 600 GJ2"],
        ["#bin chrom chromStart chromEnd type", "1 chr1 0 9 telomere", "2 chr1 400 600 centromere"],
    ],
    ids=["BED", "cytobands", "centromere table", "gap table"],
)
def test_centromeres_from_a_file(build, tmp_path, rows):
    (path := tmp_path / "centromeres").write_text(tabbed(*rows))
    balanced = build([("chr1", 1, 900, 2), ("chr2", 1, 900, 2)], centromeres=path)
    assert balanced.centromeres == ((401, 600), None)


def test_altered_segments_need_lengths(build):
    rows = [("chr1", 10 * MB + 1, 20 * MB, 3)]
    assert not build(rows).warnings
    assert warned(build(rows, altered_only=True), "pass --assembly or --contig-lengths")
    assert warned(build(rows, assembly="hg38"), "--altered-only")
    whole = build(rows, altered_only=True, assembly="hg38", ploidy=2)
    assert (levels(whole), whole.warnings) == ([(10 * MB, 2), (20 * MB, 3), (248_956_422, 2)], ())


@pytest.mark.parametrize(
    ("autosomes", "x", "sex", "normal"),
    [
        (2, (2, "NA"), "female", 2),
        (2, (1, "NA"), "unknown", 1),
        (2, (2, 0), "unknown", 1),
        (4, (2, 1), "female", 2),
        (4, (2, "NA"), "unknown", 1),
        (4, (4, "NA"), "female", 2),
    ],
)
def test_without_y_nobody_is_taken_for_a_man(build, autosomes, x, sex, normal):
    rows = [("chr1", 1, 200 * MB, autosomes, 1), ("chrX", 1, 150 * MB, *x), ("chrY", 1, MB, 0, 0)]
    balanced = build(rows)
    starts = {row["chrom"]: row["normal_copy_number"] for row in segment_rows(balanced)}
    assert (balanced.statistics["sex"], starts) == (sex, {"chr1": 2, "chrX": normal})
    assert warned(balanced, "the sex is unknown") == (sex == "unknown")


@pytest.mark.parametrize(("in_table", "in_calls"), [("X", "23"), ("23", "chrX")])
def test_x_may_be_numbered_in_either_file(build, in_table, in_calls):
    rows = profile((MB, 2), (2 * MB, 1), (9 * MB, 2), chrom=in_table)
    assert called(build(rows, {"del": deletion(MB + 1, 2 * MB, chrom=in_calls)})) == {"del": 1}


def test_a_real_chromosome_23_stays(build):
    rows = [("23", 1, 9 * MB, 2), ("29", 1, 9 * MB, 2), ("X", 1, 9 * MB, 2)]
    balanced = build(rows, {"del": deletion(MB + 1, 2 * MB, chrom="23")})
    assert balanced.records[0].first.chrom == "23"


def test_the_flanks_of_real_amplicons_are_ordinary_chromosome(shared_data):
    paths = sorted((shared_data / "amplicons").glob("*_graph.txt"))
    assert paths
    for path in paths:
        balanced = build_graph(path, [path], BuildOptions())
        graph, measured = balanced.graph, balanced.input_copy_number
        weights = segment_weights(graph, balanced.tumour)
        for contig in range(len(graph.contigs)):
            assert measured[graph.segments_of(contig)[-1]] is None
        assert max(n for n, given in zip(weights, measured, strict=True) if given is None) <= 5
