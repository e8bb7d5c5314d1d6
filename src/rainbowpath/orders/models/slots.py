"""One variable for each slot and kind. This suits any rules, as long as the order is short."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.models.base import OrderModel
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Arcs, Color, Problem


class Slots(OrderModel):
    def __init__(self, problem: Problem, best: Incumbent) -> None:
        super().__init__(problem, best)
        self._holds = [
            [self.number(1) for _ in self.each(problem.counts)] for _ in range(problem.length)
        ]
        for row in self.each(self._holds):
            self.model.add_exactly_one(row)
        for kind, count in self.each(enumerate(problem.counts)):
            self.model.add(LinearExpr.sum([row[kind] for row in self._holds]) == count)
        self._starts: dict[int, list[Any]] = {0: list(range(problem.length + 1))}
        for slot, kind in problem.pins.items():
            self.model.add(self._holds[slot][kind] == 1)
        if problem.places is not None:
            for row, own in self.each(zip(self._holds, problem.places.table(), strict=True)):
                self.model.add_bool_and([~row[kind] for kind in np.flatnonzero(~own).tolist()])
        if problem.cyclic and not problem.is_placed:
            # A cycle can be turned so that it starts with the rarest kind.
            self.model.add(self._holds[0][problem.counts.index(min(problem.counts))] == 1)
        for color, kinds in zip(problem.colors, problem.carriers(), strict=True):
            carries = [self._any(row, kinds) for row in self.each(self._holds)]
            if color.outlasts(problem.length):
                self._rest(color, carries)
            elif color.penalty:
                self._charge(color, carries)
            else:
                self._space(color, carries)
        if problem.arcs is not None:
            self._join_slots(problem.arcs)

    def read(self, values: Sequence[int]) -> list[int]:
        return [kind for row in self._holds for kind, x in enumerate(row) if values[x.index]]

    def _any(self, row: list[IntVar], kinds: list[int]) -> IntVar:
        if len(kinds) == 1:
            return row[kinds[0]]
        carries = self.number(1)
        self.model.add_exactly_one([~carries, *(row[kind] for kind in kinds)])
        return carries

    def _space(self, color: Color, carries: list[IntVar]) -> None:
        if self.problem.cyclic:
            carries = carries + carries[: color.window - 1]
        starts = range(max(1, len(carries) - color.window + 1))
        windows = [(start, start + color.window, color.at_most) for start in starts]
        for blocking, slot in enumerate(reversed(color.past), 1):
            windows.append((0, slot + color.window, color.at_most - blocking))
        if color.window <= OrderParameters.current().longest_spelt_out:
            for start, end, most in self.each(windows):
                self.model.add(LinearExpr.sum(carries[start:end]) <= most)
            return
        before = [self.number(0)]
        for carried in self.each(carries):
            before.append(self.number(2 * color.items))
            self.model.add(before[-1] == before[-2] + carried)
        for start, end, most in self.each(windows):
            self.model.add(before[min(end, len(carries))] - before[start] <= most)

    def _charge(self, color: Color, carries: list[IntVar]) -> None:
        """Earliness is the excess of all windows, also of those that reach beyond the ends."""
        length, cyclic = len(carries), self.problem.cyclic
        for start in self.each(range(0 if cyclic else 1 - color.window, length)):
            inside = (carries * 2 if cyclic else carries)[max(0, start) : start + color.window]
            room = color.at_most - sum(slot >= start for slot in color.past)
            if (most := min(len(inside), color.items) - room) > 0:
                self.model.add(LinearExpr.sum(inside) <= room + self.number(most, color.penalty))

    def _rest(self, color: Color, carries: list[IntVar]) -> None:
        """An occurrence must rest from each slot from which `at_most` come before it."""
        length, needed = len(carries), color.window - 1
        starts, shortest = self._starts_on(color.clock), min(self.problem.takes_on(color.clock))
        lap = self.problem.total_time(color.clock)
        for slot in range(length):
            early = self.number(needed, color.penalty) if color.penalty else 0
            farthest = slot - length if self.problem.cyclic else 0
            for other in self.each(range(slot - 1, farthest - 1, -1)):
                if shortest * (slot - other - 1) >= needed:
                    break
                between = [carries[each] for each in range(other, slot)]
                end = starts[other % length + 1] - lap * (other < 0)
                applies = [carries[slot], carries[other], self._reach(between, color.at_most)]
                self.model.add(starts[slot] - end + early >= needed).only_enforce_if(applies)
            for newer, last in enumerate(reversed(color.past), 1):
                applies = [carries[slot], self._reach(carries[:slot], color.at_most - newer)]
                self.model.add(starts[slot] - last - 1 + early >= needed).only_enforce_if(applies)

    def _reach(self, literals: list[IntVar], count: int) -> IntVar:
        """A literal that is true if at least `count` of these are."""
        reached = self.number(1)
        self.model.add(LinearExpr.sum(literals) < count).only_enforce_if(~reached)
        return reached

    def _starts_on(self, clock: int) -> list[Any]:
        if clock not in self._starts:
            takes, starts = self.problem.takes_on(clock), [self.number(0)]
            for row in self.each(self._holds):
                starts.append(self.number(len(starts) * max(takes)))
                self.model.add(starts[-1] == starts[-2] + LinearExpr.weighted_sum(row, takes))
            self._starts[clock] = starts
        return self._starts[clock]

    def _join_slots(self, arcs: Arcs) -> None:
        """Exactly one arc leads from the kind in each slot to the kind in the next."""
        rows = [dict(enumerate(row)) for row in self._holds]
        if not self.problem.cyclic:
            rows.append({self.problem.depot: self.model.new_constant(1)})
        triples = arcs.triples()
        taken: dict[tuple[int, int], list[IntVar]] = defaultdict(list)
        for before, after in zip(rows, [*rows[1:], rows[0]], strict=True):
            leaving = {kind: [~holds] for kind, holds in before.items()}
            entering = {kind: [~holds] for kind, holds in after.items()}
            for tail, head, cost in self.each(triples):
                if tail in before and head in after:
                    variable = self.number(1, cost)
                    for variables in (leaving[tail], entering[head], taken[tail, head]):
                        variables.append(variable)
            for variables in (*leaving.values(), *entering.values()):
                self.model.add_exactly_one(variables)
        self.connect_kinds(taken)
