from collections.abc import Sequence

from cnavg_cli.sampler.parsimony.weights import Weights

MAX_WEIGHT: int

class Graph:
    def __init__(
        self,
        cuts: Sequence[Sequence[int]],
        circular: Sequence[bool],
        normal_copies: Sequence[int],
        junctions: Sequence[tuple[int, int]],
        /,
    ) -> None: ...
    def are_simple(self, flows: Sequence[bytes], /) -> list[bool]: ...
    def peel(
        self, genome: bytes, unit: int, most: int, random: Sequence[int], /
    ) -> list[tuple[bytes, int]]: ...

class Scoring:
    def __init__(
        self, parsimony: bool, weights: Weights, doubling_costs: Sequence[float], /
    ) -> None: ...

class Walker:
    random: Sequence[int]
    foci: Sequence[int]
    inverse_temperature: float
    burning_in: bool
    hastings: bool
    fix_doublings: bool
    def __init__(self, graph: Graph, scoring: Scoring, /) -> None: ...
    def load(
        self,
        scoring: Scoring,
        doublings: int,
        flows: Sequence[bytes],
        copies: Sequence[int],
        times: Sequence[float],
        /,
    ) -> bool: ...
    def dump(self) -> tuple[int, list[bytes], list[int], list[float]]: ...
    def run(self, attempts: int, /) -> int: ...
    def score(self) -> float: ...
    def log_measure(self) -> float: ...
