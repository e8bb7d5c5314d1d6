"""Minimize exactly, however large the costs are.

CP-SAT compares totals as doubles in places, so it is given only the leading bits of large costs.
Their minimum is a bound. Any better solution lies just above that minimum in its leading bits,
and the next pass minimizes this small distance together with the remaining bits.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import LinearExpr

from rainbowpath.model.table import Number
from rainbowpath.solvers import cpsat
from rainbowpath.solvers.ordering.models.base import Model, Term

_EXACT_BITS = 50
# The local search supplies solutions, so CP-SAT's effort goes into the linear bound and its cuts.
_SETTINGS: dict[str, Any] = {
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "symmetry_level": 0,
    "subsolvers": ["max_lp", "no_lp", "core", "quick_restart_max_lp", "pseudo_costs"],
    "num_full_subsolvers": 2,
}


class Found(NamedTuple):
    order: list[int] | None
    """The best order within the cutoff."""
    proven: bool
    """Whether there is no better one."""
    bound: int
    """No order within the cutoff costs less."""


def minimize(
    model: Model,
    bound: int,
    cutoff: int | None,
    to_beat: Callable[[int], int],
    report: Callable[[int, int | None], bool],
    **parameters: Any,
) -> Found:
    """Find the cheapest order that costs at most `cutoff`. None is known to cost below `bound`.

    `to_beat` gives the cutoff for beating a cost. `report` is told the bound and the best cost,
    and returns whether to stop.
    """
    terms, base, order = model.terms, 0, None
    while True:
        shift = max(0, sum(term.most * term.cost for term in terms).bit_length() - _EXACT_BITS)
        lowest = 0 if shift else max(0, bound - base)
        highest = 1 << _EXACT_BITS if cutoff is None else (cutoff - base) >> shift
        leading = _objective(model, terms, shift, lowest, min(highest, 1 << _EXACT_BITS))
        poll = partial(_poll, report, base, shift)
        answer = cpsat.run(model.model, model.watch.limits, poll=poll, **_SETTINGS, **parameters)
        least = max(0, int(answer.bound or 0))
        reached = base + (least << shift)
        bound = max(bound, reached)
        if answer.values is None:
            if answer.proven and cutoff is not None:
                bound = cutoff + 1
            return Found(order, answer.proven, bound)
        cost = base + sum(term.cost * answer.values[term.variable.index] for term in terms)
        if cutoff is None or cost <= cutoff:
            order, cutoff = model.read(answer.values), to_beat(cost)
        if bound > cutoff or not answer.proven:
            return Found(order, bound > cutoff, bound)
        most = (cutoff - reached) >> shift
        distance = model.number(most)
        model.model.add(leading == least + distance)
        terms = [term._replace(cost=term.cost % (1 << shift)) for term in terms]
        terms, base = [*terms, Term(distance, most, 1 << shift)], reached


def _objective(model: Model, terms: list[Term], shift: int, least: int, most: int) -> LinearExpr:
    # CP-SAT takes no range for an objective without a variable.
    terms = [*terms, Term(model.number(0), 0, 1 << shift)]
    costs = [term.cost >> shift for term in terms]
    leading = LinearExpr.weighted_sum([term.variable for term in terms], costs)
    if model.problem.arcs is not None:
        model.model.minimize(leading)
        model.model.proto.objective.domain.extend([least, most])
    return leading


def _poll(
    report: Callable[[int, int | None], bool],
    base: int,
    shift: int,
    bound: Number | None,
    best: Number | None,
) -> bool:
    exact = best is not None and shift == 0
    return report(base + (int(bound or 0) << shift), base + int(best or 0) if exact else None)
