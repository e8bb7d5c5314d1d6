"""A plan as a walk with one arc a period, whose weight is the negated gain.

A cycle is cut open at its most valuable item, which gives one task for each item: it comes first,
and the items before it in that order do not occur. The windows that span the cut become colors
of their own, which never expire.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from rainbowpath.engines.colors import LONGEST_R, Coloring
from rainbowpath.engines.flat import Flat, Ints, Task
from rainbowpath.model.errors import InputError
from rainbowpath.model.items import Sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.model.pairs import Pairs as Transitions
from rainbowpath.model.rule import r_of
from rainbowpath.model.table import INT64_MAX, Number, Numbers

NO_ITEM = -1
_MOST_CYCLE_ARCS = 10_000_000
_BYTES_AN_ARC = 100


class Periods:
    """The tasks whose routes, together, are all plans."""

    def __init__(self, given: Sequencing, values: Numbers, periods: int) -> None:
        self._given, self._periods, self._values = given, periods, values
        self._coloring = Coloring()
        self._sets = self._coloring.paint(given.table, dict(enumerate(given.rules)))
        self._items = np.arange(len(values), dtype=np.int32)
        self._pairs = pairs = self._usable(
            None if given.transitions is None else given.transitions.listed
        )
        numbers = values[:0] if pairs is None else pairs.numbers
        if (_largest(values) + _largest(numbers)) * periods >= _room(values, numbers):
            raise InputError("The values are too large: their sums may overflow 64-bit numbers.")
        self.least_cost: Number = -periods * (
            values.max(initial=0).item() + numbers.max(initial=0).item()
        )
        """No plan costs less."""

    def tasks(self, limits: Limits) -> Iterator[Task]:
        if not self._given.cyclic:
            yield self._free() if self._pairs is None else self._linked()
            return
        arcs = self._periods * len(self._items if self._pairs is None else self._pairs.numbers)
        if arcs > _MOST_CYCLE_ARCS:
            raise InputError(
                f"A cycle of {self._periods:,} periods has {arcs:,} choices, and the most that "
                f"is supported is {_MOST_CYCLE_ARCS:,}."
            )
        limits.require_memory(_BYTES_AN_ARC * arcs)
        sets = self._cyclic_sets(limits)
        allowed = np.ones(len(self._items), dtype=bool)
        for first in np.argsort(-self._values, kind="stable").tolist():
            limits.check()
            yield self._cycle(first, allowed, sets)
            allowed[first] = False

    def _usable(self, pairs: Transitions | None) -> Transitions | None:
        if pairs is None:
            return None
        kept = ~self._coloring.clash(self._sets[pairs.previous], self._sets[pairs.next])
        return Transitions(pairs.previous[kept], pairs.next[kept], pairs.numbers[kept])

    def _free(self) -> Task:
        """Without transitions, each item is a loop at the only node."""
        ends = np.zeros_like(self._items)
        return self._open(1, ends, ends, self._values, self._items, self._periods, (0, 0))

    def _linked(self) -> Task:
        """The nodes are the items, a start and an end."""
        pairs, items, count = self._pairs, self._items, len(self._items)
        assert pairs is not None
        firsts, gains = items, self._values
        linked = self._values[pairs.next] + pairs.numbers
        if self._given.last is not None:
            after = pairs.previous == self._given.last
            firsts, gains = pairs.next[after], linked[after]
        tails = _joined(pairs.previous, np.full(len(firsts), count), items)
        heads = _joined(pairs.next, firsts, np.full(count, count + 1))
        all_gains = np.concatenate([linked, gains, np.zeros_like(self._values)])
        origins = _joined(pairs.next, firsts, np.full(count, NO_ITEM))
        ends = count, count + 1
        return self._open(count + 2, tails, heads, all_gains, origins, self._periods + 1, ends)

    def _open(
        self,
        nodes: int,
        tails: Ints,
        heads: Ints,
        gains: np.ndarray,
        origins: Ints,
        length: int,
        ends: tuple[int, int],
    ) -> Task:
        sets = _joined(self._sets, np.zeros(1))[origins]  # NO_ITEM takes the empty set at the end.
        flat = Flat(nodes, tails, heads, -gains, sets, sets, origins, self._coloring)
        history = [
            pair
            for index, rule in enumerate(self._given.rules)
            for pair in self._coloring.ages(index, self._given.history_of(rule))
        ]
        return Task(
            flat,
            *ends,
            most_length=length,
            exact=True,
            opening=[(color, age - 1) for color, age in history],
            history=sorted(history, key=lambda pair: pair[1]),
        )

    def _cycle(self, first: int, allowed: np.ndarray, sets: Ints) -> Task:
        """Node 0 is the start, node 1 the end, and the others are a period with its item."""
        pairs, periods = self._pairs, self._periods
        if pairs is None:
            items = self._items[allowed]
            before = after = np.zeros_like(items)
            gains, width, home = self._values[items], 1, 0
        else:
            kept = allowed[pairs.previous] & allowed[pairs.next]
            before, after = pairs.previous[kept], pairs.next[kept]
            items, gains = after, self._values[after] + pairs.numbers[kept]
            width, home = len(allowed), first
        # The first item's colors come first, and its gain last, when its predecessor is known.
        period = np.repeat(np.arange(1, periods), len(items))
        choice = np.tile(np.arange(len(items)), periods - 1)
        closing = np.flatnonzero(items == first)
        tails = _joined(
            [0],
            2 + (period - 1) * width + before[choice],
            2 + (periods - 1) * width + before[closing],
        )
        heads = _joined([2 + home], 2 + period * width + after[choice], np.ones(len(closing)))
        weights = -np.concatenate([np.zeros(1, gains.dtype), gains[choice], gains[closing]])
        origins = _joined([first], items[choice], np.full(len(closing), NO_ITEM))
        colors = _joined([sets[0, first]], sets[period, items[choice]], np.zeros(len(closing)))
        flat = Flat(
            2 + periods * width, tails, heads, weights, colors, colors, origins, self._coloring
        )
        return Task(flat, 0, 1, most_length=periods + 1, exact=True)

    def _cyclic_sets(self, limits: Limits) -> Ints:
        """By period and item, its colors with those that stand for the windows over the cut."""
        coloring, periods = self._coloring, self._periods
        totals, extras = {}, {}
        for (index, name), color in coloring.ids.items():
            limits.watch_memory()
            limits.check()
            rule = self._given.rules[index]
            window, at_most = r_of(rule, name) + 1, rule.at_most
            # The windows imply the total, but prices would not see that it is a whole number.
            most = min(at_most * periods // window, periods)
            totals[color] = coloring.add_color(LONGEST_R, most)
            extras[color] = _wrapping(coloring, window, at_most, periods) if most > 1 else {}
        distinct, codes = np.unique(self._sets, return_inverse=True)
        own = [coloring.sets[each] for each in distinct.tolist()]

        def row(period: int | None) -> list[int]:
            limits.watch_memory()
            limits.check()
            added = (
                [totals[c] for c in cs] + [x for c in cs for x in extras[c].get(period, ())]
                for cs in own
            )
            return [
                coloring.set_id([*colors, *new]) for colors, new in zip(own, added, strict=True)
            ]

        sets = np.tile(np.array(row(None), dtype=np.int32), (periods, 1))
        for period in sorted({period for extra in extras.values() for period in extra}):
            sets[period] = row(period)
        return sets[:, codes]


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


def _joined(*parts: np.ndarray | list[int]) -> Ints:
    return np.concatenate(parts).astype(np.int32)


def _largest(numbers: Numbers) -> Number:
    largest: Number = max(numbers.max(initial=0).item(), -numbers.min(initial=0).item())
    return largest


def _room(*arrays: Numbers) -> float:
    return (INT64_MAX if all(array.dtype == np.int64 for array in arrays) else 1e308) / 2
