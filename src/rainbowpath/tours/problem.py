"""A tour as a flat problem in whole numbers, on the nodes that the budget can reach."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.checks.common import OVERFLOW
from rainbowpath.engines.cpsat.numbers import Scale, whole_numbers
from rainbowpath.engines.flat import Task
from rainbowpath.model.errors import InputError
from rainbowpath.model.limits import Limits
from rainbowpath.model.table import Number
from rainbowpath.model.tours import TourQuery
from rainbowpath.routes.flatten import flatten
from rainbowpath.tours import _touring

Costs = NDArray[np.int64]

_BUDGET_BITS = 61
# Lets 0.1 and 0.2 fit into 0.3. The checker allows ten times as much.
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Problem:
    """A round trip ends at a copy of the source, so the source is never the target.

    An arc weighs its edge's weight and the stay at its head. Arcs are sorted by tail, head and
    weight. A tour's *loss* is its value negated, since the solvers minimize.
    """

    task: Task
    budget: int
    values: NDArray[Any]
    scale: Scale
    """Of the values."""

    def loss(self, arcs: Sequence[int]) -> int:
        nodes = [self.task.source, *self.task.flat.heads[list(arcs)]]
        return -int(sum(self.values[nodes].tolist()))

    def cost(self, arcs: Sequence[int]) -> int:
        return int(sum(self.task.flat.weights[list(arcs)].tolist()))

    def value(self, loss: int) -> Number:
        """In the users' units. A bound stays one."""
        return 0 - self.scale.number(loss)


def tour_problem(query: TourQuery, limits: Limits) -> Problem | None:
    """None if plainly there is no tour, or if a limit stopped it."""
    task = flatten(replace(query.path, weight=None), limits)
    if task is None:
        return None
    values: NDArray[Any] = query.values
    if task.source == task.target:
        task, values = _cut_open(task), np.append(values, values[:1] * 0)
    flat = task.flat
    costs, budget = _whole_costs(query, task)
    usable = (flat.tails != flat.heads) & (flat.heads != task.source) & (flat.tails != task.target)
    arcs = np.flatnonzero(usable & (costs <= budget))
    limits.check()
    arcs = arcs[_within_reach(task, arcs, costs[arcs], budget)]
    if not len(arcs):
        return None
    limits.check()
    arcs = arcs[
        _in_order(flat.tails[arcs].astype(np.int64) * flat.nodes + flat.heads[arcs], costs[arcs])
    ]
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


def _whole_costs(query: TourQuery, task: Task) -> tuple[Costs, int]:
    """Each arc's cost and the budget. An arc that is too dear alone costs just over the budget."""
    flat = task.flat
    weights = np.append(query.path.graph.weights(query.path.weight), 0)[flat.origins]
    stays = np.zeros(len(weights), dtype=np.int64)
    if query.stays is not None:
        stays = np.where(flat.heads == task.target, 0, np.append(query.stays, 0)[flat.heads])
    dearest = Fraction(weights.max(initial=0).item()) + Fraction(stays.max(initial=0).item())
    budget = min(Fraction(query.budget), dearest * flat.nodes)
    if weights.dtype.kind == stays.dtype.kind == "i":
        whole = math.floor(budget)
        if whole.bit_length() > _BUDGET_BITS:
            raise InputError(OVERFLOW)
        parts = [np.minimum(part, whole + 1) for part in (weights, stays)]
    else:
        budget *= 1 + Fraction(_ROUNDING)
        bits = budget.numerator.bit_length() - budget.denominator.bit_length() + 1
        # With a budget of 0, the least float must still cost something.
        shift = _BUDGET_BITS - 1 - bits if budget else 1100
        whole = math.floor(budget * Fraction(2) ** shift)
        with np.errstate(over="ignore"):
            scaled = [np.ldexp(part.astype(float), shift) for part in (weights, stays)]
        parts = [np.minimum(part, 2.0**_BUDGET_BITS).astype(np.int64) for part in scaled]
    return np.minimum(parts[0] + parts[1], whole + 1), whole


def _within_reach(
    task: Task, arcs: NDArray[np.intp], costs: Costs, budget: int
) -> NDArray[np.bool_]:
    """Whether the cheapest way over each arc fits the budget, with the rules ignored."""
    nodes, tails, heads = task.flat.nodes, task.flat.tails[arcs], task.flat.heads[arcs]
    there = np.array(_touring.budget_left(nodes, tails, heads, costs, task.source, budget))
    back = np.array(_touring.budget_left(nodes, heads, tails, costs, task.target, budget))
    fits: NDArray[np.bool_] = there[tails] - costs >= budget - back[heads]
    return fits
