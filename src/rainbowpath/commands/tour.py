"""`rainbowpath tour`."""

from argparse import Namespace

from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared, graph_and_rules
from rainbowpath.tables.cells import as_number
from rainbowpath.tours import TOURS


def configure(parser: options.Parser) -> None:
    parser.describe(
        "GRAPH SOURCE [TARGET] --budget COST",
        "Find the path that collects the most value within a budget.\n"
        "Without a target, it returns to the source.",
        "places.csv Hotel --speed 4.5 --weight minutes --stay visit --budget 480 --color kind -r 2",
    )
    text = "the most that the weights and the stays may add up to, such as 300 or 5h"
    parser.argument("tour", "--budget", "COST", text, type=as_number, required=True)
    parser.argument(
        "tour", "--value", "COLUMN", "what a node earns; by default 'value'", default="value"
    )
    parser.argument("tour", "--weight", "COLUMN", "what an edge costs; by default each counts 1")
    parser.argument("tour", "--stay", "COLUMN", "what each node between the ends costs")
    options.add_graph(parser)
    options.add_ends(parser, nargs="?")
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def prepare(flags: Namespace) -> Prepared:
    return TOURS, graph_and_rules(flags)
