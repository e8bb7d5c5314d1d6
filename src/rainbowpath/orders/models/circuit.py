"""One node for each item, and a circuit through all of them. This suits distinct items."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise, product

import numpy as np
from ortools.sat.python.cp_model import Domain, IntVar

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.models.base import OrderModel
from rainbowpath.orders.problem import Problem


class Circuit(OrderModel):
    """The circuit starts at its last node: the depot or, in a cycle, any one item."""

    def __init__(self, problem: Problem, best: Incumbent) -> None:
        super().__init__(problem, best)
        assert problem.arcs is not None
        self._nodes_of = [range(*ends) for ends in pairwise(accumulate([0, *problem.visits]))]
        self._kinds = [kind for kind, nodes in enumerate(self._nodes_of) for _ in nodes]
        self._root = len(self._kinds) - 1
        pairs = (
            (pair, cost)
            for tail, head, cost in problem.arcs.triples()
            for pair in product(self._nodes_of[tail], self._nodes_of[head])
            if pair[0] != pair[1]
        )
        self._arcs = [(*pair, self.number(1, cost)) for pair, cost in self.each(pairs)]
        self.add_circuit(self._arcs, len(self._kinds))
        if problem.colors or problem.is_placed:
            slots = self._number_slots()
            self._space_colors(slots)
            self._separate_neighbors()
            self._pin(slots)
            if problem.places is not None:
                self._place(slots)

    def read(self, values: Sequence[int]) -> list[int]:
        after = {tail: head for tail, head, taken in self._arcs if values[taken.index]}
        order, node = [], self._root
        for _ in range(self.problem.length):
            node = after[node]
            order.append(self._kinds[node])
        return order

    def _number_slots(self) -> list[IntVar]:
        last = len(self._kinds) - 1
        slots = [self.number(last - 1) for _ in range(last)]
        slots.append(self.model.new_constant(last))
        for tail, head, taken in self.each(self._arcs):
            slot = 0 if tail == self._root else slots[tail] + 1
            self.model.add(slots[head] == slot).only_enforce_if(taken)
        # The items of a kind are interchangeable, so they may as well come in turn.
        for nodes in self.each(self._nodes_of):
            for early, late in pairwise(nodes):
                self.model.add(slots[early] < slots[late])
        return slots

    def _pin(self, slots: list[IntVar]) -> None:
        """For lines only. The ends are said by arcs too, where the linear bound sees them."""
        for slot, kind in self.problem.pins.items():
            there = {node: self.number(1) for node in self._nodes_of[kind]}
            self.model.add_exactly_one(there.values())
            for node, literal in there.items():
                self.model.add(slots[node] == slot).only_enforce_if(literal)
        first, last = self.problem.pins.get(0), self.problem.pins.get(self.problem.length - 1)
        for tail, head, taken in self._arcs:
            opens = tail == self._root and first not in (None, self._kinds[head])
            if opens or (head == self._root and last not in (None, self._kinds[tail])):
                self.model.add(taken == 0)

    def _place(self, slots: list[IntVar]) -> None:
        """For lines only. No arc is taken whose ends have no two slots in a row."""
        problem = self.problem
        allowed = np.zeros((problem.length + 1, problem.depot + 1), dtype=np.bool_)
        allowed[:-1, :-1], allowed[-1, -1] = problem.open_slots(), True
        for kind, nodes in self.each(enumerate(self._nodes_of[:-1])):
            domain = Domain.from_values(np.flatnonzero(allowed[:, kind]).tolist())
            for node in nodes:
                self.model.add_linear_expression_in_domain(slots[node], domain)
        adjacent = allowed.T @ np.roll(allowed, -1, axis=0)
        for tail, head, taken in self.each(self._arcs):
            if not adjacent[self._kinds[tail], self._kinds[head]]:
                self.model.add(taken == 0)

    def _space_colors(self, slots: list[IntVar]) -> None:
        """Each occurrence occupies the window that it starts, and `at_most` may overlap."""
        problem = self.problem
        laps = (0, problem.length) if problem.cyclic else (0,)
        for color, kinds in self.each(zip(problem.colors, problem.carriers(), strict=True)):
            starts = [
                slots[n] + lap for kind in kinds for n in self._nodes_of[kind] for lap in laps
            ]
            windows = [
                self.model.new_fixed_size_interval_var(start, color.window, "")
                for group in (color.past, starts)
                for start in group
            ]
            if color.at_most == 1:
                self.model.add_no_overlap(windows)
            else:
                self.model.add_cumulative(windows, [1] * len(windows), color.at_most)

    def _separate_neighbors(self) -> None:
        """Restate the rules for a node and its two neighbors, where the linear bound sees them."""
        problem = self.problem
        touching = defaultdict(list)
        for tail, head, taken in self.each(self._arcs):
            if problem.depot not in (self._kinds[tail], self._kinds[head]):
                for node, neighbor in ((tail, head), (head, tail)):
                    for number in problem.colors_of[self._kinds[neighbor]]:
                        touching[node, number].append(taken)
        for (node, number), arcs in self.each(touching.items()):
            color = problem.colors[number]
            room = color.at_most - (number in problem.colors_of[self._kinds[node]])
            if color.window > 2 and room == 1:
                self.model.add_at_most_one(arcs)
