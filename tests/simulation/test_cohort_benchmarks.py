"""The parts of the benchmarks on others' data that decide a figure."""

import numpy as np
import pytest

from benchmarks.outside.cases import halved
from benchmarks.priors.__main__ import MODULE, length_bin, module_text, observations
from benchmarks.priors.fits import fit_rate, fit_shares
from benchmarks.priors.tumours import read_cohort
from benchmarks.replicates import Patient
from cnavg_cli.simulation.truth import End

LENGTHS = {"1": 10**9, "2": 10**9}


def junction(text):
    """`1:100+ 2:200-`."""
    return tuple(End(end[0], int(end[2:-1]), end[-1]) for end in text.split())


def test_lengths_go_in_half_decades():
    assert [length_bin(n) for n in (0, 2, 3, 9, 10, 29, 30, 3 * 10**8)] == [0, 0, 1, 1, 2, 2, 3, 17]


@pytest.mark.parametrize(
    ("junctions", "expected"),
    [
        (["1:100+ 1:141-", "1:900- 1:909+"], "DELETION_SIZES 3, DUPLICATION_SIZES 2"),
        (
            ["1:100+ 2:500-", "1:106- 2:539+"],
            "CLOSED_JUMPS 36, CLOSED_JUMPS 36, CLOSED_LENGTHS 1, LINK_LENGTHS 1, LINK_LENGTHS 21",
        ),
        (
            ["1:100+ 1:5100+", "1:101- 2:500-"],
            "LINK_LENGTHS 0, OPEN_JUMPS 7, OPEN_JUMPS 36, OPEN_LENGTHS 1",
        ),
        (
            ["1:100+ 2:100+", "1:90000000- 2:500+"],
            "OPEN_JUMPS 36, OPEN_JUMPS 36, OPEN_LENGTHS 0, OPEN_LENGTHS 0",
        ),
    ],
)
def test_junctions_fall_into_chains(junctions, expected):
    seen = sorted(observations(list(map(junction, junctions)), LENGTHS))
    assert ", ".join(f"{name} {column}" for name, column in seen) == expected


def test_the_fits_recover_what_was_drawn():
    rng = np.random.default_rng(1)
    counts = rng.multinomial(30, rng.dirichlet([1, 3, 6], size=3000))
    shares, concentration = fit_shares(counts)
    assert shares == pytest.approx([0.1, 0.3, 0.6], abs=0.015)
    assert concentration == pytest.approx(10, rel=0.1)
    assert fit_rate(rng.poisson(rng.gamma(0.5, 40, 5000))) == pytest.approx((0.5, 20), rel=0.1)


def test_the_priors_are_those_of_the_fit(shared_data):
    assert module_text(*read_cohort(shared_data / "cohorts")) == MODULE.read_text()


def test_the_halves_alternate_within_each_family():
    names = ["b01", "a05", "a03", "a01", "b03"]
    assert halved(names, "tuning") == ["a01", "a05", "b01"]
    assert halved(names, "report") == ["a03", "b03"]


def test_siblings_are_compared_through_their_shared_junctions():
    first = {"a": "1:100+ 1:9000+", "b": "1:101- 1:9001-", "c": "2:5+ 2:900-"}
    second = {"x": "1:103+ 1:9000+", "y": "1:101- 1:8990-", "z": "2:5- 2:900+"}
    patient = Patient(
        {n: {k: junction(v) for k, v in s.items()} for n, s in enumerate((first, second))}
    )
    assert (patient.shared[0], patient.private[1]) == ({"a", "b"}, {"z"})

    def outcomes(*sets):
        sure = {sample: set(map(frozenset, some.split())) for sample, some in enumerate(sets)}
        return [bool(outcome) for _, outcome in patient.agreement(sure, sure)]

    # Each recurrence is asked twice, the second time of events with several junctions.
    assert outcomes("ab c", "xy z") == [True] * 4 + [False] * 2
    assert outcomes("ab", "xyz") == [False, False, False, True]
