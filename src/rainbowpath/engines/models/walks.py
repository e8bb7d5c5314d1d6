"""Walks of exact length with CP-SAT: a literal for each arc at each step, and a sum a window.

Its linear relaxation is exact where the sweep's prices only come close, which settles plans in
which very many sequences tie.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from rainbowpath.engines.models.base import RouteModel


class WalkModel(RouteModel):
    def _build(self) -> None:
        task, model = self._task, self.model
        self._taken: list[dict[int, Any]] = []
        at: dict[int, Any] = {task.source: 1}
        for arcs in task.arcs_by_step():
            taken = {arc: self.number(1, self._weights[arc]) for arc in arcs.tolist()}
            leaving, entering = defaultdict(list), defaultdict(list)
            for arc, literal in taken.items():
                self.tick()
                leaving[self._tails[arc]].append(literal)
                entering[self._heads[arc]].append(literal)
            for node, flow in at.items():
                model.add(cp_model.LinearExpr.sum(leaving[node]) == flow)
            at = {node: cp_model.LinearExpr.sum(literals) for node, literals in entering.items()}
            self._taken.append(taken)
        model.add(at.get(task.target, 0) == 1)
        self._add_windows()

    def _add_windows(self) -> None:
        coloring, steps = self._task.flat.coloring, len(self._taken)
        uses: dict[int, dict[int, list[Any]]] = defaultdict(lambda: defaultdict(list))
        for step, taken in enumerate(self._taken, 1):
            for arc, literal in taken.items():
                for color in self._colors[arc]:
                    self.tick()
                    uses[color][step].append(literal)
        for color, by_step in uses.items():
            r, ages = coloring.r[color], [age for c, age in self._task.opening if c == color]
            # A window lies within the next one until something expires.
            for last in range(min(max(1, r - max(ages, default=-1)), steps), steps + 1):
                self.tick()
                window = [x for step in range(max(1, last - r), last + 1) for x in by_step[step]]
                room = coloring.at_most[color] - sum(age + last <= r for age in ages)
                self.model.add(cp_model.LinearExpr.sum(window) <= room)

    def read(self, values: Sequence[int]) -> list[int]:
        return [arc for taken in self._taken for arc, on in taken.items() if values[on.index]]
