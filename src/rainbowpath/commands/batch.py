"""`rainbowpath batch`."""

from argparse import Namespace
from typing import Any

from rainbowpath.commands import options
from rainbowpath.commands.inputs import graph_and_rules, other_files
from rainbowpath.commands.route import add_route, waypoint_arguments
from rainbowpath.formats.tables.queries import read_queries
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.tables.table import Table


def configure(parser: options.Parser) -> None:
    parser.describe(
        "GRAPH QUERIES",
        "Answer a table of queries, on threads or on a Dask cluster.\n"
        "The time limit is for each query, and the memory limit for all that run at once.",
        "roads.csv queries.csv --nodes places.csv --color activity -o results.csv",
    )
    text = "path (the default) or walk, for the queries that do not say"
    parser.argument("route", "--kind", "KIND", text, choices=["path", "walk"], default="path")
    add_route(parser)
    options.add_graph(parser)
    text = "a table with source and target, and maybe kind, r, max_length and the like"
    parser.add_argument("queries", metavar="QUERIES", help=text)
    options.add_limits(parser)
    parser.flag("limits", "--scheduler", "ADDRESS", "run on this Dask cluster")
    options.add_json(parser)
    text = "a .csv, .json or .jsonl file; if it exists, the run goes on from there"
    parser.flag("output", "-o --output", "FILE", text)


def read_batch(flags: Namespace) -> tuple[Graph, list[dict[str, Any]], Table, dict[str, Any]]:
    """The graph, the queries, their table, and the arguments that are given for all of them."""
    given = flags.passed | graph_and_rules(flags)
    graph = given.pop("graph")
    queries, table = read_queries(flags.queries, other_files(flags), data_of(graph).nodes)
    given |= waypoint_arguments(flags, graph)
    return graph, queries, table, {name: own for name, own in given.items() if own is not None}
