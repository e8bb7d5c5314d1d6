"""The whole farm as one CP-SAT model. It is slow, but it ends with a proof."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from rainbowpath.engines.cpsat.model import Model
from rainbowpath.plans.fields.problem import Kind, Problem, Row
from rainbowpath.plans.steps import groups_of
from rainbowpath.runtime.limits import Limits

_DIGIT_BITS = 16

Stands = list[dict[int, IntVar]]
"""By period and item, whether a stand begins there, or whether one ends there."""


class DirectModel(Model):
    """Its costs are negated totals in the problem's `whole` numbers."""

    def __init__(self, problem: Problem, limits: Limits, check: Callable[[], None]) -> None:
        super().__init__(limits, check)
        self._problem, self._takes = problem, problem.painted.takes[0].tolist()
        self._begins: list[Stands] = []
        self._going_on: list[tuple[int, int, IntVar] | None] = []
        for field, number in enumerate(problem.kind_of):
            kind, area = problem.kinds[number], problem.areas[field]
            begins, ends = self._stands(field, kind)
            self._begins.append(begins)
            self._going_on.append(self._carried(field, kind))
            for period in range(problem.periods):
                self.model.add_exactly_one(x for _, x in self._covering(field, period))
            self._add_transitions(kind, area, begins, ends)
            self._add_colors(field, kind, begins, ends)
        areas = [area >> problem.area_shift for area in problem.areas]
        for row in problem.rows:
            for period in self.each(range(problem.periods)):
                used = LinearExpr.weighted_sum(self._carrying(row, period), areas)
                self.model.add_linear_constraint(used, *problem.coarse(row))

    def read(self, values: Sequence[int]) -> list[int]:
        """The items of all periods come field after field."""
        return [
            item
            for field in range(len(self._begins))
            for period in range(self._problem.periods)
            for item, x in self._covering(field, period)
            if values[x.index]
        ]

    def refine(self, row: Row, period: int) -> None:
        """Make a row exact in one period. At first it lacks the last bits of the areas.

        Ruling out only the fields that were found would not do: with many fields of one size,
        there are countless other sets that miss the row by just as little.
        """
        carrying = self._carrying(row, period)
        self._limit_area(carrying, row.most)
        self._limit_area([1 - x for x in carrying], self._problem.area - row.least)

    def _limit_area(self, chosen: Sequence[LinearExpr], most: int) -> None:
        """The chosen fields have at most this area. It is added up digit by digit, as on paper."""
        if most >= self._problem.area:
            return
        base = 1 << _DIGIT_BITS
        carry = self.number(0)
        for shift in range(0, self._problem.area.bit_length(), _DIGIT_BITS):
            digits = [(area >> shift) % base for area in self._problem.areas]
            column, carry = (
                LinearExpr.weighted_sum(chosen, digits) + carry,
                self.number(len(digits)),
            )
            self.model.add(column <= (most >> shift) % base + base * carry)
        self.model.add(carry == 0)

    def _stands(self, field: int, kind: Kind) -> tuple[Stands, Stands]:
        periods, values = self._problem.periods, self._problem.whole.values[field]
        begins: Stands = [{} for _ in range(periods)]
        ends: Stands = [{} for _ in range(periods)]
        for period, item in self.each(np.argwhere(kind.allowed).tolist()):
            if period < kind.given.carried:
                continue
            end = period + self._takes[item]
            # In a cycle, a stand may run over the end, as long as it does not meet itself.
            fits = end <= (period + periods if kind.given.cyclic else periods)
            if fits and all(kind.allowed[at % periods, item] for at in range(period, end)):
                earned = self._problem.areas[field] * values[item] * self._takes[item]
                begins[period][item] = ends[(end - 1) % periods][item] = self.number(1, -earned)
        return begins, ends

    def _carried(self, field: int, kind: Kind) -> tuple[int, int, IntVar] | None:
        """The item of a stand that the history leaves unfinished, its periods, and a constant 1."""
        periods, item = min(kind.given.carried, self._problem.periods), kind.given.last
        if not periods or item is None:
            return None
        earned = self._problem.areas[field] * self._problem.whole.values[field][item] * periods
        goes_on = self.number(1, -earned)
        self.model.add(goes_on == int(kind.allowed[:periods, item].all()))
        return item, periods, goes_on

    def _covering(self, field: int, period: int) -> Iterator[tuple[int, IntVar]]:
        """The stands that may cover a period. In a cycle, a start below 0 counts from the end."""
        if (carried := self._going_on[field]) and period < carried[1]:
            yield carried[0], carried[2]
        earliest = period + 1 - self._problem.periods if self._problem.given.cyclic else 0
        for start in range(max(earliest, period + 1 - max(self._takes)), period + 1):
            stands = self._begins[field][start].items()
            yield from ((item, x) for item, x in stands if start + self._takes[item] > period)

    def _carrying(self, row: Row, period: int) -> list[LinearExpr]:
        """By field, whether it counts."""
        return [
            LinearExpr.sum([x for item, x in self._covering(field, period) if row.carriers[item]])
            for field in range(len(self._begins))
        ]

    def _add_transitions(self, kind: Kind, area: int, begins: Stands, ends: Stands) -> None:
        """A flow from the group that ends to the group that begins."""
        given = kind.given
        if given.transitions is None:
            return
        pairs = given.transitions.with_numbers(self._problem.whole.transitions)
        groups, listed = groups_of(given).tolist(), pairs.by_pair()
        start = given.carried
        for period in range(start if given.cyclic or given.last is not None else 1, len(begins)):
            before = ends[period - 1] if period > start or given.last is None else {given.last: 1}
            sides: list[dict[int, list[LinearExpr | int]]] = [defaultdict(list), defaultdict(list)]
            for side, stands in zip(sides, (before, begins[period]), strict=True):
                for item, x in stands.items():
                    side[groups[item]].append(-x)
            for first, second in self.each((a, b) for a in sides[0] for b in sides[1]):
                if (gain := listed.get((first, second), pairs.unlisted)) is not None:
                    taken = self.number(1, -area * int(gain))
                    sides[0][first].append(taken)
                    sides[1][second].append(taken)
            for terms in (*sides[0].values(), *sides[1].values()):
                self.model.add(sum(terms) == 0)

    def _add_colors(self, field: int, kind: Kind, begins: Stands, ends: Stands) -> None:
        """A stand is early by one for each span before it in which `at_most` others have ended."""
        painted, periods = self._problem.painted, len(begins)
        coloring, history = painted.coloring, self._problem.history(kind)
        area = self._problem.areas[field]
        carriers = defaultdict(list)
        for item, own in enumerate(painted.sets.tolist()):
            for color in coloring.sets[own]:
                carriers[color].append(item)
        for color, items in carriers.items():
            rest, at_most = coloring.rests[color], coloring.at_most[color]
            ages = [age for each, age in history if each == color]
            starting, ending = (
                [sum(stands[item] for item in items if item in stands) for stands in side]
                for side in (begins, ends)
            )
            if painted.is_per_period(color):
                covering = (self._covering(field, period) for period in range(periods))
                starting = ending = [sum(x for i, x in each if i in items) for each in covering]
            for period, start in self.each(enumerate(starting)):
                if isinstance(start, int):
                    continue
                ended = partial(_ended, ending, period, ages, kind.given.cyclic)
                if not coloring.penalties[color]:
                    self.model.add(ended(rest) + start <= at_most)
                    continue
                # Longer spans see nothing new or, in a cycle, the stand itself often enough.
                longest = at_most * periods if kind.given.cyclic else period + max(ages, default=0)
                for span in self.each(range(1, min(rest, max(1, longest)) + 1)):
                    copies = 1 + (rest - span) * (span >= longest)
                    early = self.number(1, area * self._problem.whole.penalties[color] * copies)
                    self.model.add(ended(span) + start <= at_most + span * (1 - start + early))


def _ended(ending: list[Any], period: int, ages: list[int], cyclic: bool, span: int) -> Any:
    """How many stands of a color have ended in the `span` periods before this one."""
    if not cyclic:
        past = sum(period + age <= span for age in ages)
        return past + sum(ending[max(0, period - span) : period])
    laps, more = divmod(span, len(ending))
    return laps * sum(ending) + sum(ending[period - back] for back in range(1, more + 1))
