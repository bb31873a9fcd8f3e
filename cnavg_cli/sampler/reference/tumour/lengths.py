"""Lengths go in half decades, and are log-uniform within each bin but the first."""

import math

SIZE_BINS = 18


def size_bin(length: float) -> int:
    """Bin 0 ends at 3 bases, and the last has no end."""
    return sum(length >= 3 * 10 ** (edge / 2) for edge in range(SIZE_BINS - 1))


def density_in_bin(length: int) -> float:
    """Per base, given its bin."""
    return 1 / 3 if length < 3 else 1 / (length * math.log(10) / 2)


def lomax(length: float, mean: float) -> float:
    """A density like the exponential of this mean, with a heavier tail."""
    return 2 / (mean * (1 + length / mean) ** 3)
