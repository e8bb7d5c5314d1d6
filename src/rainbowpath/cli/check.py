"""`rainbowpath check`."""

from argparse import Namespace
from itertools import pairwise
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.checks.routes import check, suiting_edges
from rainbowpath.cli.terminal import tell
from rainbowpath.cli.verdict import report_violations
from rainbowpath.commands import options
from rainbowpath.commands.inputs import graph_and_rules, other_files
from rainbowpath.formats.results import read_route
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.rule import gather_rules


def configure(parser: options.Parser) -> None:
    parser.describe(
        "GRAPH NODES...",
        "Check a route against the rules. The exit code is 1 if it breaks one.",
        "roads.csv Harbor Cove Gorge --nodes places.csv --color activity -r 2",
    )
    parser.flag("route", "--route", "FILE", "a route saved by --output, instead of NODES")
    parser.flag("route", "--edges", "KEYS", "which parallel edges are taken, as in 0,2,0")
    options.add_graph(parser)
    parser.add_argument("names", metavar="NODES", nargs="*", help="the route's nodes in order")
    options.add_json(parser)


def run(flags: Namespace) -> int:
    if bool(flags.names) == (flags.route is not None):
        raise InputError("Give either the route's nodes or --route FILE.")
    graph, rules = graph_and_rules(flags)
    nodes, keys = flags.names, None
    if flags.route is not None:
        nodes, keys = read_route(flags.route, other_files(flags))
    if flags.edges is not None:
        keys = [key.strip() for key in flags.edges.split(",")]
    keys = keys or _chosen_keys(graph, nodes, rules)
    found = check(graph, nodes, edges=_edges(graph, nodes, keys) if keys else None, **rules)
    return report_violations(found, flags, "route")


def _chosen_keys(graph: Graph, nodes: list[str], rules: dict[str, Any]) -> list[str] | None:
    """Where the rules make it matter which parallel edges are taken, say which are judged."""
    data = data_of(graph)
    if data.edge_keys is None:
        return None
    visited = [data.nodes.position(name, "In the route,") for name in nodes]
    gathered = gather_rules(rules["r"], rules["color"], rules["edge_color"], rules["rules"])
    edges = suiting_edges(data, visited, gathered)
    matters = any(rule.on == "edges" or rule.time is not None for rule in gathered)
    if (
        not matters
        or None in edges
        or all(len(data.edges_between(*p)) == 1 for p in pairwise(visited))
    ):
        return None
    keys = [str(data.edge_keys[edge]) for edge in edges if edge is not None]
    tell(f"Of the parallel edges, the best for the rules are judged: --edges {','.join(keys)}")
    return keys


def _edges(graph: Graph, nodes: list[str], keys: list[str]) -> list[tuple[Any, ...]]:
    """Keys come as text, and the graph's may be numbers."""
    if len(keys) != len(nodes) - 1:
        raise InputError(f"{len(nodes)} nodes need {len(nodes) - 1} keys, not {len(keys)}.")
    by_text = {str(key): key for key in set(data_of(graph).edge_keys or [0])}
    return [(*ends, by_text.get(key, key)) for ends, key in zip(pairwise(nodes), keys, strict=True)]
