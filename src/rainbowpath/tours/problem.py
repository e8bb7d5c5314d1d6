"""A tour as a flat problem in whole numbers, on the nodes that the budget can reach."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.cpsat.numbers import Scale, whole_numbers
from rainbowpath.engines.flat import Task
from rainbowpath.model.questions import TourQuery
from rainbowpath.routes.flatten import flatten
from rainbowpath.runtime.limits import Limits
from rainbowpath.tours import _touring
from rainbowpath.tours.costs import Costs, whole_costs


@dataclass(frozen=True)
class Problem:
    """A round trip ends at a copy of the source, so the source is never the target.

    An arc weighs its edge's weight and the stay at its head. Arcs are sorted by tail, head and
    weight. A tour's *loss* is its value negated, since the solvers minimize.
    """

    task: Task
    budget: int
    values: NDArray[Any]
    scale: Scale  # It turns the whole values back into the users' numbers.

    def loss(self, arcs: Sequence[int]) -> int:
        nodes = [self.task.source, *self.task.flat.heads[list(arcs)]]
        return -int(sum(self.values[nodes].tolist()))

    def cost(self, arcs: Sequence[int]) -> int:
        return int(sum(self.task.flat.weights[list(arcs)].tolist()))


def tour_problem(query: TourQuery, limits: Limits) -> Problem | None:
    """None if plainly there is no tour, or if a limit stopped it."""
    task = flatten(replace(query.path, weight=None), limits)
    return None if task is None else problem_of(query, task, limits)


def problem_of(query: TourQuery, task: Task, limits: Limits) -> Problem | None:
    """`task` is the query's path without its weights."""
    values: NDArray[Any] = query.values
    if task.source == task.target:
        task, values = _cut_open(task), np.append(values, values[:1] * 0)
    flat = task.flat
    limits.check()
    costs, budget = whole_costs(query, task, limits.check)
    usable = (flat.tails != flat.heads) & (flat.heads != task.source) & (flat.tails != task.target)
    arcs = np.flatnonzero(usable & (costs <= budget))
    limits.check()
    arcs = arcs[_within_reach(task, arcs, costs[arcs], budget, limits)]
    if not len(arcs):
        return None
    limits.check()
    arcs = arcs[
        _in_order(flat.tails[arcs].astype(np.int64) * flat.nodes + flat.heads[arcs], costs[arcs])
    ]
    limits.check()
    used = np.zeros(flat.nodes, dtype=bool)
    used[flat.tails[arcs]] = used[flat.heads[arcs]] = True
    nodes, numbers = np.flatnonzero(used), np.cumsum(used) - 1
    tails, heads = numbers[flat.tails[arcs]], numbers[flat.heads[arcs]]
    part = replace(flat.copy_of(arcs, len(nodes), tails, heads), weights=costs[arcs])
    source, target = nodes.searchsorted([task.source, task.target]).tolist()
    task = replace(task, flat=part, source=source, target=target)
    return Problem(task, budget, *whole_numbers(values[nodes], limits.check))


def _in_order(pairs: NDArray[np.int64], costs: Costs) -> NDArray[np.intp]:
    """Sorting by cost as well takes far longer, and only parallel arcs need it."""
    order = np.argsort(pairs, kind="stable")
    return order if np.diff(pairs[order]).all() else np.lexsort((costs, pairs))


def _cut_open(task: Task) -> Task:
    """The arc that is added stands for staying at home."""
    flat, end = task.flat, task.flat.nodes
    arcs = np.flatnonzero(flat.tails != flat.heads)
    heads = np.where(flat.heads[arcs] == task.source, end, flat.heads[arcs])
    flat = flat.copy_of(arcs, end + 1, flat.tails[arcs], heads)
    home = np.array([task.source]), np.array([end])
    return replace(task, flat=flat.with_arcs(end + 1, *home), target=end)


def _within_reach(
    task: Task, arcs: NDArray[np.intp], costs: Costs, budget: int, limits: Limits
) -> NDArray[np.bool_]:
    """Whether the cheapest way over each arc fits the budget, with the rules ignored."""
    nodes, tails, heads = task.flat.nodes, task.flat.tails[arcs], task.flat.heads[arcs]
    there = np.array(_touring.budget_left(nodes, tails, heads, costs, task.source, budget))
    limits.check()
    back = np.array(_touring.budget_left(nodes, heads, tails, costs, task.target, budget))
    fits: NDArray[np.bool_] = there[tails] - costs >= budget - back[heads]
    return fits
