"""Why there is no journey, and what would give one. Each finding comes from an easier query."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rainbowpath.engines.causes import STOPPED, share_of, strict_rules
from rainbowpath.journeys.midnight import why_not_overnight
from rainbowpath.journeys.solving import solve
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.results.journeys import Journey
from rainbowpath.results.status import Status
from rainbowpath.routes.explaining import why_no_route
from rainbowpath.routes.solving import best_route
from rainbowpath.runtime.limits import Limits


def why_no_journey(query: JourneyQuery, limits: Limits) -> str:
    """For a query that is known to be infeasible."""
    plain = replace(query.route, rules=(), weight=None)
    if best_route(plain, "auto", share_of(limits)).status == Status.INFEASIBLE:
        return why_no_route(plain, limits).message
    found = [*_causes(query, limits), *filter(None, [why_not_overnight(query, limits)])]
    return "\n".join(found) or STOPPED


def _causes(query: JourneyQuery, limits: Limits) -> Iterator[str]:
    def easier(
        rules: Any = query.route.rules, is_path: bool = query.route.is_path, **changes: Any
    ) -> Journey:
        route = replace(query.route, rules=tuple(rules), is_path=is_path, weight=None)
        return solve(replace(query, route=route, **changes), share_of(limits))

    free: dict[str, Any] = {
        "start": min(query.start, query.timetable.first),
        "deadline": None,
        "min_wait": 0,
        "max_wait": None,
    }
    if easier((), False, **free).status == Status.INFEASIBLE:
        yield "Edges lead to the target, but not in the order of their times."
        return
    found = []
    for name, value in free.items():
        if getattr(query, name) != value and (journey := easier(**{name: value})):
            times = (
                f" leaves at {journey.departures[0]} and arrives at {journey.arrivals[-1]}"
                if journey.edges
                else " exists"
            )
            found.append(f"The {name} is in the way. Without it, a journey{times}.")
    if query.route.is_path and easier(is_path=False):
        found.append("There is a walk, but no path: a node must repeat.")
    without_rules = easier(())
    if without_rules:
        found += map(str, strict_rules(query.route.rules, lambda rules: easier(rules).status))
    yield from found
    if not found and without_rules.status == Status.INFEASIBLE:
        yield "No journey keeps to the start, the deadline and the waits, even without the rules."
