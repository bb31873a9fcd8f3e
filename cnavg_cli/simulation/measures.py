"""Precision, recall and calibration of calls, and how well doublings and clusters were found."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import NamedTuple

from cnavg_cli.simulation.forecasts import Forecast, calibration_gap, share
from cnavg_cli.simulation.matching import Call, Matcher, Measure
from cnavg_cli.simulation.truth import Truth

LIKELY = 0.5
LEAST_CALIBRATED = 0.05

LABELS = ("chromothripsis", "bfb", "ecdna", "chromoplexy")
LEAST_PURITY = 0.25
"""A cluster stands for a true event only if that event left this share of its junctions."""


@dataclass(frozen=True)
class Counts:
    """One call can find several true events, so `correct` and `found` may differ."""

    called: int = 0
    correct: int = 0
    true: int = 0
    found: int = 0

    def __add__(self, other: "Counts") -> "Counts":
        return Counts(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    @property
    def precision(self) -> float | None:
        """`None` without calls."""
        return share(self.correct, self.called)

    @property
    def recall(self) -> float | None:
        """`None` without true events."""
        return share(self.found, self.true)

    @property
    def f(self) -> float | None:
        """Their harmonic mean. `None` if there was nothing to find, and nothing was called."""
        if self.precision and self.recall:
            return 2 / (1 / self.precision + 1 / self.recall)
        return 0.0 if self.called or self.true else None


class Verdict(NamedTuple):
    """A call, and the indices of the true events that it matches: none if it is wrong."""

    call: Call
    events: frozenset[int]


@dataclass(frozen=True)
class Score:
    """A verdict for each call that counts, and the indices of the true events that count."""

    verdicts: tuple[Verdict, ...]
    true_events: frozenset[int]

    @property
    def likely(self) -> list[Verdict]:
        """Those on calls above a likelihood of 0.5."""
        return [verdict for verdict in self.verdicts if verdict.call.likelihood > LIKELY]

    @property
    def found(self) -> frozenset[int]:
        """The true events that likely calls match."""
        return self.true_events & {event for verdict in self.likely for event in verdict.events}

    @property
    def counts(self) -> Counts:
        """Of the likely calls."""
        correct = sum(bool(verdict.events) for verdict in self.likely)
        return Counts(len(self.likely), correct, len(self.true_events), len(self.found))


def score(matcher: Matcher, calls: Iterable[Call], measure: Measure = "strict") -> Score:
    """Judge calls against a true history."""
    judged = [call for call in calls if matcher.judges(call, measure)]
    if measure == "junction_sets":
        judged = _by_junctions(judged)
    return Score(tuple(Verdict(c, matcher.match(c, measure)) for c in judged), matcher.counted)


def _by_junctions(calls: Iterable[Call]) -> list[Call]:
    """A history creates a junction once, so the likelihoods of calls on the same ones add up."""
    likelihoods: defaultdict[frozenset[str], float] = defaultdict(float)
    stated = {}
    for call in calls:
        likelihoods[call.junctions] += call.likelihood
        if call.set_likelihood is not None:
            stated[call.junctions] = call.set_likelihood
    return [Call(junctions, "", min(p, 1.0)) for junctions, p in (likelihoods | stated).items()]


def calibration_error(verdicts: Iterable[Verdict]) -> float | None:
    """Of the calls from a likelihood of 0.05 up."""
    forecasts = (Forecast(call.likelihood, bool(events)) for call, events in verdicts)
    return calibration_gap([each for each in forecasts if each.probability >= LEAST_CALIBRATED])


def timing(truth: Truth, p_before_wgd: Mapping[str, float]) -> tuple[int, int]:
    """How many true junctions are put on the right side of the first doubling, and of how many."""
    if not truth.doublings:
        return 0, 0
    right = sum(
        (p_before_wgd[name] > LIKELY) == (truth.events[creator].epoch == 0)
        for name, creator in truth.creators.items()
        if name in p_before_wgd
    )
    return right, len(truth.creators)


def label_counts(truth: Truth, label: str, clusters: Sequence[frozenset[str]]) -> Counts:
    """Judge the clusters that have a label against the true events of that type.

    An event that lost half its junctions or more need not be found, but may be.
    """
    events = {e: left for e, left in truth.traces.items() if truth.events[e].type == label}
    surviving = {junction.id for junction in truth.junctions if junction.copy_number}
    true = {e for e in events if _holds_most(surviving, frozenset(truth.events[e].created))}
    correct, found = 0, set[int]()
    for cluster in clusters:
        held = [e for e, left in events.items() if _holds_most(cluster, left)]
        if held and sum(len(events[e] & cluster) for e in held) >= LEAST_PURITY * len(cluster):
            correct += 1
            found.update(held)
    return Counts(len(clusters), correct, len(true), len(found & true))


def _holds_most(holder: Iterable[str], junctions: frozenset[str]) -> bool:
    return 2 * len(junctions.intersection(holder)) > len(junctions)
