"""What the page opens on, and how it ranks events."""

from dataclasses import replace

import pytest

from cnavg_cli.errors import DataError
from cnavg_cli.outputs.report import overview, style
from cnavg_cli.outputs.report.highlights import cards
from cnavg_cli.outputs.report.panels import panels
from cnavg_cli.outputs.report.ranking import consequences
from cnavg_cli.outputs.report.records import Contig, Dosage, Feature, Locus
from cnavg_cli.outputs.report.tables import read_results
from cnavg_cli.outputs.tables.tsv import read_tsv
from tests.report.example import MB, edit_summary, write_table


def cards_of(results):
    return cards(results, panels(results))


def event(results, name):
    return results.events[results.event_places[name]]


def test_the_cards_give_each_finding_with_its_timing(full):
    found = [
        [(entry.title, entry.note, entry.probability) for entry in card.entries]
        for card in cards_of(read_results(full))
    ]
    bridge = "4 junctions · mostly before the doubling · one catastrophe (0.80)"
    assert found == [
        [
            ("ecDNA from chr3", "38 copies of 4 Mb · EGFR", 0.9),
            ("Breakage-fusion-bridge cycles on chr3", bridge, None),
        ],
        [("PVT1::MYC", "exon 1 to exon 2 · promoter swap · after the doubling", 0.9)],
        [("PTEN", "chr2 · deletion · last copy gone before the doubling", 0.97)],
        [("EGFR", "40 copies · chr3:20.00-20.50 Mb · on ecDNA", None)],
    ]


@pytest.mark.parametrize(
    ("kind", "exons", "title"),
    [
        ("exon_deletion", (1, 8), "MYC, exons 2 to 7 deleted"),
        ("exon_deletion", (1, 3), "MYC, exon 2 deleted"),
        ("exon_duplication", (25, 18), "MYC, exons 18 to 25 duplicated"),
    ],
)
def test_a_splice_within_one_gene_names_its_exons(full, kind, exons, title):
    results = read_results(full)
    fusion = results.fusions[0]._replace(genes=("MYC", "MYC"), kind=kind, exons=exons)
    assert cards_of(replace(results, fusions=[fusion]))[1].entries[0].title == title


@pytest.mark.parametrize(
    ("missing", "remarks"),
    [
        ({}, ["None found."] * 3),
        ({"genes": "x"}, ["Not sought: give --genes."] * 3),
        ({"transcripts": "x"}, ["Not sought: the genes have no exons.", *["None found."] * 2]),
    ],
)
def test_an_empty_card_says_whether_anything_was_sought(example, missing, remarks):
    edit_summary(example, missing=missing)
    assert [card.remark for card in cards_of(read_results(example))[1:]] == remarks


def test_neighbours_are_one_loss_led_by_a_cancer_gene_and_a_lost_y_comes_last(full):
    results = read_results(full)
    places = {f"Y{n}": (3, 5 * n) for n in range(4)}
    places |= {"IFNA": (0, 20), "Cdkn2a": (0, 21), "FAR": (0, 70)}
    genes = [Feature(name, Locus(c, mb * MB + 1, mb * MB + 9)) for name, (c, mb) in places.items()]
    results = replace(
        results,
        contigs=[*results.contigs, Contig("chrY", 50 * MB)],
        genes=genes,
        dosages=[Dosage(gene, 0, 0.9, None, [], None) for gene in range(len(genes))],
    )
    titles = [entry.title for entry in cards_of(results)[2].entries]
    assert titles == ["Cdkn2a, IFNA", "FAR", "4 genes of Y"]


def test_events_rank_by_what_they_do_before_how_sure_they_are(full):
    results = read_results(full)
    ranked = sorted(
        zip(consequences(results, cards_of(results)), results.events, strict=True), reverse=True
    )
    assert [(event.id, consequence.text) for consequence, event in ranked[:5]] == [
        ("wgd1", "Doubles every chromosome"),
        ("ev_del", "Knocks out PTEN"),
        ("ev_late", "Fuses PVT1::MYC"),
        ("ev_fold", "Builds an ecDNA"),
        ("ev_both", "Loses a copy of PTEN"),
    ]
    assert ranked[-1][1].id == "ev_novel"


def test_rows_of_one_finding_take_the_likelihood_of_their_junction_set(full):
    results = read_results(full)
    late = event(results, "ev_twin")
    assert (late.id, late.likelihood) == ("ev_late", 0.9)
    assert [variant.likelihood for variant in late.variants] == [0.4, 0.35]
    assert results.junctions[late.junctions[0]].likelihood == 0.9
    assert ("tandem_duplication", 1) in overview.event_counts(results)


def test_without_that_column_their_likelihoods_add_up(example):
    rows = read_tsv(example / "events.tsv")
    other = next(row for row in rows if row["event_id"] == "ev_other")
    twin = other | {"event_id": "ev_twin", "likelihood": 0.1, "p_before_wgd": 0.9}
    write_table(example, "events", [*rows, twin])
    merged = event(read_results(example), "ev_twin")
    assert (merged.id, merged.likelihood, merged.before) == ("ev_other", 0.8, 0.55)


def test_an_unknown_type_has_a_colour():
    assert style.colour("brand_new_loss") == style.colour("deletion") != style.colour("brand_new")


def test_a_warning_counts_the_unsettled_regions_and_lists_none(example):
    warning = "the chains disagree on the events in chr1:1-9, chr3:5-6; sample more"
    edit_summary(example, warnings=[warning, "low X"], unconverged_regions=["chr1:1-9", "chr3:5-6"])
    results = read_results(example)
    assert list(overview.warnings(results.summary)) == [
        "the chains disagree on the events in 2 regions; sample more. "
        "The plots mark these places as unsettled.",
        "low X",
    ]
    assert results.unsettled == [(0, 1, 9), (2, 5, 6)]


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("molecules.tsv", "chr3:1-900:+", "nowhere", "line 5: path is 'nowhere'"),
        ("circles.tsv", "fold1,fold2", "fold9", "junction 'fold9' is not in junctions.tsv"),
        ("fusions.tsv", "\t0.9\t", "\tsure\t", "p_gene_pair is 'sure'"),
    ],
)
def test_damage_is_named(full, name, old, new, cause):
    (full / name).write_text((full / name).read_text().replace(old, new, 1))
    with pytest.raises(DataError, match=cause):
        read_results(full)
