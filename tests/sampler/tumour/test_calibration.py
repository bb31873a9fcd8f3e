"""The parts of `python -m benchmarks.calibration`."""

import numpy as np
import pytest

from benchmarks.calibration.molecules import End, Impossible, Piece, rearranged
from benchmarks.calibration.ranks import claims, ranks
from benchmarks.calibration.tumours import FEWEST, MOST, draw_tumour
from cnavg_cli.model.flow import segment_weights
from cnavg_cli.sampler.damage import check_problem


@pytest.mark.parametrize("seed", range(4))
def test_the_junctions_of_a_drawn_tumour_explain_its_copy_numbers(seed):
    problem = draw_tumour(seed).problem
    check_problem(problem)
    assert FEWEST <= len(problem.graph.junctions) <= MOST
    assert segment_weights(problem.graph, problem.end) == list(problem.measurements.copy_number)


def test_two_breaks_invert_a_stretch_but_do_not_cut_out_a_circle():
    a, b, c, d = (End(0, 0, at, head) for at in (10, 20) for head in (True, False))
    cell, rng = [(Piece(0, 0, 0, 30),)], np.random.default_rng(0)
    assert rearranged(cell, [(a, b), (c, d)], [], [(a, c), (b, d)], rng) == [
        (Piece(0, 0, 0, 10), Piece(0, 0, 20, 10), Piece(0, 0, 20, 30))
    ]
    with pytest.raises(Impossible):
        rearranged(cell, [(a, b), (c, d)], [], [(a, d), (b, c)], rng)


def test_a_sampler_that_joins_every_junction_is_seen_to_be_wrong():
    tumour = draw_tumour(1)
    joined = [{j: making._replace(event=0) for j, making in enumerate(tumour.makings)}] * 99
    found = ranks(tumour, joined, np.random.default_rng(0))
    assert found["events"].quantile > 0.99
    assert found["longest chain"].quantile < 0.01
    assert set(claims(tumour, joined)) == {(1, False), (0, True)}
