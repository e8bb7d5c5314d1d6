"""Find out, within a small budget, what makes a problem infeasible."""

from dataclasses import replace

import numpy as np

from rainbowpath.model.limits import Limits
from rainbowpath.orders.problem import Problem
from rainbowpath.orders.rounds import solve
from rainbowpath.orders.simplify import recolored
from rainbowpath.orders.watch import Watch

_SECONDS = 2.0


def why_no_order(problem: Problem, limits: Limits) -> str:
    """A sentence on a problem that is proven to have no solution."""
    budget = Limits(min(_SECONDS, limits.seconds_left()), limits.memory, limits.threads)
    budget.stopped = limits.stopped
    try:
        sentence = _culprit(problem, budget)
    except KeyboardInterrupt:
        sentence, budget.stopped = None, "interrupt"
    if budget.stopped == "interrupt":
        limits.stopped = "interrupt"
    also = "" if problem.arcs is None else " and takes only the listed transitions"
    return sentence or f"No order of the items obeys all the rules{also}."


def _culprit(problem: Problem, budget: Limits) -> str | None:
    rules = {color.rule for color in problem.colors}
    if problem.arcs is not None:
        free = replace(problem.arcs, costs=np.zeros(len(problem.arcs), dtype=np.int64))
        problem = replace(problem, arcs=free)
        if not rules or _has_order(problem, set(), budget) is False:
            shape = "cycle" if problem.cyclic else "order"
            return f"The listed transitions allow no {shape} of all the items, whatever the rules."
    elif len(rules) == 1:
        return f"No order of the items obeys the rule ({problem.rules[min(rules)]})."
    for rule in sorted(rules):
        if _has_order(problem, rules - {rule}, budget):
            return f"The rule ({problem.rules[rule]}) is too strict: without it there is an order."
    if problem.arcs is not None and _has_order(replace(problem, arcs=None), rules, budget):
        return "The rules can be obeyed, but not with the listed transitions alone."
    return None


def _has_order(problem: Problem, rules: set[int], budget: Limits) -> bool | None:
    """Whether there is an order under just these rules. None if the budget runs out."""
    if budget.poll():
        return None
    colors = [color if color.rule in rules else None for color in problem.colors]
    outcome = solve(recolored(problem, colors), Watch(budget))
    return outcome.steps is not None if outcome.proven else None
