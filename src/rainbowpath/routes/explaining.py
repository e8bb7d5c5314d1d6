"""Why there is no route, and what would give one. Each finding comes from an easier query."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from rainbowpath.base.terms import word
from rainbowpath.base.words import counted
from rainbowpath.engines.causes import STOPPED, hard_rules, share_of, solved, strict_rules
from rainbowpath.model.query import Query
from rainbowpath.results.explanation import Explanation
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status
from rainbowpath.routes.solving import best_route
from rainbowpath.runtime.limits import Limits


def why_no_route(query: Query, limits: Limits) -> Explanation:
    """For a query that is known to be infeasible."""
    found = list(_causes(query, limits))
    if not found:
        return Explanation("unknown", STOPPED)
    about_rule = next((each for each in found if each.rule is not None), found[0])
    message = "\n".join(each.message for each in found)
    return replace(found[0], message=message, rule=about_rule.rule, r=about_rule.r)


def _causes(query: Query, limits: Limits) -> Iterator[Explanation]:
    query = replace(query, rules=hard_rules(query.rules))

    def solve(**changes: Any) -> Route:
        return best_route(replace(query, weight=None, **changes), "auto", share_of(limits))

    kind = "path" if query.is_path else "walk"
    unlimited = {"max_length": None, "length": None, "max_detour": None}
    plain = solve(rules=(), **unlimited)
    if plain.status == Status.INFEASIBLE:
        if not (query.via and query.is_path and solve(rules=(), is_path=False, **unlimited)):
            yield _unreachable(query, limits)
            return
        if not solve(is_path=False):
            yield Explanation(
                "repeats",
                word("No path visits these waypoints: a node must repeat.", "via repeats"),
            )
    without_rules = plain
    if any(getattr(query, name) is not None for name in unlimited):
        without_rules, shortest = solve(rules=()), solve(**unlimited)
        if shortest or (plain and without_rules.status == Status.INFEASIBLE):
            # A detour counts from the shortest walk, which with waypoints need not be a path.
            walk = solve(rules=(), is_path=False, **unlimited) if query.via else plain
            yield _length_cause(query, kind, shortest, plain, walk)
    if query.is_path and (walk := solve(is_path=False)):
        edges = counted(len(walk.edges), word("edge"))
        no_path = word("but no path: a node must repeat.", "no path")
        yield Explanation("repeats", f"There is a {word('walk')} of {edges}, {no_path}")
    if without_rules:
        yield from strict_rules(query.rules, lambda rules: solve(rules=tuple(rules)).status)


def _unreachable(query: Query, limits: Limits) -> Explanation:
    """Names the first leg that no walk can go."""
    stops, ids = [query.source, *query.via, query.target], query.graph.nodes.ids
    for node in (node for node in stops if node in query.avoid):
        return Explanation(
            "unreachable",
            f"{ids[node]!r} {word('is both to be visited and avoided.', 'avoided stop')}",
        )

    def status(leg: Query, **changes: Any) -> Status:
        return best_route(replace(leg, **changes), "auto", share_of(limits)).status

    for start, end in pairwise(stops):
        leg = Query(query.graph, start, end, (), None, False, avoid=query.avoid)
        if query.via and status(leg) != Status.INFEASIBLE:
            continue
        goal = (
            f"The {word('waypoint')} {ids[end]!r}"
            if end != query.target
            else f"The {word('target')}"
        )
        origin = (
            f"the {word('waypoint')} {ids[start]!r}"
            if start != query.source
            else f"the {word('source')}"
        )
        hint = ""
        if query.avoid and solved(status(leg, avoid=frozenset())):
            hint = f" {word('It can over a node that is to be avoided.', 'avoided')}"
        elif query.graph.directed and solved(
            status(leg, graph=replace(query.graph, directed=False))
        ):
            hint = f" {word('It can if edges may be taken in both directions.', 'undirected')}"
        return Explanation("unreachable", f"{goal} cannot be reached from {origin}.{hint}")
    return Explanation("unknown", STOPPED)


def _length_cause(
    query: Query, kind: str, shortest: Route, plain: Route, walk: Route
) -> Explanation:
    best = shortest or plain
    which = "that obeys the rules" if shortest else "with the rules ignored"
    has = f"The shortest {word(kind)} {which} has {counted(len(best.edges), word('edge'))}"
    if query.max_detour is not None:
        has += f", a detour of {len(best.edges) - len(walk.edges)}"
    fault = word("The length limit is too tight", "too short")
    if query.length is not None:
        fault = f"The exact length of {query.length:,} cannot be met"
    return Explanation("length", f"{fault}. {has}.", length=shortest.length)
