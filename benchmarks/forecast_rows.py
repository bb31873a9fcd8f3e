"""Rows of a table for the probabilities that several benchmarks judge."""

from cnavg_cli.simulation.forecasts import (
    Tally,
    brier_score,
    calibration_gap,
    confident_and_right,
    on_the_right_side,
)


def timing_rows(forecasts):
    """Of the statements that a junction precedes the doubling."""
    early, late = ([f for f in forecasts if f.true == side] for side in (True, False))
    return {
        "Timing, Brier score": brier_score(forecasts),
        "Timing, Brier score of early junctions": brier_score(early),
        "Timing, Brier score of late junctions": brier_score(late),
        "Timing, calls beyond 0.1 or 0.9 that are right": confident_and_right(forecasts),
        "Early junctions called early": on_the_right_side(forecasts, True),
        "Late junctions called late": on_the_right_side(forecasts, False),
    }


def phase_rows(forecasts, name="Phase"):
    """Of the statements that two neighbouring breaks share a homologue."""
    confident = confident_and_right(forecasts)
    return {
        f"{name}, pairs beyond 0.1 or 0.9": Tally(confident.whole, len(forecasts)),
        f"{name}, those that are right": confident,
        f"{name}, calibration error": calibration_gap(forecasts),
    }
