"""Costs as exact whole numbers from 0 up, and the way back to the users' numbers.

Every order enters and leaves each group as often as its count says. Taking one amount off all arcs
that leave a group, or that enter it, therefore changes all totals alike. What has been taken off,
with the least that the soft colors cost, is a bound: the floor. The solvers minimize the extra
above it.
"""

import math
import operator
from dataclasses import replace
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Number
from rainbowpath.engines.cpsat.numbers import TOLERANCE, Scale, whole_numbers
from rainbowpath.engines.earliness import earliness
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.bounds import least_transitions
from rainbowpath.orders.problem import Arcs, Integers, Problem

_FINEST_EXACT_TIME = 10**6


class Costs:
    """Costs are Python's integers where int64 is too small.

    Attributes:
        problem: With the extras as its arcs, and whole penalties.
        guide: Costs from 0 up for the local search. They rank orders as the extras do, but stay
            symmetric where the users' are, so that reversing a stretch is quick to judge.
        guide_floor: What an order's arcs cost in the guide beyond their extras.
        least_penalty: The part of the floor that the soft colors make.
        bound: No order has a smaller extra.
    """

    def __init__(self, problem: Problem, least_earliness: list[int], best: Incumbent) -> None:
        self._best = best
        self.problem, self.scale = _whole(problem, best)
        penalties = [color.penalty for color in self.problem.colors]
        self.least_penalty: int = sum(map(operator.mul, penalties, least_earliness))
        self._floor, self.guide_floor, self.bound = self.least_penalty, 0, 0
        self._whole = self.guide = self.problem.arcs
        if self._whole is not None:
            self._reduce(self._whole)

    def extra(self, order: list[int]) -> int:
        return self._transitions(order) + penalty_of(self.problem, order) - self._floor

    def to_beat(self, extra: int) -> int:
        """The largest extra that counts as better."""
        return extra - self.scale.least_gain(min(extra, abs(self._floor + extra)), TOLERANCE)

    def total(self, extra: int) -> Number:
        return self.scale.number(self._floor + extra)

    def _reduce(self, arcs: Arcs) -> None:
        problem = self.problem
        codes = self._code(arcs.tails, arcs.heads)
        self._by_code = np.argsort(codes, kind="stable")
        self._codes = codes[self._by_code]
        inner = (arcs.tails != problem.depot) & (arcs.heads != problem.depot)
        if arcs.unlisted is None:
            extras, floor = self._less_minima(arcs, inner)
        else:
            extras, floor = self._less_least(arcs)
        self.guide = extras
        if problem.groups is not None or self._is_symmetric(arcs.where(inner)):
            self.guide, taken = self._less_least(arcs)
            self.guide_floor = floor - taken
        if not problem.is_plain and (least := least_transitions(problem, arcs)) is not None:
            self.bound = max(0, least - floor)
        self._floor += floor
        self.problem = replace(problem, arcs=extras)

    def _less_minima(self, arcs: Arcs, inner: NDArray[np.bool_]) -> tuple[Arcs, int]:
        extras, floor, visits = arcs.costs, 0, self.problem.visits
        # The depot's arcs are all free at first, and would hide the others' costs.
        for among in (inner,) if inner.all() else (inner, np.ones_like(inner)):
            for ends in (arcs.tails, arcs.heads):
                self._best.check()
                least = _least(ends[among], extras[among], len(visits))
                extras = extras - least[ends]
                floor += sum(map(operator.mul, visits, least.tolist()))
        return Arcs(arcs.tails, arcs.heads, extras), floor

    def _less_least(self, arcs: Arcs) -> tuple[Arcs, int]:
        """Each order takes equally many arcs between items, from the depot, and to it."""
        problem, others = self.problem, [] if arcs.unlisted is None else [arcs.unlisted]
        sorts = (arcs.tails == problem.depot) + 2 * (arcs.heads == problem.depot)
        costs = np.append(arcs.costs, np.array(others, dtype=arcs.costs.dtype))
        least = _least(np.append(sorts, np.zeros(len(others), dtype=int)), costs, 3)
        between, first, last = least.tolist()
        unlisted = None if arcs.unlisted is None else arcs.unlisted - between
        taken = between * (problem.length - (not problem.cyclic)) + first + last
        return Arcs(arcs.tails, arcs.heads, arcs.costs - least[sorts], unlisted), taken

    def _transitions(self, order: list[int]) -> int:
        problem, arcs = self.problem, self._whole
        if arcs is None:
            return 0
        groups = order if problem.groups is None else [problem.groups[kind] for kind in order]
        tour = np.array(groups if problem.cyclic else [*groups, problem.depot])
        codes = self._code(tour, np.roll(tour, -1))
        found = np.searchsorted(
            self._codes, codes[np.isin(codes, self._codes)] if arcs.unlisted is not None else codes
        )
        unlisted = (len(codes) - len(found)) * (arcs.unlisted or 0)
        return int(sum(arcs.costs[self._by_code[found]].tolist()) + unlisted)

    def _is_symmetric(self, arcs: Arcs) -> bool:
        self._best.check()
        forth, back = self._code(arcs.tails, arcs.heads), self._code(arcs.heads, arcs.tails)
        first, second = np.argsort(forth, kind="stable"), np.argsort(back, kind="stable")
        self._best.check()
        same_pairs = np.array_equal(forth[first], back[second])
        return same_pairs and np.array_equal(arcs.costs[first], arcs.costs[second])

    def _code(self, tails: Integers, heads: Integers) -> Integers:
        return tails * (self.problem.depot + 1) + heads


def _least(ends: Integers, costs: NDArray[Any], size: int) -> NDArray[Any]:
    least = np.zeros(size, dtype=costs.dtype)
    least[ends] = costs
    np.minimum.at(least, ends, costs)
    return least


def _whole(problem: Problem, best: Incumbent) -> tuple[Problem, Scale]:
    """All costs on one scale, on which each tick of earliness costs a whole number too."""
    arcs, soft = problem.arcs, [color for color in problem.colors if color.penalty]
    others = {color.penalty for color in soft}
    if arcs is not None and arcs.unlisted is not None:
        others.add(arcs.unlisted)
    listed = np.zeros(0, dtype=np.int64) if arcs is None else arcs.costs
    whole, scale = whole_numbers(np.append(listed, [*others]) if others else listed, best.check)
    finer = math.lcm(*{problem.units[color.clock].denominator for color in soft})
    if finer > 1:
        whole = whole.astype(object) * finer
        scale = Scale(scale.factor * finer, True, scale.noisy or finer > _FINEST_EXACT_TIME)
    scaled = dict(zip(others, whole[len(listed) :].tolist(), strict=True))
    colors = [
        color._replace(penalty=int(scaled[color.penalty] * problem.units[color.clock]))
        if color.penalty
        else color
        for color in problem.colors
    ]
    if arcs is not None:
        arcs = Arcs(arcs.tails, arcs.heads, whole[: len(listed)], scaled.get(arcs.unlisted))
    return replace(problem, colors=colors, arcs=arcs), scale


def penalty_of(problem: Problem, order: list[int]) -> int:
    """For a problem with whole penalties."""
    slots: dict[int, list[int]] = {i: [] for i, color in enumerate(problem.colors) if color.penalty}
    for slot, kind in enumerate(order if slots else ()):
        for index in problem.colors_of[kind]:
            if index in slots:
                slots[index].append(slot)
    starts = {
        clock: list(accumulate(map(problem.takes_on(clock).__getitem__, order), initial=0))
        for clock in {problem.colors[index].clock for index in slots}
    }
    total = 0
    for index, own in slots.items():
        color = problem.colors[index]
        ends = [last + 1 for last in color.past]
        early = earliness(
            own, starts[color.clock], color.window - 1, color.at_most, problem.cyclic, ends
        )
        total += color.penalty * early
    return total
