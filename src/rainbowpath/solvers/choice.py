"""Which solver gets a task."""

from rainbowpath.model.limits import Limits
from rainbowpath.model.query import Outcome
from rainbowpath.model.table import Number
from rainbowpath.solvers.flat import Task
from rainbowpath.solvers.search import Search

# The search's work before CP-SAT's first turn, which takes the longer the more arcs there are.
_PATIENCE_AN_ARC = 20_000
# CP-SAT's deterministic seconds in its first turn, and the search's work for each of them.
_FIRST_SECONDS = 10.0
_WORK_A_SECOND = 100_000_000
_MOST_ARCS_FOR_CP_SAT = 50_000


def solve(task: Task, method: str, limits: Limits, ceiling: Number | None = None) -> Outcome:
    """The cheapest route, as arcs. Given a ceiling, a solver may ignore routes not below it."""
    if method == "cp-sat":
        from rainbowpath.solvers.circuit import Circuit

        return Circuit(task, limits).run()
    if method == "auto" and task.is_path and len(task.flat.tails) <= _MOST_ARCS_FOR_CP_SAT:
        return _search_then_alternate(task, limits, ceiling)
    return Search(task, limits).run(ceiling)


def _search_then_alternate(task: Task, limits: Limits, ceiling: Number | None) -> Outcome:
    """Neither solver can tell whether it will finish, so they take ever longer turns."""
    search = Search(task, limits)
    best = search.run(ceiling, _PATIENCE_AN_ARC * len(task.flat.tails))
    if best.proven or limits.stopped:
        return best

    from rainbowpath.solvers import cpsat
    from rainbowpath.solvers.circuit import Circuit

    if not cpsat.fits(task.flat.weights.tolist()):
        return search.run(ceiling)
    circuit, seconds = Circuit(task, limits), _FIRST_SECONDS
    while True:
        answer = circuit.run(_cost(task, best), max_deterministic_time=seconds)
        best = _join(task, best, answer)
        if not (best.proven or limits.stopped):
            known = [cost for cost in (_cost(task, best), ceiling) if cost is not None]
            patience = round(seconds * _WORK_A_SECOND)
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
