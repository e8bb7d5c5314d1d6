"""Best paths and walks."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from os import PathLike
from typing import Any, Literal, Unpack

from rainbowpath.model.rule import Rule
from rainbowpath.results.routes import Route
from rainbowpath.routes.arguments import Method, RouteOptions, by_nodes, read_query
from rainbowpath.routes.solving import best_route, ranked_routes
from rainbowpath.runtime.limits import ProgressArgument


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
    query, _, limits = read_query(
        graph,
        source,
        target,
        is_path=True,
        r=r,
        color=color,
        edge_color=edge_color,
        rules=rules,
        weight=weight,
        via=via,
        avoid=avoid,
        max_length=max_length,
        length=length,
        max_detour=max_detour,
        method=method,
        time_limit=time_limit,
        memory_limit=memory_limit,
        threads=threads,
        progress=progress,
    )
    return best_route(query, method, limits, certificate)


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
    return best_route(*read_query(graph, source, target, is_path=False, **options), certificate)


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
    return ranked_routes(
        *read_query(graph, source, target, is_path=True, **options), by_nodes(distinct)
    )


def shortest_walks(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    distinct: Literal["edges", "nodes"] = "edges",
    **options: Unpack[RouteOptions],
) -> Iterator[Route]:
    """Like `shortest_paths`, for walks. Without a length limit there may be no end to them."""
    return ranked_routes(
        *read_query(graph, source, target, is_path=False, **options), by_nodes(distinct)
    )
