"""Linear programs and minimum cuts, from OR-Tools. The programs only steer the solvers."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines import cpsat

_FIRST_PIVOTS = 500
_MOST_PIVOTS = 10**7


class Row(NamedTuple):
    """The variables times their factors add up to at least `least`, or if `exact` to just that."""

    factors: Mapping[int, int]
    least: float
    exact: bool = False


class LinearProgram:
    """It minimizes, and goes on from its last solution when rows have been added.

    A variable comes with its first row. `define` gives its cost and its largest value, from 0.
    """

    def __init__(
        self, define: Callable[[int], tuple[float, float]], check: Callable[[], None]
    ) -> None:
        library = cpsat.imported("ortools.linear_solver.pywraplp", check)
        self._solver, self._define, self._check = library.Solver.CreateSolver("GLOP"), define, check
        self._variables: dict[int, Any] = {}
        self._rows: list[Any] = []

    def add(self, row: Row) -> None:
        self._rows.append(self._solver.Constraint(row.least, row.least if row.exact else np.inf))
        for key, factor in row.factors.items():
            if key not in self._variables:
                cost, most = self._define(key)
                self._variables[key] = self._solver.NumVar(0, most, "")
                self._solver.Objective().SetCoefficient(self._variables[key], cost)
            self._rows[-1].SetCoefficient(self._variables[key], factor)

    def solve(self) -> dict[int, float] | None:
        """The values above 0, or None if it finds no optimum. It pauses to mind the limits."""
        pivots = _FIRST_PIVOTS
        while pivots < _MOST_PIVOTS:
            self._check()
            self._solver.SetSolverSpecificParametersAsString(
                f"use_preprocessing:false use_dual_simplex:true max_number_of_iterations:{pivots}"
            )
            if self._solver.Solve() == self._solver.OPTIMAL:
                values = ((key, each.solution_value()) for key, each in self._variables.items())
                return {key: value for key, value in values if value > 0}
            if self._solver.iterations() < pivots:
                break
            pivots += pivots // 8
        return None

    def duals(self) -> list[float]:
        """By row, of the last solution. No row may have been added since."""
        return [row.dual_value() for row in self._rows]


class Cuts:
    """Minimum cuts of a network with whole capacities, whose sum must fit in 64 bits."""

    def __init__(
        self,
        tails: NDArray[Any],
        heads: NDArray[Any],
        room: NDArray[Any],
        check: Callable[[], None],
    ) -> None:
        self._flow = cpsat.imported("ortools.graph.python.max_flow", check).SimpleMaxFlow()
        self._flow.add_arcs_with_capacity(tails, heads, room)
        self._tails, self._heads, self._check = tails, heads, check

    def between(self, source: int, target: int) -> list[NDArray[np.intp]]:
        """The arcs of the minimum cut that is nearest to the source, and to the target."""
        self._check()
        for end in (source, target):  # It knows only the nodes that have an arc.
            if end >= self._flow.num_nodes():
                self._flow.add_arc_with_capacity(end, end, 0)
        if self._flow.solve(source, target) != self._flow.OPTIMAL:
            raise RuntimeError("This is a bug in rainbowpath: a flow overflows.")
        near = np.zeros((2, self._flow.num_nodes()), dtype=bool)
        near[0, self._flow.get_source_side_min_cut()] = True
        near[1, self._flow.get_sink_side_min_cut()] = True
        return [np.flatnonzero(s[self._tails] & ~s[self._heads]) for s in (near[0], ~near[1])]
