"""The simulator's homologues, centromeres and links, against its explicit molecules."""

from random import Random

import pytest

from cnavg_cli.simulation.alleles import AlleleStep, Replay
from cnavg_cli.simulation.breakage import Breakage
from cnavg_cli.simulation.copy_number import Run, parse_alleles
from cnavg_cli.simulation.human import grow_human
from cnavg_cli.simulation.karyotype import CENTROMERES, human_contigs
from cnavg_cli.simulation.options import SimulateOptions
from cnavg_cli.simulation.recombination import disomy, recombination
from cnavg_cli.simulation.simulate import observe
from cnavg_cli.simulation.tumour import Tumour
from tests.simulation.histories import DUP, SEPARATE, history


@pytest.fixture(scope="module", params=range(6))
def grown(request):
    seed = request.param
    options = SimulateOptions(seed, events=100, chromosomes=4, doublings=seed % 2, catastrophes=5)
    tumour = grow_human(options, Random(seed))
    return tumour, observe(tumour, options)


def test_chromosomes_have_one_centromere_and_circles_none(grown):
    for molecule in grown[0].molecules:
        held = sum(p.left < CENTROMERES[p.chrom] <= p.right for p in molecule.pieces)
        assert held == (not molecule.circular)


def test_the_allele_changes_add_up_to_the_minor_alleles(grown):
    truth, segments = grown[1].truth, grown[1].segments
    normal = [Run(s.chrom, s.start - 1, s.end, 2) for s in segments]
    replay = Replay(normal, (AlleleStep(e.type, e.copies, e.allele_change) for e in truth.events))
    assert replay.impossible_steps == 0
    for run, segment in zip(normal, segments, strict=True):
        states = {(sum(copies), min(copies)) for _, copies in replay.within(run)}
        assert states == {(segment.copy_number, segment.minor_copy_number)}


def test_a_junction_lies_on_the_homologues_of_its_pieces(grown):
    tumour, simulation = grown
    pieces = [piece for molecule in tumour.molecules for piece in molecule.pieces]
    ends = {(end, "AB"[piece.haplotype]) for piece in pieces for end in (piece.entry, piece.exit)}
    for junction in simulation.truth.junctions:
        if junction.copy_number:
            assert set(zip(junction.ends, junction.homologues, strict=True)) <= ends


def test_a_link_runs_along_one_contig_from_a_minus_end_to_a_plus_end(grown):
    links = grown[1].truth.links
    assert links
    for ends in links:
        left, right = sorted((each.end for each in ends), key=lambda end: end.cut)
        assert (left.chrom, left.strand, right.strand) == (right.chrom, "-", "+")


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (SEPARATE, {(301, 800), (601, 1100), (1101, 1600), (100, 1601)}),
        ([(DUP, 300, 200)], {(301, 500)}),
    ],
)
def test_links_on_a_circle(steps, expected):
    links = history(*steps).truth.links
    assert {tuple(sorted(each.end.pos for each in ends)) for ends in links} == expected


@pytest.mark.parametrize("mechanism", [recombination, disomy])
@pytest.mark.parametrize("seed", range(6))
def test_one_homologue_replaces_the_other_out_to_a_telomere(mechanism, seed):
    tumour = Tumour(human_contigs(2, male=False))
    tumour.apply(mechanism(Breakage(tumour, Random(seed))))
    truth = observe(tumour, SimulateOptions()).truth
    (event,) = truth.events
    (one, run), (other, same) = parse_alleles(event.allele_change)
    assert not truth.junctions and not event.cn_change
    assert one != other and same == run._replace(level=-run.level)
    assert run.left == 0 or run.right == tumour.contigs[run.chrom].length
    assert (run.left < CENTROMERES[run.chrom] <= run.right) == (mechanism is disomy)
