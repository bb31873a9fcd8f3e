"""How well probabilities foretold what is true. Forecasts of several runs pool by concatenation."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

BINS = 10
SURE = 0.9


class Forecast(NamedTuple):
    """The probability that was given to a statement, and whether it is true."""

    probability: float
    true: bool


class Tally(NamedTuple):
    """So many out of so many."""

    part: int
    whole: int

    @property
    def share(self) -> float | None:
        """`None` if there is nothing to count."""
        return share(self.part, self.whole)


def tally(outcomes: Iterable[object]) -> Tally:
    """How many of these are true."""
    truths = [bool(outcome) for outcome in outcomes]
    return Tally(sum(truths), len(truths))


def share(part: float, whole: int) -> float | None:
    """A ratio, or `None` if there is nothing to divide by."""
    return part / whole if whole else None


def brier_score(forecasts: Sequence[Forecast]) -> float | None:
    """The mean squared error. Always saying 0.5 scores 0.25."""
    return share(sum((probability - true) ** 2 for probability, true in forecasts), len(forecasts))


def calibration_gap(forecasts: Sequence[Forecast]) -> float | None:
    """The mean gap between probability and frequency over ten equal bins, weighted by size."""
    gaps = [0.0] * BINS
    for probability, true in forecasts:
        gaps[min(int(probability * BINS), BINS - 1)] += probability - true
    return share(sum(map(abs, gaps)), len(forecasts))


def sure_and_true(forecasts: Iterable[Forecast]) -> Tally:
    """Of the statements above 0.9, those that are true."""
    return tally(true for probability, true in forecasts if probability > SURE)


def confident_and_right(forecasts: Iterable[Forecast]) -> Tally:
    """Of the statements above 0.9 or below 0.1, those on the right side."""
    return tally((p > SURE) == true for p, true in forecasts if p > SURE or p < 0.1)


def on_the_right_side(forecasts: Iterable[Forecast], true: bool) -> Tally:
    """Of the true statements those above 0.5, or of the false ones those below it."""
    return tally(
        f.probability > 0.5 if true else f.probability < 0.5 for f in forecasts if f.true == true
    )
