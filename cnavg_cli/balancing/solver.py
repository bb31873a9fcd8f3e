"""Solving an integer programme that is nearly a network flow, with HiGHS.

Its linear relaxation is quick, and whole nearly everywhere. Only the independent parts that it
leaves fractional go to branch and bound. The cost of that grows much faster than a part's size, so
in a large part only the surroundings of the fractions are searched.

One thread and a limit on nodes, not seconds, make the answer the same on every run.
"""

import logging
from collections.abc import Iterator
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

logger = logging.getLogger(__name__)

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]

_WHOLE = 1e-6
_SEARCHED_IN_FULL = 1000
"""The most variables in a part that is solved to proven optimality."""
_RADII = range(8, 1, -1)
"""How many constraints away from a fraction the search may reach."""
_LOGGED_WORK = 20_000


class Matrices(NamedTuple):
    """Minimise `costs @ x` for whole `0 <= x <= limits`, with `coefficients @ x` in bounds."""

    coefficients: sparse.csc_array
    bounds: Floats
    """A lower and an upper one for each row."""
    costs: Floats
    limits: Floats
    start: Floats

    def restricted(self, columns: Indices, values: Floats) -> "Matrices":
        """What remains when all other variables are held at `values`."""
        free = self.coefficients[:, columns]
        rows = np.unique(free.indices)
        held = values.copy()
        held[columns] = 0
        bounds = self.bounds[rows] - (self.coefficients @ held)[rows, np.newaxis]
        return Matrices(
            free[rows, :], bounds, self.costs[columns], self.limits[columns], self.start[columns]
        )


class Solution(NamedTuple):
    """A value for each variable, and whether a search was cut short by the limit on nodes."""

    values: list[int]
    limit_reached: bool


def solve(problem: Matrices, nodes: int, gap: float) -> Solution | None:
    """The best answer found, to within `gap` in each search, or `None` if there is none."""
    # HiGHS keeps one pool of threads for the process, and fails if it is of another size.
    highspy.Highs.resetGlobalScheduler(True)
    values = _relaxation(problem)
    if values is None:
        return None
    fractional = np.abs(values - np.rint(values)) > _WHOLE
    values = np.where(fractional, values, np.rint(values))
    limit_reached = False
    # A parity, such as a fold-back's, may not be settled nearby. Then its whole part is searched.
    for radii in (_RADII, ()):
        for columns in _searches(problem.coefficients, fractional, radii):
            if found := _branch_and_bound(problem.restricted(columns, values), nodes, gap):
                values[columns], fractional[columns] = found.values, False
                limit_reached |= found.limit_reached
    return None if fractional.any() else Solution(values.astype(int).tolist(), limit_reached)


def _searches(
    coefficients: sparse.csc_array, fractional: Mask, radii: range | tuple[()]
) -> Iterator[Indices]:
    """Sets of variables that share no constraint, and between them hold every fraction."""
    links = abs(coefficients)
    surroundings = [fractional.copy()]
    for _ in range(max(radii, default=0)):
        surroundings.append(links.T @ (links @ surroundings[-1]) > 0)

    pending = list(_parts(links, np.ones_like(fractional), fractional))
    chosen = []
    for radius in radii:
        large = np.zeros_like(fractional)
        for part in pending:
            if len(part) > _SEARCHED_IN_FULL:
                large[part] = True
            else:
                chosen.append(part)
        pending = list(_parts(links, large & surroundings[radius], fractional))
    chosen += pending

    size, done = sum(map(len, chosen)), 0
    for part in chosen:
        if (done + len(part)) // _LOGGED_WORK > done // _LOGGED_WORK:
            logger.info("Balancing: %d%% done", 100 * done // size)
        done += len(part)
        yield part


def _parts(links: sparse.csc_array, among: Mask, fractional: Mask) -> Iterator[Indices]:
    """The connected sets of the variables `among` that hold a fraction."""
    columns = np.flatnonzero(among)
    if not fractional[columns].any():
        return
    kept = links[:, columns]
    graph = sparse.block_array([[None, kept.T], [kept, None]], format="csr")
    labels = connected_components(graph, directed=False)[1][: len(columns)]
    for label in np.unique(labels[fractional[columns]]):
        yield columns[labels == label]


def _load(problem: Matrices, *, whole: bool, **options: str | float) -> highspy.Highs:
    model = highspy.HighsLp()
    model.num_row_, model.num_col_ = problem.coefficients.shape
    model.col_cost_ = problem.costs
    model.col_lower_, model.col_upper_ = np.zeros_like(problem.limits), problem.limits
    model.row_lower_, model.row_upper_ = problem.bounds.T.copy()
    model.a_matrix_.start_ = problem.coefficients.indptr
    model.a_matrix_.index_ = problem.coefficients.indices
    model.a_matrix_.value_ = problem.coefficients.data
    if whole:
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(problem.costs)
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in ({"output_flag": False, "threads": 1} | options).items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    return solver


def _relaxation(problem: Matrices) -> Floats | None:
    solver = _load(problem, whole=False, solver="simplex")
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return np.array(solver.getSolution().col_value)


def _branch_and_bound(problem: Matrices, nodes: int, gap: float) -> Solution | None:
    solver = _load(problem, whole=True, mip_max_nodes=nodes, mip_rel_gap=0.0, mip_abs_gap=gap)
    start = highspy.HighsSolution()
    start.col_value = problem.start.tolist()
    solver.setSolution(start)
    solver.run()
    if solver.getInfo().primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return None
    values = np.rint(solver.getSolution().col_value).astype(int).tolist()
    return Solution(values, solver.getModelStatus() != highspy.HighsModelStatus.kOptimal)
