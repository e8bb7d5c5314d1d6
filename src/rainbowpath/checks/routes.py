"""Check a route against the users' own attributes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from rainbowpath.base.arguments import in_order
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.checks.common import bound_of, charged, checked_sum, penalties, require
from rainbowpath.checks.parallel import Edges, best_edges, only_edge
from rainbowpath.checks.presence import asked_for, own_history
from rainbowpath.checks.rules import violations
from rainbowpath.doubts.colors import doubt_graph_colors
from rainbowpath.model.durations import graph_durations
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.query import Outcome, Query
from rainbowpath.model.rule import SOFT_AND_TIMED, Rule, gather_rules, require_parts
from rainbowpath.results.details import route_details
from rainbowpath.results.routes import Route
from rainbowpath.results.status import status_of
from rainbowpath.results.track import Track, Violation
from rainbowpath.tables.cells import colors_of


def check(
    graph: Any,
    nodes: Iterable[Any],
    *,
    edges: Iterable[Any] | None = None,
    r: int | Mapping[Any, int] | None = None,
    color: Hashable | None = None,
    edge_color: Hashable | None = None,
    rules: Rule | Iterable[Rule] = (),
) -> list[Violation]:
    """List where a route breaks the rules or leaves the graph. The list is empty if nowhere.

    `edges` says which of several parallel edges are taken. It is needed only where they differ
    in a color or a time that a rule reads. Nodes may repeat, as in a walk. A violation of a soft
    rule has a `penalty`.

    >>> import networkx as nx
    >>> G = nx.path_graph("abc")
    >>> nx.set_node_attributes(G, {"a": "red", "b": "blue", "c": "red"}, "color")
    >>> check(G, ["a", "b", "c"], r=1)
    []
    >>> print(*check(G, ["a", "b", "c"], r=2))
    Step 2 ('c'): color 'red' comes back after 2 steps, and must wait more than 2.
    """
    data = data_of(graph)
    all_rules = gather_rules(r, color, edge_color, rules)
    require_parts(all_rules, "check", SOFT_AND_TIMED)
    doubt_graph_colors(data, all_rules)
    names = in_order(nodes, "nodes")
    if not names:
        raise InputError("There is nothing to check: the route has no nodes.")
    visited = [data.nodes.position(name, "In the route,") for name in names]
    named = None if edges is None else in_order(edges, "edges")
    if named is not None and len(named) != len(names) - 1:
        raise InputError(f"{len(names)} nodes need {len(names) - 1} edges, not {len(named)}.")
    pairs = list(pairwise(names))
    taken = [
        only_edge(data, _parallels(data, *ends, None if named is None else named[step]), all_rules)
        for step, ends in enumerate(pairwise(visited))
    ]
    found = [
        Violation(step, f"Step {step}: there is no edge {(named or pairs)[step]!r}.")
        for step, edge in enumerate(taken)
        if edge is None
    ]
    found += _violations(route_tracks(data, all_rules, visited, taken), names)
    return sorted(found, key=lambda violation: violation.step)


def route_tracks(
    graph: GraphData, rules: Iterable[Rule], nodes: Sequence[int], edges: Sequence[int | None]
) -> list[Track]:
    tracks = []
    for rule in rules:
        cells = graph.table_of(rule).column(rule.color)
        rows = nodes if rule.on == "nodes" else edges
        colors = [() if row is None else colors_of(cells[row]) for row in rows]
        if rule.at_least is not None:
            wanted = asked_for(rule, cells)
            tracks.append(Track(rule, colors, own_history(rule, wanted), wanted=wanted))
            continue
        history = [colors_of(value) for value in rule.history]
        tracks.append(Track(rule, colors, history, _times(graph, rule, nodes, edges)))
    return tracks


def _times(
    graph: GraphData, rule: Rule, nodes: Sequence[int], edges: Sequence[int | None]
) -> list[tuple[Number, Number]] | None:
    if rule.time is None:
        return None
    at_nodes, on_edges = graph_durations(graph, rule.time)
    stays = at_nodes[list(nodes)].tolist()
    rides = [0 if edge is None else on_edges[edge].item() for edge in edges]
    before, takes = ([0, *rides], stays) if rule.on == "nodes" else (stays[:-1], rides)
    return list(zip(before, takes, strict=True))


def _violations(tracks: Iterable[Track], names: Sequence[Any]) -> list[Violation]:
    pairs = list(pairwise(names))
    return [
        violation
        for track in tracks
        for violation in violations(track, names if track.rule.on == "nodes" else pairs)
    ]


def verified_route(query: Query, outcome: Outcome) -> Route:
    """`outcome.steps` are edges."""
    edges, graph = outcome.steps, query.graph
    status = status_of(edges is not None, outcome.proven)
    if edges is None:
        return Route(status, bound=bound_of(outcome, None), stats=outcome.stats)
    nodes = _follow(query, edges)
    for holds, fault in _demands(query, nodes):
        require(holds, fault)
    tracks = route_tracks(graph, query.rules, nodes, edges)
    names = [graph.nodes.ids[node] for node in nodes]
    broken = charged(_violations(tracks, names))
    costs = [1] * len(edges)
    if query.weight is not None:
        costs = graph.weights(query.weight)[edges].tolist()
    cost = checked_sum([*costs, *penalties(broken)])
    return Route(
        status,
        names,
        list(map(graph.edge_name, edges, nodes, nodes[1:])),
        cost,
        len(edges),
        bound_of(outcome, cost),
        outcome.stats,
        tracks,
        costs,
        penalty=checked_sum(penalties(broken)),
        violations=broken,
        _details=route_details(graph, nodes, edges, query.rules, query.weight),
    )


def route_fault(query: Query, nodes: Sequence[int], edges: Sequence[int]) -> str | None:
    """Why edges that join these nodes are no answer to a query with hard rules, if they are not."""
    names = [query.graph.nodes.ids[node] for node in nodes]
    broken = _violations(route_tracks(query.graph, query.rules, nodes, edges), names)
    faults = [fault for holds, fault in _demands(query, nodes) if not holds]
    return next(iter([*faults, *map(str, broken)]), None)


def _demands(query: Query, nodes: Sequence[int]) -> list[tuple[bool, str]]:
    """Whether each demand but the rules is met, and the fault if it is not."""
    ahead, length = iter(nodes), len(nodes) - 1
    return [
        (nodes[0] == query.source, "it does not start at the source"),
        (nodes[-1] == query.target, "it does not end at the target"),
        (not query.is_path or len(set(nodes)) == len(nodes), "it repeats a node"),
        (all(stop in ahead for stop in query.via), "it misses a waypoint"),
        (query.avoid.isdisjoint(nodes), "it visits a node that is to be avoided"),
        (query.length in (None, length), "it has the wrong length"),
        (query.max_length is None or length <= query.max_length, "it is too long"),
    ]


def _follow(query: Query, edges: list[int]) -> list[int]:
    graph, nodes = query.graph, [query.source]
    for edge in edges:
        tail, head = graph.tails.item(edge), graph.heads.item(edge)
        forward = tail == nodes[-1]
        require(forward or (head == nodes[-1] and not graph.directed), "its edges do not join")
        nodes.append(head if forward else tail)
    return nodes


def suiting_edges(
    graph: GraphData, nodes: Sequence[int], rules: Sequence[Rule]
) -> list[int | None]:
    """The edge of each step that suits the rules best, or None where there is no edge."""
    parallels = [graph.edges_between(*ends) for ends in pairwise(nodes)]

    def judge(judged: Sequence[Rule], first: int, edges: Edges) -> list[Violation]:
        stretch = nodes[first : first + len(edges) + 1]
        return [
            violation
            for track in route_tracks(graph, judged, stretch, edges)
            for violation in _violations([track], stretch)
            if violation.step == len(track.colors) - 1
        ]

    return best_edges(graph, parallels, rules, judge)


def _parallels(graph: GraphData, tail: int, head: int, named: Any) -> list[int]:
    edges = graph.edges_between(tail, head)
    if named is None:
        return edges
    name = tuple(in_order(named, "Each of the edges"))
    try:
        ends = [graph.nodes.position(end, "") for end in name[:2]]
    except InputError:
        ends = []
    if ends != [tail, head] and (graph.directed or ends != [head, tail]):
        pair = graph.nodes.ids[tail], graph.nodes.ids[head]
        raise InputError(f"The edge {named!r} does not join the nodes {pair!r}.")
    keys = graph.edge_keys
    return [e for e in edges if len(name) == 2 or (0 if keys is None else keys[e]) == name[2]]
