"""`rainbowpath path` and `rainbowpath walk`."""

import os
from argparse import Namespace

from rainbowpath.base.errors import InputError
from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared, graph_and_rules
from rainbowpath.formats.output import check_writable
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.routes import ROUTES

_HELP = {
    "path": (
        "Find the cheapest route that repeats no node.",
        "roads.csv Harbor Summit --nodes places.csv --color activity -r 2",
    ),
    "walk": (
        "Find the cheapest route, which may repeat nodes and edges.",
        "flights.csv KEF NAN --edge-color airline -r 1 --weight km",
    ),
}


def configure(parser: options.Parser) -> None:
    parser.describe("GRAPH SOURCE TARGET", *_HELP[parser.get_default("command")])
    add_route(parser)
    options.add_graph(parser)
    options.add_ends(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=True)
    text = "with --best: edges (the default), or nodes, for which parallel edges count once"
    choices = {"choices": ["edges", "nodes"], "nargs": "?", "const": "nodes"}
    parser.flag("output", "--distinct", "WHAT", text, **choices)
    text = "also write the proof, for the command verify"
    parser.argument("output", "--certificate", "FILE", text)


def add_route(parser: options.Parser) -> None:
    """What a single route shares with a batch of them."""
    text = "what to minimize; by default each edge counts 1"
    parser.argument("route", "--weight", "COLUMN", text)
    text = "nodes to visit in this order, as in a,b; or repeat the flag"
    parser.flag("route", "--via", "NODES", text, action="append")
    parser.flag("route", "--avoid", "NODES", "nodes not to visit", action="append")
    parser.argument("route", "--max-length", "N", "at most N edges", type=int)
    parser.argument("route", "--length", "N", "exactly N edges", type=int)
    parser.argument("route", "--max-detour", "N", "at most N edges more than the fewest", type=int)
    text = "auto (the default), search, cp-sat, representative, detour or matching"
    parser.argument("route", "--method", "NAME", text, default="auto")


def prepare(flags: Namespace) -> Prepared:
    _check_certificate(flags)
    if flags.distinct is not None and flags.best is None:
        raise InputError(
            "--distinct is about several routes.", remedy="Give their number with --best."
        )
    read = graph_and_rules(flags)
    own = {"kind": flags.command, "distinct": flags.distinct or "edges"}
    return ROUTES, read | waypoint_arguments(flags, read["graph"]) | own


def waypoint_arguments(flags: Namespace, graph: Graph) -> dict[str, list[str]]:
    """Only those that are given, since a batch's fingerprints must not change without them."""
    given, ids = {name: getattr(flags, name) for name in ("via", "avoid")}, data_of(graph).nodes
    return {
        name: [node for text in texts for node in ids.listed_in(text)]
        for name, texts in given.items()
        if texts
    }


def _check_certificate(flags: Namespace) -> None:
    if flags.certificate is None:
        return
    if flags.best is not None:
        raise InputError("--certificate proves one route, and cannot be given with --best.")
    check_writable(flags.certificate)
    others = [*options.input_files(flags), *filter(None, (flags.output, flags.plot))]
    if os.path.realpath(flags.certificate) in map(os.path.realpath, others):
        raise InputError(f"--certificate {flags.certificate} would replace another file given.")
