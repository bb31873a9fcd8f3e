from dataclasses import replace

import pytest

from cnavg_cli.simulation.claims import episode_forecasts, timing_forecasts
from cnavg_cli.simulation.forecasts import brier_score, confident_and_right, on_the_right_side
from cnavg_cli.simulation.matching import Matcher
from cnavg_cli.simulation.measures import (
    Counts,
    Verdict,
    calibration_error,
    label_counts,
    score,
    timing,
)
from cnavg_cli.simulation.truth import Event
from tests.simulation.histories import DEL, INV, call, history

TRUTH = history((DEL, 100, 100), (DEL, 500, 100), (INV, 1000, 500)).truth


def test_only_calls_above_one_half_count():
    calls = [
        call("sv1", "chr1:101-200:-1", 0.9),
        call("sv2", "chr1:501-600:-1", 0.5),
        call("sv3", "", 0.6),
    ]
    counts = score(Matcher(TRUTH), calls).counts
    assert (counts.precision, counts.recall, counts.f) == pytest.approx((1 / 2, 1 / 3, 0.4))


def test_rival_readings_of_the_same_junctions_are_one_junction_set():
    calls = [call("sv1", "chr1:101-200:-1", 0.4), call("sv1", "chr1:1-100:+1", 0.3)]
    assert score(Matcher(TRUTH), calls).counts.called == 0
    (verdict,) = score(Matcher(TRUTH), calls, "junction_sets").likely
    assert verdict.call.likelihood == pytest.approx(0.7) and verdict.events == {0}


def test_ratios_of_nothing():
    assert (Counts().precision, Counts().recall, Counts().f) == (None, None, None)
    assert Counts(true=2).f == Counts(called=2).f == 0
    assert Counts(1, 2, 3, 4) + Counts(10, 20, 30, 40) == Counts(11, 22, 33, 44)


def test_calibration_error():
    def verdicts(*pairs):
        return [Verdict(call("", "", p), frozenset([0] * right)) for p, right in pairs]

    # The bins 0.9 to 1 and 0.2 to 0.3 are off by 1.9 - 1 and 1 - 0.5. The call at 0.04 is left out.
    found = verdicts((1.0, 1), (0.9, 0), (0.25, 1), (0.25, 0), (0.04, 1))
    assert calibration_error(found) == pytest.approx((0.9 + 0.5) / 4)
    assert calibration_error(verdicts(*[(0.75, 1)] * 3, (0.75, 0))) == 0
    assert calibration_error([]) is None


def test_a_junction_without_a_probability_is_on_the_wrong_side():
    first, *later = TRUTH.events
    events = (first, Event("wgd", 1, 0, (), {}, ""), *(replace(e, epoch=1) for e in later))
    found = {"sv1": 0.9, "sv2": 0.8, "sv3": 0.1, "loose": 0.1}
    assert timing(replace(TRUTH, events=events), found) == (2, 4)
    assert timing(TRUTH, found) == (0, 0)


@pytest.mark.parametrize(
    ("clusters", "expected"),
    [
        (["sv3 sv4"], Counts(1, 1, 1, 1)),
        (["sv2 sv3 sv4", "sv1"], Counts(2, 1, 1, 1)),
        (["sv3", "sv4"], Counts(2, 0, 1, 0)),
        (["sv3 sv4 a b c d e f g"], Counts(1, 0, 1, 0)),
        ([], Counts(0, 0, 1, 0)),
    ],
)
def test_a_labelled_cluster_must_hold_most_of_the_event_and_not_much_else(clusters, expected):
    truth = replace(TRUTH, events=(*TRUTH.events[:2], replace(TRUTH.events[2], type="bfb")))
    assert label_counts(truth, "bfb", [frozenset(c.split()) for c in clusters]) == expected


def test_the_remnant_of_an_event_may_be_labelled_but_need_not_be():
    truth = history((INV, 500, 500), (DEL, 400, 200)).truth
    truth = replace(truth, events=(replace(truth.events[0], type="bfb"), truth.events[1]))
    assert label_counts(truth, "bfb", [truth.traces[0]]) == Counts(1, 1, 0, 0)


def test_a_stated_likelihood_of_a_junction_set_outranks_the_sum_of_its_rows():
    row = call("sv1", "chr1:101-200:-1", 0.3)._replace(set_likelihood=0.8)
    (verdict,) = score(Matcher(TRUTH), [row], "junction_sets").likely
    assert verdict.call.likelihood == 0.8


def test_calling_everything_late_fails_on_the_early_junctions():
    first, *later = TRUTH.events
    events = (first, Event("wgd", 1, 0, (), {}, ""), *(replace(e, epoch=1) for e in later))
    found = timing_forecasts(replace(TRUTH, events=events), {"sv1": 0, "sv2": 0, "sv3": 0})
    assert (on_the_right_side(found, True), on_the_right_side(found, False)) == ((0, 1), (2, 3))
    assert brier_score(found) == (1 + 0.25) / 4
    assert confident_and_right(found) == (2, 3)


def test_an_episode_is_true_if_one_event_made_most_of_the_cluster():
    truth = history(*((DEL, start, 50) for start in range(100, 800, 100))).truth
    names = tuple(truth.creators)
    shattered = replace(truth, events=(replace(truth.events[0], created=names[:4]),))
    clusters = [(frozenset(names), 0.8), (frozenset(names[:5]), 0.9)]
    assert episode_forecasts(truth, clusters) == [(0.8, False)]
    assert episode_forecasts(shattered, clusters) == [(0.8, True)]
