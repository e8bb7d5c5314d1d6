"""Check disjoint paths, trees and separators against the users' own attributes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from rainbowpath.checks.common import bound_of, checked_sum, require
from rainbowpath.checks.routes import route_tracks, verified_route
from rainbowpath.checks.rules import violations
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Outcome, Query
from rainbowpath.model.questions import DisjointQuery, SeparatorQuery, TreeQuery
from rainbowpath.model.rule import Rule, r_of
from rainbowpath.results.details import route_details
from rainbowpath.results.networks import DisjointPaths, Separator, SteinerTree
from rainbowpath.results.status import status_of
from rainbowpath.tables.cells import colors_of

_MOST_STEPS = 20_000
"""What the search for a path that a separator has missed may take, in nodes judged."""


class _Neighbors:
    """By node, each next node with the edge to it, along some of a graph's edges."""

    def __init__(self, graph: GraphData, edges: NDArray[np.intp], forward: bool = True) -> None:
        steps = np.array([graph.tails[edges], graph.heads[edges], edges], dtype=np.intp)
        back = steps[[1, 0, 2]]
        steps = np.hstack([steps, back]) if not graph.directed else steps if forward else back
        steps = steps[:, steps[0].argsort(kind="stable")]
        self._starts = steps[0].searchsorted(np.arange(len(graph.nodes) + 1)).tolist()
        self._steps = steps[1:].T

    def __getitem__(self, node: int) -> list[list[int]]:
        steps: list[list[int]] = self._steps[self._starts[node] : self._starts[node + 1]].tolist()
        return steps

    def reach(self, start: int, wall: int) -> list[bool]:
        """By node, whether it can be reached without passing `wall`.

        No limit stops a check, so on a large graph this must be quick.
        """
        starts, nodes = self._starts, self._steps[:, 0].tolist()
        reached, waiting = [False] * len(starts), [start]
        reached[start] = True
        for node in waiting:
            for other in nodes[starts[node] : starts[node + 1]] if node != wall else ():
                if not reached[other]:
                    reached[other] = True
                    waiting.append(other)
        return reached


def verified_paths(query: DisjointQuery, outcome: Outcome) -> DisjointPaths:
    """`outcome.steps` are the edges of one path after another."""
    graph, status = query.graph, status_of(outcome.steps is not None, outcome.proven)
    if outcome.steps is None:
        return DisjointPaths(status, bound=bound_of(outcome, None), stats=outcome.stats)
    require(len(set(outcome.steps)) == len(outcome.steps), "the paths share an edge")
    steps, routes = iter(outcome.steps), []
    for source, target in query.pairs:
        one = Query(graph, source, target, query.rules, query.weight, is_path=True)
        route = verified_route(one, Outcome(_up_to(graph, source, target, steps), outcome.proven))
        routes.append(replace(route, bound=None))
    require(next(steps, None) is None, "an edge is on no path")
    if query.by_nodes:
        uses = Counter(node for route in routes for node in route.nodes)
        inner = (node for route in routes for node in route.nodes[1:-1])
        require(all(uses[node] == 1 for node in inner), "the paths share a node")
    cost = checked_sum([route.cost or 0 for route in routes])
    return DisjointPaths(status, routes, cost, bound_of(outcome, cost), outcome.stats)


def verified_tree(query: TreeQuery, outcome: Outcome) -> SteinerTree:
    """`outcome.steps` are edges, in any order."""
    graph, status = query.graph, status_of(outcome.steps is not None, outcome.proven)
    terminals = [graph.nodes.ids[node] for node in query.terminals]
    if outcome.steps is None:
        bound = bound_of(outcome, None)
        return SteinerTree(status, bound=bound, stats=outcome.stats, _terminals=terminals)
    neighbors = _Neighbors(graph, np.array(sorted(outcome.steps), dtype=np.intp))
    reached = _reached(neighbors, query.terminals[0])
    require(len(reached) == len(outcome.steps) + 1, "its edges are not a tree")
    require(all(node in reached for node in query.terminals), "it misses a terminal")
    for rule in query.rules:
        for nodes, edges in _crowded(graph, rule, {v: neighbors[v] for v in reached}):
            require(_obeys(graph, [rule], nodes, edges), f"a path in it breaks the rule ({rule})")
    nodes = list(reached)
    edges = [reached[node][1] for node in nodes[1:]]
    costs = graph.weights(query.weight)[edges].tolist()
    cost = checked_sum(costs)
    return SteinerTree(
        status,
        [graph.nodes.ids[node] for node in nodes],
        [graph.edge_name(reached[node][1], reached[node][0], node) for node in nodes[1:]],
        cost,
        bound_of(outcome, cost),
        outcome.stats,
        route_tracks(graph, query.rules, nodes, edges),
        costs,
        terminals,
        route_details(graph, nodes, edges, query.rules, query.weight),
    )


def verified_separator(query: SeparatorQuery, outcome: Outcome) -> Separator:
    """`outcome.steps` are nodes.

    That no path is left is as hard to check as to find. So the check is a plain search of bounded
    length, and `stats["checked"]` says whether it came to its end.
    """
    graph, status = query.graph, status_of(outcome.steps is not None, outcome.proven)
    ends = [graph.nodes.ids[node] for node in (query.source, query.target)]
    if outcome.steps is None:
        return Separator(status, bound=bound_of(outcome, None), stats=outcome.stats, _ends=ends)
    nodes = sorted(set(outcome.steps))
    require(not {query.source, query.target} & set(nodes), "it holds an end")
    searches = (_search_rest(query, nodes, forward) for forward in (True, False))
    whole = not (query.rules or query.destroys_valid)
    whole = whole or any(
        sum(1 for _ in islice(steps, _MOST_STEPS)) < _MOST_STEPS for steps in searches
    )
    costs = query.costs[nodes].tolist()
    cost = checked_sum(costs)
    return Separator(
        status,
        [graph.nodes.ids[node] for node in nodes],
        cost,
        bound_of(outcome, cost),
        outcome.stats | {"checked": "fully" if whole else "partly"},
        route_tracks(graph, [rule for rule in query.rules if rule.on == "nodes"], nodes, []),
        costs,
        ends,
        route_details(graph, nodes, [], (), None),
    )


def _up_to(graph: GraphData, node: int, target: int, steps: Iterator[int]) -> list[int]:
    """Take edges until they have led to the target."""
    edges = []
    while node != target and (edge := next(steps, None)) is not None:
        edges.append(edge)
        node = int(graph.heads[edge] if graph.tails[edge] == node else graph.tails[edge])
    return edges


def _reached(neighbors: _Neighbors, start: int) -> dict[int, tuple[int, int]]:
    """The nodes that can be reached, each with the node and edge before."""
    reached, waiting = {start: (-1, -1)}, [start]
    for node in waiting:
        for other, edge in neighbors[node]:
            if other not in reached:
                reached[other] = node, edge
                waiting.append(other)
    return reached


def _obeys(graph: GraphData, rules: Sequence[Rule], nodes: list[int], edges: list[int]) -> bool:
    return not any(violations(track, nodes) for track in route_tracks(graph, rules, nodes, edges))


def _crowded(
    graph: GraphData, rule: Rule, tree: dict[int, list[list[int]]]
) -> Iterator[tuple[list[int], list[int]]]:
    """The short paths that have their first color more than `at_most` times.

    Any broken path holds one. No limit stops a check, so all others are passed over.
    """
    cells, on_nodes = graph.table_of(rule).column(rule.color), rule.on == "nodes"
    steps = tree if on_nodes else {edge for node in tree for _, edge in tree[node]}
    colors = {step: set(colors_of(cells[step])) for step in steps}
    uses = Counter(color for each in colors.values() for color in each)
    for start, second, first in ((node, *pair) for node in tree for pair in tree[node]):
        for color in colors[start if on_nodes else first]:
            r, nodes, edges = r_of(rule, color), [start], list[int]()
            waiting = [(second, first, 0, int(on_nodes))] if uses[color] > rule.at_most else []
            while waiting:
                node, edge, depth, count = waiting.pop()
                nodes[depth + 1 :], edges[depth:] = [node], [edge]
                count += color in colors[node if on_nodes else edge]
                if count > rule.at_most:
                    yield nodes.copy(), edges.copy()
                elif depth + on_nodes < r:
                    waiting += [(v, e, depth + 1, count) for v, e in tree[node] if e != edge]


def _search_rest(query: SeparatorQuery, removed: list[int], forward: bool) -> Iterator[int]:
    """Try each path that is left, and yield for each step judged. Rules read alike both ways."""
    graph = query.graph
    start, end = (query.source, query.target)[:: 1 if forward else -1]
    left = np.flatnonzero(~np.isin([graph.tails, graph.heads], removed).any(axis=0))
    useful = _Neighbors(graph, left, not forward).reach(end, wall=start)
    neighbors = _Neighbors(graph, left, forward)
    waiting: list[tuple[list[int], list[int]]] = [([start], [])] if useful[start] else []
    while waiting:
        nodes, edges = waiting.pop()
        yield from nodes
        valid = _obeys(graph, query.rules, nodes, edges)
        if nodes[-1] == end:
            require(valid != query.destroys_valid, "a path is left that it should destroy")
        elif valid or not query.destroys_valid:
            onward = (p for p in neighbors[nodes[-1]] if useful[p[0]] and p[0] not in nodes)
            waiting += [([*nodes, node], [*edges, edge]) for node, edge in onward]
