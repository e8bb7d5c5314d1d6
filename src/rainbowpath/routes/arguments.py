"""Check the arguments of the functions that find routes."""

from collections.abc import Hashable, Iterable, Mapping, Set
from itertools import groupby
from typing import Any, Literal, TypedDict

from rainbowpath.base.arguments import either, in_order, whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing, suggestion
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.query import MAX_LENGTH, Query
from rainbowpath.model.rule import Rule, gather_rules, require_plain
from rainbowpath.runtime.limits import Limits, ProgressArgument

_FLAT_METHODS = ("auto", "search", "cp-sat")
PAPER_METHODS = ("representative", "detour", "matching")

Method = Literal["auto", "search", "cp-sat", "representative", "detour", "matching"]


class RouteOptions(TypedDict, total=False):
    """The keyword arguments of `shortest_path`, for the functions that share them."""

    r: int | Mapping[Any, int] | None
    color: Hashable | None
    edge_color: Hashable | None
    rules: Rule | Iterable[Rule]
    weight: Hashable | None
    via: Iterable[Hashable]
    avoid: Iterable[Hashable]
    max_length: int | None
    length: int | None
    max_detour: int | None
    method: Method
    time_limit: float | None
    memory_limit: float | None
    threads: int | None
    progress: ProgressArgument


def read_query(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    is_path: bool,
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
    **unknown: object,
) -> tuple[Query | None, str, Limits]:
    """Check the arguments of `shortest_path`. There is no query if a limit stops the copying."""
    if unknown.pop("certificate", None) is not None:
        raise InputError("Only shortest_path and shortest_walk write a certificate.")
    for name in unknown:
        known = RouteOptions.__annotations__
        raise TypeError(f"Unexpected keyword argument {name!r}.{suggestion(name, known)}")
    limits = Limits(time_limit, memory_limit, threads, progress)
    check_method(method, is_path)
    rules = gather_rules(r, color, edge_color, rules)
    if method not in ("auto", "search"):
        require_plain(rules, f"method={method!r}")
    lengths = checked_lengths(
        {"max_length": max_length, "length": length, "max_detour": max_detour}
    )
    with limits.stopping():
        data = data_of(graph)
        ends = data.nodes.position(source, "The source"), data.nodes.position(target, "The target")
        if weight is not None:
            data.weights(weight)
    if limits.stopped:
        return None, method, limits
    stops, avoided = waypoints(data, via), avoided_nodes(data, avoid)
    if method in PAPER_METHODS and (stops or avoided):
        raise InputError(f"method={method!r} takes no {'via' if stops else 'avoid'}.")
    between = tuple(node for node, _ in groupby([ends[0], *stops, ends[1]]))[1:-1]
    query = Query(data, *ends, rules, weight, is_path, via=between, avoid=avoided, **lengths)
    return query, method, limits


def waypoints(graph: GraphData, via: Any) -> list[int]:
    names = [] if via is None else in_order(via, "via")
    return [graph.nodes.position(name, "The waypoint") for name in names]


def avoided_nodes(graph: GraphData, avoid: Any) -> frozenset[int]:
    if isinstance(avoid, tuple) and not avoid:  # The default is worth a shortcut.
        return frozenset()
    names = avoid if isinstance(avoid, Set) else [] if avoid is None else in_order(avoid, "avoid")
    return frozenset(graph.nodes.position(name, "In avoid,") for name in names)


def by_nodes(distinct: Any) -> bool:
    return either(distinct, "distinct", "edges", "nodes") == "nodes"


def is_path(kind: Any) -> bool:
    return either(kind, "kind", "path", "walk") == "path"


def check_method(method: Any, is_path: bool) -> None:
    methods = _FLAT_METHODS + PAPER_METHODS
    if not isinstance(method, str) or method not in methods:
        raise InputError(f"There is no method {method!r}. The methods are {listing(methods)}.")
    if method == "cp-sat" and not is_path:
        raise InputError(
            "method='cp-sat' finds paths only.", remedy="Use method='search' for walks."
        )


def checked_lengths(options: Mapping[str, Any]) -> dict[str, int]:
    lengths = {
        name: whole_number(options[name], name, most=MAX_LENGTH if name == "length" else None)
        for name in ("max_length", "length", "max_detour")
        if options.get(name) is not None
    }
    if len(lengths) > 1:
        raise InputError(f"Give one length limit only, not {' and '.join(lengths)}.")
    return lengths
