"""Best paths and walks."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from os import PathLike
from typing import Any, Literal, Unpack

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import plain
from rainbowpath.doubts.graphs import doubt_costs
from rainbowpath.engines.calls import Call, Solver
from rainbowpath.model.rule import SOFT_AND_TIMED, Rule
from rainbowpath.reading.graphs import route_reading
from rainbowpath.results.explanation import Explanation
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status
from rainbowpath.routes.arguments import (
    PAPER_METHODS,
    Method,
    RouteOptions,
    RouteQuestion,
    read_query,
)
from rainbowpath.routes.explaining import why_no_route
from rainbowpath.routes.solving import best_route, ranked_routes
from rainbowpath.runtime.limits import ProgressArgument

ROUTES = Solver(
    "A route",
    SOFT_AND_TIMED,
    Route,
    read_query,
    lambda asked, limits: best_route(asked.query, asked.method, limits, asked.certificate),
    lambda asked, limits: why_no_route(asked.query, limits).message,
    reading=lambda asked: route_reading(asked.query),
    # The paper's methods take no weight, so none can be missing.
    doubt=lambda asked: None if asked.method in PAPER_METHODS else doubt_costs(asked.query),
    ranked=lambda asked, limits: ranked_routes(asked.query, asked.method, limits, asked.by_nodes),
    stats={"method": "search"},
)


def shortest_path(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
    weight: Hashable | None = None,
    via: Iterable[Hashable] = (),
    avoid: Iterable[Hashable] = (),
    max_length: int | None = None,
    length: int | None = None,
    max_detour: int | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
    certificate: str | PathLike[str] | None = None,
) -> Route:
    """Find the cheapest route that repeats no node and in which no color comes back too soon.

    Args:
        graph: A `Graph`, or any NetworkX graph.
        source: The node to start at.
        target: The node to end at.
        r: Equal colors lie more than `r` steps apart. A mapping gives each color its own.
        color: The attribute of the nodes that `r` applies to. With `r` alone it is `"color"`.
        edge_color: The attribute of the edges that `r` applies to.
        rules: More rules, which all hold together.
        weight: The attribute of the edges that adds up to the cost. None counts the edges.
            It may be negative if the length is limited, or the graph has no cycle.
        via: Nodes to visit in this order. The rules run on through them.
        avoid: Nodes not to visit.
        max_length: The most edges.
        length: The exact number of edges.
        max_detour: The most edges beyond the fewest that reach the target without rules.
        method: `"auto"` chooses between `"search"` and `"cp-sat"`. The others are the paper's.
        time_limit: Seconds after which the best route so far is returned, with a bound.
        memory_limit: Bytes that the search may use. By default a safe share of what is free.
        threads: The most threads. By default one a core.
        progress: A function that is called about ten times a second with an object that has
            `seconds`, `bound`, `best` and `labels`. True prints those to standard error.
        certificate: A file to write the proof to, for `verify`. A stopped search writes none.

    Raises:
        InputError: If the input cannot be used. That no route exists is a status, not an error.

    >>> import networkx as nx
    >>> G = nx.DiGraph([("s", "a"), ("a", "t"), ("s", "b"), ("b", "c"), ("c", "t")])
    >>> nx.set_node_attributes(G, dict(s="red", a="blue", b="blue", c="green", t="red"), "color")
    >>> route = shortest_path(G, "s", "t", r=2)
    >>> route.nodes, route.cost, str(route.status)
    (['s', 'b', 'c', 't'], 3, 'optimal')
    """
    return Call(ROUTES, **locals(), kind="path").result()


def shortest_walk(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    certificate: str | PathLike[str] | None = None,
    **options: Unpack[RouteOptions],
) -> Route:
    """Like `shortest_path`, but the route may repeat nodes and edges.

    >>> import networkx as nx
    >>> G = nx.Graph([("s", "a"), ("a", "t"), ("a", "b"), ("b", "c"), ("c", "a")])
    >>> nx.set_node_attributes(G, dict(s=1, a=2, b=3, c=4, t=1), "color")
    >>> shortest_walk(G, "s", "t", r=2).length, bool(shortest_path(G, "s", "t", r=2))
    (5, False)
    """
    ends = {"graph": graph, "source": source, "target": target, "distinct": "edges"}
    return Call(ROUTES, **ends, kind="walk", certificate=certificate, **options).result()


def shortest_paths(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    distinct: Literal["edges", "nodes"] = "edges",
    **options: Unpack[RouteOptions],
) -> Iterator[Route]:
    """Yield all distinct paths lazily, cheapest first. The arguments are `shortest_path`'s.

    With `distinct="nodes"`, routes that differ only in parallel edges count once, as their best.

    `time_limit` counts the time spent on all of them, and not the time between them. If a limit
    stops the search, the last route has the status `feasible` or `unknown`.

    >>> import networkx as nx
    >>> [route.nodes for route in shortest_paths(nx.cycle_graph(5), 0, 2)]
    [[0, 1, 2], [0, 4, 3, 2]]
    """
    return _call("path", graph, source, target, distinct=distinct, **options).ranked()


def shortest_walks(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    distinct: Literal["edges", "nodes"] = "edges",
    **options: Unpack[RouteOptions],
) -> Iterator[Route]:
    """Like `shortest_paths`, for walks. Without a length limit there may be no end to them."""
    return _call("walk", graph, source, target, distinct=distinct, **options).ranked()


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
    call = _call(kind, graph, source, target, distinct="edges", **options)
    call.solver = replace(ROUTES, reading=None, doubt=None)  # No cost is asked for.
    asked = call.question()
    status = (
        Status.UNKNOWN if asked is None else best_route(asked.query, "auto", call.limits).status
    )
    if asked is not None and status == Status.INFEASIBLE:
        why = why_no_route(asked.query, call.limits)
        return replace(why, message=plain(why.message))
    if status == Status.UNKNOWN:
        return call.limits.deliver(
            Explanation("unknown", "A limit stopped the search for a route.")
        )
    return Explanation("none", f"There is a {kind}.")


def _call(
    kind: str, graph: Any, source: Hashable, target: Hashable, /, **options: Any
) -> Call[RouteQuestion, Route]:
    """For the functions that give anything but one route."""
    if options.get("certificate") is not None:
        message = "Only shortest_path and shortest_walk write a certificate."
        raise InputError(message, argument="certificate")
    return Call(ROUTES, graph=graph, source=source, target=target, kind=kind, **options)
