"""Where things are drawn: along the genome, in the karyotype and on circles."""

import math
from dataclasses import replace

import pytest

from cnavg_cli.outputs.report import circles, karyotype, style, tracks
from cnavg_cli.outputs.report.axis import FRAME, Axis
from cnavg_cli.outputs.report.drawing import WIDTH, Pen
from cnavg_cli.outputs.report.marks import Genome
from cnavg_cli.outputs.report.records import Contig, End, Locus, Piece
from cnavg_cli.outputs.report.tables import read_results
from tests.report.example import MB, edit_summary


def extent(shape, axis):
    values = [point[axis] for point in shape.points]
    return min(values), max(values)


def marks(results, name):
    (track,) = (track for track in tracks.landscape(results, []) if track.name == name)
    return [mark for layer in track.layers for mark in layer.marks]


def test_a_junction_ends_at_the_cut_beside_its_base():
    contigs = [Contig("1", 200), Contig("2", 200)]
    axis, cut = Axis(contigs, [Locus(0, 101, 200)], [1]), Genome(contigs).cut
    middle = (FRAME.left + WIDTH - FRAME.right) / 2
    assert axis.at(cut(End(0, 150, "+"))) == axis.at(cut(End(0, 151, "-"))) == middle
    assert axis.at(cut(End(0, 200, "+"))) == WIDTH - FRAME.right
    assert axis.at(cut(End(1, 1, "-"))) is None


def test_both_homologues_are_drawn_if_the_input_has_alleles(full):
    results = read_results(full)
    scale = tracks.Scale(results.segments)
    heights = {
        m.pen.colour: m.y for m in marks(results, "copy number") if m.subject == ("segment", 3)
    }
    for name, copies in ("balanced", 5), ("major", 3), ("minor", 2):
        assert heights[style.INK[name]] == pytest.approx(scale.y(copies), abs=3)

    blind = replace(results, segments=[s._replace(minor=None) for s in results.segments])
    assert style.INK["major"] not in {mark.pen.colour for mark in marks(blind, "copy number")}


def test_unsettled_regions_are_marked(full):
    results = read_results(full)
    (mark,) = marks(results, "unsettled")
    assert (mark.start, mark.end) == Genome(results.contigs).span(Locus(2, 1, 10 * MB))


def test_a_chromosome_is_painted_by_origin_and_to_scale(full):
    drawing = karyotype.karyotype(read_results(full))

    def painted(molecule, contig):
        pen = Pen(style.origin(contig))
        own = (s for s in drawing.shapes if (s.pen, s.subject) == (pen, ("molecule", molecule)))
        return [extent(shape, 1) for shape in own]

    (top, bottom), _ = painted(0, 0)
    ((start, joint),), ((same_joint, end),) = painted(1, 0), painted(1, 2)
    assert joint == same_joint
    shares = (joint - start) / (bottom - top), (end - joint) / (bottom - top)
    assert shares == pytest.approx((0.8, 0.18), abs=0.002)
    assert len(painted(2, 1)) == 1
    assert "×6" in {text.text for text in drawing.texts}


def test_what_is_left_out_of_the_karyotype_is_counted(full):
    results = read_results(full)
    assert karyotype.drawn(results) == [0, 1, 2, 4]
    assert karyotype.caption(results) == (
        "The best history ends with 10 linear molecules and 38 circles. "
        "For 1 small one, see molecules.tsv."
    )


def test_a_crowded_karyotype_stays_on_the_page(full):
    results = read_results(full)
    giant = results.molecules[1]._replace(pieces=results.molecules[1].pieces * 500)
    drawing = karyotype.karyotype(replace(results, molecules=[giant, *results.molecules * 100]))
    points = [point for shape in drawing.shapes for point in shape.points]
    assert all(0 <= x <= WIDTH and 0 <= y <= drawing.height for x, y in points)
    assert drawing.height < 2500


def test_a_chromosome_narrows_at_its_centromere_whichever_way_it_runs(full):
    results = read_results(full)
    contigs = [results.contigs[0]._replace(centromere=20 * MB), *results.contigs[1:]]
    for forward, share in (True, 0.2), (False, 0.8):
        molecule = results.molecules[1]._replace(pieces=[Piece(Locus(0, 1, 100 * MB), forward)])
        drawing = karyotype.karyotype(replace(results, contigs=contigs, molecules=[molecule]))
        (rod,) = (shape for shape in drawing.shapes if shape.pen == Pen(style.origin(0)))
        (top, bottom), sides = extent(rod, 1), extent(rod, 0)
        (waist,) = {y for x, y in rod.points if x not in sides and top + 3 < y < bottom - 3}
        assert (waist - top) / (bottom - top) == pytest.approx(share, abs=0.002)


def test_centromeres_are_known_by_a_chromosomes_exact_length(full):
    path = full / "segments.tsv"
    path.write_text(path.read_text().replace("\t100000000\t", "\t248956422\t"))
    first, *others = read_results(full).contigs
    assert 120 * MB < first.centromere < 126 * MB
    assert [contig.centromere for contig in others] == [None, None]
    edit_summary(full, missing={"assembly": "none"})
    assert read_results(full).contigs[0].centromere is None


@pytest.mark.parametrize(("forward", "turns"), [(True, (0, 0.125)), (False, (0.125, 0.25))])
def test_a_gene_lies_on_a_circle_where_its_piece_puts_it(full, forward, turns):
    results = read_results(full)
    first, second = results.circles[0].pieces
    circle = results.circles[0]._replace(pieces=[first._replace(forward=forward), second])
    drawing = circles.ecdna(results, [circle])
    (gene,) = (shape for shape in drawing.shapes if shape.subject == ("text", "EGFR"))
    centre = next(text for text in drawing.texts if text.text == "38 copies")
    ends = gene.points[0], gene.points[-1]
    found = [math.atan2(x - centre.x, centre.y - y) / math.tau for x, y in ends]
    assert found == pytest.approx(turns, abs=0.005)
