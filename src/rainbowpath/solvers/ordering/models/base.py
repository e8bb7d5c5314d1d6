"""What the models have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import combinations
from typing import NamedTuple, TypeVar

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from rainbowpath.solvers.ordering.problem import Problem
from rainbowpath.solvers.ordering.watch import Watch

T = TypeVar("T")

_TURNS_BETWEEN_POLLS = 64
_MOST_KINDS_FOR_ALL_CUTS = 9


class Term(NamedTuple):
    """A part of the objective. The variable runs from 0 to `most`."""

    variable: IntVar
    most: int
    cost: int


class Model(ABC):
    """A model of all orders of a problem whose colors all bind."""

    def __init__(self, problem: Problem, watch: Watch) -> None:
        self.problem = problem
        self.watch = watch
        self.model = CpModel()
        self.terms: list[Term] = []

    @abstractmethod
    def read(self, values: Sequence[int]) -> list[int]:
        """The order that a solution stands for."""

    def each(self, things: Iterable[T]) -> Iterator[T]:
        """Go through the things while minding the limits."""
        for turn, thing in enumerate(things):
            if turn % _TURNS_BETWEEN_POLLS == 0:
                self.watch.limits.watch_memory()
                self.watch.check()
            yield thing

    def number(self, most: int, cost: int = 0) -> IntVar:
        variable = self.model.new_int_var(0, most, "")
        if cost:
            self.terms.append(Term(variable, most, cost))
        return variable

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
        elif size <= _MOST_KINDS_FOR_ALL_CUTS:
            islands = (set(c) for k in range(1, size) for c in combinations(range(size), k))
        exits = [(inside, 1) for inside in islands]
        for color, kinds in zip(problem.colors, problem.carriers(), strict=True):
            # No run of a color is longer than `at_most`.
            exits.append((set(kinds), -(-color.items // color.at_most)))
        for inside, least in self.each(exits):
            leaving = [x for t in sorted(inside) for h, x in totals[t].items() if h not in inside]
            self.model.add(LinearExpr.sum(leaving) >= least)
