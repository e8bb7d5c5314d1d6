"""Which solver gets a task, and how the search and CP-SAT take turns."""

from itertools import accumulate
from typing import TYPE_CHECKING

from rainbowpath.base.numbers import Number
from rainbowpath.engines import cpsat
from rainbowpath.engines.flat import Task
from rainbowpath.engines.parameters import SearchParameters
from rainbowpath.engines.search import Search
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits, Poll

if TYPE_CHECKING:
    from rainbowpath.engines.models.base import RouteModel


def solve(
    task: Task, method: str, limits: Limits, ceiling: Number | None = None, poll: Poll | None = None
) -> Outcome:
    """The cheapest route, as arcs. Given a ceiling, a solver may ignore routes not below it.

    `poll` stands in for `limits.poll` where costs are not in the users' units.
    """
    poll = poll or limits.poll
    if method == "cp-sat":
        return _by_cp_sat(task, limits, poll)
    search = Search(task, limits, poll)
    if method == "search" or not (task.is_path or task.exact):
        return search.run(ceiling)
    params, arcs = SearchParameters.current(), len(task.flat.tails)
    patience = params.patience_an_arc * arcs if task.is_path else params.patience_for_walks
    best = search.run(ceiling, patience)
    if best.proven or limits.stopped:
        return best
    if not _suits_cp_sat(task, params):
        return search.run(ceiling)
    return _alternate(task, limits, poll, ceiling, best, search)


def _suits_cp_sat(task: Task, params: SearchParameters) -> bool:
    if task.via or not task.flat.coloring.is_plain:
        return False
    if task.is_path:
        return len(task.flat.tails) <= params.most_arcs_for_paths
    sizes = accumulate(1 + len(arcs) for arcs in task.arcs_by_step())
    return all(size <= params.most_choices_for_walks for size in sizes)


def _model(task: Task, limits: Limits) -> "RouteModel | None":
    """None if a limit stops it from being built."""
    with limits.stopping():
        cpsat.load(limits.check)
        from rainbowpath.engines.models.paths import PathModel
        from rainbowpath.engines.models.walks import WalkModel

        return (PathModel if task.is_path else WalkModel)(task, limits)
    return None


def _by_cp_sat(task: Task, limits: Limits, poll: Poll) -> Outcome:
    stats = {"method": "cp-sat"}
    if task.source == task.target:
        return Outcome(None if task.exact and task.most_length else [], True, None, stats)
    model = _model(task, limits)
    return Outcome(None, False, None, stats) if model is None else model.run(poll)


def _alternate(
    task: Task, limits: Limits, poll: Poll, ceiling: Number | None, best: Outcome, search: Search
) -> Outcome:
    """Neither solver can tell whether it will finish, so they take ever longer turns."""
    params = SearchParameters.current()
    model, seconds = _model(task, limits), params.first_seconds
    while model is not None and not (best.proven or limits.stopped):
        found = model.run(poll, _cost(best), max_deterministic_time=seconds)
        best = _join(best, found)
        if not (best.proven or limits.stopped):
            known = [cost for cost in (_cost(best), ceiling) if cost is not None]
            patience = min(round(seconds * params.work_a_second), 2**62)
            best = _join(best, search.run(min(known, default=None), patience))
        seconds *= 3
    return best


def _cost(outcome: Outcome) -> Number | None:
    return None if outcome.steps is None else outcome.cost


def _join(old: Outcome, new: Outcome) -> Outcome:
    found = [outcome for outcome in (old, new) if outcome.steps is not None]
    best = min(found, key=lambda outcome: outcome.cost, default=new)
    bound = max((bound for bound in (old.bound, new.bound) if bound is not None), default=None)
    reached = bool(found) and bound is not None and bound >= best.cost
    return Outcome(best.steps, new.proven or reached, bound, old.stats | new.stats, best.cost)
