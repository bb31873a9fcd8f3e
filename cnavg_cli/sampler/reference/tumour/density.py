"""The density of a state and the data, given the rates. The kernel scores minus its logarithm.

Events and false calls are Poisson processes. The state must be possible, as `Walker.load` checks.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import log

from cnavg_cli.sampler.reference.tumour.events import Event
from cnavg_cli.sampler.reference.tumour.focal import focal_density
from cnavg_cli.sampler.reference.tumour.segregation import log_segregation
from cnavg_cli.sampler.reference.tumour.state import State
from cnavg_cli.sampler.tumour._kernel import STAGES


def log_density(state: State) -> float:
    """Up to a constant that depends on the data alone."""
    events = defaultdict(list)
    for junction in state.junctions.values():
        events[junction.event].append(junction)
    return (
        -sum(state.rates.expected.values())
        + sum(Event(state, junctions).log_density() for junctions in events.values())
        + sum(log_segregation(state, stage) for stage in range(STAGES))
        + sum(log(focal_density(state, focal)) for focal in state.backbone.focals)
        + _log_calls(state)
        + _log_copy_numbers(state)
        - log(2) * _vertices_with_loose_ends(state)
    )


def _log_calls(state: State) -> float:
    total = 0.0
    for number, slot in enumerate(state.backbone.slots):
        if slot.kind == "called" and number in state.junctions:
            total -= _cost(slot.copies, state.junctions[number].copies[-1])
        elif slot.kind == "called":
            false = state.rates.expected["false_call"] * slot.false_weight
            total += log(false) - _cost(slot.copies, 0)
    return total


def _log_copy_numbers(state: State) -> float:
    total = 0.0
    for number, cut in enumerate(state.cuts):
        a, b = (state.copies(number, homologue, stretch=True)[-1] for homologue in (0, 1))
        total -= _cost(cut.total, a + b) + _cost(cut.minor, min(a, b))
    return total


def _cost(table: Sequence[float], copies: int) -> float:
    """An empty table is flat. Any other rises by a nat for each copy beyond its end."""
    last = len(table) - 1
    return table[min(copies, last)] + max(copies - last, 0) if table else 0


def _vertices_with_loose_ends(state: State) -> int:
    """At each, two states differ only in which of its two slots holds what."""
    ends = state.ends.values()
    return len({(end.cut, end.head) for end in ends if end.junction.slot.kind == "loose"})
