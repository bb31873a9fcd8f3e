from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.sampler.tumour.backbone import Backbone
from cnavg_cli.sampler.tumour.prior import Prior

STAGES: int
MOVES: tuple[str, ...]

class Model:
    def __init__(self, backbone: Backbone, prior: Prior, /) -> None: ...

class Walker:
    inverse_temperature: float
    fixed_rates: bool
    forms_episodes: bool
    move_weights: Sequence[float]
    work: int
    cheap_junctions: float
    ratio_errors: Sequence[float]
    tries: Sequence[int]
    acceptances: Sequence[int]
    @property
    def random(self) -> list[int]: ...
    @property
    def doublings(self) -> int: ...
    def __init__(self, model: Model, doublings: int, random: Sequence[int], /) -> None: ...
    def start(self, epoch: int = 0) -> bool: ...
    def graft(self, donor: Walker, /) -> None: ...
    def load(
        self,
        junctions: Sequence[Sequence[int]],
        offsets: Sequence[Sequence[Sequence[int]]],
        rates: Sequence[float] | None,
        /,
    ) -> bool: ...
    def dump(self) -> tuple[list[list[int]], list[list[list[int]]], list[float]]: ...
    def record(
        self, likeliest: bool, /
    ) -> tuple[
        list[bytes],
        list[bytes],
        NDArray[np.int32],
        NDArray[np.int32],
        NDArray[np.int32],
        NDArray[np.int8],
        NDArray[np.float64],
    ]: ...
    def set_focus(self, contigs: Sequence[int], /) -> None: ...
    def sweep(self, attempts: int, /) -> None: ...
    def score(self) -> float: ...
