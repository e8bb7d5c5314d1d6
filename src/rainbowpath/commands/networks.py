"""`rainbowpath disjoint`, `rainbowpath tree` and `rainbowpath separate`."""

from argparse import Namespace
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import counted
from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared, graph_and_rules
from rainbowpath.engines.calls import Solver
from rainbowpath.networks import DISJOINT_PATHS, SEPARATORS, TREES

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
_SOLVERS: dict[str, Solver[Any, Any]] = {
    "disjoint": DISJOINT_PATHS,
    "tree": TREES,
    "separate": SEPARATORS,
}


def configure(parser: options.Parser) -> None:
    command = parser.get_default("command")
    parser.describe(*_HELP[command])
    if command == "separate":
        text = "the paths to destroy: invalid (the default) or valid"
        parser.argument("network", "--destroy", "KIND", text, default="invalid")
        parser.argument("network", "--cost", "COLUMN", "what removing a node costs; by default 1")
    else:
        text = "what to minimize; by default each edge counts 1"
        parser.argument("network", "--weight", "COLUMN", text)
    if command == "disjoint":
        text = "what the paths may not share: nodes (the default, and edges too) or edges"
        parser.argument("network", "--disjoint", "KIND", text, default="nodes")
    options.add_graph(parser)
    if command == "separate":
        parser.positional("source", "the node where the paths start")
        parser.positional("target", "the node where they end")
    elif command == "tree":
        parser.positional("terminals", "the nodes to join", metavar="TERMINAL", nargs="+")
    else:
        text = "the ends of each path; repeat a pair for several paths"
        parser.add_argument("ends", metavar="SOURCE TARGET", nargs="+", help=text)
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def prepare(flags: Namespace) -> Prepared:
    read = graph_and_rules(flags)
    if flags.command == "disjoint":
        if len(flags.ends) % 2:
            ends = counted(len(flags.ends), "node")
            raise InputError(f"Each path needs a source and a target, and {ends} cannot be paired.")
        read["pairs"] = list(zip(flags.ends[::2], flags.ends[1::2], strict=True))
    return _SOLVERS[flags.command], read
