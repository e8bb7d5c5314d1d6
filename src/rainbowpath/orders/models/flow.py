"""How often each step of the rules' automaton is taken. This suits few kinds with large counts.

Steps that are balanced at each state, and all connected, can be walked in one go (Euler). So the
model needs no slots, and its size does not depend on the counts.
"""

from collections import defaultdict
from collections.abc import Sequence

from ortools.sat.python.cp_model import IntVar, LinearExpr

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.models.base import OrderModel
from rainbowpath.orders.problem import Problem
from rainbowpath.orders.states import Automaton


class Flow(OrderModel):
    """Unless it is `connected`, the model is a relaxation: its solution may be several walks.

    `islands` are sets of kinds that such solutions never left. `read` adds to them.
    """

    def __init__(
        self,
        problem: Problem,
        automaton: Automaton,
        best: Incumbent,
        connected: bool,
        islands: list[frozenset[int]],
    ) -> None:
        super().__init__(problem, best)
        self._islands = islands
        self._steps = automaton.steps
        self._last_kinds = automaton.kinds
        self._taken = [
            self.number(problem.counts[step.kind], step.cost) for step in self.each(self._steps)
        ]
        self._into: list[list[int]] = [[] for _ in automaton.kinds]
        self._out_of: list[list[int]] = [[] for _ in automaton.kinds]
        of_kind: list[list[IntVar]] = [[] for _ in problem.counts]
        for index, step in enumerate(self._steps):
            self._into[step.head].append(index)
            self._out_of[step.tail].append(index)
            of_kind[step.kind].append(self._taken[index])
        for count, taken in self.each(zip(problem.counts, of_kind, strict=True)):
            self.model.add(LinearExpr.sum(taken) == count)
        self._starts, self._ends = self._choose_ends()
        self._balance()
        if connected:
            self._connect_states()
        if problem.arcs is not None:
            self._connect_kinds()

    def read(self, values: Sequence[int]) -> list[int]:
        left = [values[taken.index] for taken in self._taken]
        exits = [[index for index in steps if left[index]] for steps in self._out_of]
        start = next(state for state, chosen in self._starts.items() if values[chosen.index])
        walks = [self._walk(start, exits, left)]
        walks += [self._walk(state, exits, left) for state, steps in enumerate(exits) if steps]
        if self.problem.arcs is not None:
            self._note_islands(walks)
        return [kind for walk in walks for kind in walk]

    def _walk(self, start: int, exits: list[list[int]], left: list[int]) -> list[int]:
        """Use up all steps that can be reached from a state (Hierholzer)."""
        trail, order = [(start, -1)], []
        while trail:
            steps = exits[trail[-1][0]]
            if not steps:
                order.append(trail.pop()[1])
                continue
            step = self._steps[steps[-1]]
            trail.append((step.head, step.kind))
            left[steps[-1]] -= 1
            if not left[steps[-1]]:
                steps.pop()
        return order[-2::-1]

    def _note_islands(self, walks: list[list[int]]) -> None:
        islands: list[frozenset[int]] = []
        for kinds in (frozenset(walk) for walk in walks if walk):
            joined = kinds.union(*(island for island in islands if island & kinds))
            islands = [*(island for island in islands if not island & kinds), joined]
        if len(islands) > 1:
            self._islands += [island for island in islands if island not in self._islands]

    def _choose_ends(self) -> tuple[dict[int, IntVar], dict[int, IntVar]]:
        problem = self.problem
        if problem.cyclic:
            # A cycle can be turned so that it ends with the rarest kind.
            rarest = problem.counts.index(min(problem.counts))
            states = sorted({step.head for step in self._steps if step.kind == rarest})
            starts = ends = {state: self.number(1) for state in states}
            for state, chosen in self.each(starts.items()):
                arrivals = [i for i in self._into[state] if self._steps[i].kind == rarest]
                self.model.add(chosen <= _sum(self._taken, arrivals))
        else:
            starts = {0: self.model.new_constant(1)}
            last = dict.fromkeys(self._last_kinds, 0)
            if problem.arcs is not None:
                arcs = problem.arcs.where(problem.arcs.heads == problem.depot)
                last = {tail: cost for tail, _, cost in arcs.triples()}
            kinds = self.each(enumerate(self._last_kinds))
            ends = {state: self.number(1, last[kind]) for state, kind in kinds if kind in last}
        self.model.add_exactly_one(ends.values())
        return starts, ends

    def _net(self, amounts: list[IntVar], state: int) -> LinearExpr:
        return _sum(amounts, self._into[state]) - _sum(amounts, self._out_of[state])

    def _balance(self) -> None:
        for state in self.each(range(len(self._into))):
            arriving = self._net(self._taken, state) + self._starts.get(state, 0)
            self.model.add(arriving == self._ends.get(state, 0))

    def _connect_states(self) -> None:
        """The start sends one token, along steps that are taken, for each visit to a state."""
        length = self.problem.length
        tokens = [self.number(length) for _ in self.each(self._steps)]
        for carried, taken in self.each(zip(tokens, self._taken, strict=True)):
            self.model.add(carried <= length * taken)
        for state, steps in self.each(enumerate(self._into)):
            sent = length * self._starts.get(state, 0)
            self.model.add(self._net(tokens, state) + sent == _sum(self._taken, steps))

    def _connect_kinds(self) -> None:
        taken = defaultdict(list)
        for step, variable in zip(self._steps, self._taken, strict=True):
            if not self.problem.cyclic or step.tail != 0:
                taken[self._last_kinds[step.tail], step.kind].append(variable)
        if not self.problem.cyclic:
            for state, variable in self._ends.items():
                taken[self._last_kinds[state], self.problem.depot].append(variable)
        self.connect_kinds(taken, self._islands)


def _sum(variables: list[IntVar], indices: list[int]) -> LinearExpr:
    return LinearExpr.sum([variables[index] for index in indices])
