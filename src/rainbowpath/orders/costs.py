"""Costs as exact whole numbers from 0 up, and the way back to the users' numbers.

Every order enters and leaves each kind as often as its count says. Taking one amount off all arcs
that leave a kind, or that enter it, therefore changes all totals alike. What has been taken off
is a bound, the floor, and the solvers minimize the extra above it.
"""

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.cpsat.numbers import whole_numbers
from rainbowpath.model.table import Number
from rainbowpath.orders.problem import Arcs, Integers, Problem
from rainbowpath.orders.watch import Watch

TOLERANCE = 10**-10
"""The share within which two totals of floats count as equal."""


class Costs:
    """Costs are Python's integers where int64 is too small.

    Attributes:
        arcs: The arcs with their extras.
        guide: Costs from 0 up for the local search. They rank orders as the extras do, but stay
            symmetric where the users' are, so that reversing a stretch is quick to judge.
    """

    def __init__(self, problem: Problem, arcs: Arcs, watch: Watch) -> None:
        self._problem = problem
        self._watch = watch
        codes = self._code(arcs.tails, arcs.heads)
        self._by_code = np.argsort(codes, kind="stable")
        self._codes = codes[self._by_code]
        whole, self.scale = whole_numbers(arcs.costs, watch.check)
        arcs = Arcs(arcs.tails, arcs.heads, whole)
        inner = (arcs.tails != problem.depot) & (arcs.heads != problem.depot)
        self.arcs, self._floor = self._reduced(arcs, inner)
        self.guide = self.arcs
        if self._is_symmetric(arcs.where(inner)):
            # Each order takes equally many arcs from the depot, to it, and between items.
            sorts = (arcs.tails == problem.depot) + 2 * (arcs.heads == problem.depot)
            self.guide = Arcs(arcs.tails, arcs.heads, whole - _least(sorts, whole, 3)[sorts])

    def extra(self, order: list[int]) -> int:
        tour = np.array(order if self._problem.cyclic else [*order, self._problem.depot])
        found = np.searchsorted(self._codes, self._code(tour, np.roll(tour, -1)))
        return int(sum(self.arcs.costs[self._by_code[found]].tolist()))

    def to_beat(self, extra: int) -> int:
        """The largest extra that counts as better."""
        return extra - self.scale.least_gain(min(extra, abs(self._floor + extra)), TOLERANCE)

    def total(self, extra: int) -> Number:
        return self.scale.number(self._floor + extra)

    def _reduced(self, arcs: Arcs, inner: NDArray[np.bool_]) -> tuple[Arcs, int]:
        extras, floor, visits = arcs.costs, 0, self._problem.visits
        # The depot's arcs are all free at first, and would hide the others' costs.
        for among in (inner,) if inner.all() else (inner, np.ones_like(inner)):
            for ends in (arcs.tails, arcs.heads):
                self._watch.check()
                least = _least(ends[among], extras[among], len(visits))
                extras = extras - least[ends]
                floor += sum(map(operator.mul, visits, least.tolist()))
        return Arcs(arcs.tails, arcs.heads, extras), floor

    def _is_symmetric(self, arcs: Arcs) -> bool:
        self._watch.check()
        forth, back = self._code(arcs.tails, arcs.heads), self._code(arcs.heads, arcs.tails)
        first, second = np.argsort(forth, kind="stable"), np.argsort(back, kind="stable")
        self._watch.check()
        same_pairs = np.array_equal(forth[first], back[second])
        return same_pairs and np.array_equal(arcs.costs[first], arcs.costs[second])

    def _code(self, tails: Integers, heads: Integers) -> Integers:
        return tails * (self._problem.depot + 1) + heads


def _least(ends: Integers, costs: NDArray[Any], size: int) -> NDArray[Any]:
    least = np.zeros(size, dtype=costs.dtype)
    least[ends] = costs
    np.minimum.at(least, ends, costs)
    return least
