"""`rainbowpath check`."""

import json as json_module
from itertools import pairwise
from typing import Annotated, Any

import typer

from rainbowpath.cli import options
from rainbowpath.cli.inputs import graph_and_rules, other_files
from rainbowpath.cli.terminal import say
from rainbowpath.formats.results import read_route
from rainbowpath.model import checker
from rainbowpath.model.errors import InputError
from rainbowpath.model.graph import Graph, data_of


@options.with_groups
def check(
    file: options.GraphFile,
    rule_flags: options.RuleFlags,
    graph_flags: options.GraphFlags,
    table_flags: options.TableFlags,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NODES]...", help="The route's nodes in order.")
    ] = None,
    route: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="A route saved by --output or --json, instead of NODES."),
    ] = None,
    edges: Annotated[
        str | None,
        typer.Option(metavar="KEYS", help="Which parallel edges are taken: keys, as in 0,2,0."),
    ] = None,
    json: options.Json = False,
) -> None:
    """Check a route against the rules. The exit code is 1 if it breaks one.

    Example: rainbowpath check roads.csv Harbor Cove Lake --nodes places.csv --color activity -r 2
    """
    if bool(names) == (route is not None):
        raise InputError("Give either the route's nodes or --route FILE.")
    graph, rules = graph_and_rules(file, graph_flags, rule_flags, table_flags)
    nodes, keys = (
        (names or [], None) if route is None else read_route(route, other_files(table_flags))
    )
    if edges is not None:
        keys = [key.strip() for key in edges.split(",")]
    taken = None if keys is None else _edges(graph, nodes, keys)
    found = checker.check(graph, nodes, edges=taken, **rules)
    if json:
        records = [{"step": v.step, "color": v.color, "message": v.message} for v in found]
        print(json_module.dumps({"valid": not found, "violations": records}))
    else:
        say("\n".join(map(str, found)) or "The route obeys the rules.")
    raise typer.Exit(1 if found else 0)


def _edges(graph: Graph, nodes: list[str], keys: list[str]) -> list[tuple[Any, ...]]:
    """Keys come as text, and the graph's may be numbers."""
    if len(keys) != len(nodes) - 1:
        raise InputError(f"{len(nodes)} nodes need {len(nodes) - 1} keys, not {len(keys)}.")
    by_text = {str(key): key for key in set(data_of(graph).edge_keys or [0])}
    return [(*ends, by_text.get(key, key)) for ends, key in zip(pairwise(nodes), keys, strict=True)]
