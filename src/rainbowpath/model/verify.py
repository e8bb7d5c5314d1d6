"""Turn a solver's outcome into a result, once it has passed the checker."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from rainbowpath.model.checker import route_tracks, violations
from rainbowpath.model.errors import InputError
from rainbowpath.model.items import Sequencing
from rainbowpath.model.query import Outcome, Query
from rainbowpath.model.results import Plan, Route, Track, status_of
from rainbowpath.model.rule import colors_of
from rainbowpath.model.table import INT64_MAX, Number, Numbers

OVERFLOW = "The best cost is too large: it overflows 64-bit numbers. Scale the weights down."


def verified_route(query: Query, outcome: Outcome) -> Route:
    """`outcome.steps` are edges."""
    edges, graph = outcome.steps, query.graph
    status = status_of(edges is not None, outcome.proven)
    if edges is None:
        return Route(status, bound=None if outcome.proven else outcome.bound, stats=outcome.stats)
    nodes = _follow(query, edges)
    _require(nodes[-1] == query.target, "it does not end at the target")
    _require(not query.is_path or len(set(nodes)) == len(nodes), "it repeats a node")
    _require(query.length in (None, len(edges)), "it has the wrong length")
    _require(query.max_length is None or len(edges) <= query.max_length, "it is too long")
    tracks = route_tracks(graph, query.rules, nodes, edges)
    _require_rules(tracks, nodes, cyclic=False)
    costs = [1] * len(edges)
    if query.weight is not None:
        costs = graph.weights(query.weight)[edges].tolist()
    cost = _total(costs)
    return Route(
        status,
        [graph.nodes.ids[node] for node in nodes],
        list(map(graph.edge_name, edges, nodes, nodes[1:])),
        cost,
        len(edges),
        cost if outcome.proven else outcome.bound,
        outcome.stats,
        tracks,
        costs,
    )


def verified_plan(
    problem: Sequencing,
    outcome: Outcome,
    *,
    values: Numbers | None = None,
    periods: int | None = None,
    counts: Sequence[int] | None = None,
) -> Plan:
    """`outcome.steps` are items. A plan gives `values` and `periods`, an arrangement `counts`."""
    order = outcome.steps
    status = status_of(order is not None, outcome.proven)
    if order is None:
        return Plan(status, bound=None if outcome.proven else outcome.bound, stats=outcome.stats)
    _require(periods in (None, len(order)), "it has the wrong number of periods")
    if counts is not None:
        _require(Counter(order) == Counter(dict(enumerate(counts))), "its counts are wrong")
    tracks = []
    for rule in problem.rules:
        cells = problem.table.column(rule.color)
        history = [colors_of(value) for value in problem.history_of(rule)]
        tracks.append(Track(rule, [colors_of(cells[item]) for item in order], history))
    _require_rules(tracks, order, problem.cyclic)
    earned = [] if values is None else values[order].tolist()
    transitions = _transitions(problem, order)
    total = _total([*earned, *transitions])
    bound = total if outcome.proven else outcome.bound
    items = [problem.items.ids[item] for item in order]
    return Plan(
        status, items, total, bound, outcome.stats, tracks, earned, transitions, problem.cyclic
    )


def _follow(query: Query, edges: list[int]) -> list[int]:
    graph, nodes = query.graph, [query.source]
    for tail, head in zip(graph.tails[edges].tolist(), graph.heads[edges].tolist(), strict=True):
        forward = tail == nodes[-1]
        _require(forward or (head == nodes[-1] and not graph.directed), "its edges do not join")
        nodes.append(head if forward else tail)
    return nodes


def _transitions(problem: Sequencing, order: list[int]) -> list[Number]:
    if problem.transitions is None or not order:
        return []
    numbers = problem.transitions.by_pair()
    before = order[-1:] if problem.cyclic else list(problem.history[-1:])
    pairs = list(zip([*before, *order], order if before else order[1:], strict=False))
    _require(all(pair in numbers for pair in pairs), "it takes a forbidden transition")
    return [*([] if before else [0]), *(numbers[pair] for pair in pairs)]


def _total(numbers: Sequence[Number]) -> Number:
    total = sum(numbers)
    if abs(total) > INT64_MAX if isinstance(total, int) else not math.isfinite(total):
        raise InputError(OVERFLOW)
    return total


def _require_rules(tracks: Sequence[Track], names: Sequence[Any], cyclic: bool) -> None:
    for track in tracks:
        for violation in violations(track, names, cyclic):
            _require(False, violation.message)


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise RuntimeError(f"This is a bug in rainbowpath. The checker refused a solution: {fault}")
