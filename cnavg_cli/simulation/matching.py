"""Which true events a call stands for, by each of three measures. See docs/simulation.md."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Literal, NamedTuple

from cnavg_cli.simulation.copy_number import parse_change, steps_of
from cnavg_cli.simulation.sums import Summands, Vector
from cnavg_cli.simulation.truth import Truth

Measure = Literal["strict", "junction_sets", "lenient"]

JUDGED_AS_CLUSTERS = ("bfb", "chromothripsis")


class Call(NamedTuple):
    """An inferred event, as `events.tsv` gives it."""

    junctions: frozenset[str]
    """The ids of the input junctions that it creates."""
    cn_change: str
    likelihood: float
    carried: tuple[tuple[str, int], ...] = ()
    """The older junctions that it copies or removes. Only the lenient measure reads them."""
    copies: int = 1
    set_likelihood: float | None = None
    """That one event made exactly these junctions, where the table says."""


class Matcher:
    """Compares calls with one true history. Events go by their index in it."""

    def __init__(self, truth: Truth) -> None:
        self.truth = truth
        self.counted = frozenset(
            index for index in truth.traces if truth.events[index].type not in JUDGED_AS_CLUSTERS
        )
        """The true events that a perfect answer would hold."""
        self._clustered = {name for name, e in truth.creators.items() if e not in self.counted}
        self._steps = [_steps(event.cn_change) for event in truth.events]
        self._erased = {junction.id for junction in truth.junctions if not junction.copy_number}
        self._loose = {junction.id for junction in truth.junctions if len(junction.ends) == 1}
        self._known = {junction.id for junction in truth.junctions}
        self._touching: defaultdict[str, list[int]] = defaultdict(list)
        for index, event in enumerate(truth.events):
            for name in self._erased.intersection(event.junction_change):
                self._touching[name].append(index)

    def judges(self, call: Call, measure: Measure) -> bool:
        """Whether a call counts at all, as right or as wrong."""
        return not call.junctions <= self._clustered if call.junctions else measure == "lenient"

    def match(self, call: Call, measure: Measure) -> frozenset[int]:
        """The true events that make the call right. There are none if it is wrong."""
        if measure == "lenient":
            return self._lenient(call)
        creators = self._creators(call.junctions)
        linked = self._linked(creators) if creators else creators
        if not creators or not creators <= linked:
            return frozenset()
        if measure == "junction_sets":
            return creators
        target = _steps(call.cn_change)
        if len(creators) == 1 and self._steps[min(creators)] == target:
            return creators
        if len(linked) == 1 and self.truth.events[min(linked)].copies == 1:
            return frozenset()
        return self._summands({e: self._steps[e] for e in sorted(linked)}).find(target, creators)

    def _creators(self, junctions: frozenset[str]) -> frozenset[int]:
        """The events that left exactly these junctions between them, if any did."""
        truth = self.truth
        creators = frozenset(truth.creators[name] for name in junctions if name in truth.creators)
        left = {name for index in creators for name in truth.traces[index]}
        return creators if left == junctions else frozenset()

    def _linked(self, creators: frozenset[int]) -> frozenset[int]:
        """What erased junctions link to the first creator, through no event with other traces."""
        reached, waiting = {min(creators)}, [min(creators)]
        while waiting:
            for name in self._erased.intersection(self.truth.events[waiting.pop()].junction_change):
                for index in self._touching[name]:
                    if index not in reached and (
                        index in creators or index not in self.truth.traces
                    ):
                        reached.add(index)
                        waiting.append(index)
        return frozenset(reached)

    def _lenient(self, call: Call) -> frozenset[int]:
        # The table does not give the weight of a created junction, which is at least 1.
        weights = [*call.carried, *((name, 1) for name in call.junctions)]
        target = _steps(call.cn_change) | self._visible(weights)
        for index in self._creators(call.junctions):
            if self._flows[index] == target:
                return frozenset([index])
        return self._all_flows.find(target, may_exceed=call.junctions)

    def _visible(self, weights: Iterable[tuple[str, int]]) -> Vector:
        """Loose ends have no id in common, and show in copy number anyway."""
        return {n: weight for n, weight in weights if n in self._known and n not in self._loose}

    @cached_property
    def _flows(self) -> dict[int, Vector]:
        return {
            index: self._steps[index] | self._visible(event.junction_change.items())
            for index, event in enumerate(self.truth.events)
        }

    @cached_property
    def _all_flows(self) -> Summands:
        return self._summands(self._flows)

    def _summands(self, vectors: dict[int, Vector]) -> Summands:
        return Summands(vectors, {index: self.truth.events[index].copies for index in vectors})


def _steps(cn_change: str) -> Vector:
    return {place: step for place, step in steps_of(parse_change(cn_change)).items() if step}
