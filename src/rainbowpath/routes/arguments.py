"""Check the arguments of the functions that find routes."""

from collections.abc import Hashable, Iterable, Mapping, Set
from itertools import groupby
from os import PathLike
from typing import Any, Literal, NamedTuple, TypedDict

from rainbowpath.base.arguments import either, in_order, whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import argument
from rainbowpath.base.words import listing, suggestion
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.query import MAX_LENGTH, Query
from rainbowpath.model.rule import PLAIN, Rule, require_parts
from rainbowpath.runtime.limits import ProgressArgument

_LENGTHS = ("max_length", "length", "max_detour")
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


class RouteQuestion(NamedTuple):
    query: Query
    method: str
    certificate: str | PathLike[str] | None
    by_nodes: bool
    """Whether, of several routes, those that differ only in parallel edges count once."""


def read_query(
    graph: Any,
    source: Hashable,
    target: Hashable,
    *,
    kind: str,
    rules: tuple[Rule, ...],
    weight: Hashable | None = None,
    via: Iterable[Hashable] = (),
    avoid: Iterable[Hashable] = (),
    method: Method = "auto",
    certificate: str | PathLike[str] | None = None,
    distinct: str = "edges",
    **lengths: Any,
) -> RouteQuestion:
    """Check the arguments of `shortest_path`, and of the functions that share them."""
    for name in lengths.keys() - _LENGTHS:
        known = RouteOptions.__annotations__
        raise TypeError(f"Unexpected keyword argument {name!r}.{suggestion(name, known)}")
    repeats_no_node, lengths = is_path(kind), checked_lengths(lengths)
    check_method(method, repeats_no_node)
    if method not in ("auto", "search"):
        own = ("at_least",) if method == "cp-sat" else ()
        require_parts(rules, f"method={method!r}", (*PLAIN, "history", *own))
    by_nodes = either(distinct, "distinct", "edges", "nodes") == "nodes"
    data = data_of(graph)
    ends = data.ends(source, target)
    if weight is not None:
        data.weights(weight)
    stops, avoided = waypoints(data, via), avoided_nodes(data, avoid)
    if method in PAPER_METHODS and (stops or avoided):
        raise InputError(f"method={method!r} takes no {argument('via' if stops else 'avoid')}.")
    between = tuple(node for node, _ in groupby([ends[0], *stops, ends[1]]))[1:-1]
    query = Query(
        data, *ends, rules, weight, repeats_no_node, via=between, avoid=avoided, **lengths
    )
    return RouteQuestion(query, method, certificate, by_nodes)


def waypoints(graph: GraphData, via: Any) -> list[int]:
    names = [] if via is None else in_order(via, "via")
    return [graph.nodes.position(name, "The waypoint", "via") for name in names]


def avoided_nodes(graph: GraphData, avoid: Any) -> frozenset[int]:
    if isinstance(avoid, tuple) and not avoid:  # The default is worth a shortcut.
        return frozenset()
    names = avoid if isinstance(avoid, Set) else [] if avoid is None else in_order(avoid, "avoid")
    return frozenset(graph.nodes.position(name, f"In {argument('avoid')},") for name in names)


def is_path(kind: Any) -> bool:
    return either(kind, "kind", "path", "walk") == "path"


def check_method(method: Any, is_path: bool) -> None:
    methods = _FLAT_METHODS + PAPER_METHODS
    if not isinstance(method, str) or method not in methods:
        raise InputError(
            f"There is no method {method!r}. The methods are {listing(methods)}.", argument="method"
        )
    if method == "cp-sat" and not is_path:
        raise InputError(
            "method='cp-sat' finds paths only.",
            remedy="Use method='search' for walks.",
            argument="method",
        )


def checked_lengths(options: Mapping[str, Any]) -> dict[str, int]:
    lengths = {
        name: whole_number(options[name], name, most=MAX_LENGTH if name == "length" else None)
        for name in _LENGTHS
        if options.get(name) is not None
    }
    if len(lengths) > 1:
        raise InputError(f"Give one length limit only, not {' and '.join(lengths)}.")
    return lengths
