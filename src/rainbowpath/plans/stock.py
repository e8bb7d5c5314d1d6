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
from rainbowpath.plans.seats import Seats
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
        places = given.places(periods)
        self._seats = None if places is None else Seats(places, given.pinned(periods))
        self._zone_of = [0] * len(values) if self._seats is None else self._seats.zone_of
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
        """Choose greedily, which is exact unless an item has two limits that got in the way.

        Each color is a limit of its items, and the pattern is one of all items.
        """
        uses, rooms = Counter(self._pinned), list(self._rooms)
        for item in uses.elements():
            for color in self._colors[item]:
                rooms[color] -= 1
        if min(rooms, default=0) < 0 or any(n > self.most_uses[item] for item, n in uses.items()):
            return Choice(Counter(), None)
        seen, blocking = self._fill(uses, rooms)
        most = 0 if self._seats is not None and self._seats.has_refused else 1
        if all(len(blocking.intersection(self._colors[i])) <= most for i in paced(self.ranked)):
            is_full = uses.total() == self._periods
            return Choice(+uses, self._total(uses.elements()) if is_full else None)
        return self._by_cp_sat(+uses, seen, limits)

    def _fill(self, uses: Counter[int], rooms: list[int]) -> tuple[Counter[int], set[int]]:
        """Return how many items of each zone it has tried, and the colors that got in the way."""
        left, seats = self._periods - uses.total(), self._seats
        seen: Counter[int] = Counter()
        blocking: set[int] = set()
        for item in self.ranked:
            if not left:
                break
            zone = self._zone_of[item]
            if seats is not None and seats.is_closed(zone):
                seats.has_refused = True
                continue
            colors, wanted = self._colors[item], min(left, self.most_uses[item] - uses[item])
            blocking |= {color for color in colors if rooms[color] < wanted}
            taken = min([wanted, *(rooms[color] for color in colors)])
            taken = taken if seats is None else seats.take(zone, taken)
            seen[zone] += 1
            for color in colors:
                rooms[color] -= taken
            uses[item], left = uses[item] + taken, left - taken
        return seen, blocking

    def _total(self, items: Iterable[int]) -> Number:
        parts = [x for item in items for x in (self._values[item], self._entering[item])]
        return exact_sum([*parts, self._first])

    def _candidates(self, seen: Counter[int]) -> tuple[list[int], list[int]]:
        """The best items of each zone, and the best of the others in each zone that has more."""
        factor, items, stand_ins = PlanParameters.current().candidates, [], []
        ranks: Counter[int] = Counter()
        for item in paced(self.ranked):
            zone = self._zone_of[item]
            if ranks[zone] < (most := factor * max(1, seen[zone])):
                items.append(item)
            elif ranks[zone] == most:
                stand_ins.append(item)
            ranks[zone] += 1
        return items, stand_ins

    def _by_cp_sat(self, greedy: Counter[int], seen: Counter[int], limits: Limits) -> Choice:
        cpsat.load(limits.check)
        from rainbowpath.plans.stock_model import best_uses

        candidates, stand_ins = self._candidates(seen)
        items = list(dict.fromkeys([*candidates, *self._pinned]))
        ranges = [(self._pinned[item], self.most_uses[item]) for item in items]
        colors = [self._colors[item] for item in items]
        # The best of a zone's other items stands in for all of them, without any color.
        for item in stand_ins:
            items, ranges, colors = [*items, item], [*ranges, (0, self._periods)], [*colors, ()]
        zones = [self._zone_of[item] for item in items]
        seated = None if self._seats is None else (self._seats, zones)
        found, most = best_uses(
            self._gains[items], ranges, colors, self._rooms, self._periods, limits, seated
        )
        if found is None or any(found[len(items) - len(stand_ins) :]):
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
