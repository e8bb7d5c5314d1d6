"""`rainbowpath verify`."""

import json
from argparse import Namespace

from rainbowpath.base.errors import InputError
from rainbowpath.cli.terminal import say
from rainbowpath.commands import options
from rainbowpath.formats.graphs import read_graph
from rainbowpath.routes.certificates import verify


def configure(parser: options.Parser) -> None:
    parser.describe(
        "GRAPH CERTIFICATE",
        "Check the proof that path or walk wrote with --certificate. It holds the query and the\n"
        "rules. The exit code is 1 if it does not hold on this graph.",
        "roads.csv proof.gz --nodes places.csv --undirected",
    )
    options.add_graph(parser, rules=False)
    parser.add_argument("certificate", metavar="CERTIFICATE", help="the file with the proof")
    parser.flag("limits", "--time-limit", "SECONDS", "then give up, and exit with 3", type=float)
    options.add_json(parser)


def run(flags: Namespace) -> int:
    if flags.certificate == "-" and "-" in options.input_files(flags):
        raise InputError("Only one file can come from standard input.")
    graph = read_graph(flags.file, **options.graph_arguments(flags))
    verdict = verify(graph, flags.certificate, time_limit=flags.time_limit)
    if flags.json:
        shown = {name: getattr(verdict, name) for name in ("status", "cost", "nodes", "message")}
        say(json.dumps({"valid": bool(verdict)} | shown, default=str))
    else:
        say(str(verdict))
    return 0 if verdict else 3 if verdict.stopped else 1
