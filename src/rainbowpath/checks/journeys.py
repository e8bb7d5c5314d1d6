"""Check a journey against the users' own timetable."""

from collections.abc import Sequence
from dataclasses import fields, replace
from itertools import pairwise
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.checks.common import charged, require
from rainbowpath.checks.routes import route_tracks, verified_route
from rainbowpath.checks.rules import violations
from rainbowpath.model.query import Outcome
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.model.rule import Rule, with_each_r
from rainbowpath.results.journeys import Journey
from rainbowpath.results.status import Status
from rainbowpath.results.track import Track


def verified_journey(query: JourneyQuery, outcome: Outcome) -> Journey:
    """`outcome.steps` are edges."""
    times, calendar, edges = query.timetable, query.timetable.calendar, outcome.steps or []
    route = verified_route(replace(query.route, rules=()), outcome)
    if not route:
        return Journey(route.status, bound=route.bound, stats=route.stats)
    moments = [query.start]
    for edge in edges:
        moments += times.moment(times.departures[edge]), times.moment(times.arrivals[edge])
    spans = [after - before for before, after in pairwise(moments)]
    waits, rides = spans[::2], spans[1::2]
    require(min(spans, default=0) >= 0, "it goes back in time")
    require(all(wait >= query.min_wait for wait in waits[1:]), "a wait is too short")
    require(
        query.max_wait is None or max(waits[1:], default=0) <= query.max_wait, "a wait is too long"
    )
    require(query.deadline is None or moments[-1] <= query.deadline, "it misses the deadline")
    own: dict[str, Any] = {field.name: getattr(route, field.name) for field in fields(route)}
    if query.route.weight is None:
        own["_costs"] = [calendar.units(sum(pair)) for pair in zip(waits, rides, strict=True)]
        own["cost"] = calendar.units(moments[-1] - query.start)
        own["bound"] = own["cost"] if route.status == Status.OPTIMAL else outcome.bound
    own["_tracks"] = _checked_tracks(query, route.nodes, edges, moments)
    leaving, arriving = map(query.route.graph.edge_table.cells, times.names)
    return Journey(
        **own,
        departures=[leaving[edge] for edge in edges],
        arrivals=[arriving[edge] for edge in edges],
        waits=list(map(calendar.units, waits)),
        _day_first=times.day_first,
    )


def _checked_tracks(
    query: JourneyQuery, names: Sequence[Any], edges: list[int], moments: list[int]
) -> list[Track]:
    """A rule on the clock is judged in whole ticks, so that nothing is rounded."""
    graph, calendar = query.route.graph, query.timetable.calendar
    nodes = [graph.nodes.positions[name] for name in names]
    spans = [after - before for before, after in pairwise(moments)]
    tracks = []
    for rule in query.route.rules:
        (track,) = route_tracks(graph, [replace(rule, r=0, time=None)], nodes, edges)
        track = judged = replace(track, rule=rule)
        if rule.time is not None:
            exact = with_each_r(rule, lambda r: calendar.span(r, "r"))
            judged = replace(track, rule=exact, times=_times(rule, spans))
            track = replace(track, times=_times(rule, list(map(calendar.units, spans))))
        charged(violations(judged, names))
        tracks.append(track)
    return tracks


def _times(rule: Rule, spans: Sequence[Number]) -> list[tuple[Number, Number]]:
    """A node lasts from the arrival to the next departure, and an edge from there to the next."""
    stays, rides = spans[::2], spans[1::2]
    before, takes = ([0, *rides], [*stays, 0]) if rule.on == "nodes" else (stays, rides)
    return list(zip(before, takes, strict=True))
