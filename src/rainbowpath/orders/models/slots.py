"""One variable for each slot and kind. This suits any rules, as long as the order is short."""

from collections import defaultdict
from collections.abc import Sequence

from ortools.sat.python.cp_model import IntVar, LinearExpr

from rainbowpath.orders.models.base import OrderModel
from rainbowpath.orders.problem import Arcs, Color, Problem
from rainbowpath.orders.watch import Watch

_LONGEST_SPELT_OUT = 32


class Slots(OrderModel):
    def __init__(self, problem: Problem, watch: Watch) -> None:
        super().__init__(problem, watch)
        self._holds = [
            [self.number(1) for _ in self.each(problem.counts)] for _ in range(problem.length)
        ]
        for row in self.each(self._holds):
            self.model.add_exactly_one(row)
        for kind, count in self.each(enumerate(problem.counts)):
            self.model.add(LinearExpr.sum([row[kind] for row in self._holds]) == count)
        if problem.cyclic:
            # A cycle can be turned so that it starts with the rarest kind.
            self.model.add(self._holds[0][problem.counts.index(min(problem.counts))] == 1)
        for color, kinds in zip(problem.colors, problem.carriers(), strict=True):
            self._space(color, [self._any(row, kinds) for row in self.each(self._holds)])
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
        if color.window <= _LONGEST_SPELT_OUT:
            for start, end, most in self.each(windows):
                self.model.add(LinearExpr.sum(carries[start:end]) <= most)
            return
        before = [self.number(0)]
        for carried in self.each(carries):
            before.append(self.number(2 * color.items))
            self.model.add(before[-1] == before[-2] + carried)
        for start, end, most in self.each(windows):
            self.model.add(before[min(end, len(carries))] - before[start] <= most)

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
