from collections.abc import Sequence

_Sparse = Sequence[tuple[int, int]]
_Molecules = list[tuple[bool, tuple[int, ...], int, list[int]]]
"""Whether each is circular, its walk, its copies, and the steps that made it."""

class Replayer:
    def __init__(
        self,
        contigs: Sequence[tuple[Sequence[int], bool, int]],
        homologues: int,
        junctions: _Sparse,
        called: Sequence[int],
        start: tuple[_Sparse, _Sparse],
        epochs: Sequence[Sequence[tuple[_Sparse, _Sparse, int]]],
        pairs: Sequence[tuple[int, int, int, int, int]],
        template_odds: tuple[float, float, float, float],
        /,
    ) -> None:
        """A contig is its cuts, whether it is circular, and its centromere's segment.

        A flow is its junction weights and its offsets. -1 stands for none.
        """

    @property
    def work(self) -> float: ...
    def replay(self, seed: int, with_steps: bool, /) -> tuple[_Molecules, _Molecules, int, int]:
        """Molecules at the end and before a doubling, steps repaired, and centromeres moved."""
