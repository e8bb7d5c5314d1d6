"""The dynamic program that proves short orders. The kernel and `stats` call it "sweep"."""

from collections.abc import Callable

import numpy as np

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.orders import _ordering
from rainbowpath.orders.local import end_to_end, integers
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Problem
from rainbowpath.orders.states import Automaton, automaton

_BITS_OF_STOCK = 64
# For each unit of width: two layers with their index, and each slot's trail.
_BYTES_OF_LAYERS, _BYTES_OF_TRAIL = 400, 16


class DynamicProgram:
    """Its costs are scaled by a power of two to the kernel's range, and rounded down.

    So its bounds hold, and its orders are judged again by their true costs.
    """

    def __init__(self, problem: Problem, built: Automaton, cutoff: int, widest: int) -> None:
        assert problem.arcs is not None
        shift = _ordering.HIGHEST_CEILING.bit_length() - 1 - cutoff.bit_length()
        self._up, self._down = max(0, shift), max(0, -shift)
        heads: list[list[int]] = [[] for _ in built.kinds]
        for step in built.steps:
            heads[step.tail].append(step.head)
        arcs = [(tail, head, self._scaled(cost)) for tail, head, cost in problem.arcs.triples()]
        self._kernel = _ordering.Sweep(
            integers(problem.counts),
            integers(built.kinds),
            *end_to_end([sorted(each) for each in heads]),
            arcs=np.array(arcs, dtype=np.int64).reshape(-1, 3),
            root=_root(problem, built),
            grain=1 << self._up,
            widest=widest,
            open=_open_kinds(problem),
        )

    def run(self, best: Incumbent, work: int, keep: Callable[[list[int]], None]) -> bool:
        """Raise the bound and `keep` an order. Return whether another run could tell more."""
        assert best.cutoff is not None
        try:
            return self._kernel.run(self._scaled(best.cutoff), work, best.poll)
        finally:
            keep(self._kernel.best())
            best.raise_bound(-(-self._kernel.bound() >> self._up) << self._down)

    def _scaled(self, cost: int) -> int:
        return cost << self._up >> self._down


def program_for(problem: Problem, cutoff: int, best: Incumbent) -> DynamicProgram | None:
    """Return None where it does not suit. No arc of the problem may cost more than the cutoff."""
    params = OrderParameters.current()
    if problem.places is not None:
        if not _takes_places(problem):
            return None
        problem = problem.ungrouped()
    if not (_suits(problem, params) if params.program is None else params.program):
        return None
    widest = best.limits.memory // 2 // (_BYTES_OF_LAYERS + _BYTES_OF_TRAIL * problem.length)
    built = automaton(problem, min(params.most_program_steps, widest), best)
    widest = min(widest, params.widest_pass)
    return None if built is None else DynamicProgram(problem, built, cutoff, widest)


def _takes_places(problem: Problem) -> bool:
    """It turns a cycle as it likes, so only a line may have places."""
    listed = problem.arcs is not None and problem.arcs.unlisted is None
    is_line = not problem.cyclic and len(problem.counts) <= _BITS_OF_STOCK
    return listed and is_line and all(color.is_plain for color in problem.colors)


def _open_kinds(problem: Problem) -> list[int]:
    """By slot, the kinds that may take it, as bits."""
    rows = problem.open_slots() if problem.is_placed else ()
    return [sum(1 << kind for kind in np.flatnonzero(row).tolist()) for row in rows]


def _suits(problem: Problem, params: OrderParameters) -> bool:
    """CP-SAT does better on many copies of few kinds, and where rules seldom pass a neighbor."""
    bits = sum(count.bit_length() for count in problem.counts)
    if problem.length > _ordering.LONGEST_WALK or bits > _BITS_OF_STOCK:
        return False
    if problem.places is not None:  # They leave few labels, and the models know little of them.
        return True
    spaced = sum(any(problem.colors[c].window > 2 for c in own) for own in problem.colors_of)
    kinds = len(problem.counts)
    return problem.length < params.most_program_copies * kinds and 2 * spaced >= kinds


def _root(problem: Problem, built: Automaton) -> int:
    """A cycle is turned to end with a rare kind, and of those the one with the fewest states."""
    if not problem.cyclic:
        return problem.depot
    return min(range(problem.depot), key=lambda k: (problem.counts[k], built.kinds.count(k)))
