"""Which solver gets a task."""

from typing import TYPE_CHECKING

import numpy as np

from rainbowpath.model.limits import Limits, Poll
from rainbowpath.model.query import Outcome
from rainbowpath.model.table import Number
from rainbowpath.solvers.flat import Task
from rainbowpath.solvers.search import Search

if TYPE_CHECKING:
    from rainbowpath.solvers.route_model import RouteModel

# The search's work before CP-SAT's first turn on a path, which takes the longer the more arcs
# there are, and on a walk, where the search seldom needs help.
_PATIENCE_AN_ARC = 20_000
_PATIENCE_FOR_WALKS = 400_000_000
# CP-SAT's deterministic seconds in its first turn, and the search's work for each of them.
_FIRST_SECONDS = 10.0
_WORK_A_SECOND = 100_000_000
_MOST_ARCS_FOR_PATHS = 50_000
_MOST_CHOICES_FOR_WALKS = 10_000
# CP-SAT scales floats to integers, which would lose small weights beside huge ones.
_WIDEST_FLOAT_RANGE = 1e6


def solve(
    task: Task,
    method: str,
    limits: Limits,
    ceiling: Number | None = None,
    poll: Poll | None = None,
) -> Outcome:
    """The cheapest route, as arcs. Given a ceiling, a solver may ignore routes not below it.

    `poll` stands in for `limits.poll` where costs are not in the users' units.
    """
    if method == "cp-sat":
        return _model(task, limits, poll).run()
    search = Search(task, limits, poll)
    if method == "search" or not (task.is_path or task.exact):
        return search.run(ceiling)
    patience = _PATIENCE_AN_ARC * len(task.flat.tails) if task.is_path else _PATIENCE_FOR_WALKS
    best = search.run(ceiling, patience)
    if best.proven or limits.stopped:
        return best
    if not _suits_cp_sat(task):
        return search.run(ceiling)
    return _alternate(task, limits, ceiling, best, search, _model(task, limits, poll))


def _model(task: Task, limits: Limits, poll: Poll | None) -> "RouteModel":
    from rainbowpath.solvers.circuit import Circuit
    from rainbowpath.solvers.unrolled import Unrolled

    return (Circuit if task.is_path else Unrolled)(task, limits, poll)


def _suits_cp_sat(task: Task) -> bool:
    choices = len(task.flat.tails)
    if task.is_path:
        if choices > _MOST_ARCS_FOR_PATHS:
            return False
    else:
        choices = 0
        for arcs in task.arcs_by_step():
            choices += 1 + len(arcs)
            if choices > _MOST_CHOICES_FOR_WALKS:
                return False
    sizes = np.abs(task.flat.weights[task.flat.weights != 0])
    if not len(sizes):
        return True
    if sizes.dtype == np.float64 and sizes.max() > _WIDEST_FLOAT_RANGE * np.median(sizes):
        return False
    return float(sizes.max()) * choices < 2**61


def _alternate(
    task: Task,
    limits: Limits,
    ceiling: Number | None,
    best: Outcome,
    search: Search,
    model: "RouteModel",
) -> Outcome:
    """Neither solver can tell whether it will finish, so they take ever longer turns."""
    seconds = _FIRST_SECONDS
    while True:
        best = _join(task, best, model.run(_cost(task, best), max_deterministic_time=seconds))
        if not (best.proven or limits.stopped):
            known = [cost for cost in (_cost(task, best), ceiling) if cost is not None]
            patience = min(round(seconds * _WORK_A_SECOND), 2**62)
            best = _join(task, best, search.run(min(known, default=None), patience))
        if best.proven or limits.stopped:
            return best
        seconds *= 3


def _cost(task: Task, outcome: Outcome) -> Number | None:
    return None if outcome.steps is None else task.flat.cost_of(outcome.steps)


def _join(task: Task, old: Outcome, new: Outcome) -> Outcome:
    routes = [steps for steps in (old.steps, new.steps) if steps is not None]
    steps = min(routes, key=task.flat.cost_of, default=None)
    bound = max((bound for bound in (old.bound, new.bound) if bound is not None), default=None)
    reached = steps is not None and bound is not None and bound >= task.flat.cost_of(steps)
    return Outcome(steps, new.proven or reached, bound, old.stats | new.stats)
