"""The kernel's score is minus the log of the density that `reference.tumour` defines."""

import numpy as np
import pytest

from benchmarks.enumeration.cases import CASES, HEAD, TAIL, Case, called, contig
from cnavg_cli.sampler.reference.tumour.density import log_density
from cnavg_cli.sampler.reference.tumour.rates import Rates
from cnavg_cli.sampler.reference.tumour.state import State
from cnavg_cli.sampler.tumour.prior import Prior
from tests.sampler.tumour.problems import roaming


def assert_agrees(backbone, prior, walker):
    assert walker.score() == pytest.approx(-log_density(State(backbone, prior, walker)), rel=1e-11)


@pytest.mark.parametrize("seed", range(100))
def test_on_random_problems(seed):
    for target, walker in roaming(seed, sweeps=3):
        assert_agrees(target.backbone, Prior(), walker)


@pytest.mark.parametrize("name", CASES)
def test_on_tiny_backbones_with_random_rates(name):
    case, rng = CASES[name], np.random.default_rng(0)
    walker = case.walker(0)
    assert walker.start()
    for _ in range(30):
        walker.sweep(1000)
        assert walker.load(*walker.dump()[:2], Rates.draw(case.prior, case.doublings, rng).dump())
        assert_agrees(case, case.prior, walker)


def test_on_two_stretches_that_change_places():
    partners = [(2, 3), (0, 1), (6, 7), (4, 5)]
    rows = [[slot, 0, 0, 0, 0, *ends, 0, 0, *[1] * 6] for slot, ends in enumerate(partners)]
    case = CASES["swap"]
    walker = case.walker(0)
    assert walker.load(rows, [[[1] * 6, [0] * 6]] * 2, None)
    assert_agrees(case, case.prior, walker)


def test_on_a_circle_that_is_cut_out():
    pairs = [((1, HEAD), (2, TAIL)), ((1, TAIL), (2, HEAD))]
    slots = [called(*ends, false_weight=1e-6) for ends in pairs]
    case = Case([contig((0, 10, 20, 40), (1, 0))], slots, changes=0)
    rows = [[slot, 0, 0, 0, 0, *ends, 0, 0, *[1] * 6] for slot, ends in enumerate([(2, 3), (0, 1)])]
    walker = case.walker(0)
    assert walker.load(rows, [[[1] * 6, [0] * 6]], None)
    assert_agrees(case, case.prior, walker)
