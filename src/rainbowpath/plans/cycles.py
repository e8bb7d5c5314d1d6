"""A cyclic plan, cut open after its first items, the *prefix*.

A cycle is turned so that its most valuable item comes first, and the items before that one in
this order do not occur. The windows that span the cut become colors of their own, which never
expire. That is exact for hard rules that count steps.

For other rules the prefix is the history of a walk that ends by passing it again. Each step is
then judged once, by the occurrences that the walk sees, which gives a bound. Where the best walk
costs more as a cycle, the prefix is made longer in every possible way.

Where pins, a pattern or prices tell the periods apart, a cycle cannot be turned. Its prefix then
begins with the stand that covers period 0, which may have begun before the end of the cycle.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Number
from rainbowpath.engines.colors import LONGEST_R, Coloring
from rainbowpath.engines.earliness import earliness
from rainbowpath.engines.flat import NO_ORIGIN, Ints, Task
from rainbowpath.model.rule import most_of, r_of
from rainbowpath.plans.periods import Arcs, Periods
from rainbowpath.plans.steps import groups_of, joined
from rainbowpath.runtime.limits import Limits


class Prefix(NamedTuple):
    stands: tuple[int, ...]
    others: NDArray[np.bool_]  # It says of each item whether it may occur.
    lead: int = 0
    """How many periods of the first stand lie before period 0, at the end of the cycle."""


class Cycles:
    def __init__(self, periods: Periods, limits: Limits) -> None:
        self._periods, self._limits = periods, limits
        self._allowed = periods.allowed()
        self._takes = periods.painted.takes
        self._sets = periods.timed(self._cyclic_sets())
        self.exact = periods.painted.coloring.is_plain
        """Whether each walk of a prefix of one item is a cycle, at the same cost."""

    def over(self, priced: Periods) -> "Cycles":
        """The cycles of a priced copy of the periods."""
        other = copy(self)
        other._periods, other._allowed = priced, priced.allowed()
        return other

    def roots(self) -> Iterator[Prefix]:
        """Their cycles, together, are all cycles. One is turned only if all periods are alike."""
        others, is_uniform = self._periods.usable.copy(), self._periods.is_uniform
        values = self._periods.values + self._periods.extra(0, np.arange(len(others)))
        for first in np.argsort(-values, kind="stable").tolist():
            if self._allowed[0, first]:
                yield Prefix((first,), others.copy())
                others[first] = not is_uniform
                for lead in () if is_uniform else self._leads(first):
                    yield Prefix((first,), others.copy(), lead)

    def longer(self, prefix: Prefix, first: int | None) -> list[Prefix]:
        """With one more item. The one with the item `first` comes last."""
        at = self.length(prefix)
        if at == self._periods.periods:
            return []
        allowed = prefix.others & self._allowed[at - prefix.lead]
        fits = allowed & (at + self._takes[0] <= self._periods.periods)
        items = np.flatnonzero(fits).tolist()
        items.sort(key=lambda item: (item == first, self._periods.values[item]))
        return [prefix._replace(stands=(*prefix.stands, item)) for item in items]

    def length(self, prefix: Prefix) -> int:
        return int(self._takes[0, list(prefix.stands)].sum())

    def items(self, prefix: Prefix, walk: list[int]) -> list[int]:
        """The item of each period, given the items along a walk of the prefix's relaxed task."""
        cut = len(walk) - self.length(prefix) + prefix.lead
        return walk[cut:] + walk[:cut]

    def exact_task(self, prefix: Prefix) -> Task:
        """The first item's colors come first, and its gain last, when its predecessor is known."""
        periods, (first,) = self._periods, prefix.stands
        count, steps = periods.periods, periods.steps
        arcs = periods.unrolled(range(1, count), self._allowed & prefix.others, self._sets)
        home = periods.node(0, periods.group(first))
        opening = 0, home, periods.extra(0, first), self._sets[0, first], first
        lead = Arcs(*(np.array([each]) for each in opening))
        closing = np.flatnonzero(steps.items == first)
        tails, nothing = periods.node(count - 1, steps.before[closing]), np.zeros_like(closing)
        last = Arcs(tails, nothing + 1, periods.gains[closing], nothing, nothing + NO_ORIGIN)
        nodes = int(periods.node(count, 0))
        return periods.walk(lead.then(arcs, last), nodes, (0, 1), count + 1, [])

    def relaxed_task(self, prefix: Prefix) -> Task:
        """Its walks have the items after the prefix, and then those of the prefix."""
        periods, length = self._periods, self.length(prefix)
        allowed = self._allowed & prefix.others
        fixed = np.repeat(prefix.stands, self._takes[0, list(prefix.stands)])
        order = np.roll(np.arange(len(allowed)), prefix.lead).tolist()
        allowed[order[:length]] &= fixed[:, None] == np.arange(len(prefix.others))
        arcs = periods.unrolled(order[length:] + order[:length], allowed, self._sets)
        start = periods.node(0, periods.group(prefix.stands[-1]))
        return periods.ended(arcs, start, len(allowed), periods.painted.ages_after(prefix.stands))

    def open_task(self, roots: Sequence[Prefix]) -> Task:
        """A bound for the cycles of all these roots: their first item may follow any other.

        Where a stand runs over the end of the cycle, the walk both starts and ends within it.
        """
        periods, others = self._periods, roots[0].others
        allowed = self._allowed & others
        allowed[0] &= np.isin(np.arange(len(others)), [root.stands[0] for root in roots])
        arcs = periods.unrolled(range(len(allowed)), allowed, self._sets)
        within = [periods.steps.within(root.stands[0], root.lead) for root in roots if root.lead]
        states = joined(groups_of(periods.given)[others], within)
        tails = np.where(np.isin(arcs.tails, periods.node(0, states)), 0, arcs.tails)
        return periods.ended(arcs._replace(tails=tails), 0, len(allowed), [], within)

    def penalty(self, items: list[int]) -> Number | None:
        """Of the cycle with these items in its periods. None if it breaks a hard rule."""
        painted, stands = self._periods.painted, self._periods.given.stands(items)
        coloring, slots = painted.coloring, defaultdict(list)
        for per_period, steps in ((False, stands), (True, items if painted.period_clock else [])):
            for slot, item in enumerate(steps):
                for color in coloring.sets[painted.sets[item]]:
                    if painted.is_per_period(color) == per_period:
                        slots[color].append(slot)
        starts = [list(accumulate(takes, initial=0)) for takes in self._takes[:, stands].tolist()]
        if painted.period_clock:
            starts[painted.period_clock] = list(range(len(items) + 1))
        total: Number = 0
        for (index, name), color in coloring.ids.items():
            rule, clock = self._periods.given.rules[index], coloring.clocks[color]
            rest = coloring.rests[color] if clock else r_of(rule, name)
            most = most_of(rule, name)
            early = earliness(slots.get(color, ()), starts[clock], rest, most, cyclic=True)
            if early and not coloring.penalties[color]:
                return None
            total += early * coloring.penalties[color]
        return total

    def _leads(self, item: int) -> list[int]:
        """With how many of its periods a stand of the item may lie before the end of the cycle."""
        takes, allowed = int(self._takes[0, item]), self._allowed[:, item]
        return [n for n in range(1, takes) if allowed[-n:].all() and allowed[: takes - n].all()]

    def _cyclic_sets(self) -> Ints:
        """By period and item, its colors with those that stand for the windows over the cut.

        The first periods of stands obey the windows too, however long the stands are.
        """
        coloring, periods = self._periods.painted.coloring, self._periods.periods
        totals: dict[int, list[int]] = defaultdict(list)
        extras: dict[int, dict[Any, list[int]]] = defaultdict(dict)
        for (index, name), color in coloring.ids.items():
            self._mind_limits()
            if coloring.is_strict(color):
                rule = self._periods.given.rules[index]
                window, at_most = r_of(rule, name) + 1, most_of(rule, name)
                # The windows imply the total, but prices would not see that it is a whole number.
                most = min(at_most * periods // window, periods)
                totals[color] = [coloring.add_color(LONGEST_R, most)]
                extras[color] = _wrapping(coloring, window, at_most, periods) if most > 1 else {}
        distinct, codes = np.unique(self._periods.sets, return_inverse=True)
        own = [coloring.sets[each] for each in distinct.tolist()]

        always = [[*colors, *(x for color in colors for x in totals[color])] for colors in own]
        sets = np.tile(np.array(list(map(coloring.set_id, always)), dtype=np.int32), (periods, 1))
        for number, colors in enumerate(own):
            self._mind_limits()
            for period in sorted({period for color in colors for period in extras[color]}):
                added = [x for color in colors for x in extras[color].get(period, ())]
                sets[period, number] = coloring.set_id(always[number] + added)
        return sets[:, codes]

    def _mind_limits(self) -> None:
        self._limits.watch_memory()
        self._limits.check()


def _wrapping(coloring: Coloring, window: int, at_most: int, periods: int) -> dict[Any, list[int]]:
    """By period, the new colors for one color's windows that span the cut.

    A window that is longer than the cycle covers periods several times, and counts them so.
    """
    laps, rest = divmod(window, periods)
    if not rest:
        return {}
    if laps > periods:
        # One more occurrence then outweighs all of the rest, and it still does with fewer laps.
        whole, spare = divmod(at_most, laps)
        laps, at_most = periods, min(whole, periods + 1) * periods + min(spare, rest)
    extras: dict[int, list[int]] = defaultdict(list)
    for start in range(0 if laps else periods - window + 1, periods):
        new = coloring.add_color(LONGEST_R, at_most)
        for offset in range(min(window, periods)):
            extras[(start + offset) % periods] += [new] * (laps + (offset < rest))
    return extras
