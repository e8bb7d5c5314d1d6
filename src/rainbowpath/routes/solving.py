"""From a query to verified routes."""

from collections.abc import Iterator
from dataclasses import replace
from os import PathLike

from rainbowpath.base.errors import InputError
from rainbowpath.checks.routes import verified_route
from rainbowpath.engines import turns
from rainbowpath.engines.flat import Task
from rainbowpath.engines.ranking import ranked
from rainbowpath.engines.search import Search
from rainbowpath.model.query import Outcome, Query
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status
from rainbowpath.routes.arguments import PAPER_METHODS
from rainbowpath.routes.flatten import flatten
from rainbowpath.routes.legs import solve_by_legs
from rainbowpath.routes.unrolling import unrolled, worth_unrolling
from rainbowpath.runtime.limits import Limits


def best_route(
    query: Query, method: str, limits: Limits, certificate: str | PathLike[str] | None = None
) -> Route:
    if certificate is not None:
        return _certified_route(query, method, limits, certificate)
    if method in PAPER_METHODS:
        from rainbowpath.theory import methods

        return _delivered(query, methods.solve(query, method, limits), method, limits)
    query, task = _task_of(query, limits, searched=method != "cp-sat")
    if task is None:
        return _delivered(query, Outcome(None, proven=not limits.stopped), method, limits)
    outcome = solve_by_legs(task, limits) if task.via else turns.solve(task, method, limits)
    return _delivered(query, _as_edges(task, outcome), method, limits)


def _certified_route(asked: Query, method: str, limits: Limits, path: str | PathLike[str]) -> Route:
    from rainbowpath.routes import certificates

    certificates.require_covered(asked, method, path)
    query, task = _task_of(asked, limits, searched=False)
    outcome, found = Outcome(None, proven=not limits.stopped), None
    if task is not None:
        search = Search(certificates.with_evidence(query, task), limits)
        outcome, found = _as_edges(task, search.run()), search.evidence()
        if outcome.steps is not None and outcome.bound is not None:
            outcome.bound = min(outcome.bound, outcome.cost)
    route = _verified(query, outcome, method, limits)
    if outcome.proven:
        with limits.stopping():
            certificates.write(path, asked, route, task, found)
    route.stats.update(limits.stats())
    return limits.deliver(route)


def ranked_routes(
    query: Query, method: str, limits: Limits, by_nodes: bool = False
) -> Iterator[Route]:
    """Bad input is refused by the call itself, before the first route is asked for."""
    if method in PAPER_METHODS:
        raise InputError(
            f"method={method!r} finds one route only.", remedy="Use method='auto' for several."
        )
    routes = _each_route(*_task_of(query, limits, searched=False), method, limits, by_nodes)
    next(routes)
    return routes


def _each_route(
    query: Query, task: Task | None, method: str, limits: Limits, by_nodes: bool
) -> Iterator[Route]:
    with limits.paused():  # The clock also stands until the first route is asked for.
        yield Route(Status.UNKNOWN)
    if task is None:
        if limits.stopped:
            yield _delivered(query, Outcome(None, proven=False), method, limits)
        return
    for outcome in ranked(task, lambda part: turns.solve(part, method, limits), limits, by_nodes):
        route = _delivered(query, _as_edges(task, outcome), method, limits)
        with limits.paused():
            yield route


def _fewest_edges(query: Query, limits: Limits) -> int | None:
    """With the rules ignored. None if the target cannot be reached or a limit stopped it."""
    plain = Query(query.graph, query.source, query.target, (), None, False)
    task = flatten(replace(plain, via=query.via, avoid=query.avoid), limits)
    outcome = None if task is None else turns.solve(task, "search", limits)
    if outcome is None or outcome.steps is None or not outcome.proven:
        return None
    return len(outcome.steps)


def _task_of(query: Query, limits: Limits, searched: bool) -> tuple[Query, Task | None]:
    """`searched` is whether one search is all that is needed, which may know the waypoints."""
    query, task = _limited_task(query, limits)
    if task is None or (searched and not worth_unrolling(task)):
        return query, task
    with limits.stopping():
        return query, unrolled(task, limits)
    return query, None


def _limited_task(query: Query, limits: Limits) -> tuple[Query, Task | None]:
    if query.max_detour is None:
        return query, flatten(query, limits)
    fewest = _fewest_edges(query, limits)
    query = replace(query, max_detour=None, max_length=(fewest or 0) + query.max_detour)
    task = flatten(query, limits)
    return query, None if fewest is None else task


def _as_edges(task: Task, outcome: Outcome) -> Outcome:
    if outcome.steps is None:
        return outcome
    edges = task.flat.origins_of(outcome.steps)
    return Outcome(edges, outcome.proven, outcome.bound, outcome.stats, outcome.cost)


def _delivered(query: Query, outcome: Outcome, method: str, limits: Limits) -> Route:
    return limits.deliver(_verified(query, outcome, method, limits))


def _verified(query: Query, outcome: Outcome, method: str, limits: Limits) -> Route:
    stats = {"method": "search" if method == "auto" else method} | outcome.stats | limits.stats()
    return verified_route(query, replace(outcome, stats=stats))
