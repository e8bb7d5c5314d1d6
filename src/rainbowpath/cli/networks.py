"""`rainbowpath disjoint`, `rainbowpath tree` and `rainbowpath separate`."""

from argparse import Namespace
from collections.abc import Callable
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import counted
from rainbowpath.cli.report import check_outputs, report
from rainbowpath.cli.terminal import search_progress
from rainbowpath.commands import options
from rainbowpath.commands.call import limits_to_explain, until_interrupt
from rainbowpath.commands.inputs import graph_and_rules
from rainbowpath.model.graph import Graph
from rainbowpath.model.query import NetworkQuery
from rainbowpath.model.rule import Rule, gather_rules
from rainbowpath.networks import arguments, explaining, solving
from rainbowpath.results.result import Result
from rainbowpath.runtime.limits import Limits

_RULES = "--nodes places.csv --color activity -r 2"
_HELP = {
    "disjoint": (
        "GRAPH SOURCE TARGET [SOURCE TARGET ...]",
        "Find a path for each pair, such that they share nothing and cost the least together.",
        f"roads.csv Harbor Summit Harbor Summit {_RULES}",
    ),
    "tree": (
        "GRAPH TERMINAL [TERMINAL ...]",
        "Find the cheapest tree that joins the terminals, and in which every path obeys the rules.",
        f"roads.csv Harbor Lagoon Falls --undirected {_RULES}",
    ),
    "separate": (
        "GRAPH SOURCE TARGET",
        "Find the cheapest nodes whose removal leaves no path that breaks a rule,\n"
        "or with --destroy valid none that obeys the rules.",
        f"roads.csv Harbor Summit {_RULES}",
    ),
}
_SOLVERS: dict[str, tuple[Callable[[Any, Limits], Result], Callable[[Any, Limits], str]]] = {
    "disjoint": (solving.best_paths, explaining.why_no_paths),
    "tree": (solving.best_tree, explaining.why_no_tree),
    "separate": (solving.best_separator, explaining.why_no_separator),
}


def configure(parser: options.Parser) -> None:
    command = parser.get_default("command")
    parser.describe(*_HELP[command])
    if command == "separate":
        text = "the paths to destroy: invalid (the default) or valid"
        parser.flag("network", "--destroy", "KIND", text, default="invalid")
        parser.flag("network", "--cost", "COLUMN", "what removing a node costs; by default 1")
    else:
        text = "what to minimize; by default each edge counts 1"
        parser.flag("network", "--weight", "COLUMN", text)
    if command == "disjoint":
        text = "what the paths may not share: nodes (the default, and edges too) or edges"
        parser.flag("network", "--disjoint", "KIND", text, default="nodes")
    options.add_graph(parser)
    if command == "separate":
        parser.add_argument("source", metavar="SOURCE", help="the node where the paths start")
        parser.add_argument("target", metavar="TARGET", help="the node where they end")
    elif command == "tree":
        parser.add_argument("terminals", metavar="TERMINAL", nargs="+", help="the nodes to join")
    else:
        text = "the ends of each path; repeat a pair for several paths"
        parser.add_argument("ends", metavar="SOURCE TARGET", nargs="+", help=text)
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def run(flags: Namespace) -> int:
    check_outputs(flags)
    graph, rules = graph_and_rules(flags)
    solve, explain = _SOLVERS[flags.command]
    with search_progress(flags.progress) as progress:
        limits = Limits(**options.limit_arguments(flags), progress=progress)
        query = _query(flags, graph, gather_rules(**rules))
        results = until_interrupt(lambda: [solve(query, limits)])
    return report(results, flags, lambda: explain(query, limits_to_explain(limits)), graph)


def _query(flags: Namespace, graph: Graph, rules: tuple[Rule, ...]) -> NetworkQuery:
    if flags.command == "tree":
        return arguments.read_tree(graph, flags.terminals, flags.weight, rules)
    if flags.command == "separate":
        ends = flags.source, flags.target
        return arguments.read_separator(graph, *ends, flags.destroy, flags.cost, rules)
    if len(flags.ends) % 2:
        given = counted(len(flags.ends), "node")
        raise InputError(f"Each path needs a source and a target, and {given} cannot be paired.")
    pairs = zip(flags.ends[::2], flags.ends[1::2], strict=True)
    return arguments.read_disjoint(graph, pairs, flags.disjoint, flags.weight, rules)
