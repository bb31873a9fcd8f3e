"""A way to write down an integer programme, one variable and one constraint at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from cnavg_cli.balancing.solver import Matrices


@dataclass(frozen=True)
class Sum:
    """A constant plus (variable, coefficient) terms."""

    constant: int = 0
    terms: tuple[tuple[int, int], ...] = ()

    def __add__(self, other: "Sum") -> "Sum":
        return Sum(self.constant + other.constant, self.terms + other.terms)

    def __rmul__(self, factor: int) -> "Sum":
        terms = tuple((variable, factor * coefficient) for variable, coefficient in self.terms)
        return Sum(factor * self.constant, terms)

    def __sub__(self, other: "Sum") -> "Sum":
        return self + -1 * other

    def at(self, values: Sequence[int]) -> int:
        """Its value when the variables have these values."""
        return self.constant + sum(values[variable] * factor for variable, factor in self.terms)


class Programme:
    """Minimise a linear cost over whole numbers from 0 up, under linear constraints."""

    def __init__(self) -> None:
        self._costs: list[float] = []
        self._limits: list[float] = []
        self._starts: list[int] = []
        self._rows: list[tuple[Sum, float]] = []

    def variable(self, cost: float, limit: float = math.inf, start: int = 0) -> Sum:
        """A new variable. If the `start` values are feasible, the solver always has an answer."""
        self._costs.append(cost)
        self._limits.append(limit)
        self._starts.append(start)
        return Sum(0, ((len(self._costs) - 1, 1),))

    def require_zero(self, expression: Sum) -> None:
        """Add the constraint `expression == 0`."""
        self._rows.append((expression, 0))

    def require_non_negative(self, expression: Sum) -> None:
        """Add the constraint `expression >= 0`."""
        self._rows.append((expression, math.inf))

    def matrices(self) -> Matrices:
        """The programme in the form that the solver takes."""
        entries = np.array(
            [(row, *term) for row, (lhs, _) in enumerate(self._rows) for term in lhs.terms],
            dtype=np.int64,
        ).reshape(-1, 3)
        coefficients = sparse.csc_array(
            (entries[:, 2].astype(float), (entries[:, 0], entries[:, 1])),
            shape=(len(self._rows), len(self._costs)),
        )
        coefficients.eliminate_zeros()
        return Matrices(
            coefficients,
            np.array([(-lhs.constant, upper - lhs.constant) for lhs, upper in self._rows], float),
            np.array(self._costs, float),
            np.array(self._limits, float),
            np.array(self._starts, float),
        )
