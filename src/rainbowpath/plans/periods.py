"""A plan as a walk with one arc a period, whose weight is the negated gain."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import INT64_MAX, Number, Numbers
from rainbowpath.engines.colors import LONGEST_R
from rainbowpath.engines.flat import NO_ORIGIN, Flat, Ints, Task
from rainbowpath.engines.painted import Painted
from rainbowpath.model.items import Sequencing
from rainbowpath.plans.steps import BYTES_AN_ARC, groups_of, joined, steps_of
from rainbowpath.runtime.limits import Limits

_MOST_UNROLLED_ARCS = 10_000_000


class Arcs(NamedTuple):
    tails: np.ndarray
    heads: np.ndarray
    gains: np.ndarray
    sets: np.ndarray
    origins: np.ndarray

    def then(self, *others: "Arcs") -> "Arcs":
        tails, heads, gains, sets, origins = zip(self, *others, strict=True)
        return Arcs(
            joined(*tails), joined(*heads), np.concatenate(gains), joined(*sets), joined(*origins)
        )


class Periods:
    """What the tasks of one plan are built from. It may raise `Stopped`.

    `lasts` are the items that other histories end with, for the copies that `priced` makes.
    """

    def __init__(
        self,
        given: Sequencing,
        painted: Painted,
        values: Numbers,
        periods: int,
        limits: Limits,
        lasts: Sequence[int] = (),
    ) -> None:
        self.given, self.painted, self.values, self.periods = given, painted, values, periods
        self._limits = limits
        self.pins, self._places = given.pinned(periods), given.places(periods)
        self._is_placed = bool(self.pins) or self._places is not None
        self.usable = painted.takes[0] <= periods
        if given.counts is not None:
            self.usable &= np.array([count != 0 for count in given.counts], dtype=bool)
        lasts = lasts if given.last is None else [*lasts, given.last]
        self.steps = steps_of(given, painted, self.usable, lasts, limits)
        self.gains = values[self.steps.items] + self.steps.transitions
        self.sets = self._with_counts()
        """By item, its colors, with one of its own if its uses are limited."""
        self.standing = self._standing()
        """By item, the set of a period in which its stand goes on."""
        self._timed_sets = None if given.cyclic else self.timed(self.sets)
        self._extras: Numbers | None = None
        self._open: NDArray[np.bool_] | None = None

    @property
    def is_uniform(self) -> bool:
        """Whether all periods offer the same."""
        tables = [table for table in (self._extras, self._open) if table is not None]
        return not self._is_placed and all((table == table[0]).all() for table in tables)

    def priced(self, given: Sequencing, extras: Numbers, allowed: NDArray[np.bool_]) -> "Periods":
        """A copy with the history of `given`. By period and item, it also earns the `extras`."""
        other = copy(self)
        other.given, other._extras, other._open = given, extras, allowed
        return other

    def extra(self, periods: np.ndarray | int, items: np.ndarray | int) -> np.ndarray | int:
        return 0 if self._extras is None else self._extras[periods, items]

    def task(self) -> Task:
        """For a plan that is no cycle."""
        steps, sets, history = self.steps, self._timed_sets, self.painted.history(self.given)
        assert sets is not None
        if self._is_placed or self._extras is not None or self.given.carried:
            return self._unrolled_task(sets, history)
        own = np.where(steps.begins, sets[steps.items], self.standing[steps.items])
        arcs = Arcs(steps.before, steps.after, self.gains, own, steps.items)
        if self.given.transitions is None:
            return self.walk(arcs, steps.states, (0, 0), self.periods, history)
        start, end = steps.states, steps.states + 1
        if self.given.last is None:
            arcs = arcs.then(self._firsts(np.flatnonzero(self.usable), start, steps.entries, sets))
        else:
            start = self.group(self.given.last)
        arcs = arcs.then(self._stops(np.arange(steps.groups), end))
        return self.walk(arcs, end + 1, (start, end), self.periods + 1, history)

    def group(self, item: int) -> int:
        return int(groups_of(self.given)[item])

    def node(self, layer: np.ndarray | int, state: np.ndarray | int) -> np.ndarray:
        """In an unrolled network, where node 0 is a start and node 1 the end."""
        return np.asarray(2 + layer * self.steps.states + state)

    def allowed(self) -> NDArray[np.bool_]:
        """By period and item, whether the pins and the pattern leave it possible."""
        choices = self.periods * len(self.steps.items)
        if choices > _MOST_UNROLLED_ARCS:
            limit = "pins" if self.pins else "a pattern"
            shape = "A cycle" if self.given.cyclic else f"A plan with {limit}"
            raise InputError(
                f"{shape} of {self.periods:,} periods has {choices:,} choices, and the most that "
                f"is supported is {_MOST_UNROLLED_ARCS:,}."
            )
        self._limits.require_memory(BYTES_AN_ARC * choices)
        allowed = np.tile(self.usable, (self.periods, 1))
        allowed[: self.given.carried] = np.arange(len(self.usable)) == self.given.last
        if self._places is not None:
            allowed &= self._places.table()
        for period, item in self.pins.items():
            allowed[period] &= np.arange(len(self.usable)) == item
        return allowed if self._open is None else allowed & self._open

    def unrolled(self, periods: Sequence[int], allowed: NDArray[np.bool_], sets: Ints) -> Arcs:
        """A layer of arcs for each of these periods. `sets` is by period and item."""
        steps, order = self.steps, np.array(periods, dtype=np.intp)
        layer, step = np.nonzero(self._useful(allowed, order))
        items = steps.items[step]
        firsts = self.node(np.arange(len(order)), 0).astype(np.int32)[layer]
        gains, own = self.gains[step], sets[order][layer, items]
        if self._extras is not None:
            gains = gains + self._extras[order][layer, items]
        if self.given.durations is not None:
            own = np.where(steps.begins[step], own, self.standing[items])
        tails, heads = firsts + steps.before[step], firsts + (steps.after + steps.states)[step]
        return Arcs(tails, heads, gains, own, items)

    def ended(
        self,
        arcs: Arcs,
        start: np.ndarray | int,
        layers: int,
        history: list[tuple[int, int]],
        within: Sequence[int] = (),
    ) -> Task:
        """The walks through all layers of an unrolled network.

        They end between two stands, or in one of the states `within` a stand.
        """
        states = joined(np.arange(self.steps.groups), list(within))
        arcs = arcs.then(self._stops(self.node(layers, states), 1))
        return self.walk(arcs, int(self.node(layers + 1, 0)), (int(start), 1), layers + 1, history)

    def walk(
        self,
        arcs: Arcs,
        nodes: int,
        ends: tuple[int, int],
        length: int,
        history: list[tuple[int, int]],
    ) -> Task:
        tails, heads, sets, origins = (
            part.astype(np.int32, copy=False)
            for part in (arcs.tails, arcs.heads, arcs.sets, arcs.origins)
        )
        return Task(
            Flat(nodes, tails, heads, -arcs.gains, sets, sets, origins, self.painted.coloring),
            *ends,
            most_length=length,
            exact=True,
            opening=[(color, age - 1) for color, age in history],
            history=sorted(history, key=lambda pair: pair[1]),
        )

    def timed(self, sets: Ints) -> Ints:
        """Sets by item, in the last axis, with the time that the item takes."""
        takes = self.painted.takes
        if self.given.durations is None and len(takes) == 1:
            return sets
        spans = np.zeros((sets.size, len(takes), 2), dtype=np.int64)
        spans[:, :, 1] = np.tile(takes.T, (sets.size // max(1, takes.shape[1]), 1))
        return self.painted.coloring.with_spans(sets.ravel(), spans).reshape(sets.shape)

    def _useful(self, allowed: NDArray[np.bool_], order: NDArray[np.intp]) -> NDArray[np.bool_]:
        """By layer and step. After the first, none starts where no allowed item leads."""
        steps, ever = self.steps, np.asarray(allowed.any(axis=0))
        reached = np.zeros(steps.states, dtype=bool)
        reached[steps.after[ever[steps.items]]] = reached[steps.entries[ever]] = True
        useful: NDArray[np.bool_] = allowed[order].take(steps.items, axis=1)
        useful[1:] &= reached[steps.before]
        return useful

    def _unrolled_task(self, sets: Ints, history: list[tuple[int, int]]) -> Task:
        allowed, last = self.allowed(), self.given.last
        arcs = self.unrolled(range(self.periods), allowed, np.broadcast_to(sets, allowed.shape))
        if last is not None and (left := self.given.carried):
            # The stand may outlast the plan, which then ends within it too.
            had = int(self.painted.takes[0, last]) - left
            within = [self.steps.within(last, had + self.periods)] if left > self.periods else []
            start = self.node(0, self.steps.within(last, had))
            return self.ended(arcs, start, self.periods, history, within)
        if last is not None:
            return self.ended(arcs, self.node(0, self.group(last)), self.periods, history)
        firsts = self._firsts(np.flatnonzero(allowed[0]), 0, self.node(1, self.steps.entries), sets)
        return self.ended(arcs.then(firsts), 0, self.periods, history)

    def _firsts(self, items: np.ndarray, start: int, entries: np.ndarray, sets: Ints) -> Arcs:
        """From a start that no transition counts from."""
        gains = self.values[items] + self.extra(0, items)
        return Arcs(np.full(len(items), start), entries[items], gains, sets[items], items)

    def _stops(self, nodes: np.ndarray, end: int) -> Arcs:
        nothing = np.zeros(len(nodes), dtype=np.int32)
        return Arcs(nodes, nothing + end, nothing, nothing, nothing + NO_ORIGIN)

    def _standing(self) -> Ints:
        """No time passes then, but on the clock that counts each period."""
        painted, sets = self.painted, np.zeros(len(self.usable), dtype=np.int32)
        if self.given.durations is None:
            return sets
        coloring = painted.coloring
        spans = np.zeros((len(sets), len(painted.takes), 2), dtype=np.int64)
        if painted.period_clock:
            spans[:, painted.period_clock, 1] = 1
            own = (filter(painted.is_per_period, coloring.sets[s]) for s in painted.sets.tolist())
            sets[:] = list(map(coloring.set_id, own))
        return coloring.with_spans(sets, spans)

    def _with_counts(self) -> Ints:
        coloring, own = self.painted.coloring, np.zeros(len(self.usable), dtype=np.int32)
        fit = (self.periods // self.painted.takes[0]).tolist()
        for item, count in enumerate(self.given.counts or ()):
            if count and count < fit[item]:
                own[item] = coloring.set_id([coloring.add_color(LONGEST_R, count)])
        return coloring.unite(self.painted.sets, own)


def least_cost(given: Sequencing, values: Numbers, periods: int) -> Number:
    """No plan costs less."""
    numbers = values[:0] if given.transitions is None else given.transitions.all_numbers()
    if (_largest(values) + _largest(numbers)) * periods >= _room(values, numbers):
        raise InputError("The values are too large: their sums may overflow 64-bit numbers.")
    least: Number = -periods * (values.max(initial=0).item() + numbers.max(initial=0).item())
    return least


def _largest(numbers: Numbers) -> Number:
    largest: Number = max(numbers.max(initial=0).item(), -numbers.min(initial=0).item())
    return largest


def _room(*arrays: Numbers) -> float:
    return (INT64_MAX if all(array.dtype == np.int64 for array in arrays) else 1e308) / 2
