"""What a walker holds after many edits is what a fresh one works out."""

import math

import pytest

from benchmarks.enumeration.cases import Case, contig, focal
from cnavg_cli.model.graph import OMEGA
from cnavg_cli.sampler.tumour import _kernel
from tests.sampler.tumour.problems import roaming

SEEDS = range(150)


def reloaded(target, walker):
    fresh = _kernel.Walker(target.model, walker.doublings, walker.random)
    assert fresh.load(*walker.dump())
    return fresh


@pytest.mark.parametrize("seed", SEEDS)
def test_the_cached_score_is_that_of_a_fresh_load(seed):
    for target, walker in roaming(seed):
        fresh = reloaded(target, walker)
        assert math.isfinite(walker.score())
        assert fresh.score() == pytest.approx(walker.score(), rel=1e-12)
        assert fresh.dump() == walker.dump()


@pytest.mark.parametrize("seed", SEEDS[:30])
def test_a_reloaded_walker_goes_the_same_way(seed):
    *_, (target, walker) = roaming(seed, sweeps=1)
    fresh = reloaded(target, walker)
    for each in (walker, fresh):
        each.inverse_temperature, each.fixed_rates = 0.3, False
        each.sweep(1000)
    assert fresh.dump() == walker.dump()
    assert fresh.record(False)[:2] == walker.record(False)[:2]


def test_the_problems_reach_every_move_and_every_awkward_case():
    ends = [list(roaming(seed, sweeps=1))[-1] for seed in SEEDS]
    for move, name in enumerate(_kernel.MOVES):
        assert sum(walker.acceptances[move] for _, walker in ends), name
    backbones = [target.backbone for target, _ in ends]
    graphs = [target.problem.graph for target, _ in ends]
    contigs = [each for backbone in backbones for each in backbone.contigs]
    assert {(sum(c.normal), c.circular) for c in contigs} == {
        (normal, circular) for normal in range(1, 5) for circular in (False, True)
    }
    assert {(f.sign, len(f.coordinates)) for b in backbones for f in b.focals} == {
        (sign, ends) for sign in (-1, 1) for ends in (1, 2)
    }
    present = [t.backbone.slots[row[0]] for t, walker in ends for row in walker.dump()[0]]
    assert {(slot.kind, len(slot.ends)) for slot in present} == {
        ("called", 1),
        ("called", 2),
        ("loose", 1),
        ("recombination", 2),
    }
    assert any(not graph.junctions for graph in graphs)
    assert any(u == v for graph in graphs for u, v in graph.junctions)
    assert any((OMEGA, 0) in graph.junctions for graph in graphs)


@pytest.mark.parametrize("copies", range(2, 12))
def test_rounding_gives_no_chance_to_carriers_that_cannot_be(copies):
    """One copy multiplies in the last stage, so all its offspring have an event, or just one."""
    only_but_one = [float(n == copies - 1 > 1) for n in range(copies + 1)]
    scores = []
    for table in (only_but_one, [0.0]):
        event = focal(0, -1)._replace(copies=table)
        walker = Case([contig((0, 30), (1, 0))], [], 0, focals=[event]).walker(0)
        assert walker.load([], [[[1, 1, 1, 1, 1, copies], [0] * 6]], None)
        scores.append(walker.score())
    assert scores[0] == scores[1]
