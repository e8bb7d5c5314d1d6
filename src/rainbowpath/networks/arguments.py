"""Check the arguments of the functions on whole networks."""

from collections.abc import Hashable, Set
from typing import Any

import numpy as np

from rainbowpath.base.arguments import either, in_order, is_hashable
from rainbowpath.base.errors import InputError, about
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import argument, column, option
from rainbowpath.model.graph import GraphData, data_of
from rainbowpath.model.questions import DisjointQuery, SeparatorQuery, TreeQuery
from rainbowpath.model.rule import Rule
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.table import number_array


def read_disjoint(
    graph: Any, pairs: Any, disjoint: Any, weight: Hashable | None, rules: tuple[Rule, ...]
) -> DisjointQuery:
    either(disjoint, "disjoint", "nodes", "edges")
    data = data_of(graph)
    ends = tuple(_pair(data, pair) for pair in in_order(pairs, "pairs"))
    if not ends:
        raise InputError("There are no pairs.", remedy="Give at least one, as (source, target).")
    _check_weights(data, weight)
    return DisjointQuery(data, rules, ends, disjoint == "nodes", weight)


def read_tree(
    graph: Any, terminals: Any, weight: Hashable | None, rules: tuple[Rule, ...]
) -> TreeQuery:
    data = data_of(graph)
    if data.directed:
        raise InputError(
            "A Steiner tree needs an undirected graph, and this one is directed.",
            remedy="Use G.to_undirected() in NetworkX, or for tables and files "
            f"{option('directed', 'False', 'undirected')}.",
            argument="graph",
        )
    is_set = isinstance(terminals, Set)
    names = sorted(terminals, key=repr) if is_set else in_order(terminals, "terminals")
    if not names:
        raise InputError("There are no terminals.", remedy="Give at least one node to join.")
    nodes = dict.fromkeys(data.nodes.position(name, "The terminal", "terminals") for name in names)
    _check_weights(data, weight)
    return TreeQuery(data, rules, tuple(nodes), weight)


def read_separator(
    graph: Any,
    source: Hashable,
    target: Hashable,
    destroy: Any,
    cost: Hashable | None,
    rules: tuple[Rule, ...],
) -> SeparatorQuery:
    either(destroy, "destroy", "invalid", "valid")
    data = data_of(graph)
    ends = _pair(data, (source, target))
    with about("cost"):
        costs = _node_costs(data, cost, ends)
    return SeparatorQuery(data, rules, *ends, destroy == "valid", costs, cost)


def _pair(graph: GraphData, pair: Any) -> tuple[int, int]:
    ends = in_order(pair, "Each of the pairs")
    if len(ends) != 2:
        raise InputError(f"Each of the pairs must be a source and a target, not {pair!r}.")
    return graph.ends(*ends)


def _check_weights(graph: GraphData, weight: Hashable | None) -> None:
    for edge in np.flatnonzero(graph.weights(weight) < 0).tolist():
        raise InputError(
            f"The {column(weight)} of {graph.describe_edge(edge)} is negative. "
            "It must be 0 or more."
        )


def _node_costs(graph: GraphData, cost: Hashable | None, ends: tuple[int, int]) -> Numbers:
    """The ends cannot be removed, so they need no cost."""
    if cost is None:
        return np.ones(len(graph.nodes), dtype=np.int64)
    if not is_hashable(cost) or callable(cost):
        raise InputError(f"{argument('cost')} must name an attribute of the nodes, not {cost!r}.")

    def describe(node: int) -> str:
        return f"{column(cost)} of {graph.describe_node(node)}"

    cells = graph.node_table.measured(cost).cells
    costs = number_array(
        [0 if node in ends else cell for node, cell in enumerate(paced(cells))], describe
    )
    for node in np.flatnonzero(costs < 0).tolist():
        raise InputError(f"The {describe(node)} is negative. It must be 0 or more.")
    return costs
