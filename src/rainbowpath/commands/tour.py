"""`rainbowpath tour`."""

from argparse import Namespace

from rainbowpath.base.errors import warn
from rainbowpath.commands import options
from rainbowpath.commands.call import Call, limits_to_explain
from rainbowpath.commands.inputs import graph_and_rules
from rainbowpath.model.graph import data_of
from rainbowpath.model.rule import gather_rules
from rainbowpath.runtime.limits import Limits, ProgressArgument
from rainbowpath.tables.table import as_number
from rainbowpath.tours.arguments import read_tour
from rainbowpath.tours.explaining import why_no_tour
from rainbowpath.tours.rounds import solve


def configure(parser: options.Parser) -> None:
    parser.describe(
        "GRAPH SOURCE [TARGET] --budget COST",
        "Find the path that collects the most value within a budget.\n"
        "Without a target, it returns to the source.",
        "places.csv Hotel --speed 4.5 --weight minutes --stay visit --budget 480 --color kind -r 2",
    )
    text = "the most that the weights and the stays may add up to"
    parser.flag("tour", "--budget", "COST", text, type=as_number, required=True)
    parser.flag(
        "tour", "--value", "COLUMN", "what a node earns; by default 'value'", default="value"
    )
    parser.flag("tour", "--weight", "COLUMN", "what an edge costs; by default each counts 1")
    parser.flag("tour", "--stay", "COLUMN", "what each node between the ends costs")
    options.add_graph(parser)
    parser.add_argument("source", metavar="SOURCE", help="the node to start at")
    parser.add_argument("target", metavar="TARGET", nargs="?", help="the node to end at")
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def prepare(flags: Namespace, progress: ProgressArgument) -> Call:
    graph, given = graph_and_rules(flags)
    own = {name: getattr(flags, name) for name in ("budget", "value", "weight", "stay")}
    query = read_tour(graph, flags.source, flags.target, gather_rules(**given), **own)
    usual = data_of(graph).edge_table.find_any("minutes", "distance", "weight")
    if flags.weight is None and usual is not None:
        message = f"Each edge costs 1. For a budget of {usual}, give --weight {usual}."
        warn(message)
    limits = Limits(**options.limit_arguments(flags), progress=progress)
    return Call(
        limits,
        lambda: [solve(query, limits)],
        lambda _: why_no_tour(query, limits_to_explain(limits)),
        graph,
    )
