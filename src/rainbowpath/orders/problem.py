"""What the solvers see: kinds of items with counts, numbered colors, and arcs between the kinds."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.colors import Coloring
from rainbowpath.model.items import Sequencing
from rainbowpath.model.pairs import Pairs as Transitions
from rainbowpath.model.rule import Rule, r_of

Integers: TypeAlias = NDArray[np.int64]


class Color(NamedTuple):
    """Any `window` slots in a row hold the color at most `at_most` times."""

    window: int
    at_most: int
    items: int
    """How many of the items carry it."""
    past: tuple[int, ...]
    """Its slots before the start, ascending. The latest possible is -1."""
    rule: int
    name: Hashable


@dataclass(frozen=True)
class Arcs:
    """The allowed transitions. A line is a cycle through one more kind, the depot."""

    tails: Integers
    heads: Integers
    costs: NDArray[Any]

    def __len__(self) -> int:
        return len(self.tails)

    def where(self, kept: NDArray[np.bool_]) -> "Arcs":
        return Arcs(self.tails[kept], self.heads[kept], self.costs[kept])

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
    """Each kind's id. Only with arcs is a kind one of the users' items."""

    @cached_property
    def length(self) -> int:
        return sum(self.counts)

    @property
    def depot(self) -> int:
        return len(self.counts)

    @property
    def visits(self) -> list[int]:
        """The counts, with the depot's if there is one."""
        return self.counts if self.cyclic else [*self.counts, 1]

    def carriers(self) -> list[list[int]]:
        """The kinds that carry each color."""
        carriers: list[list[int]] = [[] for _ in self.colors]
        for kind, colors in enumerate(self.colors_of):
            for color in colors:
                carriers[color].append(kind)
        return carriers


@dataclass(frozen=True)
class Merger:
    """How members, each with a count, were merged into kinds."""

    kind_of: Integers
    counts: Integers

    def totals(self) -> list[int]:
        totals = np.bincount(self.kind_of, self.counts).astype(np.int64)
        present: list[int] = totals[totals > 0].tolist()
        return present

    def expand(self, order: Sequence[int]) -> list[int]:
        """Fill each kind's slots with its members, and spread the copies of a member evenly."""
        members = np.repeat(np.arange(len(self.counts)), self.counts)
        copies = np.arange(len(members)) - (np.cumsum(self.counts) - self.counts)[members]
        turns = np.lexsort(((copies + 0.5) / self.counts[members], self.kind_of[members]))
        expanded = np.empty_like(members)
        expanded[np.argsort(order, kind="stable")] = members[turns]
        return expanded.tolist()


def problem_of(given: Sequencing, counts: list[int]) -> tuple[Problem, Merger]:
    """The problem, and the way from its kinds back to the items."""
    coloring = Coloring()
    painted = coloring.paint(given.table, dict(enumerate(given.rules)))
    amounts = np.array(counts, dtype=np.int64)
    present = np.flatnonzero(amounts)
    keys = painted[present] if given.transitions is None else present
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    kind_of = np.zeros(len(counts), dtype=np.int64)
    kind_of[present] = inverse
    merger = Merger(kind_of, amounts)
    totals = merger.totals()
    colors_of = [coloring.sets[number] for number in painted[present[first]].tolist()]
    colors = _colors(given, coloring, totals, colors_of)
    arcs = None if given.transitions is None else _arcs(given, given.transitions.listed, merger)
    names = [given.items.ids[item] for item in present[first].tolist()]
    return Problem(totals, colors_of, colors, given.cyclic, arcs, given.rules, names), merger


def _colors(
    given: Sequencing, coloring: Coloring, counts: list[int], colors_of: list[tuple[int, ...]]
) -> list[Color]:
    items = [0] * len(coloring.r)
    for count, colors in zip(counts, colors_of, strict=True):
        for color in colors:
            items[color] += count
    past: dict[int, list[int]] = {}
    for index, rule in enumerate(given.rules):
        for color, age in coloring.ages(index, given.history_of(rule)):
            past.setdefault(color, []).append(-age)
    found = []
    for (index, name), color in coloring.ids.items():
        # The rule's own numbers are used, because a cycle can tell any two of them apart.
        rule = given.rules[index]
        slots = tuple(sorted(past[color])) if color in past else ()
        found.append(Color(r_of(rule, name) + 1, rule.at_most, items[color], slots, index, name))
    return found


def _arcs(given: Sequencing, listed: Transitions, merger: Merger) -> Arcs:
    counts, kind_of = merger.counts, merger.kind_of
    depot = np.count_nonzero(counts)
    # An item follows itself only if it occurs twice, or if it is a whole cycle.
    repeats = (counts > 1) | (given.cyclic and depot == 1)
    usable = (counts[listed.previous] > 0) & (counts[listed.next] > 0)
    usable &= (listed.previous != listed.next) | repeats[listed.next]
    inner = Arcs(kind_of[listed.previous], kind_of[listed.next], listed.numbers).where(usable)
    if given.cyclic:
        return inner
    kinds = np.arange(depot)
    free = np.zeros(depot, dtype=listed.numbers.dtype)
    firsts, costs = kinds, free
    if given.last is not None:
        starts = (listed.previous == given.last) & (counts[listed.next] > 0)
        firsts, costs = kind_of[listed.next[starts]], listed.numbers[starts]
    return Arcs(
        np.concatenate([inner.tails, np.full(len(firsts), depot), kinds]),
        np.concatenate([inner.heads, firsts, np.full(depot, depot)]),
        np.concatenate([inner.costs, costs, free]),
    )
