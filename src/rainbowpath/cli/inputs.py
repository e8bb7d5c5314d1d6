"""From flags to graphs, items and rules."""

import re
from argparse import Namespace
from typing import Any

from rainbowpath.cli.options import table_arguments
from rainbowpath.formats.graphs import read_graph
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.ids import Ids
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.model.table import Table


def graph_and_rules(flags: Namespace) -> tuple[Graph, dict[str, Any]]:
    """The graph, and the arguments that give its rules."""
    graph = read_graph(
        flags.file, nodes=flags.nodes, directed=flags.directed, **table_arguments(flags)
    )
    data = data_of(graph)
    rules = _written_rules(flags, data.node_table, data.edge_table)
    return graph, {
        "r": flags.r,
        "color": flags.color,
        "edge_color": flags.edge_color,
        "rules": rules,
    }


def items_and_rules(flags: Namespace, number: str | None) -> dict[str, Any]:
    """The arguments that `plan` and `arrange` share. `number` is the column of values or counts."""
    expect = [name for name in ("id", "item", "items", flags.color, number) if name]
    items = read_table(flags.file, TableOptions(**table_arguments(flags)), expect)
    transitions = None
    if flags.transitions is not None:
        names = "previous", "next", "from", "to", "transitions"
        transitions = read_table(flags.transitions, other_files(flags), names)
    ids = Ids.from_table(items, "item")
    return {
        "items": items,
        "rules": gather_rules(flags.r, flags.color, None, _written_rules(flags, items)),
        "transitions": transitions,
        "cyclic": flags.cyclic,
        "history": [item for text in flags.history for item in _items_in(text, ids)],
    }


def other_files(flags: Namespace) -> TableOptions:
    """`--sheet` is about a command's first file only."""
    return TableOptions(**table_arguments(flags) | {"sheet": None})


def _written_rules(flags: Namespace, table: Table, edge_table: Table | None = None) -> list[Rule]:
    if not flags.rules and not flags.rule:
        return []
    from rainbowpath.formats.rules import parse_rule, read_rules

    rules = [parse_rule(text, table, edge_table) for text in flags.rule]
    for path in flags.rules:
        rules += read_rules(path, table, edge_table, encoding=flags.encoding)
    return rules


def _items_in(text: str, ids: Ids) -> list[str]:
    """An id may itself hold a separator."""
    if text in ids.positions:
        return [text]
    return [part.strip() for part in re.split(r"\|" if "|" in text else ",", text) if part.strip()]
