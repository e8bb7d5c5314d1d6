"""Choose among the parallel edges of a route that is given by its nodes."""

import heapq
from collections.abc import Callable, Hashable, Sequence
from itertools import count

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import flag
from rainbowpath.base.words import listing
from rainbowpath.model.durations import graph_durations
from rainbowpath.model.graph import GraphData
from rainbowpath.model.rule import Rule, all_r
from rainbowpath.results.track import Violation
from rainbowpath.tables.cells import colors_of

Edges = tuple[int | None, ...]
Judge = Callable[[Sequence[Rule], int, Edges], list[Violation]]
"""Given rules, the first step of a stretch and its edges, the violations at the stretch's end."""

_MOST_STEPS_JUDGED = 1_000_000


def only_edge(graph: GraphData, edges: list[int], rules: Sequence[Rule]) -> int | None:
    """One of these parallel edges, if the rules cannot tell them apart."""
    choice = _distinct(graph, edges, rules)
    if len(choice) > 1:
        raise _undecided(graph, choice, rules)
    return choice[0]


def best_edges(
    graph: GraphData, parallels: Sequence[list[int]], rules: Sequence[Rule], judge: Judge
) -> list[int | None]:
    """An edge for each step: with the fewest violations of hard rules, then the least penalty."""
    rules = [rule for rule in rules if rule.on == "edges" or rule.time is not None]
    choices = [_distinct(graph, edges, rules) for edges in parallels]
    if all(len(edges) == 1 for edges in choices):
        return [edges[0] for edges in choices]
    reach = max(_reach(rule, len(choices)) for rule in rules)
    # Dijkstra's algorithm. What is to come depends on the last `reach` edges only.
    queue: list[tuple[int, Number, int, int, Edges]] = [(0, 0, 0, 0, ())]
    before: dict[tuple[int, Edges], Edges] = {}
    parents: list[Edges] = [()]
    numbers, work = count(1), 0
    while work < _MOST_STEPS_JUDGED:
        hard, penalty, behind, number, recent = heapq.heappop(queue)
        step = -behind
        if (step, recent) in before:
            continue
        before[step, recent] = parents[number]
        if step == len(choices):
            return _traced(before, step, recent)
        for edge in choices[step]:
            stretch = (*recent, edge)
            found = judge(rules, step - len(recent), stretch)
            broken = hard + sum(each.penalty is None for each in found)
            charged = penalty + sum(each.penalty or 0 for each in found)
            heapq.heappush(queue, (broken, charged, behind - 1, next(numbers), stretch[-reach:]))
            parents.append(recent)
            work += 5 + len(stretch)
    raise _undecided(graph, next(edges for edges in choices if len(edges) > 1), rules)


def _reach(rule: Rule, steps: int) -> int:
    """How many earlier edges can bear on a step."""
    if rule.time is not None:
        return steps
    return int(max([1, *all_r(rule)]))


def _traced(before: dict[tuple[int, Edges], Edges], steps: int, recent: Edges) -> list[int | None]:
    edges = []
    for step in range(steps, 0, -1):
        edges.append(recent[-1])
        recent = before[step, recent]
    return edges[::-1]


def _distinct(graph: GraphData, edges: list[int], rules: Sequence[Rule]) -> list[int | None]:
    """The first of each kind of edge that the rules tell apart, or None if there is no edge."""
    if len(edges) == 1:
        return [edges[0]]
    kinds: dict[Hashable, int | None] = {}
    for edge in edges:
        colors = [frozenset(_colors(graph, rule, edge)) for rule in rules]
        times = [graph_durations(graph, r.time)[1][edge] for r in rules if r.time is not None]
        kinds.setdefault((*colors, *times), edge)
    return list(kinds.values()) or [None]


def _colors(graph: GraphData, rule: Rule, edge: int) -> Sequence[Hashable]:
    return colors_of(graph.edge_table.column(rule.color)[edge]) if rule.on == "edges" else ()


def _undecided(graph: GraphData, choice: list[int | None], rules: Sequence[Rule]) -> InputError:
    table, edges = graph.edge_table, [edge for edge in choice if edge is not None]
    read = [rule.color for rule in rules if rule.on == "edges"]
    read += [rule.time for rule in rules if table.find(rule.time) is not None]
    values = {key: [colors_of(table.column(key)[edge]) for edge in edges] for key in read}
    attribute = next(key for key in read if len(set(map(frozenset, values[key]))) > 1)
    names = [graph.edge_name(e, int(graph.tails[e]), int(graph.heads[e])) for e in edges]
    keys = (
        f"{name[2]}: {'|'.join(map(str, colors))}"
        for name, colors in zip(names, values[attribute], strict=True)
    )
    return InputError(
        f"The parallel edges {names[0][:2]!r} differ in {attribute!r}.",
        remedy="Say which is taken by giving the edges as (u, v, key), or with "
        f"{flag('edges')}. Their keys are {listing(keys)}.",
    )
