"""What the solvers see: kinds of items with counts, numbered colors, and arcs between groups."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.places import Places
from rainbowpath.model.rule import Rule

Integers: TypeAlias = NDArray[np.int64]


class Color(NamedTuple):
    """Any `window` slots in a row hold the color at most `at_most` times.

    On another clock than 0, `window` is one more than the rest that it needs, in ticks.
    """

    window: int
    at_most: int
    items: int  # So many of the items carry it.
    past: tuple[int, ...]
    """Its slots, or last ticks, before the start, ascending. The latest possible is -1."""
    rule: int
    name: Hashable
    clock: int = 0
    penalty: Any = 0
    """For each unit of earliness, or once `Costs` has seen it, for each tick. 0 is hard."""

    @property
    def is_plain(self) -> bool:
        return not (self.clock or self.penalty)

    def outlasts(self, length: int) -> bool:
        """Whether the windows of an order of this length cannot tell how early it is."""
        return bool(self.clock or (self.penalty and self.window > length))


@dataclass(frozen=True)
class Arcs:
    """The allowed transitions. A line is a cycle through one more group, the depot."""

    tails: Integers
    heads: Integers
    costs: NDArray[Any]
    unlisted: Any = None
    """What other pairs of groups cost, where those are too many to list. None forbids them."""

    def __len__(self) -> int:
        return len(self.tails)

    def where(self, kept: NDArray[np.bool_]) -> "Arcs":
        return Arcs(self.tails[kept], self.heads[kept], self.costs[kept], self.unlisted)

    def triples(self) -> list[tuple[int, int, Any]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), self.costs.tolist(), strict=True))


@dataclass(frozen=True)
class Problem:
    """Items of one kind are interchangeable. Each kind has at least one."""

    counts: list[int]
    colors_of: list[tuple[int, ...]]
    colors: list[Color]
    cyclic: bool
    arcs: Arcs | None
    rules: tuple[Rule, ...]
    names: Sequence[Hashable]
    """Where there are arcs, each group's name."""
    groups: list[int] | None = None  # Each kind has a group. With None, it is its own.
    takes: Sequence[list[int]] = ()  # An item takes `takes[clock - 1][kind]` ticks.
    units: Sequence[Fraction] = (Fraction(1),)  # Each is a clock's tick, in the users' unit.
    pins: Mapping[int, int] = field(default_factory=dict)  # It maps ascending slots to kinds.
    places: Places | None = None  # They say which slots each kind may take.

    @cached_property
    def length(self) -> int:
        return sum(self.counts)

    @property
    def depot(self) -> int:
        return len(self.counts if self.groups is None else self.names)

    @cached_property
    def visits(self) -> list[int]:
        """The items of each group, with the depot's one if there is a depot."""
        counts = self.counts
        if self.groups is not None:
            counts = np.bincount(self.groups, self.counts).astype(np.int64).tolist()
        return counts if self.cyclic else [*counts, 1]

    @property
    def is_placed(self) -> bool:
        """Whether some slot is not open to some kind. A cycle can then not be turned."""
        return bool(self.pins) or self.places is not None

    def open_slots(self) -> NDArray[np.bool_]:
        """By slot and kind, whether the pins and the places allow it."""
        shape = self.length, len(self.counts)
        allowed = np.ones(shape, dtype=np.bool_) if self.places is None else self.places.table()
        for slot, kind in self.pins.items():
            allowed[slot] &= np.arange(len(self.counts)) == kind
        return allowed

    def is_in_place(self, order: Sequence[int]) -> bool:
        pinned = all(order[slot] == kind for slot, kind in self.pins.items())
        places = self.places
        return pinned and (places is None or all(map(places.allows, order, range(len(order)))))

    @cached_property
    def is_plain(self) -> bool:
        """Whether it has only hard colors that count slots, and listed arcs between kinds."""
        listed = self.arcs is None or self.arcs.unlisted is None
        simple = listed and self.groups is None and not self.is_placed
        return simple and all(color.is_plain for color in self.colors)

    def takes_on(self, clock: int) -> list[int]:
        return self.takes[clock - 1] if clock else [1] * len(self.counts)

    def total_time(self, clock: int) -> int:
        return sum(map(int.__mul__, self.takes_on(clock), self.counts))

    def carriers(self) -> list[list[int]]:
        """The kinds that carry each color."""
        carriers: list[list[int]] = [[] for _ in self.colors]
        for kind, colors in enumerate(self.colors_of):
            for color in colors:
                carriers[color].append(kind)
        return carriers

    def ungrouped(self) -> "Problem":
        """The same with arcs between kinds. Its arcs must all be listed."""
        if self.groups is None or self.arcs is None:
            return self
        listed = np.full((self.depot + 1, self.depot + 1), -1)
        listed[self.arcs.tails, self.arcs.heads] = np.arange(len(self.arcs))
        groups = self.groups if self.cyclic else [*self.groups, self.depot]
        between = listed[np.ix_(groups, groups)]
        if len(self.counts) > 1:
            once = np.flatnonzero(np.array(self.counts) == 1)
            between[once, once] = -1
        tails, heads = np.nonzero(between >= 0)
        arcs = Arcs(tails, heads, self.arcs.costs[between[tails, heads]])
        return replace(self, arcs=arcs, groups=None, names=[self.names[g] for g in self.groups])


@dataclass(frozen=True)
class Merger:
    """How members, each with a count, were merged into kinds."""

    kind_of: Integers
    counts: Integers

    def totals(self) -> list[int]:
        totals = np.bincount(self.kind_of, self.counts).astype(np.int64)
        present: list[int] = totals[totals > 0].tolist()
        return present

    def expand(self, order: Sequence[int], chance: np.random.Generator | None = None) -> list[int]:
        """Fill each kind's slots with its members: by chance, or with copies spread evenly."""
        members = np.repeat(np.arange(len(self.counts)), self.counts)
        copies = np.arange(len(members)) - (np.cumsum(self.counts) - self.counts)[members]
        times = (
            (copies + 0.5) / self.counts[members] if chance is None else chance.random(len(copies))
        )
        turns = np.lexsort((times, self.kind_of[members]))
        expanded = np.empty_like(members)
        expanded[np.argsort(order, kind="stable")] = members[turns]
        return expanded.tolist()
