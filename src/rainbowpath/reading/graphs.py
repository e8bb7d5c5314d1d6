"""The reading of a question on a graph.

A result keeps the function that gives its sentences. So that function holds a few facts and not
the graph, and it leaves all wording until it is called.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.model.graph import GraphData
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.points import Axes
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.reading.common import names, origin, rule_line, rule_lines, spread
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import Unit

if TYPE_CHECKING:
    from rainbowpath.model.questions import DisjointQuery, SeparatorQuery, TreeQuery

Sentences = Callable[[], Iterator[str]]

NODE, EDGE = word("node"), word("edge")
_MOST_ROWS_FOR_COLORS = 5000
_COLUMNS_OF_RULE = attrgetter("on", "color", "time")


class _Places(NamedTuple):
    axes: Axes
    first: tuple[Hashable, float, float]
    """The id of the first place, and its x and y. They show at a glance if the two are swapped."""
    speed: float | None


class Outline(NamedTuple):
    """What a reading says of a graph under some weight and rules. It does not grow with it."""

    nodes: int
    edges: int
    directed: bool
    origins: tuple[str, str]
    """Those of the nodes and of the edges."""
    unused: list[Hashable]
    places: _Places | None
    weight: Hashable | None
    extremes: Numbers | None
    """The least and the largest weight. None where the edges are counted, or are not listed."""
    unit: Unit | None
    cells: list[Sequence[Any]]
    """For each rule the distinct cells of its column, or none if the table is long."""


def outline(
    graph: GraphData, weight: Hashable | None, rules: Sequence[Rule], *used: Hashable
) -> Outline:
    """`used` are the other columns of the nodes that the question reads."""
    key = "outline", weight, used, *map(_COLUMNS_OF_RULE, rules)
    found: Outline | None = graph.facts.get(key)
    if found is None:
        found = graph.facts[key] = _outline(graph, weight, rules, used)
    return found


def _outline(
    graph: GraphData, weight: Hashable | None, rules: Sequence[Rule], used: Sequence[Hashable]
) -> Outline:
    nodes, edges, places, span = graph.node_table, graph.edge_table, None, None
    times = [rule.time for rule in rules]
    read = [rule.color for rule in rules if rule.on == "nodes"]
    read += [*used, *times, *graph.nodes.named_by, _id_column(graph)]
    if isinstance(graph, PointGraph) and graph.axes is not None and len(graph.nodes):
        x, y, _, speed = graph.points
        places = _Places(graph.axes, (graph.nodes.ids[0], x.item(0), y.item(0)), speed)
        unused = _others(nodes, [*read, *graph.axes[:2]])
    else:
        on_edges = [rule.color for rule in rules if rule.on == "edges"]
        unused = _others(edges, [weight, *graph.end_columns, *on_edges, *times])
        unused += _others(nodes, read)
        span = None if weight is None else extremes(graph.weights(weight))
    return Outline(
        len(graph.nodes),
        graph.edge_count,
        graph.directed,
        (origin(nodes), origin(edges)),
        unused,
        places,
        weight,
        span,
        graph.unit_of(weight),
        [_distinct_cells(graph, rule) for rule in rules],
    )


def _id_column(graph: GraphData) -> Hashable | None:
    ids, columns = graph.nodes.ids, graph.node_table.columns.items()
    keys = (key for key, cells in columns if ids and cells[0] is ids[0] and cells[-1] is ids[-1])
    return next(keys, "id")


def _others(table: Table, used: list[Hashable]) -> list[Hashable]:
    """Only a file finds a column by another spelling of its name."""
    keys = list(map(table.find, used)) if table.file else used
    return [key for key in table.columns if key not in keys]


def extremes(numbers: NDArray[Any]) -> Numbers:
    """Looking up the two is quicker than `min` and `max` are on a small array."""
    return numbers.take((numbers.argmin(), numbers.argmax())) if len(numbers) else numbers


def _distinct_cells(graph: GraphData, rule: Rule) -> Sequence[Any]:
    rows = len(graph.nodes) if rule.on == "nodes" else graph.edge_count
    table = graph.table_of(rule)
    if rows > _MOST_ROWS_FOR_COLORS or table.find(rule.color) is None:
        return ()
    cells = table.column(rule.color)
    try:
        return list(dict.fromkeys(cells))
    except TypeError:  # Some cell is a list of colors.
        return list({repr(cell): cell for cell in cells}.values())


def graph_lines(facts: Outline) -> Iterator[str]:
    of_nodes, of_edges = facts.origins
    nodes = counted(facts.nodes, NODE)
    if facts.places is None:
        ways = "one way only" if facts.directed else "both ways"
        edges = f"{counted(facts.edges, EDGE)}{of_edges}, to be taken {ways}"
        yield (
            f"{nodes}{of_nodes}, and {edges}." if of_nodes != of_edges else f"{nodes} and {edges}."
        )
    else:
        yield f"{nodes}{of_nodes}, each joined to all others in a straight line."
        yield _coordinates_line(facts.places)
    if facts.unused:
        yield f"Not used: {names(dict.fromkeys(facts.unused))}."


def _coordinates_line(places: _Places) -> str:
    (across, up, in_degrees), (name, x, y), speed = places
    columns = names(dict.fromkeys((up, across) if in_degrees else (across, up)))
    if in_degrees:
        text = f"The coordinates in {columns} are degrees: {name} is at latitude {y:.6g} and "
        text += f"longitude {x:.6g}. Distances are in km."
    else:
        text = f"The coordinates in {columns} are on a flat map, and distances are in their unit."
    unit = "km" if in_degrees else "of that unit"
    return text if speed is None else f"{text} The speed is {number(speed)} {unit} an hour."


def weight_line(facts: Outline) -> str:
    if facts.weight is None:
        return f"Each {EDGE} costs 1."
    size = "" if facts.extremes is None else f", {spread(facts.extremes, facts.unit)}"
    return f"Each {EDGE} costs its {facts.weight}{size}."


def rules_lines(facts: Outline, rules: Sequence[Rule]) -> Iterator[str]:
    lines = []
    for rule, cells in zip(rules, facts.cells, strict=True):
        colors = dict.fromkeys(color for cell in cells for color in colors_of(cell))
        lines.append(rule_line(rule, "step" if rule.on == "nodes" else EDGE, colors))
    return rule_lines(lines) if lines else iter(["There is no rule."])


def route_reading(query: Query) -> Sentences:
    """An easy query takes a tenth of a millisecond, so this does as little as it can."""
    ids = query.graph.nodes.ids
    via = query.via and [ids[node] for node in query.via]
    stops = ids[query.source], *via, ids[query.target]
    avoided = [ids[node] for node in sorted(query.avoid)] if query.avoid else ()
    goal = query.is_path, stops, avoided, (query.max_length, query.length, query.max_detour)
    facts, rules = outline(query.graph, query.weight, query.rules), query.rules
    return lambda: _lines(facts, rules, partial(_route_goal, *goal))


def _route_goal(
    is_path: bool, stops: Sequence[Any], avoided: Sequence[Any], lengths: Sequence[int | None]
) -> str:
    via = f", by way of {names(stops[1:-1])}" if stops[2:] else ""
    text = f"The cheapest {'path' if is_path else 'walk'} from {stops[0]} to {stops[-1]}{via}. "
    text += f"No {NODE} may repeat." if is_path else f"A {NODE} may repeat."
    if avoided:
        text += f" It avoids {names(avoided)}."
    phrases = "at most {}", "exactly {}", "at most {} more than the fewest"
    for phrase, length in zip(phrases, lengths, strict=True):
        if length is not None:
            text += f" It has {phrase.format(counted(length, EDGE))}."
    return text


def _lines(
    facts: Outline,
    rules: Sequence[Rule],
    goal: Callable[[], str],
    costs: Callable[[Outline], str] = weight_line,
) -> Iterator[str]:
    yield from graph_lines(facts)
    yield goal()
    yield costs(facts)
    yield from rules_lines(facts, rules)


def disjoint_reading(query: "DisjointQuery") -> Sentences:
    ids, by_nodes = query.graph.nodes.ids, query.by_nodes
    pairs = [(ids[source], ids[target]) for source, target in query.pairs]

    def goal() -> str:
        ends = names((f"from {source} to {target}" for source, target in pairs), 3)
        shared = f"no {EDGE}, and no {NODE} but their ends" if by_nodes else f"no {EDGE}"
        return f"{counted(len(pairs), 'path')} at the least cost: {ends}. They share {shared}."

    return partial(_lines, outline(query.graph, query.weight, query.rules), query.rules, goal)


def tree_reading(query: "TreeQuery") -> Sentences:
    terminals = [query.graph.nodes.ids[node] for node in query.terminals]

    def goal() -> str:
        return f"The cheapest tree that joins {names(terminals)}. Each path in it obeys the rules."

    return partial(_lines, outline(query.graph, query.weight, query.rules), query.rules, goal)


def separator_reading(query: "SeparatorQuery") -> Sentences:
    source, target = (query.graph.nodes.ids[end] for end in (query.source, query.target))
    kind = "obeys the rules" if query.destroys_valid else "breaks a rule"
    cost, span = query.cost, extremes(np.delete(query.costs, [query.source, query.target]))

    def goal() -> str:
        return f"The cheapest {NODE}s without which no path from {source} to {target} {kind}."

    def costs(_: Outline) -> str:
        return f"Removing a {NODE} costs {1 if cost is None else f'its {cost}, {spread(span)}'}."

    return partial(_lines, outline(query.graph, None, query.rules, cost), query.rules, goal, costs)
