"""Check the arguments of `best_tour`."""

import math
import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from rainbowpath.base.arguments import amount
from rainbowpath.base.errors import InputError, about, warn
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import column
from rainbowpath.model.durations import durations_in
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.query import Query, TourQuery
from rainbowpath.model.rule import Rule
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.headings import likely
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tables.times import as_minutes, as_seconds


def read_tour(
    graph: Any,
    source: Hashable,
    target: Hashable | None,
    rules: tuple[Rule, ...],
    budget: Any,
    value: Hashable,
    weight: Hashable | None,
    stay: Hashable | None,
) -> TourQuery:
    is_endless = isinstance(budget, float | np.floating) and budget == math.inf
    budget = sys.float_info.max if is_endless else amount(_as_costs([budget], weight)[0], "budget")
    data = data_of(graph)
    start, end = data.ends(source, source if target is None else target)
    _check_weights(data, weight)
    with about("stay"):
        stays = None if stay is None else _stays(data, stay, weight)
    path = Query(data, start, end, rules, weight, is_path=True)
    with about("value"):
        return TourQuery(path, budget, node_values(data, value), stays)


def _check_weights(graph: GraphData, weight: Hashable | None) -> None:
    if isinstance(graph, PointGraph):  # No distance is negative, so a few pairs tell all.
        graph = graph.among(graph.outermost())
    for edge in np.flatnonzero(graph.weights(weight) < 0)[:1].tolist():
        raise InputError(
            f"The {column(weight)} of {graph.describe_edge(edge)} is negative, "
            "and best_tour takes no negative weight."
        )


def _stays(graph: GraphData, stay: Hashable, weight: Hashable | None) -> Numbers:
    cells = _as_costs(graph.node_table.parse_numbers(stay), weight)
    table = Table({stay: cells}, len(cells), graph.node_table.name)
    return durations_in(table, stay, graph.describe_node, needed=lambda _: False)


def _as_costs(cells: Sequence[Any], weight: Hashable | None) -> list[Any]:
    """Spans such as `1:30:00` as numbers. Only its name can tell the unit of the weight."""
    in_minutes = likely("minutes", [weight])
    costs = list(map(as_minutes if in_minutes else as_seconds, paced(cells)))
    spans = [at for at, cell in enumerate(cells) if costs[at] is not cell]
    if spans and not in_minutes and not likely("seconds", [weight]):
        warn(
            f"{cells[spans[0]]} is read as a cost of {costs[spans[0]]}.",
            remedy="If the weights have another unit, give a number.",
        )
    return costs


def node_values(graph: GraphData, attribute: Hashable) -> Numbers:
    """A missing value is 0."""
    given = graph.node_table.parse_numbers(attribute)
    cells = [0 if is_missing(cell) else cell for cell in paced(given)]
    return number_array(cells, lambda node: f"{column(attribute)} of {graph.describe_node(node)}")
