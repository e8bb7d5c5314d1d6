"""Which CP-SAT models to build for a problem, if any is small enough."""

import sys
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from rainbowpath.engines import cpsat
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Problem
from rainbowpath.orders.simplify import plain_part, relaxations
from rainbowpath.orders.states import Automaton, automaton

if TYPE_CHECKING:
    from rainbowpath.orders.models.base import OrderModel


_VARIABLES_PER_STEP = 4
_BYTES_PER_VARIABLE = 4_000
_MOST_TICKS = 2**46


@dataclass(frozen=True)
class Choice:
    name: Literal["circuit", "flow", "slots"]
    problem: Problem
    variables: int
    automaton: Automaton | None = None
    relaxation: str | None = None
    """Set where the model allows more than the true orders. It tells relaxations apart."""
    connected: bool = True
    """Whether a flow must be one walk."""

    def memory_needed(self, threads: int) -> int:
        return _BYTES_PER_VARIABLE * self.variables * threads

    def build(self, best: Incumbent, islands: list[frozenset[int]]) -> "OrderModel":
        cpsat.load(best.check)
        from rainbowpath.orders.models.circuit import Circuit
        from rainbowpath.orders.models.flow import Flow
        from rainbowpath.orders.models.slots import Slots

        if self.automaton is not None:
            return Flow(self.problem, self.automaton, best, self.connected, islands)
        return (Circuit if self.name == "circuit" else Slots)(self.problem, best)


def choices(problem: Problem, best: Incumbent) -> list[Choice]:
    """The models that suit the problem: the relaxations, and then exact ones, smallest first."""
    if not problem.is_plain:
        return _beyond_plain(problem, best)
    params, copies = OrderParameters.current(), problem.length / len(problem.counts)
    if problem.arcs is not None and copies == 1:
        # Among distinct items, the relaxations hold a circuit, which makes the walks one.
        found = flows(problem, best) if problem.colors else []
        relaxed, exact = [choice for choice in found if choice.relaxation], [circuit(problem)]
    else:
        found = [*flows(problem, best), slots(problem)]
        if problem.arcs is not None and copies < params.most_circuit_copies:
            found.append(circuit(problem))
        relaxed = [choice for choice in found if choice.relaxation]
        exact = sorted((c for c in found if not c.relaxation), key=lambda c: c.variables)[:2]
    return [choice for choice in relaxed + exact if choice.variables <= params.most_variables]


def _beyond_plain(problem: Problem, best: Incumbent) -> list[Choice]:
    """Only the slots know of penalties and time. The models of the rest then give a bound."""
    params = OrderParameters.current()
    if problem.arcs is not None:
        if problem.arcs.unlisted is not None or len(problem.counts) ** 2 > params.most_variables:
            return []
        problem = problem.ungrouped()
    if problem.is_plain:
        return choices(problem, best)
    looser, exact = plain_part(problem), [slots(problem)]
    found = [] if problem.arcs is None else choices(looser, best)
    if len(looser.colors) == len(problem.colors) and not problem.cyclic and found:
        exact.append(circuit(problem))
    relaxed = [replace(c, relaxation=c.relaxation or f"plain {c.name}") for c in found]
    smallest = min(exact, key=lambda choice: choice.variables)
    return [choice for choice in (*relaxed, smallest) if choice.variables <= params.most_variables]


def circuit(problem: Problem) -> Choice:
    assert problem.arcs is not None
    visits = np.array(problem.visits)
    arcs = int(visits[problem.arcs.tails] @ visits[problem.arcs.heads])
    occurrences = sum(color.items for color in problem.colors)
    return Choice("circuit", problem, arcs * (2 if problem.colors else 1) + occurrences)


def slots(problem: Problem) -> Choice:
    arcs = 0 if problem.arcs is None else len(problem.arcs)
    carried = sum(map(len, problem.colors_of)) // 8
    each = len(problem.counts) + len(problem.colors) + carried + arcs
    spaced = [color for color in problem.colors if color.outlasts(problem.length)]
    # Beyond this, the passes over the costs' bits would make no headway.
    if problem.length * sum(color.window for color in spaced) > _MOST_TICKS:
        return Choice("slots", problem, sys.maxsize)
    return Choice("slots", problem, problem.length * (each + problem.length * len(spaced)))


def flows(problem: Problem, best: Incumbent) -> list[Choice]:
    """A small relaxation for an early bound, the strictest that fits, and the exact model."""
    params = OrderParameters.current()
    exact = automaton(problem, params.most_flow_steps, best)
    most = params.most_flow_steps if exact is None else params.few_flow_steps
    found: list[Choice] = []
    if exact is None or len(exact.steps) > params.few_flow_steps:
        for level, looser in enumerate(relaxations(problem)):
            if (built := automaton(looser, most, best)) is None:
                break
            found = found[:1] if len(built.steps) > params.few_flow_steps else []
            found.append(_flow(looser, built, f"level {level}"))
    if exact is not None:
        found += [_flow(problem, exact, "several walks"), _flow(problem, exact, None)]
    return found


def _flow(problem: Problem, built: Automaton, relaxation: str | None) -> Choice:
    return Choice(
        "flow",
        problem,
        _VARIABLES_PER_STEP * len(built.steps),
        built,
        relaxation,
        connected=relaxation is None,
    )
