"""From a query to a verified journey."""

from collections.abc import Callable
from dataclasses import replace

from rainbowpath.base.numbers import Number
from rainbowpath.checks.journeys import verified_journey
from rainbowpath.engines.colors import Coloring
from rainbowpath.engines.flat import Task
from rainbowpath.engines.search import Search
from rainbowpath.journeys.flatten import Prepared, prepared_for
from rainbowpath.model.query import Outcome
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.results.journeys import Journey
from rainbowpath.routes.flatten import openings, painted
from rainbowpath.runtime.limits import Limits


def solve(query: JourneyQuery, limits: Limits) -> Journey:
    outcome = Outcome(None, proven=False)
    with limits.stopping():
        outcome = _best(query, limits)
    outcome.stats = {"method": "search"} | outcome.stats | limits.stats()
    return limits.deliver(verified_journey(query, outcome))


def _best(query: JourneyQuery, limits: Limits) -> Outcome:
    route = query.route
    if route.source != route.target:
        return _search(query, limits)
    if not _may_stay(query):
        return Outcome(None, proven=True)
    if (
        route.is_path
        or route.weight is None
        or route.graph.weights(route.weight).min(initial=0) >= 0
    ):
        return Outcome([], proven=True)
    found = _search(query, limits)
    bound = None if found.bound is None else min(found.bound, 0)
    return replace(found, steps=found.steps if found.steps and found.cost < 0 else [], bound=bound)


def _may_stay(query: JourneyQuery) -> bool:
    """Whether the journey without any edge is one."""
    coloring, route = Coloring(), query.route
    rules = [rule if rule.time is None else replace(rule, r=0, time=None) for rule in route.rules]
    own = painted(route.graph, rules, coloring)[0][route.source]
    in_time = query.deadline is None or query.start <= query.deadline
    return in_time and openings(coloring, rules, coloring.sets[own]) is not None


def _search(query: JourneyQuery, limits: Limits) -> Outcome:
    times, route = query.timetable, query.route
    prepared = prepared_for(query, limits)
    if prepared is None:
        return Outcome(None, proven=True)
    deadline = times.end if query.deadline is None else times.grains(query.deadline - times.first)
    first = prepared.events.first_node(
        route.source, times.grains(query.start - times.first, up=True)
    )
    last = prepared.events.last_node(route.target, deadline)
    task = None if first is None or last is None else _task(query, prepared, first[0], last)
    if first is None or task is None:
        return Outcome(None, proven=True)
    in_units = _in_units(query, prepared.per_grain, times.moment(first[1]))

    def poll(bound: Number | None, cost: Number | None, labels: int) -> bool:
        return limits.poll(in_units(bound), in_units(cost), labels)

    found = Search(task, limits, poll).run()
    steps = None if found.steps is None else task.flat.origins_of(found.steps)
    bound = in_units(found.bound)
    # Only that no journey as early has fewer rides may be left to prove, and that is not promised.
    reached = steps is not None and route.weight is None and bound == in_units(found.cost)
    return replace(found, steps=steps, bound=bound, proven=found.proven or reached)


def _task(query: JourneyQuery, prepared: Prepared, first: int, last: int) -> Task | None:
    route, coloring = query.route, prepared.flat.coloring
    own, final = (coloring.sets[prepared.step_sets[node]] for node in (route.source, route.target))
    if (ages := openings(coloring, route.rules, own)) is None:
        return None
    return Task(
        prepared.flat,
        first,
        last,
        route.is_path,
        opening=ages[0],
        back_opening=[(color, 0) for color in final],
        history=ages[1],
        source_name=route.source,
        sweeps=False,
    )


def _in_units(
    query: JourneyQuery, per_grain: int, first_departure: int
) -> Callable[[Number | None], Number | None]:
    """From the search's costs to the users'."""
    times = query.timetable

    def in_units(cost: Number | None) -> Number | None:
        if cost is None or query.route.weight is not None:
            return cost
        arrival = first_departure + int(cost) // per_grain * times.grain
        return times.calendar.units(arrival - query.start)

    return in_units
