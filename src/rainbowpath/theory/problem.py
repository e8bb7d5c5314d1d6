"""A query in the paper's terms: a digraph with colors, s, t, r and ℓ."""

from collections import deque
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rainbowpath.base.errors import InputError
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.tables.cells import colors_of

Poll = Callable[[], object]


class Arc(NamedTuple):
    """Its color is its edge's or its head's, so that one algorithm serves both kinds of color."""

    head: int
    color: int
    edge: int


@dataclass(frozen=True)
class Digraph:
    """Nodes and colors are numbered from 0. Of parallel arcs with one color, one is kept."""

    arcs: list[list[Arc]]
    """Those that leave each node."""
    before: list[list[int]]
    """N⁻(v) for each node v."""
    node_colors: list[int] | None
    """None where the colors are on the edges."""
    color_count: int


@dataclass(frozen=True)
class Problem:
    graph: Digraph
    s: int
    t: int
    r: int
    d: dict[int, int]
    """The distance to t, for each node that reaches it."""
    limit: int | None
    """The paper's ℓ, if the length is limited."""
    exact: bool
    """Whether the length must be exactly ℓ."""


def rule_of(query: Query, method: str) -> Rule | None:
    """The query's one rule, if any. What the paper does not cover is refused."""
    if query.weight is not None:
        raise _outside(method, "counts edges, and takes no weight")
    if len(query.rules) > 1:
        raise _outside(method, f"takes one rule, not {len(query.rules)}")
    for rule in query.rules:
        if not isinstance(rule.r, int):
            raise _outside(method, "takes one r for all colors")
        if rule.at_most != 1:
            raise _outside(method, "takes no at_most above 1")
        if rule.history:
            raise _outside(method, "takes no history")
    return query.rules[0] if query.rules else None


def problem_of(query: Query, method: str, poll: Poll) -> Problem:
    rule = rule_of(query, method)
    r = rule.r if rule and isinstance(rule.r, int) else 0
    key = ("theory", rule and (rule.color, rule.on), r > 0)
    graph = query.graph.prepared(key, lambda: _digraph(query.graph, rule, method, poll))
    d = distances(query.target, graph.before.__getitem__, poll)
    limit = query.max_length if query.length is None else query.length
    if query.max_detour is not None:
        limit = d.get(query.source, 0) + query.max_detour
    # Once r is the number of colors, no color can ever come back, and a larger r says no more.
    r = min(r, graph.color_count)
    return Problem(graph, query.source, query.target, r, d, limit, query.length is not None)


def distances(start: int, neighbors: Callable[[int], Sequence[int]], poll: Poll) -> dict[int, int]:
    """Breadth-first search."""
    found, queue = {start: 0}, deque([start])
    while queue:
        poll()
        u = queue.popleft()
        for v in neighbors(u):
            if v not in found:
                found[v] = found[u] + 1
                queue.append(v)
    return found


def _digraph(data: GraphData, rule: Rule | None, method: str, poll: Poll) -> Digraph:
    n = len(data.nodes)
    on_nodes = rule is None or rule.on == "nodes"
    colors = [0] * n if rule is None else _colors(data, rule, method, poll)
    arcs: list[list[Arc]] = []
    before: list[list[int]] = []
    for _ in range(n):
        poll()
        arcs.append([])
        before.append([])
    seen = set()
    for edge, (tail, head) in enumerate(zip(data.tails.tolist(), data.heads.tolist(), strict=True)):
        poll()
        for u, v in [(tail, head)] if data.directed else [(tail, head), (head, tail)]:
            color = colors[v if on_nodes else edge]
            if (u, v, color) not in seen:
                seen.add((u, v, color))
                arcs[u].append(Arc(v, color, edge))
                before[v].append(u)
    return Digraph(arcs, before, colors if on_nodes else None, max(colors, default=0) + 1)


def _colors(data: GraphData, rule: Rule, method: str, poll: Poll) -> list[int]:
    """The number of each node's or edge's one color."""
    cells = data.table_of(rule).column(rule.color)
    if rule.r == 0:
        return [0] * len(cells)
    numbers: dict[Hashable, int] = {}
    found = []
    for row, cell in enumerate(cells):
        poll()
        colors = colors_of(cell)
        if len(colors) != 1:
            on_nodes = rule.on == "nodes"
            place = f"the node {data.nodes.ids[row]!r}" if on_nodes else data.describe_edge(row)
            need = f"needs exactly one {rule.color!r} on each of the {rule.on}"
            raise _outside(method, f"{need}, and {place} has {len(colors) or 'none'}")
        found.append(numbers.setdefault(colors[0], len(numbers)))
    return found


def _outside(method: str, fault: str) -> InputError:
    return InputError(f"The method {method!r} {fault}. Use the method 'auto' or 'search'.")
