"""What the models of orders have in common."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import combinations

from ortools.sat.python.cp_model import IntVar, LinearExpr

from rainbowpath.engines.cpsat.model import Model
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Problem


class OrderModel(Model):
    """A model of all orders of a problem whose colors all bind."""

    def __init__(self, problem: Problem, best: Incumbent) -> None:
        super().__init__(best.limits, best.check)
        self.problem = problem

    def add_circuit(self, arcs: Sequence[tuple[int, int, IntVar]], nodes: int) -> None:
        # CP-SAT knows only the nodes that have an arc.
        if len({tail for tail, _, _ in arcs}) < nodes:
            self.model.add_bool_or([])
        else:
            self.model.add_circuit(arcs)

    def connect_kinds(
        self, taken: Mapping[tuple[int, int], Sequence[IntVar]], islands: Iterable[Set[int]] = ()
    ) -> None:
        """Say how often the order must leave sets of kinds, given the variables of each arc.

        Any whole order does. But without this, the linear bound lets each kind follow itself for
        ever. Among many kinds, the sets are just the colors and the `islands`.
        """
        problem, size = self.problem, len(self.problem.visits)
        totals: list[dict[int, IntVar]] = [{} for _ in range(size)]
        for (tail, head), variables in self.each(taken.items()):
            most = min(problem.visits[tail], problem.visits[head])
            totals[tail][head] = self.number(most - 1 if tail == head and size > 1 else most)
            self.model.add(totals[tail][head] == LinearExpr.sum(variables))
        if max(problem.counts) == 1:
            self.add_circuit([(t, h, x) for t in range(size) for h, x in totals[t].items()], size)
        elif size <= OrderParameters.current().most_kinds_for_all_cuts:
            islands = (set(c) for k in range(1, size) for c in combinations(range(size), k))
        exits = [(inside, 1) for inside in islands]
        for color, kinds in zip(problem.colors, problem.carriers(), strict=True):
            if color.is_plain:  # No run of it is then longer than `at_most`.
                exits.append((set(kinds), -(-color.items // color.at_most)))
        for inside, least in self.each(exits):
            leaving = [x for t in sorted(inside) for h, x in totals[t].items() if h not in inside]
            self.model.add(LinearExpr.sum(leaving) >= least)
