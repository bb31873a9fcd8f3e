"""A quick part of `python -m benchmarks.enumeration`."""

import pytest

from benchmarks.enumeration.cases import CASES
from benchmarks.enumeration.focal import compare_focal
from benchmarks.enumeration.rates import compare_rates
from benchmarks.enumeration.states import Exact
from benchmarks.enumeration.walks import balance, frequencies
from cnavg_cli.sampler.tumour._kernel import MOVES


@pytest.fixture(scope="module")
def exacts():
    return {name: Exact(CASES[name]) for name in ("breakend", "recombinations", "episode")}


def test_a_walker_has_the_exact_frequencies_unless_it_is_frozen(exacts):
    assert frequencies(exacts["breakend"], 1).passed
    assert not frequencies(exacts["breakend"], 1, frozen=True).passed


@pytest.mark.parametrize("move", MOVES)
def test_each_move_is_reversible(exacts, move):
    found = [balance(exact, move, 1, 1000) for exact in exacts.values()]
    assert all(each.passed for each in found), found


def test_a_wrong_ratio_is_caught(exacts):
    assert any(not balance(exacts["breakend"], move, 1, 1000, ratio=2).passed for move in MOVES)


def test_rates_are_drawn_from_their_posterior(exacts):
    assert next(compare_rates(exacts["episode"], 1, 1, 3000)).passed


@pytest.mark.parametrize("seed", range(9))
def test_a_focal_event_is_summed_over_all_its_courses(seed):
    assert compare_focal(seed, 300).passed
