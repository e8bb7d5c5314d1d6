"""The linear program that shares out each kind's area among its known plans.

Its floats only steer the work. No claim rests on them.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from ortools.linear_solver import pywraplp

from rainbowpath.plans.fields.problem import Orders, Problem

_LONGEST_MILLISECONDS = 10**9


class Blend(NamedTuple):
    """Amounts are in points for each unit of area."""

    worth: float
    duals: NDArray[np.float64]
    """By row and period. They are positive at an upper limit, and negative at a lower one."""
    nets: list[float]
    """By kind, what its plans in use earn after paying the duals."""
    parts: list[dict[tuple[int, ...], float]]
    """By kind, the plans in use, each with its fraction of the kind's area."""
    misses: bool


class Mixture:
    """A row may be missed for a fine, so that there always is a solution."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolving, each solution starts from the basis of the last.
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        solver.Objective().SetMaximization()
        self._unit = max(1, problem.area) / len(problem.kinds)
        self._areas = [max(kind.area / self._unit, 1e-5) for kind in problem.kinds]
        self._kinds = [solver.Constraint(area, area) for area in self._areas]
        self._columns: list[dict[tuple[int, ...], pywraplp.Variable]] = [{} for _ in self._kinds]
        self._held: list[pywraplp.Variable] = []
        self._misses: list[pywraplp.Variable] = []
        self._rows = [
            [self._row(row.least, row.most) for _ in range(problem.periods)] for row in problem.rows
        ]
        self._rows_of = [np.flatnonzero(column).tolist() for column in problem.carriers.T]

    def add(self, kinds: list[int], orders: Orders) -> int:
        """Returns how many of the plans are new."""
        solver, before = self._solver, self._solver.NumVariables()
        worths = self._problem.kernel.worths(kinds, orders)
        for kind, order, worth in zip(kinds, map(tuple, orders), worths, strict=True):
            if order not in self._columns[kind]:
                self._columns[kind][order] = column = solver.NumVar(0, solver.infinity(), "")
                solver.Objective().SetCoefficient(column, worth / self._problem.largest)
                self._kinds[kind].SetCoefficient(column, 1)
                for period, item in enumerate(order):
                    for row in self._rows_of[item]:
                        self._rows[row][period].SetCoefficient(column, 1)
        return int(solver.NumVariables() - before)

    def solve(self, fine: int, seconds: float) -> Blend | None:
        """None if the solver fails, or runs out of time."""
        solver, points = self._solver, self._problem.largest
        for miss in self._misses:
            solver.Objective().SetCoefficient(miss, -fine / points)
        solver.SetTimeLimit(1 + int(min(seconds * 1000, _LONGEST_MILLISECONDS)))
        if solver.Solve() != solver.OPTIMAL:
            return None
        duals = [[each.dual_value() for each in row] for row in self._rows]
        parts = [
            {order: x / area for order, c in columns.items() if (x := c.solution_value()) > 0}
            or {next(iter(columns)): 1.0}
            for columns, area in zip(self._columns, self._areas, strict=True)
        ]
        return Blend(
            solver.Objective().Value() * points / len(self._kinds),
            np.reshape(duals, (len(duals), self._problem.periods)) * float(points),
            [kind.dual_value() * points for kind in self._kinds],
            parts,
            any(miss.solution_value() > 1e-7 for miss in self._misses),
        )

    def menus(self) -> list[list[tuple[int, ...]]]:
        """By kind, all of its plans."""
        return list(map(list, self._columns))

    def hold(self, kind: int, order: Sequence[int], area: int) -> None:
        """Give a plan at least this much more area."""
        if tuple(order) not in self._columns[kind]:
            self.add([kind], [list(order)])
        column = self._columns[kind][tuple(order)]
        column.SetLb(column.lb() + area / self._unit)
        self._held.append(column)

    def release(self) -> None:
        while self._held:
            self._held.pop().SetLb(0)

    def _row(self, least: int, most: int) -> pywraplp.Constraint:
        solver, endless = self._solver, self._solver.infinity()
        has_least, has_most = least > 0, most < self._problem.area
        row = solver.Constraint(
            least / self._unit if has_least else -endless,
            most / self._unit if has_most else endless,
        )
        for sign in [1] * has_least + [-1] * has_most:
            self._misses.append(solver.NumVar(0, endless, ""))
            row.SetCoefficient(self._misses[-1], sign)
        return row
