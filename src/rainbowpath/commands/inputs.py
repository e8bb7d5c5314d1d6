"""From flags to graphs, items and rules."""

from argparse import Namespace
from typing import TYPE_CHECKING, Any

from rainbowpath.commands.options import graph_arguments, table_arguments
from rainbowpath.formats.graphs import read_graph
from rainbowpath.formats.tables import TableOptions
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.rule import Rule
from rainbowpath.tables.table import Table

if TYPE_CHECKING:
    from rainbowpath.formats.rules.settings import Settings


def graph_and_rules(flags: Namespace) -> tuple[Graph, dict[str, Any]]:
    """The graph, and the arguments that give its rules."""
    graph = read_graph(flags.file, **graph_arguments(flags))
    data = data_of(graph)
    rules = written_rules(flags, data.node_table, data.edge_table)
    return graph, {
        "r": flags.r,
        "color": flags.color,
        "edge_color": flags.edge_color,
        "rules": rules,
    }


def waypoint_arguments(flags: Namespace, graph: Graph) -> dict[str, list[str]]:
    """Only those that are given, since a batch's fingerprints must not change without them."""
    given = {name: getattr(flags, name) for name in ("via", "avoid")}
    ids = data_of(graph).nodes
    return {
        name: [node for text in texts for node in ids.listed_in(text)]
        for name, texts in given.items()
        if texts
    }


def other_files(flags: Namespace) -> TableOptions:
    """`--sheet` is about a command's first file only."""
    return TableOptions(**table_arguments(flags) | {"sheet": None})


def written_rules(
    flags: Namespace,
    table: Table,
    edge_table: Table | None = None,
    settings: "Settings | None" = None,
) -> list[Rule]:
    if not flags.rules and not flags.rule:
        return []
    from rainbowpath.formats.rules import parse_line, read_rules

    rules = [rule for text in flags.rule for rule in parse_line(text, table, edge_table, settings)]
    for path in flags.rules:
        rules += read_rules(path, table, edge_table, encoding=flags.encoding, settings=settings)
    return rules
