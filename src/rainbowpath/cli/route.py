"""`rainbowpath path` and `rainbowpath walk`."""

import os
from argparse import Namespace
from itertools import islice

from rainbowpath.base.errors import InputError
from rainbowpath.cli.report import check_outputs, report
from rainbowpath.cli.terminal import search_progress, tell
from rainbowpath.commands import options
from rainbowpath.commands.call import result_of
from rainbowpath.commands.route import read_route_query, why_not
from rainbowpath.formats.output import check_writable
from rainbowpath.results.plans import Plan
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status
from rainbowpath.routes.solving import best_route, ranked_routes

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
    options.add_route(parser)
    options.add_graph(parser)
    parser.add_argument("source", metavar="SOURCE", help="the node to start at")
    parser.add_argument("target", metavar="TARGET", help="the node to end at")
    options.add_limits(parser)
    options.add_output(parser, ranked=True)
    text = "with --best: edges (the default), or nodes, for which parallel edges count once"
    choices = {"choices": ["edges", "nodes"], "nargs": "?", "const": "nodes"}
    parser.flag("output", "--distinct", "WHAT", text, **choices)
    parser.flag("output", "--certificate", "FILE", "also write the proof, for the command verify")


def run(flags: Namespace) -> int:
    check_outputs(flags)
    _check_certificate(flags)
    if flags.distinct is not None and flags.best is None:
        raise InputError(
            "--distinct is about several routes.", remedy="Give their number with --best."
        )
    routes: list[Route | Plan] = []
    with search_progress(flags.progress) as progress:
        graph, query, method, limits = read_route_query(flags, progress)
        try:
            if flags.best is None:
                routes.append(best_route(query, method, limits, flags.certificate))
            else:
                ranked = ranked_routes(query, method, limits, by_nodes=flags.distinct == "nodes")
                routes.extend(islice(ranked, flags.best))
        except KeyboardInterrupt as interrupt:
            routes.append(result_of(interrupt))

    if flags.certificate is not None and routes[0].status in (Status.FEASIBLE, Status.UNKNOWN):
        tell(f"Nothing is proven, so {flags.certificate} was not written.")
    results = routes or [Route(Status.INFEASIBLE)]
    return report(results, flags, lambda: why_not(query, limits), graph)


def _check_certificate(flags: Namespace) -> None:
    if flags.certificate is None:
        return
    if flags.best is not None:
        raise InputError("--certificate proves one route, and cannot be given with --best.")
    check_writable(flags.certificate)
    others = [*options.input_files(flags), *filter(None, (flags.output, flags.plot))]
    if os.path.realpath(flags.certificate) in map(os.path.realpath, others):
        raise InputError(f"--certificate {flags.certificate} would replace another file given.")
