"""Number the colors of several rules, so that solvers need not tell one rule from five."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import accumulate, chain, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError, about
from rainbowpath.base.numbers import INT64_MAX, Number, Numbers
from rainbowpath.doubts.colors import doubt_colors_once
from rainbowpath.engines.clocks import LONGEST_REST, STEPS, Clock
from rainbowpath.model.rule import Rule, most_of, r_of, restricts
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import Colors, colors_of, is_missing
from rainbowpath.tables.table import Table

LONGEST_R = 2**31 - 2
"""No solution that fits in memory can tell a larger `r` from this one."""

_MOST_COMPARED = 4
_MOST_COUNTED = 4096
_MOST_LACKS = 10_000_000


class Coloring:
    """A number for each color that a rule restricts, and a number for each set of such colors."""

    def __init__(self, clocks: Mapping[int, Clock] | None = None) -> None:
        """`clocks` has one for each rule that does not count on clock 0, by the rule's index."""
        self._rule_clocks = clocks or {}
        self._wanted: dict[int, Colors] = {}
        """By the index of each rule with `at_least`. Its numbers stand for the lack of these."""
        self.ids: dict[tuple[int, Hashable], int] = {}
        """By the rule's index and the users' color."""
        self.r: list[int] = []  # It counts steps, and is 1 for a color that counts time.
        self.at_most: list[int] = []
        self.rests: list[int] = []  # Each is a color's `r`, in ticks of its clock.
        self.clocks: list[int] = []
        self.penalties: list[Number] = []  # Each tick of earliness costs this, or 0 if hard.
        self.probed: list[int] = []
        """By color, the one whose occurrences block it. It is empty until there is a probe."""
        self.sets: list[tuple[int, ...]] = [()]
        """Each is sorted. Set 0 is empty."""
        self._set_ids: dict[tuple[int, ...], int] = {(): 0}
        self._spans: list[tuple[int, NDArray[np.int64]]] = []

    @property
    def is_plain(self) -> bool:
        """Whether all colors are hard, and each arc is one step."""
        return not (self._spans or any(self.clocks) or any(self.penalties))

    def is_strict(self, color: int) -> bool:
        """Whether the color is hard and counts steps."""
        return not (self.clocks[color] or self.penalties[color])

    def paint(
        self, table: Table, rules: Mapping[int, Rule], doubting: bool = True
    ) -> NDArray[np.int32]:
        """The set of colors of each row, under the rules that are given by their index."""
        painted = np.zeros(table.rows, dtype=np.int32)
        for index, rule in rules.items():
            with about("rules", rule.color):
                codes, values = _distinct_values(table, rule)
            if doubting:
                doubt_colors_once(table, rule)
            if rule.at_least is not None:
                self._wanted[index] = _wanted(table, rule, len(values))
                work = len(self._wanted[index]) or 1
                values = [self.seen(index, list(colors)) for colors in paced(values, work=work)]
            sets = [self.set_id(self._numbered(index, rule, colors)) for colors in paced(values)]
            painted = self.unite(painted, np.array(sets, dtype=np.int32)[codes])
        return painted

    def seen(self, index: int, value: Any) -> Colors:
        """The colors of a value or, under a rule with `at_least`, those that it lacks.

        A step of a history that is None lacks nothing.
        """
        if index not in self._wanted:
            return colors_of(value)
        carried = colors_of(value)
        return (
            () if is_missing(value) else tuple(c for c in self._wanted[index] if c not in carried)
        )

    def add_color(self, r: int, at_most: int) -> int:
        """Add a hard color that counts steps."""
        self.r.append(min(r, LONGEST_R))
        self.rests.append(self.r[-1])
        self.clocks.append(0)
        self.penalties.append(0)
        self.at_most.append(min(at_most, LONGEST_R))
        return len(self.r) - 1

    def add_probe(self, color: int) -> int:
        """A color that is blocked as this one is, but leaves no occurrence."""
        probe = self.add_color(0, self.at_most[color])
        self.probed += [*range(len(self.probed), probe), color]
        return probe

    def set_id(self, colors: Iterable[int]) -> int:
        key = tuple(sorted(colors))
        if self._set_ids.setdefault(key, len(self.sets)) == len(self.sets):
            self.sets.append(key)
        return self._set_ids[key]

    def unite(self, first: NDArray[np.int32], second: NDArray[np.int32]) -> NDArray[np.int32]:
        """Join two arrays of sets, entry by entry."""
        if not first.any() or not second.any():
            return first + second
        size = len(self.sets)
        pairs, codes = _ranked(first.astype(np.int64) * size + second, size * size)
        sets = [
            self.set_id(self.sets[p // size] + self.sets[p % size]) for p in paced(pairs.tolist())
        ]
        return np.array(sets, dtype=np.int32)[codes]

    def with_spans(self, sets: NDArray[np.int32], spans: NDArray[np.int64]) -> NDArray[np.int32]:
        """Copies of the sets that also say how much time passes. They cannot be joined again.

        `spans` has, for each entry and clock, the ticks before its step and those during it. Any
        other set takes one step, and no time on other clocks.
        """
        firsts, codes = _distinct_rows([sets, *spans.reshape(len(sets), 2 * spans.shape[1]).T])
        start = len(self.sets)
        self.sets += [self.sets[each] for each in sets[firsts].tolist()]
        self._spans.append((start, spans[firsts]))
        return (start + codes).astype(np.int32)

    def clock_count(self) -> int:
        return 1 + max((clock.number for clock in self._rule_clocks.values()), default=0)

    def spans(self) -> NDArray[np.int64]:
        """By set and clock. A plain coloring has no clocks."""
        clocks = 0 if self.is_plain else self.clock_count()
        table = np.zeros((len(self.sets), clocks, 2), dtype=np.int64)
        table[:, :1, 1] = 1
        for start, spans in self._spans:
            table[start : start + len(spans)] = spans
        return table

    def costs_like(self, weights: Numbers) -> Numbers:
        """If one penalty is a float, all costs are."""
        has_float = any(isinstance(penalty, float) for penalty in filter(None, self.penalties))
        return weights.astype(np.float64) if has_float else weights

    def clash(self, first: NDArray[np.int32], second: NDArray[np.int32]) -> NDArray[np.bool_]:
        """Where two sets share a color that may not come twice in a row.

        No solution takes such a step, and without it distances are a sharper bound.
        """
        sizes = np.fromiter(map(len, self.sets), np.intp, len(self.sets))
        members = np.fromiter(chain.from_iterable(self.sets), np.intp, sizes.sum())
        once = [
            most == 1 and self.is_strict(color) for color, most in enumerate(paced(self.at_most))
        ]
        starts, strict = np.cumsum(sizes) - sizes, np.array(once, dtype=bool)[members]
        clashing = np.zeros(len(first), dtype=bool)
        # Comparing the first few colors of each set finds nearly all, in linear time.
        columns = np.full((min(sizes.max(), _MOST_COMPARED), len(sizes)), -1, dtype=np.int32)
        for rank, column in enumerate(columns):
            at = starts[sizes > rank] + rank
            column[sizes > rank] = np.where(strict[at], members[at], -1)
        for column in columns:
            colors = column[first]
            for other in columns:
                clashing |= (colors >= 0) & (colors == other[second])
        return clashing

    def ages(
        self, index: int, history: Sequence[Any], takes: Sequence[int] | None = None
    ) -> list[tuple[int, int]]:
        """The (color, age) pairs of a rule's history that can still make a step early.

        The last entry has age 1, and each is older than the next by what that `takes`, or by 1.
        Only the `at_most` latest of a color are kept: older ones change nothing more, and without
        them the history itself obeys the rule.
        """
        if not history:
            return []
        kept: dict[int, list[int]] = {}
        ages = count(1) if takes is None else accumulate(reversed(takes), initial=1)
        for age, value in zip(ages, reversed(history), strict=False):
            for color in (self.ids.get((index, name)) for name in self.seen(index, value)):
                if color is not None and age <= self.rests[color]:
                    kept.setdefault(color, []).append(age)
        return [(color, age) for color, ages in kept.items() for age in ages[: self.at_most[color]]]

    def _numbered(self, index: int, rule: Rule, colors: Colors) -> Iterable[int]:
        for color in colors:
            if (index, color) in self.ids:
                yield self.ids[index, color]
            elif rule.penalty != 0 and restricts(rule, color):
                self.ids[index, color] = self._add_for(rule, color, index)
                yield self.ids[index, color]

    def _add_for(self, rule: Rule, name: Hashable, index: int) -> int:
        r, clock = r_of(rule, name), self._rule_clocks.get(index, STEPS)
        if rule.at_least is not None and r > LONGEST_R:
            raise InputError(f"The numbers of the rule ({rule}) are too large.")
        color = self.add_color(r if clock is STEPS else 1, most_of(rule, name))
        if clock is STEPS and rule.penalty is None:
            return color
        penalty, unit = rule.penalty or 0, clock.unit()
        if (rule.time is None and r > LONGEST_REST) or penalty * unit >= INT64_MAX:
            raise InputError(f"The numbers of the rule ({rule}) are too large.")
        self.rests[color], self.clocks[color] = clock.rest(r), clock.number
        if penalty:
            self.penalties[color] = penalty * (int(unit) if unit.denominator == 1 else float(unit))
        return color


def _ranked(numbers: NDArray[np.int64], limit: int) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """The distinct numbers, all below `limit`, and each one's rank. A few are counted."""
    if limit > _MOST_COUNTED:
        return np.unique(numbers, return_inverse=True)
    is_there = np.bincount(numbers) > 0
    return is_there.nonzero()[0], (is_there.cumsum() - 1)[numbers]


def _wanted(table: Table, rule: Rule, values: int) -> Colors:
    named = rule.r if isinstance(rule.r, dict) else table.distinct_colors(rule.color)
    wanted = tuple(color for color in named if r_of(rule, color))
    if len(wanted) * values > _MOST_LACKS:
        raise InputError(
            f"The rule ({rule}) asks for each of {len(wanted):,} colors, which are too many.",
            remedy="Name the colors that are wanted.",
            argument="rules",
        )
    return wanted


def _distinct_rows(columns: Sequence[NDArray[Any]]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """One row of each kind, and each row's kind. NumPy is slow to find distinct rows by itself."""
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for column in (column for column in columns if column.any()):
        if int(codes.max()) + 1 > INT64_MAX // (int(column.max()) + 1):
            codes, column = (np.unique(each, return_inverse=True)[1] for each in (codes, column))
        codes = codes * (int(column.max()) + 1) + column
    distinct = np.unique(codes)
    kinds, rows = distinct.searchsorted(codes), np.empty(len(distinct), dtype=np.intp)
    rows[kinds] = np.arange(len(codes))
    return rows, kinds


def _distinct_values(table: Table, rule: Rule) -> tuple[NDArray[np.int32], list[Colors]]:
    """Each row's index into a list of the column's distinct values, given as colors."""
    cells = table.column(rule.color)
    try:
        distinct = dict.fromkeys(paced(cells))
        values = list(map(colors_of, paced(distinct)))
    except TypeError:
        cells = [table.colors_at(cells, row) for row in paced(range(len(cells)))]
        distinct = dict.fromkeys(paced(cells))
        values = list(distinct)
    codes = dict(zip(paced(distinct), range(len(values)), strict=True))
    return np.fromiter(map(codes.__getitem__, paced(cells)), np.int32, len(cells)), values
