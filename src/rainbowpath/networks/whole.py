"""Rows over variables of 0 or 1, in CP-SAT."""

from collections.abc import Mapping, Sequence
from typing import Any

from ortools.sat.python.cp_model import LinearExpr

from rainbowpath.engines.cpsat.model import Model
from rainbowpath.engines.cpsat.objective import minimize
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.networks.linear import Row

# The rows are chosen for their linear bound, which CP-SAT by default would leave unused.
_PARAMETERS: dict[str, Any] = {
    "linearization_level": 2,
    "subsolvers": ["max_lp", "core", "quick_restart_max_lp", "no_lp", "pseudo_costs"],
}


class _RowModel(Model):
    def __init__(self, rows: Sequence[Row], costs: Mapping[int, int], best: Incumbent) -> None:
        super().__init__(best.limits, best.check)
        self._variables = {key: self.number(1, cost) for key, cost in self.each(costs.items())}
        for row in self.each(rows):
            kept = {key: factor for key, factor in row.factors.items() if key in costs}
            variables = [self._variables[key] for key in kept]
            total, least = LinearExpr.weighted_sum(variables, list(kept.values())), int(row.least)
            self.model.add(total == least if row.exact else total >= least)

    def read(self, values: Sequence[int]) -> list[int]:
        return [key for key, variable in self._variables.items() if values[variable.index]]


def solve_rows(rows: Sequence[Row], costs: Mapping[int, int], best: Incumbent) -> list[int] | None:
    """The variables that are 1 in the best solution within the cutoff. `best` gets the bound."""

    def report(bound: int, _: int | None) -> bool:
        best.raise_bound(bound)
        return best.poll()

    model = _RowModel(rows, costs, best)
    found = minimize(model, report, to_beat=best.to_beat, cutoff=best.cutoff, **_PARAMETERS)
    best.raise_bound(found.bound)
    return found.steps
