"""Number the colors of several rules, so that solvers need not tell one rule from five."""

import re
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.errors import InputError, InputWarning, suggestion
from rainbowpath.model.rule import Colors, Rule, colors_of, r_of
from rainbowpath.model.table import Table

LONGEST_R = 2**31 - 2
"""No solution that fits in memory can tell a larger `r` from this one."""

_MOST_WARNINGS = 5
_MOST_COMPARED = 4
_JOINER = re.compile(r"\s*([,;/&]| feat\. | ft\. )\s*")


class Coloring:
    """A number for each color that a rule restricts, and a number for each set of such colors."""

    def __init__(self) -> None:
        self.ids: dict[tuple[int, Hashable], int] = {}
        """By the rule's index and the users' color."""
        self.r: list[int] = []
        self.at_most: list[int] = []
        self.sets: list[tuple[int, ...]] = [()]
        """Each is sorted. Set 0 is empty."""
        self._set_ids: dict[tuple[int, ...], int] = {(): 0}

    def paint(self, table: Table, rules: Mapping[int, Rule]) -> NDArray[np.int32]:
        """The set of colors of each row, under the rules that are given by their index."""
        painted = np.zeros(table.rows, dtype=np.int32)
        for index, rule in rules.items():
            codes, values = _distinct_values(table, rule)
            _warn_of_slips(table, rule, values)
            sets = [self.set_id(self._numbered(index, rule, colors)) for colors in values]
            painted = self.unite(painted, np.array(sets, dtype=np.int32)[codes])
        return painted

    def add_color(self, r: int, at_most: int) -> int:
        self.r.append(min(r, LONGEST_R))
        self.at_most.append(min(at_most, LONGEST_R))
        return len(self.r) - 1

    def set_id(self, colors: Iterable[int]) -> int:
        key = tuple(sorted(colors))
        if self._set_ids.setdefault(key, len(self.sets)) == len(self.sets):
            self.sets.append(key)
        return self._set_ids[key]

    def unite(self, first: NDArray[np.int32], second: NDArray[np.int32]) -> NDArray[np.int32]:
        """Join two arrays of sets, entry by entry."""
        if not first.any() or not second.any():
            return first + second
        count = len(self.sets)
        pairs, codes = np.unique(first.astype(np.int64) * count + second, return_inverse=True)
        sets = [self.set_id(self.sets[p // count] + self.sets[p % count]) for p in pairs.tolist()]
        return np.array(sets, dtype=np.int32)[codes]

    def clash(self, first: NDArray[np.int32], second: NDArray[np.int32]) -> NDArray[np.bool_]:
        """Where two sets share a color that may not come twice in a row.

        No solution takes such a step, and without it distances are a sharper bound.
        """
        sizes = np.fromiter(map(len, self.sets), np.intp, len(self.sets))
        members = np.fromiter(chain.from_iterable(self.sets), np.intp, sizes.sum())
        starts, strict = np.cumsum(sizes) - sizes, np.array(self.at_most)[members] == 1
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

    def ages(self, index: int, history: Sequence[Any]) -> list[tuple[int, int]]:
        """The (color, age) pairs of a rule's history that can still block a step.

        The last entry has age 1. Only the `at_most` latest of a color are kept: older ones block
        nothing more, and without them the history itself obeys the rule.
        """
        kept: dict[int, list[int]] = {}
        for age, value in enumerate(reversed(history), 1):
            for color in (self.ids.get((index, name)) for name in colors_of(value)):
                if color is not None and age <= self.r[color]:
                    kept.setdefault(color, []).append(age)
        return [(color, age) for color, ages in kept.items() for age in ages[: self.at_most[color]]]

    def _numbered(self, index: int, rule: Rule, colors: Colors) -> Iterable[int]:
        for color in colors:
            r = r_of(rule, color)
            if r >= rule.at_most:
                if (index, color) not in self.ids:
                    self.ids[index, color] = self.add_color(r, rule.at_most)
                yield self.ids[index, color]


def _distinct_values(table: Table, rule: Rule) -> tuple[NDArray[np.int32], list[Colors]]:
    """Each row's index into a list of the column's distinct values, given as colors."""
    cells = table.column(rule.color)
    try:
        distinct = dict.fromkeys(cells)
        values = list(map(colors_of, distinct))
    except TypeError:
        cells = [_colors_at(table, row, cell) for row, cell in enumerate(cells)]
        distinct = dict.fromkeys(cells)
        values = list(distinct)
    codes = dict(zip(distinct, range(len(values)), strict=True))
    return np.fromiter(map(codes.__getitem__, cells), np.int32, len(cells)), values


def _colors_at(table: Table, row: int, cell: Any) -> Colors:
    try:
        return colors_of(cell)
    except InputError as error:
        raise InputError(f"{table.where(row)}: {error}") from None


def _warn_of_slips(table: Table, rule: Rule, values: list[Colors]) -> None:
    carried = dict.fromkeys(color for colors in values for color in colors)
    slips = []
    spellings: dict[str, str] = {}
    for color in carried:
        if isinstance(color, str):
            other = spellings.setdefault("".join(color.casefold().split()), color)
            if other != color:
                slips.append(
                    f"The colors {other!r} and {color!r} of {rule.color!r} in {table.name} "
                    "differ only by case or spacing. They count as two colors."
                )
    slips += _joined_colors(table, rule, carried)
    named = list(rule.r) if isinstance(rule.r, dict) else []
    named += [color for value in rule.history for color in colors_of(value)]
    for color in [color for color in dict.fromkeys(named) if color not in carried][:_MOST_WARNINGS]:
        slips.append(
            f"The rule on {rule.color!r} names the color {color!r}, which nothing in "
            f"{table.name} carries.{suggestion(color, carried)}"
        )
    if table.rows and not carried:
        slips.append(f"Every {rule.color!r} in {table.name} is empty, so its rule does nothing.")
    for slip in slips[-2 * _MOST_WARNINGS :]:
        warnings.warn(slip, InputWarning, stacklevel=2)


def _joined_colors(table: Table, rule: Rule, carried: Mapping[Hashable, None]) -> list[str]:
    """'Amber Fox, Brass Owl' is hardly one artist where 'Amber Fox' is one too."""
    for color in carried:
        pieces = _JOINER.split(color) if isinstance(color, str) else []
        for part in pieces[::2] if len(pieces) > 1 else ():
            if part in carried:
                remedy = f"--color-separator {pieces[1]!r}" if table.file else "them as a list"
                return [
                    f"{color!r} of {rule.color!r} in {table.name} counts as one color, apart "
                    f"from {part!r}. If it is several, give {remedy}."
                ]
    return []
