"""From flags to graphs, items and rules."""

from argparse import Namespace
from typing import TYPE_CHECKING, Any

from rainbowpath.base.errors import about
from rainbowpath.commands.options import graph_arguments, table_arguments
from rainbowpath.engines.calls import Solver
from rainbowpath.formats.graphs import read_graph
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.graph import data_of
from rainbowpath.model.rule import Rule
from rainbowpath.tables.headings import HEADERS
from rainbowpath.tables.table import Table

if TYPE_CHECKING:
    from rainbowpath.formats.rules.settings import Settings

Prepared = tuple[Solver[Any, Any], dict[str, Any]]
"""A solver, and those of its arguments that come from files or differ from their flags."""


def graph_and_rules(flags: Namespace) -> dict[str, Any]:
    graph = read_graph(flags.file, **graph_arguments(flags))
    data = data_of(graph)
    return {"graph": graph, "rules": written_rules(flags, data.node_table, data.edge_table)}


def first_table(flags: Namespace, kind: str, number: str | None) -> Table:
    """That of the items. `number` is its column of values or counts."""
    expect = [name for name in (*HEADERS[kind], flags.id, flags.color, number) if name]
    with about("items"):
        table = read_table(flags.file, TableOptions(**table_arguments(flags)), expect)
        table.warn_if_empty()
    return table


def other_table(flags: Namespace, name: str, path: str, *expect: str, kind: str = "") -> Table:
    """The table for the argument `name`, whose header is that of its `kind` or else its name."""
    with about(name):
        table = read_table(path, other_files(flags), (*HEADERS[kind or name], *expect))
        # A lone column is refused later, and a farm says by itself what it lacks.
        if len(table.columns) > 1 and name not in ("fields", "values"):
            table.warn_if_empty()
    return table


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

    with about("rules"):
        lines = [parse_line(text, table, edge_table, settings) for text in flags.rule]
        for path in flags.rules:
            lines.append(
                read_rules(path, table, edge_table, encoding=flags.encoding, settings=settings)
            )
    return [rule for rules in lines for rule in rules]
