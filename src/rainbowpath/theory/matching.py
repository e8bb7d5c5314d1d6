"""Shortest 2-rainbow paths in symmetric digraphs, in polynomial time.

Color each edge {u, v} with the set {c(u), c(v)}. A path is 2-rainbow exactly if it takes no edge
within one color, and no two edges in a row have the same set. Such *properly colored* paths are
perfect matchings in Szeider's gadget graph, where each node v other than s and t becomes:

    edges of color 1 ── port ── inner ──┬── a
                                        │   │        every inner node is joined to a and to b
    edges of color 2 ── port ── inner ──┴── b

If no port is matched outside, a takes b. Otherwise a and b take two inner nodes, and exactly two
ports, of different colors, are matched outside. So the matched edges of the graph form an s-t path
and some cycles. A matching with the fewest such edges has no cycles, and its path is a shortest.
"""

from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any

import networkx as nx

from rainbowpath.theory import linear
from rainbowpath.theory.problem import Digraph, Poll, Problem, distances
from rainbowpath.theory.run import Run

Pair = tuple[int, int]


def one_way_arc(graph: Digraph, poll: Poll) -> Pair | None:
    """An arc without its reverse, if there is one."""
    for u, arcs in enumerate(graph.arcs):
        poll()
        before = set(graph.before[u])
        for arc in arcs:
            if arc.head not in before:
                return u, arc.head
    return None


def shortest_path(problem: Problem, run: Run) -> list[int] | None:
    """The edges of a shortest 2-rainbow path within the problem's limit, or None.

    Matching takes cubic time, so it is left out where the shortest walk repeats no node.
    """
    walk = linear.breadth_first(problem, run)
    if walk is None:
        return None
    nodes = [problem.s]
    for edge in walk:
        run.poll()
        nodes.append(next(arc.head for arc in problem.graph.arcs[nodes[-1]] if arc.edge == edge))
    return walk if len(set(nodes)) == len(nodes) else by_matching(problem, len(walk), run)


def by_matching(problem: Problem, shortest: int, run: Run) -> list[int] | None:
    """As `shortest_path`, given that the shortest walk has the length `shortest`, and that s ≠ t.

    The matching first gets only the edges near a shortest route, and then ever more.
    """
    spans = _spans(problem, run)
    limit = len(problem.d) if problem.limit is None else problem.limit
    widest = min(max(spans.values()), limit)
    length = shortest
    while True:
        nodes = _matched_path(problem, [pair for pair in spans if spans[pair] <= length], run)
        # A path that takes any other edge is longer than `length`.
        if length >= widest or (nodes and len(nodes) - 1 <= length + 1):
            break
        run.raise_bound(length + 1)
        length = min(2 * length - shortest + 1, widest)
    if nodes is None or len(nodes) - 1 > limit:
        return None
    arcs = problem.graph.arcs
    return [next(arc.edge for arc in arcs[u] if arc.head == v) for u, v in pairwise(nodes)]


def gadget_graph(edges: Iterable[Pair], colors: list[int], s: int, t: int, poll: Poll) -> Any:
    """The graph in which to match. Each of its nodes is a tuple that starts with its owner."""
    G = _PolledGraph(poll=poll)
    G.add_nodes_from([(s,), (t,)])

    def port(v: int, neighbor: int) -> tuple[Hashable, ...]:
        if v in (s, t):
            return (v,)
        color = colors[neighbor]  # Among the edges at v, this tells the sets {c(u), c(v)} apart.
        outer, inner, a, b = (v, "port", color), (v, "inner", color), (v, "a"), (v, "b")
        G.add_edges_from([(outer, inner), (inner, a), (inner, b), (a, b)], weight=2)
        return outer

    # All perfect matchings have equally many edges, so the heaviest has the fewest of weight 1.
    for u, v in edges:
        poll()
        G.add_edge(port(u, v), port(v, u), weight=1)
    return G


def _spans(problem: Problem, run: Run) -> dict[Pair, int]:
    """For each edge between two colors, the least length of an s-t walk that takes it."""
    graph, colors = problem.graph, _node_colors(problem)
    from_s = distances(problem.s, graph.before.__getitem__, run.poll)
    spans = {}
    for u in from_s:
        run.poll()
        for v in graph.before[u]:
            if colors[u] < colors[v]:
                spans[u, v] = 1 + min(from_s[u] + problem.d[v], from_s[v] + problem.d[u])
    return spans


def _matched_path(problem: Problem, edges: list[Pair], run: Run) -> list[int] | None:
    G = gadget_graph(edges, _node_colors(problem), problem.s, problem.t, run.poll)
    matching = nx.max_weight_matching(G, maxcardinality=True)
    if 2 * len(matching) < len(G):
        return None
    taken = nx.Graph([(x[0], y[0]) for x, y in matching if x[0] != y[0]])
    nodes: list[int] = nx.shortest_path(taken, problem.s, problem.t)
    return nodes


def _node_colors(problem: Problem) -> list[int]:
    assert problem.graph.node_colors is not None
    return problem.graph.node_colors


class _PolledGraph(nx.Graph):  # type: ignore[misc]
    """NetworkX's matching has no callback, but it looks at the graph all the time."""

    def neighbors(self, node: Hashable) -> Any:
        self.graph["poll"]()
        return super().neighbors(node)

    def __getitem__(self, node: Hashable) -> Any:
        self.graph["poll"]()
        return super().__getitem__(node)
