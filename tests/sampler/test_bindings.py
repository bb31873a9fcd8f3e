"""The kernel refuses what would take it out of bounds."""

import math

import numpy as np
import pytest

from cnavg_cli.sampler.parsimony import _kernel

# A circle of three segments, with a deletion and a fold-back.
GRAPH = ([[0, 10, 20, 30]], [True], [1], [(1, 4), (3, 3)])


def packed(*terms):
    return np.array(terms, np.int32).tobytes()


DELETION = packed((0, 1))


@pytest.fixture
def walker():
    return _kernel.Walker(_kernel.Graph(*GRAPH))


@pytest.mark.parametrize(
    ("position", "value"),
    [
        (0, [[0]]),
        (0, [[]]),
        (0, [[0, 10, 10, 30]]),
        (1, []),
        (2, [-1]),
        (2, [2**24]),
        (3, [(0, 6)]),
        (3, [(-1, -1)]),
        (3, [(-2, 0)]),
    ],
)
def test_a_wrong_graph(position, value):
    with pytest.raises(ValueError):
        _kernel.Graph(*GRAPH[:position], value, *GRAPH[position + 1 :])


@pytest.mark.parametrize(
    "flow",
    [
        DELETION[:-1],
        packed((3, 1)),
        packed((-1, 1)),
        packed((0, 0)),
        packed((0, -(2**31))),
        packed((2, 1), (0, 1)),
        packed((1, 1)),
    ],
)
def test_a_wrong_flow(walker, flow):
    with pytest.raises(ValueError):
        walker.load(0, [flow], [1], [0.5])


@pytest.mark.parametrize(
    ("doublings", "flow", "copies", "time"),
    [
        (3, DELETION, 1, 0.5),
        (-1, DELETION, 1, 0.5),
        (1, b"", 1, 0.5),
        (1, DELETION, 0, 0.5),
        (1, DELETION, 2**31 - 1, 0.5),
        (1, DELETION, 1, 2.0),
        (1, DELETION, 1, math.nan),
    ],
)
def test_a_wrong_step_leaves_the_walker_where_it_was(walker, doublings, flow, copies, time):
    assert walker.load(1, [DELETION], [1], [0.5])
    assert not walker.load(doublings, [flow], [copies], [time])
    assert walker.dump() == (1, [DELETION], [1], [0.5])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("foci", [10**8]),
        ("foci", [-1]),
        ("foci", []),
        ("random", [0] * 4),
        ("inverse_temperature", math.nan),
    ],
)
def test_a_wrong_attribute(walker, name, value):
    with pytest.raises(ValueError):
        setattr(walker, name, value)


def test_wrong_counts(walker):
    with pytest.raises(ValueError):
        walker.run(-1)
    with pytest.raises(ValueError):
        walker.load(0, [DELETION], [], [0.5])
