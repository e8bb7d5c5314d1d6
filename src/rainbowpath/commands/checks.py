"""`rainbowpath check`, `check-plan` and `verify`."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.checks.plans import judgment_of, read_checked
from rainbowpath.checks.routes import check, suiting_edges
from rainbowpath.commands import options
from rainbowpath.commands.inputs import graph_and_rules, other_files
from rainbowpath.commands.sequences import (
    add_items,
    add_ranges,
    add_stands,
    most_uses,
    sequence_arguments,
)
from rainbowpath.formats.graphs import read_graph
from rainbowpath.formats.results.saved import read_route
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.rule import Rule, take_rules
from rainbowpath.results.track import Violation
from rainbowpath.results.verdict import Verdict


def configure(parser: options.Parser) -> None:
    own = {"check": _configure_check, "check-plan": _configure_plan, "verify": _configure_verify}
    own[parser.get_default("command")](parser)


def _configure_check(parser: options.Parser) -> None:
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


def _configure_plan(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS IDS...",
        "Check a sequence of your own. The exit code is 1 if it breaks a hard rule.\n"
        "Without IDS or --sequence, the rows of ITEMS are the sequence.",
        'crops.csv potato wheat potato --rule "crop: break 2"',
    )
    text = "a result saved by --output, or a table of ids, instead of IDS"
    parser.flag("sequence", "--sequence", "FILE", text)
    add_stands(parser)
    add_ranges(parser)
    add_items(parser)
    parser.add_argument("names", metavar="IDS", nargs="*", help="the item of each period, in order")
    options.add_json(parser)


def _configure_verify(parser: options.Parser) -> None:
    parser.describe(
        "GRAPH CERTIFICATE",
        "Check the proof that path or walk wrote with --certificate. It holds the query and the\n"
        "rules. The exit code is 1 if it does not hold on this graph.",
        "roads.csv proof.gz --nodes places.csv --undirected",
    )
    options.add_graph(parser, rules=False)
    parser.add_argument("certificate", metavar="CERTIFICATE", help="the file with the proof")
    parser.argument(
        "limits", "--time-limit", "SECONDS", "then give up, and exit with 3", type=float
    )
    options.add_json(parser)


def route_violations(flags: Namespace, tell: Callable[[str], None]) -> list[Violation]:
    if bool(flags.names) == (flags.route is not None):
        raise InputError("Give either the route's nodes or --route FILE.")
    read = flags.passed | graph_and_rules(flags)
    graph, rules, nodes, keys = read["graph"], take_rules(read), flags.names, None
    if flags.route is not None:
        nodes, keys = read_route(flags.route, other_files(flags))
    if flags.edges is not None:
        keys = [key.strip() for key in flags.edges.split(",")]
    if not keys and (keys := _chosen_keys(graph, nodes, rules)):
        tell(f"Of the parallel edges, the best for the rules are judged: --edges {','.join(keys)}")
    return check(graph, nodes, edges=_edges(graph, nodes, keys) if keys else None, rules=rules)


def sequence_violations(flags: Namespace) -> tuple[list[Violation], Number | None]:
    """With the sum of the transitions, if it has one."""
    if flags.names and flags.sequence is not None:
        raise InputError("Give either the sequence's items or --sequence FILE.")
    read, done = sequence_arguments(flags, None)
    given = read_checked(flags.passed | read | {"count": most_uses(flags, read["items"])})
    names = flags.names
    if flags.sequence is not None:
        from rainbowpath.formats.results.sequences import read_sequence

        names = read_sequence(flags.sequence, other_files(flags), given.items)
    elif not names:
        names = [given.items.ids[item] for item in sorted(set(range(given.size)) - set(done))]
    return judgment_of(given, names)


def verdict_of(flags: Namespace) -> Verdict:
    from rainbowpath.routes.certificates import verify

    if flags.certificate == "-" and "-" in options.input_files(flags):
        raise InputError("Only one file can come from standard input.")
    graph = read_graph(flags.file, **options.graph_arguments(flags))
    return verify(graph, flags.certificate, **flags.passed)


def _chosen_keys(graph: Graph, nodes: list[str], rules: Sequence[Rule]) -> list[str] | None:
    """Where the rules make it matter which parallel edges are taken, those that suit them best."""
    data = data_of(graph)
    if data.edge_keys is None or not any(r.on == "edges" or r.time is not None for r in rules):
        return None
    visited = [data.nodes.position(name, "In the route,") for name in nodes]
    edges = suiting_edges(data, visited, rules)
    if None in edges or all(len(data.edges_between(*ends)) == 1 for ends in pairwise(visited)):
        return None
    return [str(data.edge_keys[edge]) for edge in edges if edge is not None]


def _edges(graph: Graph, nodes: list[str], keys: list[str]) -> list[tuple[Any, ...]]:
    """Keys come as text, and the graph's may be numbers."""
    if len(keys) != len(nodes) - 1:
        raise InputError(f"{len(nodes)} nodes need {len(nodes) - 1} keys, not {len(keys)}.")
    by_text = {str(key): key for key in set(data_of(graph).edge_keys or [0])}
    return [(*ends, by_text.get(key, key)) for ends, key in zip(pairwise(nodes), keys, strict=True)]
