"""From flags to graphs, items and rules."""

import re
from dataclasses import replace
from typing import Any

from rainbowpath.cli.options import GraphFlags, RuleFlags, SequenceFlags, TableFlags
from rainbowpath.formats.graphs import read_graph
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.ids import Ids
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.model.table import Table


def graph_and_rules(
    path: str, flags: GraphFlags, rules: RuleFlags, tables: TableFlags
) -> tuple[Graph, dict[str, Any]]:
    """The graph, and the arguments that give its rules."""
    graph = read_graph(path, nodes=flags.nodes, directed=flags.directed, **vars(tables))
    data = data_of(graph)
    written = _written_rules(rules, tables, data.node_table, data.edge_table)
    short = {"r": rules.r, "color": rules.color, "edge_color": flags.edge_color}
    return graph, short | {"rules": written}


def items_and_rules(
    path: str, flags: SequenceFlags, rules: RuleFlags, tables: TableFlags, number: str | None
) -> dict[str, Any]:
    """The arguments that `plan` and `arrange` share. `number` is the column of values or counts."""
    expect = [name for name in ("id", "item", "items", rules.color, number) if name]
    items = read_table(path, TableOptions(**vars(tables)), expect)
    transitions = None
    if flags.transitions is not None:
        names = "previous", "next", "from", "to", "transitions"
        transitions = read_table(flags.transitions, other_files(tables), names)
    ids = Ids.from_table(items, "item")
    return {
        "items": items,
        "rules": gather_rules(rules.r, rules.color, None, _written_rules(rules, tables, items)),
        "transitions": transitions,
        "cyclic": flags.cyclic,
        "history": [item for text in flags.history or () for item in _items_in(text, ids)],
    }


def other_files(tables: TableFlags) -> TableOptions:
    """`--sheet` is about a command's first file only."""
    return replace(TableOptions(**vars(tables)), sheet=None)


def _written_rules(
    flags: RuleFlags, tables: TableFlags, table: Table, edge_table: Table | None = None
) -> list[Rule]:
    if flags.rules is None and not flags.rule:
        return []
    from rainbowpath.formats.rules import parse_rule, read_rules

    rules = [parse_rule(text, table, edge_table) for text in flags.rule or ()]
    if flags.rules is not None:
        rules += read_rules(flags.rules, table, edge_table, encoding=tables.encoding)
    return rules


def _items_in(text: str, ids: Ids) -> list[str]:
    """An id may itself hold a separator."""
    if text in ids.positions:
        return [text]
    return [part.strip() for part in re.split(r"\|" if "|" in text else ",", text) if part.strip()]
