"""Kept histories, whose steps are numbers in a catalogue of distinct sparse vectors."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnavg_cli.sampler.tumour import _kernel

CERTAIN = 2**16 - 1
"""A probability of 1, as it is stored."""


class Catalogue(dict[bytes, int]):
    """Numbers packed vectors as they first come, since most steps recur in every history."""

    def __missing__(self, packed: bytes) -> int:
        self[packed] = len(self)
        return len(self) - 1

    def numbers(self, vectors: Iterable[bytes]) -> NDArray[np.int32]:
        """The number of each."""
        return np.fromiter(map(self.__getitem__, vectors), np.int32)


class Kept(NamedTuple):
    """A history, in the terms of `coordinates`."""

    sweep: int
    score: float
    doublings: int
    flows: NDArray[np.int32]
    """By step, in order of time, like the next four."""
    alleles: NDArray[np.int32]
    copies: NDArray[np.int32]
    epochs: NDArray[np.int8]
    episodes: NDArray[np.int32]
    """A number that the chains of one episode share, and otherwise 0."""
    homologues: NDArray[np.int8]
    """By called junction: the homologue of its first end plus twice that of its second, or -1."""
    presence: NDArray[np.uint16]
    """By focal event: the chance that it happened, given the other steps, out of `CERTAIN`."""

    @classmethod
    def of(
        cls, walker: _kernel.Walker, sweep: int, catalogue: Catalogue, *, likeliest: bool = False
    ) -> "Kept":
        """Draw what a walker's state leaves open, and write the history out."""
        flows, alleles, copies, epochs, episodes, homologues, presence = walker.record(likeliest)
        return cls(
            sweep,
            walker.score(),
            walker.doublings,
            catalogue.numbers(flows),
            catalogue.numbers(alleles),
            copies,
            epochs.astype(np.int8),
            episodes,
            homologues,
            np.rint(presence * CERTAIN).astype(np.uint16),
        )
