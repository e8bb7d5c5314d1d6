"""Why there is no route, and what would give one. Each finding comes from an easier query."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Unpack

from rainbowpath.model.display import counted
from rainbowpath.model.items import Sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.model.query import Query
from rainbowpath.model.results import Route, Status
from rainbowpath.model.rule import Rule
from rainbowpath.planning import ranked_plans
from rainbowpath.routes import RouteOptions, is_path, read_query
from rainbowpath.solvers.routing import best_route

Cause = Literal["none", "unreachable", "length", "repeats", "rule", "unknown"]
Solve = Callable[[Sequence[Rule]], Status]

_STOPPED = "A limit stopped the search for the cause."


@dataclass(frozen=True)
class Explanation:
    """Why there is no route. Printing it gives the message.

    Attributes:
        cause: The first that applies of `"none"` (there is a route), `"unreachable"`, `"length"`
            (the length limit), `"repeats"` (there is a walk but no path) and `"rule"`. It is
            `"unknown"` if a limit stopped the search for one.
        message: Every cause that was found, a line each, with what would give a route.
        length: If the limit is a cause, the length of the shortest route without it.
        rule: A rule that is too strict, if there is one.
        r: The largest `r` for that rule that gives a route.
    """

    cause: Cause
    message: str
    length: int | None = None
    rule: Rule | None = None
    r: int | None = None

    def __str__(self) -> str:
        return self.message


def explain(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    kind: Literal["path", "walk"] = "path",
    **options: Unpack[RouteOptions],
) -> Explanation:
    """Say why a query has no route, and what would give one. The arguments are `shortest_path`'s.

    >>> import networkx as nx
    >>> G = nx.path_graph(4, nx.DiGraph)
    >>> nx.set_node_attributes(G, {0: "red", 1: "blue", 2: "green", 3: "red"}, "color")
    >>> print(explain(G, 0, 3, r=5))
    The rule on 'color' is too strict. The largest r that works is 2: a break of 2.
    """
    query, _, limits = read_query(graph, source, target, is_path=is_path(kind), **options)
    status = best_route(query, "auto", limits).status
    if status == Status.INFEASIBLE:
        return why_no_route(query, limits)
    if status == Status.UNKNOWN:
        return Explanation("unknown", "A limit stopped the search for a route.")
    return Explanation("none", f"There is a {kind}.")


def why_no_route(query: Query, limits: Limits) -> Explanation:
    """For a query that is known to be infeasible."""
    found = list(_causes(query, limits))
    if not found:
        return Explanation("unknown", _STOPPED)
    about_rule = next((each for each in found if each.rule is not None), found[0])
    message = "\n".join(each.message for each in found)
    return replace(found[0], message=message, rule=about_rule.rule, r=about_rule.r)


def why_no_plan(given: Sequencing, periods: int, limits: Limits) -> str:
    """For a plan that is known to be infeasible."""

    def solve(rules: Sequence[Rule]) -> Status:
        easier = replace(given, rules=tuple(rules))
        return ranked_plans(easier, periods, None, 1, _share_of(limits))[0].status

    if not given.items:
        return "There are no items."
    status = solve(())
    if status == Status.INFEASIBLE:
        shape = "cycle" if given.cyclic else "sequence"
        return f"Whatever the rules, the transitions allow no {shape} of this many periods."
    found = _strict_rules(given.rules, solve) if _solved(status) else ()
    return "\n".join(map(str, found)) or _STOPPED


def _share_of(limits: Limits) -> Limits:
    """Limits for one easier query. It gets half of the time, lest it starve the others."""
    return Limits(limits.seconds_left() / 2, limits.memory, limits.threads)


def _causes(query: Query, limits: Limits) -> Iterator[Explanation]:
    def solve(**changes: Any) -> Route:
        return best_route(replace(query, weight=None, **changes), "auto", _share_of(limits))

    kind = "path" if query.is_path else "walk"
    unlimited = {"max_length": None, "length": None, "max_detour": None}
    plain = solve(rules=(), **unlimited)
    if plain.status == Status.INFEASIBLE:
        both_ways = solve(graph=replace(query.graph, directed=False), rules=(), **unlimited)
        hint = " It can if edges may be taken in both directions." if both_ways else ""
        yield Explanation("unreachable", f"The target cannot be reached from the source.{hint}")
        return
    without_rules = plain
    if any(getattr(query, name) is not None for name in unlimited):
        without_rules, shortest = solve(rules=()), solve(**unlimited)
        if shortest or without_rules.status == Status.INFEASIBLE:
            yield _length_cause(query, kind, shortest, plain)
    if query.is_path and (walk := solve(is_path=False)):
        edges = counted(len(walk.edges), "edge")
        yield Explanation(
            "repeats", f"There is a walk of {edges}, but no path: a node must repeat."
        )
    if without_rules:
        yield from _strict_rules(query.rules, lambda rules: solve(rules=tuple(rules)).status)


def _length_cause(query: Query, kind: str, shortest: Route, plain: Route) -> Explanation:
    best = shortest or plain
    which = "that obeys the rules" if shortest else "with the rules ignored"
    has = f"The shortest {kind} {which} has {counted(len(best.edges), 'edge')}"
    if query.max_detour is not None:
        has += f", a detour of {len(best.edges) - len(plain.edges)}"
    fault = "The length limit is too tight"
    if query.length is not None:
        fault = f"The exact length of {query.length:,} cannot be met"
    return Explanation("length", f"{fault}. {has}.", length=shortest.length)


def _strict_rules(rules: Sequence[Rule], solve: Solve) -> Iterator[Explanation]:
    """The rules that stand in the way, of a problem that has a solution without any."""
    alone = False
    for index, rule in enumerate(rules):

        def with_rule(changed: Rule, index: int = index) -> Status:
            return solve([*rules[:index], changed, *rules[index + 1 :]])

        if not _solved(with_rule(_capped(rule, 0))):
            continue
        alone = True
        r, advice = _largest_r([rule], lambda capped: with_rule(capped[0]))
        if rule.history and _solved(with_rule(replace(rule, history=()))):
            advice += " It also works without its history."
        twins = sum(other.color == rule.color for other in rules) > 1
        name = f"'{rule}'" if twins else f"on {rule.color!r}"
        yield Explanation("rule", f"The rule {name} is too strict. {advice}", rule=rule, r=r)
    if not alone and len(rules) > 1:
        _, advice = _largest_r(rules, solve)
        yield Explanation("rule", f"The rules are too strict together. For all of them: {advice}")


def _largest_r(rules: Sequence[Rule], solve: Solve) -> tuple[int, str]:
    """Bisect between 0, which works, and the rules' own largest r, which does not."""
    numbers = [
        r for rule in rules for r in ([rule.r] if isinstance(rule.r, int) else rule.r.values())
    ]
    works, fails, sure = 0, max(numbers, default=0), True
    while fails - works > 1:
        # Small values are tried first, since they are the quick ones.
        middle = min((works + fails) // 2, 2 * works + 1)
        status = solve([_capped(rule, middle) for rule in rules])
        works, fails = (middle, fails) if _solved(status) else (works, middle)
        sure = sure if _solved(status) else status == Status.INFEASIBLE
    if not sure:
        return works, f"It works with r = {works}, and a limit stopped the search for a larger r."
    at_most = min(rule.at_most for rule in rules)
    if works < at_most:
        return works, f"The largest r that works is {works}, which restricts nothing."
    each = (
        "" if all(isinstance(rule.r, int) for rule in rules) else " Colors with less keep theirs."
    )
    words = f"at most {at_most} in any {works + 1}" if at_most > 1 else f"a break of {works}"
    if len(rules) > 1:
        return works, f"The largest r that works is {works}.{each}"
    return works, f"The largest r that works is {works}: {words}.{each}"


def _capped(rule: Rule, most: int) -> Rule:
    if isinstance(rule.r, int):
        return replace(rule, r=min(rule.r, most))
    return replace(rule, r={color: min(r, most) for color, r in rule.r.items()})


def _solved(status: Status) -> bool:
    return status in (Status.OPTIMAL, Status.FEASIBLE)
