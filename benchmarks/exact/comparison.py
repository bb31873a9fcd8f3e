"""Sampled frequencies against exact probabilities."""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple, TypeVar

from benchmarks.exact.cases import Case
from benchmarks.exact.enumeration import distribution, legal_histories
from benchmarks.exact.walks import RELEASED, Variant, Walks, pooled
from cnavg_cli.model import History, collapse
from cnavg_cli.sampler.parsimony.target import Target
from cnavg_cli.sampler.problem import ChainSettings
from cnavg_cli.sampler.reference.scores import score

TOLERANCE = 0.02
"""The most total variation that passes."""

TRIVIAL = 0.001
"""A probability below which a state may go unvisited."""

BATCH = 20_000
"""Looks at a walker between two comparisons."""

_LEADING = 100
_CLOSE_ENOUGH = 0.75 * TOLERANCE
"""Sampling noise only adds to the distance, so a walk can stop once it is well inside."""

_Mass = TypeVar("_Mass", int, float)


class Comparison(NamedTuple):
    """Exact probabilities by state, and how often a sampler was seen in each."""

    exact: Mapping[History, float]
    counts: Counter[History]
    looks: int
    """Those above the ceiling included."""

    @property
    def coverage(self) -> float:
        """The share of the sample that is under the ceiling."""
        return self.counts.total() / self.looks

    @property
    def errors(self) -> dict[History, float]:
        """By state, frequency less probability."""
        total = max(self.counts.total(), 1)
        return {state: self.counts[state] / total - p for state, p in self.exact.items()}

    @property
    def total_variation(self) -> float:
        """The most by which the two can differ on a set of states."""
        return -sum(error for error in self.errors.values() if error < 0)

    @property
    def unvisited(self) -> list[History]:
        """The states of more than trivial mass that were never seen."""
        return [state for state, p in self.exact.items() if p > TRIVIAL and not self.counts[state]]

    @property
    def passed(self) -> bool:
        """Whether the sampler went everywhere, in the right proportions."""
        return self.total_variation <= TOLERANCE and not self.unvisited


class Experiment:
    """A case, with its ordered histories from the likeliest down."""

    def __init__(self, case: Case, seed: int = 1) -> None:
        self.case, self.settings = case, ChainSettings(seed, "parsimony", case.wgd)
        self.target = Target(case.problem, case.wgd)
        listed = legal_histories(self.target, case.ceiling)
        self.scores = {history: score(self.target.problem, history) for history in listed}
        self.probabilities = distribution(self.scores)
        self.histories = list(self.probabilities)
        self.walks = Walks(self.target, self.histories, seed)

    def walk(self, batches: int, variant: Variant = RELEASED) -> Comparison:
        """Follow one walker from the likeliest history, for at most so many batches of looks."""
        looks = self.walks.looks(0, variant)
        result = Comparison(self.probabilities, Counter(), 0)
        for _ in range(batches):
            for number, count in Counter(islice(looks, BATCH)).items():
                if number is not None:
                    result.counts[self.histories[number]] += count
            result = result._replace(looks=result.looks + BATCH)
            close = result.total_variation <= _CLOSE_ENOUGH and result.passed
            if close and self.collapsed(result).passed:
                break
        return result

    def pool(self, histories: int) -> Comparison:
        """Run whole chains. The ceiling must admit every history."""
        counts = pooled(self.target, self.settings, histories)
        exact = self._collapsed(self.probabilities)
        return Comparison(exact, Counter({state: counts[state] for state in exact}), counts.total())

    def collapsed(self, result: Comparison) -> Comparison:
        """A walk's comparison between the states that are reported, which can only be closer."""
        counts = Counter(self._collapsed(result.counts))
        return Comparison(self._collapsed(result.exact), counts, result.looks)

    def _collapsed(self, masses: Mapping[History, _Mass]) -> Mapping[History, _Mass]:
        problem = self.target.problem
        totals: dict[History, _Mass] = {}
        for history, mass in masses.items():
            state = collapse(problem.graph, problem.start, history)
            totals[state] = totals.get(state, 0) + mass
        return totals

    def faults(self) -> dict[str, list[History]]:
        """By kind, the histories on which kernel and list disagree. Ask after a walk."""
        walks, graph = self.walks, self.target.graph
        kernel_scores = (walks.walker(timeline).score() for timeline in walks.timelines)
        faults = {
            "scored otherwise by the kernel": [
                history
                for history, kernel_score in zip(self.histories, kernel_scores, strict=True)
                if not math.isclose(kernel_score, self.scores[history], abs_tol=1e-6)
            ],
            "visited but not legal": [
                history
                for history in walks.commonest_unlisted(_LEADING)
                if self.case.ceiling.admits(graph, history)
            ],
            "stranded": [self.histories[number] for number in walks.stranded()],
        }
        return {kind: histories for kind, histories in faults.items() if histories}
