"""Times of day do not go on after 24:00, which is why a journey may fail that looks possible."""

import math
from dataclasses import replace

from rainbowpath.engines.causes import share_of
from rainbowpath.journeys.solving import solve
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.model.timetable import Timetable
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.moments import TIMES_OF_DAY, shown_moment

_HOUR = 60 * TIMES_OF_DAY.per_unit
_DAY = 24 * _HOUR
_LONGEST_WAIT = 8 * 60
"""In minutes. Whoever waits longer has missed a connection, and midnight is not to blame."""


def why_not_overnight(query: JourneyQuery, limits: Limits) -> str | None:
    """The reason, if there is a journey once the early times count as those of the next day."""
    times = query.timetable
    if times.calendar != TIMES_OF_DAY or not len(times.departures):
        return None
    deadline = query.deadline
    if deadline is not None and deadline < min(query.start, _DAY // 2):
        deadline += _DAY
    route = replace(query.route, weight=None)
    later = _overnight(times, _end_of_night(query))
    journey = solve(
        replace(query, route=route, timetable=later, deadline=deadline), share_of(limits)
    )
    if not journey or not journey.edges or max(journey.waits[1:], default=0) > _LONGEST_WAIT:
        return None
    arrival = query.start + round((journey.cost or 0) * TIMES_OF_DAY.per_unit)
    if arrival < _DAY or (query.start > times.first and journey.waits[0] > _LONGEST_WAIT):
        return None
    return (
        "A journey would go on past midnight, but a time of day such as 0:10 is early on the same "
        "day. For the next day, count on: 24:10 is ten past midnight. A journey would then leave "
        f"at {journey.departures[0]} and arrive at {shown_moment(TIMES_OF_DAY, arrival)}."
    )


def _end_of_night(query: JourneyQuery) -> int:
    """The last departure from the source stays where it is, and so does the afternoon."""
    times, graph, source = query.timetable, query.route.graph, query.route.source
    leaves = graph.tails == source
    if not graph.directed:
        leaves |= graph.heads == source
    last = times.moment(times.departures[leaves].max(initial=0))
    return min(max(last, query.start), _DAY // 2)


def _overnight(times: Timetable, night: int) -> Timetable:
    """The timetable in which all that leaves before the moment `night` does so a day later."""
    grain = math.gcd(times.grain, _DAY)
    finer, day = times.grain // grain, _DAY // grain
    shifts = day * (times.departures < times.grains(night - times.first, up=True))
    return replace(
        times,
        grain=grain,
        departures=times.departures * finer + shifts,
        arrivals=times.arrivals * finer + shifts,
        end=times.end * finer + day,
        night=night,
    )
