"""Tours with CP-SAT: the model of paths, with a budget, and with the values as its objective.

Nearly all subpaths exist where all pairs are joined, so they are not listed. Instead each node
knows, for each color, which of the steps before it carried that color. For the nearest steps this
is a plain sum of arcs, which the linear bound can use.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from rainbowpath.engines.cpsat.model import Term
from rainbowpath.engines.models.paths import PathModel
from rainbowpath.runtime.limits import Limits
from rainbowpath.tours.parameters import TourParameters
from rainbowpath.tours.problem import Problem

_Carried = dict[int, Any]
"""By node, whether a step carries a color: True, or a literal. It is missing where none can."""


class TourModel(PathModel):
    """Large costs are rounded down, so a solution may exceed the budget by a hair."""

    def __init__(self, problem: Problem, limits: Limits) -> None:
        self._problem, self._params, flat = problem, TourParameters.current(), problem.task.flat
        free = replace(flat, weights=np.zeros_like(flat.weights))
        super().__init__(replace(problem.task, flat=free), limits)

    def forbid(self, arcs: Sequence[int]) -> None:
        self.model.add_bool_or([~self._taken[arc] for arc in arcs])

    def _build(self) -> None:
        super()._build()
        problem = self._problem
        for node, value in enumerate(problem.values.tolist()):
            self.terms.append(Term(self._visited[node].index, 1, -value))
        shift = max(0, problem.budget.bit_length() - self._params.budget_bits)
        costs = [cost >> shift for cost in problem.task.flat.weights.tolist()]
        taken = list(self._taken.values())
        self.model.add(LinearExpr.weighted_sum(taken, costs) <= problem.budget >> shift)

    def _add_rules(self) -> None:
        flat = self._task.flat
        carriers: dict[int, set[int]] = defaultdict(set)
        for arc, colors in self.each(enumerate(self._colors)):
            for color in colors:
                carriers[color].add(arc)
        looks_back = sum(flat.coloring.r[color] for color in carriers) * len(flat.tails)
        if looks_back > self._params.most_looks_back:
            super()._add_rules()
        else:
            self._entering: dict[int, list[int]] = defaultdict(list)
            for arc, head in enumerate(self._heads):
                self._entering[head].append(arc)
            for color, arcs in carriers.items():
                self._add_windows(color, arcs)
        self._add_totals(carriers)

    def _add_windows(self, color: int, carriers: set[int]) -> None:
        task, coloring = self._task, self._task.flat.coloring
        ages = {age for past, age in task.opening if past == color}
        windows = defaultdict(list)
        on_arcs: _Carried = dict.fromkeys(carriers, True)
        for age in range(coloring.r[color]):
            at_nodes = self._on_arrival(on_arcs) | ({task.source: True} if age in ages else {})
            for node, carried in at_nodes.items():
                windows[node].append(self._visited[node] if carried is True else carried)
            on_arcs = {arc: each for node, each in at_nodes.items() for arc in self._leaving[node]}
        for node, before in self.each(windows.items()):
            if ahead := [self._taken[arc] for arc in self._leaving[node] if arc in carriers]:
                room = coloring.at_most[color] * self._visited[node]
                self.model.add(LinearExpr.sum(before + ahead) <= room)

    def _on_arrival(self, on_arcs: _Carried) -> _Carried:
        """What holds at each node, given what holds if it is entered by each arc."""
        at_nodes: _Carried = {}
        for node, arcs in self._entering.items():
            sure = [self._taken[arc] for arc in arcs if on_arcs.get(arc) is True]
            maybe = [arc for arc in arcs if on_arcs.get(arc, True) is not True]
            if len(sure) == len(arcs):
                at_nodes[node] = True
            elif sure or maybe:
                at_nodes[node] = carried = self.model.new_bool_var("")
                total = LinearExpr.sum(sure)
                self.model.add(carried >= total if maybe else carried == total)
            for arc in self.each(maybe):
                self.model.add_bool_or([~self._taken[arc], ~on_arcs[arc], carried])
            self.tick()
        return at_nodes

    def _add_totals(self, carriers: dict[int, set[int]]) -> None:
        """The windows imply how often a color fits into a tour, but their linear bound does not."""
        coloring, nodes = self._task.flat.coloring, self._task.flat.nodes
        length = self.model.new_int_var(1, nodes, "")
        self.model.add(LinearExpr.sum(list(self._visited.values())) == length + 1)
        for color, arcs in self.each(carriers.items()):
            window, most = coloring.r[color] + 1, coloring.at_most[color]
            if most < nodes:
                window = min(window, nodes)
                uses = LinearExpr.sum([self._taken[arc] for arc in sorted(arcs)])
                self.model.add(window * uses <= most * (length + window - most))
