"""Warn of questions on a graph that probably do not say what was meant."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import column, option, verb
from rainbowpath.doubts.colors import doubt_graph_colors
from rainbowpath.model.graph import GraphData
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.reading.graphs import EDGE, NODE
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.headings import ARRIVALS, DEPARTURES, likely
from rainbowpath.tables.quantities import quantity
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import SECONDS

if TYPE_CHECKING:
    from rainbowpath.model.questions import DisjointQuery, SeparatorQuery, TreeQuery

_SAMPLE = 200
_NO_WEIGHTS = {"id", "key", "osmid", *DEPARTURES, *ARRIVALS} - {"time"}
_FEWEST_FOR_ALL_PAIRS = 4


def doubt_costs(query: "Query | DisjointQuery | TreeQuery") -> None:
    graph, weight = query.graph, query.weight
    if (key := ("costs in doubt", weight)) not in graph.facts:
        graph.facts[key] = _fault_of_costs(graph, weight)
    fault = graph.facts[key]
    if fault is not None and weight is None:
        if not any(fault in (rule.color, rule.time) for rule in query.rules):
            remedy = f"To add up their {fault}, {give_weight(fault)}."
            warn(f"Each {EDGE} costs 1.", remedy=remedy, argument="weight")
    elif fault is not None and all(rule.penalty is None for rule in query.rules):
        warn(
            f"The {column(weight)} of every {EDGE} is 0, so all solutions are equally good.",
            remedy=f"Name another column with {option('weight')}, or none to count the {EDGE}s.",
            argument="weight",
        )
    doubt_graph_colors(graph, query.rules)
    for rule in query.rules:
        if rule.time is not None:
            _doubt_time(graph, rule.time)


def doubt_forgotten_flag(graph: GraphData, rules: Sequence[Rule]) -> None:
    """For a command without a weight. A program that gives none counts edges, as in NetworkX."""
    if _fault_of_costs(graph, None) is not None:
        return  # The call itself warns of that.
    for key in measures_of(graph, rules):
        unit = graph.edge_table.unit_of(key)
        if (unit and unit.kind in ("time", "length")) or str(key).lower() == "distance":
            remedy = f"To add up their {key}, {give_weight(key)}. To count them, give '' instead."
            warn(f"Each {EDGE} costs 1.", remedy=remedy, argument="weight")
            return


def give_weight(key: Hashable) -> str:
    return f"{verb('give', 'weight')} {option('weight', str(key))}"


def _fault_of_costs(graph: GraphData, weight: Hashable | None) -> Hashable | None:
    """The weight if it is always 0, or without one the column that was probably meant.

    On a network, people count edges on purpose. They hardly do so where the graph is nothing but
    its distances, and one edge leads from anywhere to anywhere.
    """
    if isinstance(graph, PointGraph):
        return graph.points.measures[-1] if weight is None else None
    if weight is not None:
        is_known = graph.edge_count < 3 or graph.edge_table.has_stale_formulas
        return None if is_known or np.count_nonzero(graph.weights(weight)) else weight
    if graph.is_matrix or (is_from_table(graph) and _has_all_pairs(graph)):
        return next(iter(measures_of(graph)), None)
    return None


def is_from_table(graph: GraphData) -> bool:
    """Otherwise it is from NetworkX, whose users know that edges count 1 without a weight."""
    return bool(graph.is_matrix or graph.end_columns or graph.edge_table.file)


def _has_all_pairs(graph: GraphData) -> bool:
    size = len(graph.nodes)
    pairs = size * (size - 1) // 2
    if size < _FEWEST_FOR_ALL_PAIRS or graph.edge_count not in (pairs, 2 * pairs, size * size):
        return False
    joined = np.eye(size, dtype=bool)
    joined[graph.tails, graph.heads] = joined[graph.heads, graph.tails] = True
    return bool(joined.all())


def measures_of(graph: GraphData, rules: Sequence[Rule] = ()) -> list[Hashable]:
    """The columns of the edges that could be their weight, with the likeliest first."""
    if isinstance(graph, PointGraph):
        return list(graph.points.measures[::-1])
    table = graph.edge_table
    taken = [*graph.end_columns, *map(table.find, (*_NO_WEIGHTS, *(rule.color for rule in rules)))]
    keys = [key for key in table.columns if key not in taken and _holds_amounts(table, key)]
    return list(dict.fromkeys([*filter(table.unit_of, keys), *likely("weight", keys), *keys]))


def _holds_amounts(table: Table, key: Hashable) -> bool:
    """Judged by the first rows. Numbers that only count the rows, or are all 1, say nothing."""
    numbers = []
    for cell in table.columns[key][:_SAMPLE]:
        if (found := quantity(cell.replace(",", ".") if isinstance(cell, str) else cell)) is None:
            return False
        numbers.append(found.number)
    counts_rows = len(numbers) > 3 and numbers == list(range(1, len(numbers) + 1))
    return not counts_rows and not set(numbers) <= {0, 1}


def _doubt_time(graph: GraphData, time: Hashable) -> None:
    """Cells with a unit become seconds, and the other table's bare numbers stay as they are."""
    if (key := ("times in doubt", time)) not in graph.facts:
        graph.facts[key] = _written_and_bare(graph, time)
    if sides := graph.facts[key]:
        warn(
            f"The {column(time)} of the {sides[0]}s has a unit, and counts in seconds. That of the "
            f"{sides[1]}s has none, and is added to it as it is.",
            remedy="Write both as plain numbers of one unit.",
        )


def _written_and_bare(graph: GraphData, time: Hashable) -> tuple[str, str] | None:
    if isinstance(graph, PointGraph):
        on_edges = False if time in graph.points.measures else None
    else:
        on_edges = _has_unit(graph.edge_table, time)
    if on_edges is None or graph.node_table.unit_of(time) == SECONDS:
        return None
    if _has_unit(graph.node_table, time) != (not on_edges):
        return None
    return (EDGE, NODE) if on_edges else (NODE, EDGE)


def _has_unit(table: Table, attribute: Hashable) -> bool | None:
    """Judged by the first time that is not 0. None if there is none."""
    key = table.find(attribute)
    for cell in () if key is None else table.columns[key][:_SAMPLE]:
        if not is_missing(cell) and (found := quantity(cell)) and found.number:
            return found.unit is not None
    return None


def doubt_disjoint(query: "DisjointQuery") -> None:
    doubt_costs(query)
    graph = query.graph
    if len(query.pairs) > 1 and graph.prepared("doubled", partial(_is_doubled, graph)):
        warn(
            f"Most {EDGE}s of {graph.edge_table.name} are listed once in each direction. Read as "
            f"undirected, each of them is there twice, so two paths may share it.",
            remedy=f"List each {EDGE} once, or {verb('give', 'directed')} "
            f"{option('directed', 'True', 'directed')}.",
            argument="directed",
        )


def _is_doubled(graph: GraphData) -> bool:
    if graph.directed or graph.edge_keys is None:
        return False
    proper = graph.tails != graph.heads
    tails, heads = (ends[proper].astype(np.int64) for ends in (graph.tails, graph.heads))
    size = len(graph.nodes)
    return bool(2 * np.isin(heads * size + tails, tails * size + heads).sum() > len(tails))


def doubt_separator(query: "SeparatorQuery") -> None:
    doubt_graph_colors(query.graph, query.rules)
    if query.cost is not None and len(query.costs) > 3 and not query.costs.any():
        warn(
            f"The {column(query.cost)} of every {NODE} is 0, so all separators are equally good.",
            remedy=f"Name another column with {option('cost')}, or none to count the {NODE}s.",
            argument="cost",
        )
