"""How long nodes, edges and items take, under a rule that counts time."""

from collections.abc import Callable, Hashable

import numpy as np

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import column
from rainbowpath.base.words import listing, suggestion
from rainbowpath.model.graph import GraphData
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tables.units import SECONDS


def durations_in(
    table: Table,
    attribute: Hashable,
    describe: Callable[[int], str],
    needed: Callable[[int], bool],
) -> Numbers:
    """Cells with a unit, such as `3:45`, become seconds. A row that is not needed may have none."""
    measured = table.measured(attribute, SECONDS, "time")
    cells = measured.to(SECONDS) if measured.is_written else measured.cells
    if not set(map(type, cells)) <= {int}:
        rows = enumerate(paced(cells))
        cells = [0 if is_missing(cell) and not needed(row) else cell for row, cell in rows]
    spans = number_array(cells, lambda row: f"{column(attribute)} of {describe(row)}")
    for row in np.flatnonzero(spans < 0)[:1].tolist():
        raise InputError(
            f"The {column(attribute)} of {describe(row)} is negative, and a time cannot be."
        )
    return spans


def graph_durations(graph: GraphData, attribute: Hashable) -> tuple[Numbers, Numbers]:
    """Those of the nodes and of the edges. Whichever lacks the attribute takes no time."""
    return graph.prepared(("durations", attribute), lambda: _read(graph, attribute))


def _read(graph: GraphData, attribute: Hashable) -> tuple[Numbers, Numbers]:
    nodes, edges = graph.node_table, graph.edge_table
    if nodes.find(attribute) is None and edges.find(attribute) is None and edges.rows:
        known = dict.fromkeys([*nodes.columns, *edges.columns])
        raise InputError(
            f"Neither the nodes nor the edges have the time {attribute!r}."
            f"{suggestion(attribute, known)} The attributes are: {listing(known)}."
        )

    return _or_zero(nodes, attribute, graph.describe_node), _or_zero(
        edges, attribute, graph.describe_edge
    )


def _or_zero(table: Table, attribute: Hashable, describe: Callable[[int], str]) -> Numbers:
    if table.find(attribute) is None:
        return np.zeros(table.rows, dtype=np.int64)
    empty = [row for row, cell in enumerate(paced(table.cells(attribute))) if is_missing(cell)]
    if 0 < len(empty) < table.rows:
        warn(
            f"{len(empty):,} of {table.rows:,} have no {attribute!r}, and so take no time. "
            f"The first is {describe(empty[0])}."
        )
    return durations_in(table, attribute, describe, needed=lambda _: False)
