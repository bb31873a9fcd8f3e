from collections.abc import Sequence

MAX_WEIGHT: int
MOVES: tuple[str, ...]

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

class Walker:
    random: Sequence[int]
    foci: Sequence[int]
    inverse_temperature: float
    cheap_junctions: int
    enabled: Sequence[bool]
    ratio_errors: Sequence[float]
    hastings: bool
    counts_effort: bool
    def __init__(self, graph: Graph, /) -> None: ...
    def load(
        self,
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
