"""Why there is no tour, and what would give one."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rainbowpath.base.words import number
from rainbowpath.engines import turns
from rainbowpath.engines.causes import STOPPED, share_of, strict_rules
from rainbowpath.model.questions import TourQuery
from rainbowpath.model.rule import Rule
from rainbowpath.results.status import Status
from rainbowpath.routes.explaining import why_no_route
from rainbowpath.routes.flatten import flatten
from rainbowpath.runtime.limits import Limits
from rainbowpath.tours.reach import Reach, many_places
from rainbowpath.tours.rounds import solve


def why_no_tour(query: TourQuery, limits: Limits) -> str:
    """For a query that is known to be infeasible."""
    path, near, horizon = query.path, query, math.inf
    if (graph := many_places(query)) is not None:
        near, horizon = Reach(query, graph).nearest()
    task, cheapest = flatten(near.path, limits), None
    if task is not None:
        stays = 0 if query.stays is None else query.stays[task.flat.heads]
        costs = task.flat.weights + np.where(task.flat.heads == path.target, 0, stays)
        task = replace(task, flat=replace(task.flat, weights=costs))
        cheapest = turns.solve(task, "auto", share_of(limits))
    if cheapest is None or (cheapest.proven and cheapest.steps is None):
        if horizon < math.inf:
            return "No path within the budget obeys the rules."
        return why_no_route(near.path, limits).message
    if cheapest.steps is None:
        return STOPPED
    which = "The cheapest path" if cheapest.proven and cheapest.cost <= horizon else "A path"
    lines = [f"The budget is too small. {which} costs {number(cheapest.cost)}."]
    free = replace(query, values=np.zeros_like(query.values))

    def status(rules: Sequence[Rule]) -> Status:
        return solve(replace(free, path=replace(path, rules=tuple(rules))), share_of(limits)).status

    if path.rules and status(()) == Status.OPTIMAL:
        lines += map(str, strict_rules(path.rules, status))
    return "\n".join(lines)
