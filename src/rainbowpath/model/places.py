"""Which slots each item may take, in the one form that all solvers read. Slots count from 0.

Each slot has a *demand*: the colors that the patterns ask for there. A *zone* is the set of slots
that lie within a range and have one of some demands. Items that may take the same slots share one.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, islice
from math import lcm
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import Colors, colors_of
from rainbowpath.tables.table import Table

Pattern: TypeAlias = Mapping[Hashable, tuple[Hashable | None, ...]]
_Integers: TypeAlias = NDArray[np.int64]


@dataclass(frozen=True)
class Places:
    """Its *members* are items or, in a solver, kinds of them."""

    zone_of: _Integers  # By member.
    firsts: _Integers  # This and the next two are by zone.
    lasts: _Integers
    meets: list[tuple[int, ...]]
    """The numbers of the demands that a zone meets, ascending."""
    demand_at: _Integers  # By slot.
    demands: list[tuple[Hashable | None, ...]]
    """Each has a color, or None, for each attribute of the pattern."""

    def of(self, members: Sequence[int] | NDArray[np.integer]) -> "Places | None":
        """Those of some members, numbered anew. None if each of them may take each slot."""
        used, zone_of = np.unique(self.zone_of[members], return_inverse=True)
        meets = [self.meets[zone] for zone in used.tolist()]
        firsts, lasts = self.firsts[used], self.lasts[used]
        own = replace(self, zone_of=zone_of, firsts=firsts, lasts=lasts, meets=meets)
        return own if own.has_ranges or any(len(m) < len(self.demands) for m in meets) else None

    @property
    def has_ranges(self) -> bool:
        return bool(self.firsts.any() or (self.lasts < len(self.demand_at) - 1).any())

    def allows(self, member: int, slot: int) -> bool:
        zone = self.zone_of[member]
        is_within = self.firsts[zone] <= slot <= self.lasts[zone]
        return bool(is_within and self.demand_at[slot] in self.meets[zone])

    def table(self) -> NDArray[np.bool_]:
        """The same by slot and member."""
        met = np.zeros((len(self.demands), len(self.meets)), dtype=np.bool_)
        met[self._pairs()] = True
        slots = np.arange(len(self.demand_at))[:, None]
        by_zone = met[self.demand_at] & (self.firsts <= slots) & (slots <= self.lasts)
        by_member: NDArray[np.bool_] = by_zone[:, self.zone_of]
        return by_member

    def reaches(self, slots: _Integers) -> NDArray[np.bool_]:
        """By member, whether it may take any of these slots."""
        (demands, zones), length = self._pairs(), len(self.demand_at)
        codes = np.sort(self.demand_at[slots] * length + slots)
        starts = np.searchsorted(codes, demands * length + self.firsts[zones])
        ends = np.searchsorted(codes, demands * length + self.lasts[zones], side="right")
        return np.isin(self.zone_of, zones[starts < ends])

    def _pairs(self) -> tuple[_Integers, _Integers]:
        """Each demand with each zone that meets it."""
        demands = np.array([demand for own in self.meets for demand in own], dtype=np.int64)
        return demands, np.repeat(np.arange(len(self.meets)), list(map(len, self.meets)))


def places_of(
    table: Table,
    ranges: Mapping[int, tuple[int | None, int | None]],
    pattern: Pattern,
    length: int,
) -> Places:
    """The `ranges` are by item, and count from 1."""
    demand_at, demands = _demands(pattern, length)
    keys = [(0, length - 1, met) for met in _met_by_item(table, pattern, demands)]
    for item, (first, last) in paced(ranges.items()):
        keys[item] = min((first or 1) - 1, length), min(last or length, length) - 1, keys[item][2]
    zones: dict[tuple[int, int, tuple[int, ...]], int] = {}
    zone_of = np.array([zones.setdefault(key, len(zones)) for key in paced(keys)], dtype=np.int64)
    firsts = np.array([first for first, _, _ in zones], dtype=np.int64)
    lasts = np.array([last for _, last, _ in zones], dtype=np.int64)
    return Places(zone_of, firsts, lasts, [met for _, _, met in zones], demand_at, demands)


def _demands(pattern: Pattern, length: int) -> tuple[_Integers, list[tuple[Hashable | None, ...]]]:
    """The number of each slot's demand, and the demands."""
    if not pattern:
        return np.zeros(length, dtype=np.int64), [()]
    period = min(length, lcm(*map(len, pattern.values())))
    numbers: dict[tuple[Hashable | None, ...], int] = {}
    wanted = islice(zip(*map(cycle, pattern.values()), strict=True), period)
    once = [numbers.setdefault(demand, len(numbers)) for demand in paced(wanted)]
    return np.resize(np.array(once, dtype=np.int64), length), list(numbers)


def _met_by_item(
    table: Table, pattern: Pattern, demands: list[tuple[Hashable | None, ...]]
) -> list[tuple[int, ...]]:
    if not pattern:
        return [(0,)] * table.rows
    numbers = {demand: number for number, demand in enumerate(demands)}
    openings = {demand[:end] for demand in demands for end in range(1, len(pattern) + 1)}

    def met_by(colors: tuple[Colors, ...]) -> tuple[int, ...]:
        found: list[tuple[Hashable | None, ...]] = [()]
        for own in colors:
            longer = ((*start, color) for start in found for color in (None, *own))
            found = [start for start in longer if start in openings]
        return tuple(sorted(numbers[demand] for demand in found))

    columns = (map(colors_of, paced(table.column(attribute))) for attribute in pattern)
    rows = list(zip(*columns, strict=True))
    met = {colors: met_by(colors) for colors in paced(set(rows))}
    return [met[colors] for colors in rows]
