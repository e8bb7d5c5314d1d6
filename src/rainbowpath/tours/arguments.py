"""Check the arguments of `best_tour`."""

import math
import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from rainbowpath.base.arguments import amount
from rainbowpath.base.errors import InputError, about
from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.base.terms import column
from rainbowpath.model.durations import durations_in
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.point_graph import PointGraph
from rainbowpath.model.query import Query
from rainbowpath.model.questions import TourQuery, TourTerms
from rainbowpath.model.rule import Rule
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tours.units import Amounts, Sum, has_named_unit, weight_unit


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
    data = data_of(graph)
    start, end = data.ends(source, source if target is None else target)
    _check_weights(data, weight)
    with about("stay"):
        cells = () if stay is None else data.node_table.parse_numbers(stay)
        unit = weight_unit(data, weight)
        total = Sum(unit, has_named_unit([budget]) or has_named_unit(cells))
        given = Amounts((), None, None) if stay is None else total.column(data.node_table, stay)
        stays = None if stay is None else _stays(data, stay, given.cells)
    most = total.each([budget])
    terms = TourTerms(value, stay, unit, given.unit, most.unit, most.guess or given.guess)
    path, budget = Query(data, start, end, rules, weight, is_path=True), _budget(most.cells[0])
    with about("value"):
        return TourQuery(path, budget, node_values(data, value), stays, terms)


def _budget(given: Any) -> Number:
    is_endless = isinstance(given, float | np.floating) and given == math.inf
    return sys.float_info.max if is_endless else amount(given, "budget")


def _check_weights(graph: GraphData, weight: Hashable | None) -> None:
    if isinstance(graph, PointGraph):  # No distance is negative, so a few pairs tell all.
        graph = graph.among(graph.outermost())
    for edge in np.flatnonzero(graph.weights(weight) < 0)[:1].tolist():
        raise InputError(
            f"The {column(weight)} of {graph.describe_edge(edge)} is negative, "
            "and best_tour takes no negative weight."
        )


def _stays(graph: GraphData, stay: Hashable, cells: Sequence[Any]) -> Numbers:
    table = Table({stay: cells}, len(cells), graph.node_table.name)
    return durations_in(table, stay, graph.describe_node, needed=lambda _: False)


def node_values(graph: GraphData, attribute: Hashable) -> Numbers:
    """A missing value is 0."""
    given = graph.node_table.measured(attribute).cells
    cells = [0 if is_missing(cell) else cell for cell in paced(given)]
    return number_array(cells, lambda node: f"{column(attribute)} of {graph.describe_node(node)}")
