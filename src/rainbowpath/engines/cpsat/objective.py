"""Minimize exactly, however large the costs are.

CP-SAT compares totals as doubles in places, so it is given only the leading bits of large costs.
Their minimum is a bound. Any better solution lies just above that minimum in its leading bits,
and the next pass minimizes this small distance together with the remaining bits.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import CpModel, LinearExpr

from rainbowpath.engines.cpsat import solver
from rainbowpath.engines.cpsat.model import Model, Term

Report = Callable[[int, int | None], bool]
"""It is told the bound and the best cost, and returns whether to stop."""

# Where a local search supplies the solutions, CP-SAT's effort goes into its linear bound and cuts.
FOR_BOUNDS: dict[str, Any] = {
    "linearization_level": 2,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "symmetry_level": 0,
    "num_full_subsolvers": 2,
}
_EXACT_BITS = 50


class Found(NamedTuple):
    steps: list[int] | None
    """The best solution within the cutoff."""
    proven: bool
    """Whether there is no better one."""
    bound: int
    """No solution within the cutoff costs less."""


def minimize(
    model: Model,
    report: Report,
    *,
    to_beat: Callable[[int], int] = lambda cost: cost - 1,
    bound: int | None = None,
    cutoff: int | None = None,
    **parameters: Any,
) -> Found:
    """Find the cheapest solution that costs at most `cutoff`. None is known to cost below `bound`.

    `to_beat` gives the cutoff for beating a cost. The model can be minimized again afterwards.
    """
    terms, base, steps = model.terms, 0, None
    bound = _least(terms) if bound is None else bound
    work = model.model.clone() if _shift(terms) else model.model
    while cutoff is None or bound <= cutoff:
        shift = _shift(terms)
        leading = [term for term in terms if term.most]
        if shift:
            leading = [term._replace(cost=term.cost >> shift) for term in leading]
        least = _least(leading) if shift else max(_least(leading), bound - base)
        most = sum(term.most * max(0, term.cost) for term in leading)
        if cutoff is not None:
            most = min(most, (cutoff - base) >> shift)
        answer = solver.Answer(None, True, None)
        if least <= most:
            _set_objective(work, leading, least, most)
            poll = partial(_poll, report, bound, base, shift)
            answer = solver.run(work, model.limits, poll=poll, **parameters)
        least = least if answer.bound is None else max(least, answer.bound)
        reached = base + (least << shift)
        bound = max(bound, reached)
        if answer.values is None:
            if answer.proven and cutoff is not None:
                bound = cutoff + 1
            return Found(steps, answer.proven, bound)
        cost = base + sum(term.cost * answer.values[term.variable] for term in terms)
        if cutoff is None or cost <= cutoff:
            steps, cutoff = model.read(answer.values), to_beat(cost)
        if bound > cutoff or not answer.proven:
            return Found(steps, bound > cutoff, bound)
        distance = _distance(work, leading, least, (cutoff - reached) >> shift)
        terms = [term._replace(cost=term.cost % (1 << shift)) for term in terms]
        terms, base = [*terms, distance._replace(cost=1 << shift)], reached
    return Found(steps, True, bound)


def _least(terms: Sequence[Term]) -> int:
    return sum(term.most * min(0, term.cost) for term in terms)


def _shift(terms: Sequence[Term]) -> int:
    """How many bits must be left out for every total to be exact as a double."""
    return max(0, sum(term.most * abs(term.cost) for term in terms).bit_length() - _EXACT_BITS)


def _sum(model: CpModel, terms: Sequence[Term]) -> LinearExpr:
    variables = [model.get_int_var_from_proto_index(term.variable) for term in terms]
    return LinearExpr.weighted_sum(variables, [term.cost for term in terms])


def _set_objective(model: CpModel, terms: Sequence[Term], least: int, most: int) -> None:
    model.proto.clear_objective()
    # CP-SAT takes no range for an objective without a variable.
    if used := [term for term in terms if term.cost]:
        objective = model.proto.objective
        objective.vars.extend([term.variable for term in used])
        objective.coeffs.extend([term.cost for term in used])
        objective.domain.extend([least, most])


def _distance(model: CpModel, leading: Sequence[Term], least: int, most: int) -> Term:
    """A new variable for how far the leading bits lie above their minimum."""
    distance = model.new_int_var(0, most, "")
    model.add(_sum(model, leading) == least + distance)
    return Term(distance.index, most, 1)


def _poll(
    report: Report, known: int, base: int, shift: int, bound: int | None, best: int | None
) -> bool:
    bound = known if bound is None else max(known, base + (bound << shift))
    return report(bound, None if best is None or shift else base + best)
