"""Paths with CP-SAT, whose clause learning wins where the ban on repeats is the hard part.

A path is a circuit through the nodes that it visits, closed from the target to the source. Each
subpath that breaks a rule is forbidden by a clause. Where those are too many, nodes get positions,
and each occurrence of a color is an interval of `r + 1` steps, of which `at_most` may overlap.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from rainbowpath.engines.models.base import RouteModel
from rainbowpath.engines.parameters import SearchParameters


class PathModel(RouteModel):
    def read(self, values: Sequence[int]) -> list[int]:
        chosen = {self._tails[arc]: arc for arc, on in self._taken.items() if values[on.index]}
        arcs = [chosen[self._task.source]]
        while self._heads[arcs[-1]] != self._task.target:
            arcs.append(chosen[self._heads[arcs[-1]]])
        return arcs

    def _build(self) -> None:
        task, model = self._task, self.model
        self._taken: dict[int, Any] = {}
        self._visited: dict[int, Any] = {}
        self._leaving: dict[int, list[int]] = defaultdict(list)
        self._add_circuit()
        length = cp_model.LinearExpr.sum(list(self._taken.values()))
        if task.most_length is not None:
            model.add_linear_constraint(length, task.most_length * task.exact, task.most_length)
        self._add_rules()

    def _add_rules(self) -> None:
        clauses = self._broken_subpaths()
        if clauses is None:
            self._add_intervals()
        for arcs in clauses or ():
            self.tick()
            self.model.add_bool_or([~self._taken[arc] for arc in arcs])

    def _add_circuit(self) -> None:
        task, model = self._task, self.model
        circuit = [(task.target, task.source, model.new_constant(1))]
        for arc, (tail, head) in enumerate(zip(self._tails, self._heads, strict=True)):
            self.tick()
            if head not in (tail, task.source) and tail != task.target:
                self._taken[arc] = self.number(1, self._weights[arc])
                self._leaving[tail].append(arc)
                circuit.append((tail, head, self._taken[arc]))
        copies = defaultdict(list)
        for node, name in enumerate(task.flat.names.tolist() or range(task.flat.nodes)):
            self.tick()
            self._visited[node] = model.new_bool_var("")
            circuit.append((node, node, ~self._visited[node]))
            copies[name].append(self._visited[node])
        model.add_circuit(circuit)
        for literals in copies.values():
            if len(literals) > 1:
                model.add_at_most_one(literals)

    def _broken_subpaths(self) -> list[list[int]] | None:
        """The shortest subpaths that break a rule, or None if there are too many to list."""
        task, coloring, params = self._task, self._task.flat.coloring, SearchParameters.current()
        if max(coloring.r, default=0) > params.longest_subpath:
            return None
        self._budget = params.most_subpaths
        found: list[list[int]] = []
        # A node's colors are on every arc into it, so its subpaths need not name one of those.
        shared = self._node_colors()
        for color in {color for color, _ in task.opening}:
            lives = [coloring.r[color] - age for past, age in task.opening if past == color]
            found += self._breaking(color, lives, [task.source], [])
        for node, colors in shared.items():
            for color in colors:
                found += self._breaking(color, [coloring.r[color]], [node], [])
        for arc in self._taken:
            tail, head = self._tails[arc], self._heads[arc]
            for color in set(self._colors[arc]) - shared[head]:
                found += self._breaking(color, [coloring.r[color]], [tail, head], [arc])
        return found if self._budget > 0 else None

    def _breaking(
        self, color: int, lives: list[int], nodes: list[int], arcs: list[int]
    ) -> Iterator[list[int]]:
        """The extensions of a subpath on which a color is too frequent while `lives` last."""
        coloring = self._task.flat.coloring
        lives = [life for life in lives if life > 0]
        if not lives or self._budget <= 0:
            return
        for arc in self._leaving[nodes[-1]]:
            self.tick()
            self._budget -= 1
            carries = color in self._colors[arc]
            if self._heads[arc] in nodes:
                continue
            if carries and len(lives) >= coloring.at_most[color]:
                yield [*arcs, arc]
            else:
                # Once the first occurrences expire, a later subpath takes over.
                aged = [life - 1 for life in lives]
                aged += [max(aged)] * carries
                yield from self._breaking(color, aged, [*nodes, self._heads[arc]], [*arcs, arc])

    def _node_colors(self) -> dict[int, set[int]]:
        shared: dict[int, set[int]] = {}
        for arc in self._taken:
            colors = set(self._colors[arc])
            shared[self._heads[arc]] = colors & shared.get(self._heads[arc], colors)
        return shared

    def _add_intervals(self) -> None:
        task, model, coloring = self._task, self.model, self._task.flat.coloring
        last = min(task.flat.nodes, task.most_length or task.flat.nodes)
        oldest = max((age for _, age in task.opening), default=0)
        sizes = (np.minimum(coloring.r, last + oldest) + 1).tolist()
        position = {node: model.new_int_var(0, last, "") for node in self._visited}
        model.add(position[task.source] == 0)
        by_color, shared = defaultdict(list), self._node_colors()

        def occupy(color: int, start: Any, present: Any) -> None:
            self.tick()
            interval = model.new_optional_fixed_size_interval_var(start, sizes[color], present, "")
            by_color[color].append(interval)

        for color, age in task.opening:
            # Only what outlives the source: the opening itself has been judged.
            if age < coloring.r[color]:
                occupy(color, -age, True)
        for node, colors in shared.items():
            for color in colors:
                occupy(color, position[node], self._visited[node])
        for arc, taken in self._taken.items():
            self.tick()
            head = self._heads[arc]
            model.add(position[head] == position[self._tails[arc]] + 1).only_enforce_if(taken)
            for color in set(self._colors[arc]) - shared[head]:
                occupy(color, position[head], taken)
        for color, intervals in by_color.items():
            if coloring.at_most[color] == 1:
                model.add_no_overlap(intervals)
            else:
                model.add_cumulative(intervals, [1] * len(intervals), coloring.at_most[color])
