"""The checker. It reads the users' own attributes, and shares no code with any solver."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from rainbowpath.model.errors import InputError
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.results import Track
from rainbowpath.model.rule import Rule, colors_of, gather_rules, in_order, r_of


@dataclass(frozen=True)
class Violation:
    """One place where a route breaks a rule or takes an edge that does not exist.

    Attributes:
        step: The index of the node or, for an edge or a rule on edges, of the edge.
        message: The fault in words.
        rule: The rule that is broken. None for a missing edge.
        color: The color that comes back too soon.
    """

    step: int
    message: str
    rule: Rule | None = None
    color: Hashable | None = None

    def __str__(self) -> str:
        return self.message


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
    in a color that a rule reads. Nodes may repeat, as in a walk.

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
    names = in_order(nodes, "nodes")
    if not names:
        raise InputError("There is nothing to check: the route has no nodes.")
    visited = [data.nodes.position(name, "In the route,") for name in names]
    named = None if edges is None else in_order(edges, "edges")
    if named is not None and len(named) != len(names) - 1:
        raise InputError(f"{len(names)} nodes need {len(names) - 1} edges, not {len(named)}.")
    pairs = list(pairwise(names))
    taken = [
        _edge_taken(data, tail, head, None if named is None else named[step], all_rules)
        for step, (tail, head) in enumerate(pairwise(visited))
    ]
    found = [
        Violation(step, f"Step {step}: there is no edge {(named or pairs)[step]!r}.")
        for step, edge in enumerate(taken)
        if edge is None
    ]
    for track in route_tracks(data, all_rules, visited, taken):
        found += violations(track, names if track.rule.on == "nodes" else pairs)
    return sorted(found, key=lambda violation: violation.step)


def route_tracks(
    graph: GraphData, rules: Iterable[Rule], nodes: Sequence[int], edges: Sequence[int | None]
) -> list[Track]:
    tracks = []
    for rule in rules:
        cells = graph.table_of(rule).column(rule.color)
        rows = nodes if rule.on == "nodes" else edges
        colors = [() if row is None else colors_of(cells[row]) for row in rows]
        tracks.append(Track(rule, colors, [colors_of(value) for value in rule.history]))
    return tracks


def violations(track: Track, names: Sequence[Any], cyclic: bool = False) -> list[Violation]:
    """Judge each step of a track by the steps before it."""
    rule = track.rule
    latest: dict[Hashable, deque[int]] = defaultdict(deque)
    before = track.colors if cyclic else track.history
    for step, colors in enumerate(before, -len(before)):
        for color in colors:
            latest[color].append(step)
    found = []
    for step, colors in enumerate(track.colors):
        for color in colors:
            steps = latest[color]
            if cyclic:
                # The queue holds one lap, and the occurrence at_most back may be laps away.
                laps, rest = divmod(rule.at_most - 1, len(steps))
                gap = step - steps[-rest - 1] + laps * len(track.colors)
                steps.popleft()
            else:
                gap = step - steps[-rule.at_most] if len(steps) >= rule.at_most else 0
            if 0 < gap <= r_of(rule, color):
                found.append(Violation(step, _too_soon(rule, color, step, names, gap), rule, color))
            steps.append(step)
    return found


def _too_soon(rule: Rule, color: Hashable, step: int, names: Sequence[Any], gap: int) -> str:
    start = f"Step {step} ({names[step]!r}): {rule.color} {color!r}"
    r = r_of(rule, color)
    if rule.at_most == 1:
        steps = "1 step" if gap == 1 else f"{gap} steps"
        return f"{start} comes back after {steps}, and must wait more than {r}."
    return (
        f"{start} occurs {rule.at_most + 1} times in {gap + 1} steps, "
        f"and may occur at most {rule.at_most} times in any {r + 1}."
    )


def _edge_taken(
    graph: GraphData, tail: int, head: int, named: Any, rules: Sequence[Rule]
) -> int | None:
    edges = graph.edges_between(tail, head)
    ends = graph.nodes.ids[tail], graph.nodes.ids[head]
    if named is not None:
        name = tuple(in_order(named, "Each of the edges"))
        if name[:2] != ends and (graph.directed or name[:2] != ends[::-1]):
            raise InputError(f"The edge {named!r} does not join the nodes {ends!r}.")
        if len(name) > 2:
            keys = graph.edge_keys
            edges = [edge for edge in edges if (0 if keys is None else keys[edge]) == name[2]]
    for rule in rules:
        if rule.on == "edges":
            cells = graph.edge_table.column(rule.color)
            if len({frozenset(colors_of(cells[edge])) for edge in edges}) > 1:
                raise InputError(
                    f"The parallel edges {ends!r} differ in {rule.color!r}. "
                    "Say which is taken by giving the edges as (u, v, key)."
                )
    return edges[0] if edges else None
