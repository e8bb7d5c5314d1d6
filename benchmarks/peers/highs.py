"""Integer programs in the HiGHS that comes with SciPy, and the one for routes."""

import math
import time
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from benchmarks.instance import Answer, Instance, Query
from benchmarks.peers import shapes

_OPTIMAL, _INFEASIBLE = 0, 2


class Solution(NamedTuple):
    seconds: float
    proven: bool
    cost: float | None
    chosen: list
    """The variables that are 1."""


class Program:
    """It minimizes over variables from 0 to 1, which have any names. Only solving is timed."""

    def __init__(self) -> None:
        self.costs: dict[Hashable, float] = defaultdict(int)
        self.continuous: set[Hashable] = set()
        self._rows: list[tuple[Mapping, float, float]] = []

    def row(self, factors: Mapping, least: float, most: float) -> None:
        self._rows.append((factors, least, most))

    def at_most(self, variables: Iterable[Hashable], most: int) -> None:
        self.row(dict.fromkeys(variables, 1), -math.inf, most)

    def add_up(self, variables: Iterable[Hashable], total: Hashable) -> None:
        """Make a variable the sum of others."""
        self.row(dict.fromkeys(variables, 1) | {total: -1}, 0, 0)

    def solve(self, limit: float, gap: float = 0) -> Solution:
        rows, least, most = zip(*self._rows, strict=True)
        names = list(dict.fromkeys([*self.costs, *(name for row in rows for name in row)]))
        index = {name: at for at, name in enumerate(names)}
        cells = [(x, at, index[name]) for at, row in enumerate(rows) for name, x in row.items()]
        numbers, *places = zip(*cells, strict=True)
        matrix = coo_array((numbers, places), (len(rows), len(names)))
        costs = np.array([self.costs.get(name, 0) for name in names], dtype=float)
        whole = [name not in self.continuous for name in names]
        began = time.perf_counter()
        found = milp(
            costs,
            constraints=LinearConstraint(matrix, least, most),
            integrality=whole,
            bounds=Bounds(0, 1),
            options={"time_limit": limit, "mip_rel_gap": gap},
        )
        seconds = time.perf_counter() - began
        chosen = [] if found.x is None else [names[at] for at in np.flatnonzero(found.x > 0.5)]
        return Solution(seconds, found.status in (_OPTIMAL, _INFEASIBLE), found.fun, chosen)


def solve(instance: Instance, query: Query, limit: float) -> Answer | None:
    """A unit of flow, with a sum for each window. None where no direct model fits."""
    if not shapes.has_direct_model(instance, query):
        return None
    program, steps = _flow(instance, query), shapes.steps(instance, query)
    if steps is None:
        _separate_neighbors(program, instance)
    else:
        for nodes in shapes.windows(instance, query, steps):
            program.at_most((("node", node) for node in nodes), 1)
        # Each step has one node, so whole visits leave the arcs no choice.
        program.continuous.update(program.costs)
    found = program.solve(limit)
    if not (found.proven and found.chosen):
        return Answer(found.seconds, found.proven)
    arcs = [name for name in found.chosen if isinstance(name, int)]
    return Answer(found.seconds, True, shapes.route(instance, query, arcs))


def _flow(instance: Instance, query: Query) -> Program:
    """No weight is negative, so no cycle beside the route needs to be ruled out."""
    program, entering = Program(), defaultdict(list)
    for arc in (arc for arcs in instance.leaving for arc in arcs):
        program.costs[arc] = instance.weights[arc]
        entering[instance.heads[arc]].append(arc)
    for node, leaving in enumerate(instance.leaving):
        for arcs, end in ((entering[node], query.source), (leaving, query.target)):
            if node == end:
                program.row({("node", node): 1}, 1, 1)
                program.at_most(arcs, 0)
            else:
                program.add_up(arcs, ("node", node))
    return program


def _separate_neighbors(program: Program, instance: Instance) -> None:
    """For paths with r = 2: a node that is visited has at most one neighbor of each color."""
    touching = defaultdict(list)
    for arc in list(program.costs):
        tail, head = instance.tails[arc], instance.heads[arc]
        touching[tail, instance.colors[head]].append(arc)
        touching[head, instance.colors[tail]].append(arc)
    for (node, _), arcs in touching.items():
        if len(arcs) > 1:
            program.row(dict.fromkeys(arcs, 1) | {("node", node): -1}, -math.inf, 0)
