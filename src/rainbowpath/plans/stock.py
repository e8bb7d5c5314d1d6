"""The most valuable items that fit into a plan by their numbers alone, whatever their order."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.engines import cpsat
from rainbowpath.engines.painted import Painted
from rainbowpath.model.items import Sequencing
from rainbowpath.model.rule import most_of, r_of
from rainbowpath.orders.counting import most_that_fit
from rainbowpath.orders.problem import Color
from rainbowpath.plans.parameters import PlanParameters
from rainbowpath.runtime.limits import Limits
from rainbowpath.runtime.pacing import paced


class Choice(NamedTuple):
    uses: Counter[int]  # Each item is used so often, which may not fill all periods.
    most: Number | None
    """No plan has a greater total. None if it is proven that there is no plan."""


class Stock:
    """`ranked` has the items that can be used, best first, and `most_uses` is by item."""

    def __init__(self, given: Sequencing, painted: Painted, values: Numbers, periods: int) -> None:
        self._periods, self._pinned = periods, Counter(given.pinned(periods).values())
        self._rooms = _rooms(given, painted, periods)
        self._colors = [painted.coloring.sets[each] for each in paced(painted.sets.tolist())]
        self.most_uses = [
            min([periods if count is None else count, *(self._rooms[color] for color in colors)])
            for count, colors in zip(
                given.counts or [None] * len(values), paced(self._colors), strict=True
            )
        ]
        entering, self._first = _best_transitions(given, len(values))
        self._values, self._entering = values.tolist(), entering.tolist()
        self._gains = values + entering
        order = np.argsort(-self._gains, kind="stable").tolist()
        self.ranked = [item for item in paced(order) if self.most_uses[item]]

    def best(self, limits: Limits) -> Choice:
        """Choose greedily, which is exact unless an item has two colors that got in the way."""
        uses, rooms = Counter(self._pinned), list(self._rooms)
        for item in uses.elements():
            for color in self._colors[item]:
                rooms[color] -= 1
        if min(rooms, default=0) < 0 or any(n > self.most_uses[item] for item, n in uses.items()):
            return Choice(Counter(), None)
        left, seen, blocking = self._periods - uses.total(), 0, set()
        for item in self.ranked:
            if not left:
                break
            colors, wanted = self._colors[item], min(left, self.most_uses[item] - uses[item])
            blocking |= {color for color in colors if rooms[color] < wanted}
            taken, seen = min([wanted, *(rooms[color] for color in colors)]), seen + 1
            for color in colors:
                rooms[color] -= taken
            uses[item], left = uses[item] + taken, left - taken
        if all(len(blocking.intersection(self._colors[item])) < 2 for item in paced(self.ranked)):
            return Choice(+uses, None if left else self._total(uses.elements()))
        return self._by_cp_sat(+uses, PlanParameters.current().candidates * seen, limits)

    def _total(self, items: Iterable[int]) -> Number:
        parts = [x for item in items for x in (self._values[item], self._entering[item])]
        return exact_sum([*parts, self._first])

    def _by_cp_sat(self, greedy: Counter[int], candidates: int, limits: Limits) -> Choice:
        cpsat.load(limits.check)
        from rainbowpath.plans.stock_model import best_uses

        items = list(dict.fromkeys([*self.ranked[:candidates], *self._pinned]))
        ranges = [(self._pinned[item], self.most_uses[item]) for item in items]
        colors = [self._colors[item] for item in items]
        # The best of the other items stands in for all of them, without any color.
        for item in self.ranked[candidates : candidates + 1]:
            items, ranges, colors = [*items, item], [*ranges, (0, self._periods)], [*colors, ()]
        found, most = best_uses(
            self._gains[items], ranges, colors, self._rooms, self._periods, limits
        )
        if found is None or (candidates < len(self.ranked) and found[-1]):
            return Choice(greedy, None if most is None else most + self._first)
        uses = Counter({item: count for item, count in zip(items, found, strict=True) if count})
        total = self._total(uses.elements())
        is_best = most is not None and most + self._first <= total + abs(total) * 1e-13
        return Choice(uses, total if is_best or most is None else most + self._first)


def exact_sum(numbers: list[Number]) -> Number:
    """The sum does not depend on the order of the numbers."""
    total = sum(numbers)
    return total if isinstance(total, int) else math.fsum(numbers)


def _rooms(given: Sequencing, painted: Painted, periods: int) -> list[int]:
    """By color, how often it fits. Under time, each item is taken to be as long as the longest."""
    coloring, longest = painted.coloring, painted.takes.max(axis=1, initial=1).tolist()
    rooms = [periods] * len(coloring.r)
    past: dict[int, list[int]] = defaultdict(list)
    for color, age in painted.history():
        past[color].append(-age)
    for (index, name), color in paced(coloring.ids.items()):
        rule, clock = given.rules[index], coloring.clocks[color]
        r = -(-coloring.rests[color] // longest[clock]) if clock else r_of(rule, name)
        slots = () if clock else tuple(sorted(past[color]))
        if rule.penalty is None and r >= (most := most_of(rule, name)):
            limit = Color(r + 1, most, 0, slots, index, name)
            rooms[color] = min(periods, most_that_fit(limit, periods, given.cyclic))
    return rooms


def _best_transitions(given: Sequencing, items: int) -> tuple[np.ndarray, Number]:
    """By item, the most that a transition into it gains; and what the first gains by none."""
    if (pairs := given.transitions) is None or not len(numbers := pairs.all_numbers()):
        return np.zeros(items, dtype=np.int64), 0
    least = numbers.min() if pairs.unlisted is None else pairs.unlisted
    best = np.full(len(pairs.names), least, dtype=numbers.dtype)
    np.maximum.at(best, pairs.listed.next, pairs.listed.numbers)
    has_none = not given.cyclic and given.last is None
    return best[pairs.groups], -best.min().item() if has_none else 0
