"""`evaluate` on tables that are written out here, right and then wrong in one way at a time."""

import pytest

import cnavg_cli
from cnavg_cli.simulation.molecules import Molecule, Piece
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.simulate import observe
from cnavg_cli.simulation.truth import Contig, truth_text
from cnavg_cli.simulation.tumour import Change, Tumour

END, CROSSOVER = 50_000_000, 20_000_000
PATH = f"c:1-100:+,c:201-300:+,c:401-{END}:+"
TABLES = {
    "events": f"""type junctions cn_change likelihood carried_junctions copies chrom start end
        deletion sv1 c:101-200:-1 1 . 1 c 101 200
        copy_neutral_loh . . 0.4 . 1 c {CROSSOVER + 1} {END}
        copy_neutral_loh . . 0.3 . 1 c 25000000 {END}""",
    "junctions": "junction_id status p_before_wgd p_present"
    """ chrom1 pos1 strand1 chrom2 pos2 strand2
        sv1 used . 1 c 100 + c 201 -
        sv2 used . 1 c 300 + c 401 -
        sv3 used . 0.7 c 601 - c 500 +""",
    "clusters": "labels junctions p_one_episode\n. sv1 0",
    "segments": "chrom start end normal_copy_number minor_copy_number copy_number"
    f""" copy_number_a copy_number_b
        c 1 100 2 1 2 1 1
        c 101 200 2 0 1 0 1
        c 201 300 2 1 2 1 1
        c 301 400 2 0 1 0 1
        c 401 500 2 1 2 1 1
        c 501 600 2 0 1 1 0
        c 601 {CROSSOVER} 2 1 2 1 1
        c {CROSSOVER + 1} {END} 2 0 2 0 2""",
    "history": f"""type copies allele_change
        deletion 1 c:101-200:A:-1
        deletion 1 c:301-400:A:-1
        deletion 1 c:501-600:B:-1
        copy_neutral_loh 1 c:{CROSSOVER + 1}-{END}:A:-1;c:{CROSSOVER + 1}-{END}:B:+1""",
    "phase": """junction_a end_a junction_b end_b p_same_homologue
        sv1 1 sv1 2 1
        sv1 2 sv2 1 0.95
        sv2 2 sv3 2 0.5""",
    "links": "junction_a end_a junction_b end_b probability\nsv2 1 sv1 2 0.95\nsv2 2 loose 1 1",
    "molecules": f"path circular copies\n{PATH} false 1\nc:1-500:+,c:601-{END}:+ false 1",
}


@pytest.fixture
def evaluate(tmp_path):
    """Two deletions on A, one on B, and then B replaces the end of A."""
    tumour = Tumour([Contig("c", END, 2)])
    for homologue, start in (0, 100), (0, 300), (1, 500):
        old = next(m for m in tumour.molecules if m.pieces[0].haplotype == homologue)
        place = old.place_of({"c": start})
        tumour.apply(Change("deletion", [old], [old.part(0, place) + old.part(place + 100)]))
    old = tumour.molecules[0]
    new = old.part(0, CROSSOVER - 200) + Molecule((Piece("c", CROSSOVER, END, 1),))
    tumour.apply(Change("recombination", [old], [new]))
    (tmp_path / "truth.json").write_text(truth_text(observe(tumour, SimulateOptions()).truth, {}))

    def run(table="events", old="", new="", tables=TABLES):
        assert old in tables[table]
        for name, text in (tables | {table: tables[table].replace(old, new)}).items():
            lines = ("\t".join(line.split()) + "\n" for line in text.splitlines())
            (tmp_path / f"{name}.tsv").write_text("".join(lines))
        return cnavg_cli.evaluate(tmp_path / "truth.json", tmp_path)

    return run


@pytest.mark.parametrize(
    ("table", "old", "new", "key", "right", "wrong"),
    [
        ("segments", f"{END} 2 0", f"{END} 2 1.1", "alleles.contradicted", 0, 0.6),
        ("segments", f"{END} 2 0", f"{END} 2 0.5", "alleles.clear_bases", END, CROSSOVER),
        ("history", "301-400:A", "101-200:A", "alleles.impossible_steps", 0, 1),
        ("history", "301-400:A:-1", "101-200:A:+1", "alleles.impossible_steps", 0, 1),
        ("history", "501-600:B", "501-600:A", "alleles.bases_not_adding_up", 0, 100),
        ("events", "c 25000000", "c 39000000", "copy_neutral_loh.recall", 1, 0),
        (
            "events",
            f"0.3 . 1 c 25000000 {END}",
            "0.6 . 1 c 1 11000000",
            "copy_neutral_loh.precision",
            1,
            0,
        ),
        ("phase", "sv3 2 0.5", "sv3 2 0.99", "phase_between_events.confident_and_right", 1, 0.5),
        ("phase", "sv3 2 0.5", "sv3 2 0.01", "phase.confident", 0.6667, 1),
        ("junctions", "0.7", "0.1", "presence.calibration_error", 0.1, 0.3),
        ("links", "sv2 1 sv1 2", "sv2 2 sv3 2", "links.precision", 1, 0),
        ("links", "0.95", "0.85", "links.recall", 1, 0),
        ("molecules", "c:201-300:+", "c:201-300:-", "molecules.unknown_joins", 0, 2),
        ("molecules", "c:1-100", "c:11-100", "molecules.bases_not_adding_up", 0, 10),
    ],
)
def test_each_measure_sees_its_fault(evaluate, table, old, new, key, right, wrong):
    group, name = key.split(".")
    assert evaluate()[group][name] == right
    assert evaluate(table, old, new)[group][name] == wrong


def test_results_of_the_first_release_give_null_for_what_they_lack(evaluate):
    tables = {name: TABLES[name] for name in ("events", "junctions", "clusters", "segments")}
    for column in "p_present", "p_one_episode", "copy_number_a", "copy_number_b":
        tables = {
            name: text.replace(column, f"other_{len(column)}{column[-1]}")
            for name, text in tables.items()
        }
    found = evaluate(tables=tables)
    new = "alleles", "copy_neutral_loh", "phase", "presence", "links", "molecules", "episodes"
    assert [found[key] for key in new] == [None] * len(new)
    assert found["strict"]["precision"] == 1


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("history", "200:A", "200:C", "history.tsv, line 2: .* no change of an allele"),
        ("phase", "sv1 1", "sv1 3", "phase.tsv, line 2: junction sv1 has no end 3"),
        ("links", "0.95", "95", "no probability"),
        ("molecules", "c:1-100:+", "c", "no part of a path"),
    ],
)
def test_bad_cells_get_one_line(evaluate, table, old, new, message):
    with pytest.raises(cnavg_cli.DataError, match=message):
        evaluate(table, old, new)


def test_tables_without_rows_are_judged_as_empty(evaluate):
    found = evaluate("links", TABLES["links"].split("\n", 1)[1], "")
    assert (found["links"]["judged"], found["links"]["recall"]) == (0, 0)
