"""The rules as an automaton: its walks are exactly the orders that obey them.

A state is the last kind, where transitions need it, and the ages of the occurrences that can
still block a slot. With few kinds and short windows there are few states, however long the order.
"""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.problem import Color, Problem

# For each color that is remembered, the ages of its occurrences, youngest first.
_Memory: TypeAlias = tuple[tuple[int, tuple[int, ...]], ...]

_WORK_PER_STEP = 40


class Step(NamedTuple):
    tail: int
    head: int
    kind: int
    cost: int


@dataclass(frozen=True)
class Automaton:
    """State 0 is the start."""

    kinds: list[int]
    """The last kind in each state. Without transitions, this is always the depot."""
    steps: list[Step]


def automaton(problem: Problem, most_steps: int, best: Incumbent) -> Automaton | None:
    """The automaton, or None if it is too large."""
    if len(problem.counts) > most_steps or (problem.arcs and len(problem.arcs) > most_steps):
        return None
    colors, successors = problem.colors, _successors(problem)
    past = {number: tuple(-slot for slot in c.past[::-1]) for number, c in enumerate(colors)}
    states = [(problem.depot, _memory(colors, past))]
    numbers = {states[0]: 0}
    steps: list[Step] = []
    work = 0
    for tail, (last, memory) in enumerate(states):
        best.check()
        full = {color for color, ages in memory if len(ages) == colors[color].at_most}
        older = {color: tuple([age + 1 for age in ages]) for color, ages in memory}
        for kind, cost in successors[last]:
            carried = problem.colors_of[kind]
            if full.isdisjoint(carried):
                newer = {color: (1, *older.get(color, ())) for color in carried}
                state = (last if problem.arcs is None else kind, _memory(colors, older | newer))
                if numbers.setdefault(state, len(states)) == len(states):
                    states.append(state)
                steps.append(Step(tail, numbers[state], kind, cost))
                work += sum(len(ages) for _, ages in state[1])
        if len(steps) > most_steps or work > _WORK_PER_STEP * most_steps:
            return None
    return Automaton([kind for kind, _ in states], steps)


def _successors(problem: Problem) -> dict[int, list[tuple[int, int]]]:
    successors: dict[int, list[tuple[int, int]]] = {kind: [] for kind in range(problem.depot + 1)}
    if problem.arcs is None or problem.cyclic:
        successors[problem.depot] = [(kind, 0) for kind in range(problem.depot)]
    for tail, head, cost in [] if problem.arcs is None else problem.arcs.triples():
        if head != problem.depot:
            successors[tail].append((head, cost))
    return successors


def _memory(colors: list[Color], ages_of: dict[int, tuple[int, ...]]) -> _Memory:
    """Forget each occurrence that leaves the window before the color could fill it."""
    memory = []
    for color, ages in sorted(ages_of.items()):
        spare = colors[color].window - colors[color].at_most
        kept = len(ages)
        while kept and ages[kept - 1] - kept >= spare:
            kept -= 1
        if kept:
            memory.append((color, ages[:kept]))
    return tuple(memory)
