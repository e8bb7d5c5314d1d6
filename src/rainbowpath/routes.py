"""Best paths and walks."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import Any, Literal, TypedDict, Unpack

from rainbowpath.model.errors import InputError, listing, suggestion, whole_number
from rainbowpath.model.graph import data_of
from rainbowpath.model.limits import Limits, ProgressArgument
from rainbowpath.model.query import MAX_LENGTH, Query
from rainbowpath.model.results import Route
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.solvers.routing import FLAT_METHODS, PAPER_METHODS, best_route, ranked_routes

Method = Literal["auto", "search", "cp-sat", "representative", "detour", "matching"]


class RouteOptions(TypedDict, total=False):
    """The keyword arguments of `shortest_path`, for the functions that share them."""

    r: int | Mapping[Any, int] | None
    color: Hashable | None
    edge_color: Hashable | None
    rules: Rule | Iterable[Rule]
    weight: Hashable | None
    max_length: int | None
    length: int | None
    max_detour: int | None
    method: Method
    time_limit: float | None
    memory_limit: int | None
    threads: int | None
    progress: ProgressArgument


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
    max_length: int | None = None,
    length: int | None = None,
    max_detour: int | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    progress: ProgressArgument = None,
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
        max_length: The most edges.
        length: The exact number of edges. With it, weights may be negative.
        max_detour: The most edges beyond the fewest that reach the target without rules.
        method: `"auto"` chooses between `"search"` and `"cp-sat"`. The others are the paper's.
        time_limit: Seconds after which the best route so far is returned, with a bound.
        memory_limit: Bytes that the search may use. By default a safe share of what is free.
        threads: The most threads. By default one a core.
        progress: A function that is called about ten times a second with an object that has
            `seconds`, `bound`, `best` and `labels`. True prints those to standard error.

    Raises:
        InputError: If the input cannot be used. That no route exists is a status, not an error.

    >>> import networkx as nx
    >>> G = nx.DiGraph([("s", "a"), ("a", "t"), ("s", "b"), ("b", "c"), ("c", "t")])
    >>> nx.set_node_attributes(G, dict(s="red", a="blue", b="blue", c="green", t="red"), "color")
    >>> route = shortest_path(G, "s", "t", r=2)
    >>> route.nodes, route.cost, str(route.status)
    (['s', 'b', 'c', 't'], 3, 'optimal')
    """
    return best_route(*read_query(**locals(), is_path=True))


def shortest_walk(
    graph: Any, source: Hashable, target: Hashable, **options: Unpack[RouteOptions]
) -> Route:
    """Like `shortest_path`, but the route may repeat nodes and edges.

    >>> import networkx as nx
    >>> G = nx.Graph([("s", "a"), ("a", "t"), ("a", "b"), ("b", "c"), ("c", "a")])
    >>> nx.set_node_attributes(G, dict(s=1, a=2, b=3, c=4, t=1), "color")
    >>> shortest_walk(G, "s", "t", r=2).length, bool(shortest_path(G, "s", "t", r=2))
    (5, False)
    """
    return best_route(*read_query(graph, source, target, is_path=False, **options))


def shortest_paths(
    graph: Any, source: Hashable, target: Hashable, **options: Unpack[RouteOptions]
) -> Iterator[Route]:
    """Yield all distinct paths lazily, cheapest first. The arguments are `shortest_path`'s.

    `time_limit` counts the time spent on all of them, and not the time between them. If a limit
    stops the search, the last route has the status `feasible` or `unknown`.

    >>> import networkx as nx
    >>> [route.nodes for route in shortest_paths(nx.cycle_graph(5), 0, 2)]
    [[0, 1, 2], [0, 4, 3, 2]]
    """
    return all_routes(*read_query(graph, source, target, is_path=True, **options))


def shortest_walks(
    graph: Any, source: Hashable, target: Hashable, **options: Unpack[RouteOptions]
) -> Iterator[Route]:
    """Like `shortest_paths`, for walks. Without a length limit there may be no end to them."""
    return all_routes(*read_query(graph, source, target, is_path=False, **options))


def all_routes(query: Query, method: str, limits: Limits) -> Iterator[Route]:
    if method in PAPER_METHODS:
        raise InputError(f"method={method!r} finds one route only. Use method='auto' for several.")
    return ranked_routes(query, method, limits)


def read_query(
    graph: Any, source: Hashable, target: Hashable, *, is_path: bool, **options: Any
) -> tuple[Query, str, Limits]:
    """Check the arguments of `shortest_path`."""
    for name in options.keys() - RouteOptions.__optional_keys__:
        known = RouteOptions.__annotations__
        raise TypeError(f"Unexpected keyword argument {name!r}.{suggestion(name, known)}")
    get = options.get
    limits = Limits(get("time_limit"), get("memory_limit"), get("threads"), get("progress"))
    method = checked_method(get("method", "auto"), is_path)
    rules = gather_rules(get("r"), get("color"), get("edge_color"), get("rules", ()))
    lengths = checked_lengths(options)
    data = data_of(graph)
    ends = data.nodes.position(source, "The source"), data.nodes.position(target, "The target")
    weight = get("weight")
    if weight is not None:
        data.weights(weight)
    return Query(data, *ends, rules, weight, is_path, **lengths), method, limits


def is_path(kind: Any) -> bool:
    if kind not in ("path", "walk"):
        raise InputError(f"kind must be 'path' or 'walk', not {kind!r}.")
    return bool(kind == "path")


def checked_method(method: Any, is_path: bool) -> str:
    methods = FLAT_METHODS + PAPER_METHODS
    if method not in methods:
        raise InputError(f"There is no method {method!r}. The methods are {listing(methods)}.")
    if method == "cp-sat" and not is_path:
        raise InputError("method='cp-sat' finds paths only. Use method='search' for walks.")
    return str(method)


def checked_lengths(options: Mapping[str, Any]) -> dict[str, int]:
    lengths = {
        name: whole_number(options[name], name, most=MAX_LENGTH if name == "length" else None)
        for name in ("max_length", "length", "max_detour")
        if options.get(name) is not None
    }
    if len(lengths) > 1:
        raise InputError(f"Give one length limit only, not {' and '.join(lengths)}.")
    return lengths
