"""Translate a query on a graph into a task on a flat problem."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import column
from rainbowpath.engines.clocks import Clock
from rainbowpath.engines.colors import LONGEST_R, Coloring
from rainbowpath.engines.flat import Ages, Flat, Ints, Task
from rainbowpath.engines.parameters import SearchParameters
from rainbowpath.model.durations import graph_durations
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.routes.unrolling import padded, unrolled
from rainbowpath.runtime.limits import Limits

_Clocks = dict[tuple[Hashable, str], Clock]
"""By a rule's `time` and `on`."""


@dataclass(frozen=True)
class _Prepared:
    """What all queries with the same rules and weight share."""

    flat: Flat
    node_sets: Ints
    longest: int | None
    lazy_from: int | None
    two_suffice: bool
    negative_edge: int | None


def flatten(query: Query, limits: Limits) -> Task | None:
    """The task, or None if plainly no route exists or if `limits.stopped` was set meanwhile.

    A `max_detour` is not looked at: the caller turns it into a `max_length`.
    """
    with limits.stopping():
        return _flatten(query, limits)
    return None


def _flatten(query: Query, limits: Limits) -> Task | None:
    graph, key = query.graph, ("flat", query.weight, *without_history(query.rules))
    whole = prepared = graph.prepared(
        key, lambda: _prepare(graph, query.rules, query.weight, limits)
    )
    if query.avoid:
        prepared = graph.prepared((key, query.avoid), lambda: _avoiding(whole, query.avoid))
    negative = prepared.negative_edge
    unlimited = query.length is None and query.max_length is None
    if negative is not None and unlimited and not prepared.flat.network(limits.check).acyclic:
        raise InputError(
            f"The {column(query.weight)} of {graph.describe_edge(negative)} is negative. "
            "On a graph with cycles, negative weights need a limit on the length."
        )
    stops = [query.source, *query.via, query.target]
    if not query.avoid.isdisjoint(stops):
        return None
    if query.is_path and query.via and len(set(stops)) < len(stops):
        return None
    if query.is_path and (query.length or 0) >= prepared.flat.nodes:
        return None
    task = _task(query, prepared)
    if task is None or negative is None or task.exact:
        return task
    task = unrolled(task, limits)
    if task.flat.network(limits.check).acyclic:
        return task
    most = min(each for each in (query.max_length, task.longest) if each is not None)
    most = min(most, prepared.flat.nodes - 1) if query.is_path else most
    return padded(task, most, int(prepared.node_sets[query.target]))


def without_history(rules: Sequence[Rule]) -> list[Rule]:
    """All queries whose rules are these share their flat problem."""
    return [replace(rule, history=()) if rule.history else rule for rule in rules]


def openings(
    coloring: Coloring, rules: Sequence[Rule], own: Sequence[int]
) -> tuple[Ages, Ages] | None:
    """A task's `opening` and `history`, or None if the source's `own` colors break a rule."""
    history, opening = [], [(color, 0) for color in own]
    for index, rule in enumerate(rules):
        ages = coloring.ages(index, list(rule.history))
        history += ages
        # The edge before the first one arrives at the source, so it is no step older.
        opening += [(color, age - (rule.on == "edges")) for color, age in ages]
    if not history:
        return opening, history
    counts = Counter(color for color, _ in opening)
    for color in (color for color in own if counts[color] > coloring.at_most[color]):
        if not coloring.penalties[color]:
            return None
        # The source itself is early. All routes pay that alike, so it is left to the checker.
        opening.remove(max(pair for pair in opening if pair[0] == color))
    return opening, sorted(history, key=lambda pair: pair[1])


def _task(query: Query, prepared: _Prepared) -> Task | None:
    coloring = prepared.flat.coloring
    own, last = (coloring.sets[prepared.node_sets[node]] for node in (query.source, query.target))
    if (ages := openings(coloring, query.rules, own)) is None:
        return None
    opening, history = ages
    most = query.max_length if query.length is None else query.length
    never_binds = prepared.flat.nodes - 1 if query.is_path else LONGEST_R
    if query.length is None and most is not None and most >= never_binds:
        most = None
    return Task(
        prepared.flat,
        query.source,
        query.target,
        query.is_path,
        most,
        exact=query.length is not None,
        opening=opening,
        back_opening=[(color, 0) for color in last],
        history=history,
        longest=prepared.longest,
        lazy_from=prepared.lazy_from,
        two_suffice=prepared.two_suffice and not history,
        via=query.via,
        via_colors=[coloring.sets[prepared.node_sets[node]] for node in query.via],
    )


def _avoiding(prepared: _Prepared, avoid: frozenset[int]) -> _Prepared:
    flat, closed = prepared.flat, np.zeros(prepared.flat.nodes, dtype=bool)
    closed[list(avoid)] = True
    arcs = np.flatnonzero(~(closed[flat.tails] | closed[flat.heads]))
    return replace(
        prepared, flat=flat.copy_of(arcs, flat.nodes, flat.tails[arcs], flat.heads[arcs])
    )


def _prepare(
    graph: GraphData, rules: tuple[Rule, ...], weight: Hashable | None, limits: Limits
) -> _Prepared:
    clocks = _clocks(graph, rules)
    coloring = Coloring(
        {
            index: clocks[rule.time, rule.on]
            for index, rule in enumerate(rules)
            if rule.time is not None
        }
    )
    node_sets, edge_sets = painted(graph, rules, coloring)
    weights = graph.weights(weight)
    limits.check()
    flat = _arcs(graph, coloring, node_sets, edge_sets, weights)
    if clocks:
        flat.sets = coloring.with_spans(
            flat.sets, _spans(graph, clocks, flat.origins, flat.tails, flat.heads)
        )
        flat.back_sets = coloring.with_spans(
            flat.back_sets, _spans(graph, clocks, flat.origins, flat.heads, flat.tails)
        )
    negative, params = np.flatnonzero(weights < 0), SearchParameters.current()
    long_colors = sum(r >= params.long_r for r in coloring.r)
    return _Prepared(
        flat,
        node_sets,
        _longest_walk(flat),
        params.long_r if long_colors > params.many_colors else None,
        _two_suffice(coloring, bool(node_sets.any()), bool(edge_sets.any())),
        int(negative[0]) if len(negative) else None,
    )


def painted(graph: GraphData, rules: Sequence[Rule], coloring: Coloring) -> tuple[Ints, Ints]:
    """The set of colors of each node, and that of each edge."""
    node_sets, edge_sets = (
        coloring.paint(table, {index: rule for index, rule in enumerate(rules) if rule.on == on})
        for on, table in (("nodes", graph.node_table), ("edges", graph.edge_table))
    )
    return node_sets, edge_sets


def directed_edges(
    graph: GraphData, coloring: Coloring, node_sets: Ints
) -> tuple[Ints, Ints, Ints]:
    """Each way to take an edge whose ends do not clash: the edges, the tails and the heads."""
    clashing = coloring.clash(node_sets[graph.tails], node_sets[graph.heads])
    edges = np.flatnonzero(~clashing).astype(np.int32)
    tails, heads = graph.tails[edges], graph.heads[edges]
    if not graph.directed:
        both = tails != heads
        tails, heads = np.concatenate([tails, heads[both]]), np.concatenate([heads, tails[both]])
        edges = np.concatenate([edges, edges[both]])
    return edges, tails, heads


def _arcs(
    graph: GraphData, coloring: Coloring, node_sets: Ints, edge_sets: Ints, weights: Numbers
) -> Flat:
    edges, tails, heads = directed_edges(graph, coloring, node_sets)
    sets, back_sets = (coloring.unite(edge_sets[edges], node_sets[ends]) for ends in (heads, tails))
    return Flat(len(graph.nodes), tails, heads, weights[edges], sets, back_sets, edges, coloring)


def _clocks(graph: GraphData, rules: tuple[Rule, ...]) -> _Clocks:
    timed: dict[tuple[Hashable, str], list[Rule]] = {}
    for rule in rules:
        if rule.time is not None:
            timed.setdefault((rule.time, rule.on), []).append(rule)
    return {
        key: Clock.fitted(number, sharing, graph_durations(graph, key[0]))
        for number, (key, sharing) in enumerate(timed.items(), 1)
    }


def _spans(
    graph: GraphData, clocks: _Clocks, edges: Ints, tails: Ints, heads: Ints
) -> NDArray[np.int64]:
    """By arc and clock. A node comes after its edge, and an edge after its tail."""
    spans = np.zeros((len(edges), 1 + len(clocks), 2), dtype=np.int64)
    spans[:, 0, 1] = 1
    for (attribute, on), clock in clocks.items():
        stays, rides = map(clock.count_all, graph_durations(graph, attribute))
        times = (rides[edges], stays[heads]) if on == "nodes" else (stays[tails], rides[edges])
        spans[:, clock.number] = np.column_stack(times)
    return spans


def _longest_walk(flat: Flat) -> int | None:
    """If every step uses up a color, and none returns before all are used up, walks are short."""
    colors = flat.coloring
    supply = sum(colors.at_most)
    return (
        supply
        if colors.is_plain and flat.sets.all() and min(colors.r, default=0) > supply
        else None
    )


def _two_suffice(coloring: Coloring, on_nodes: bool, on_edges: bool) -> bool:
    """Whether states at a node differ only in one color, which expires with the next step."""
    return (
        coloring.is_plain
        and not (on_nodes and on_edges)
        and max(map(len, coloring.sets)) <= 1
        and max(coloring.at_most, default=1) == 1
        and max(coloring.r, default=0) <= (1 if on_edges else 2)
    )
