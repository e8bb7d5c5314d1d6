"""`rainbowpath journey`."""

from argparse import Namespace
from collections.abc import Hashable

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.cli.report import check_outputs, report
from rainbowpath.cli.terminal import search_progress
from rainbowpath.commands import options
from rainbowpath.commands.call import limits_to_explain, until_interrupt
from rainbowpath.commands.inputs import graph_and_rules
from rainbowpath.journeys.arguments import read_journey
from rainbowpath.journeys.explaining import why_no_journey
from rainbowpath.journeys.solving import solve
from rainbowpath.model.graph import data_of
from rainbowpath.model.rule import gather_rules
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.table import Table, as_number

_USUAL = {
    "depart": ("depart", "departure", "departs", "departure_time", "dep", "dep_time", "time"),
    "arrive": ("arrive", "arrival", "arrives", "arrival_time", "arr", "arr_time"),
}
_PASSED_ON = ("start", "deadline", "min_wait", "max_wait", "weight", "kind")


def configure(parser: options.Parser) -> None:
    parser.describe(
        "TIMETABLE SOURCE TARGET",
        "Find the earliest or the cheapest route that takes each edge at its time.\n"
        "Times are numbers, times of day or ISO dates. With the last two, spans are minutes.",
        "trains.csv Harbor Summit --start 8:00 --min-wait 5 --edge-color line -r 1",
    )
    parser.flag("journey", "--depart", "COLUMN", "when an edge leaves, if not 'depart' or the like")
    text = "when it arrives; '' is for contacts, which take no time"
    parser.flag("journey", "--arrive", "COLUMN", text)
    parser.flag("journey", "--start", "TIME", "leave no earlier; by default the first departure")
    parser.flag("journey", "--deadline", "TIME", "arrive no later")
    text = "the least time between two edges"
    parser.flag("journey", "--min-wait", "SPAN", text, type=as_number, default=0)
    parser.flag("journey", "--max-wait", "SPAN", "the most time between two edges", type=as_number)
    parser.flag("journey", "--weight", "COLUMN", "what to minimize; by default the arrival")
    text = "walk (the default), or path, which repeats no node"
    parser.flag("journey", "--kind", "KIND", text, choices=["path", "walk"], default="walk")
    options.add_graph(parser)
    parser.add_argument("source", metavar="SOURCE", help="the node to start at")
    parser.add_argument("target", metavar="TARGET", help="the node to end at")
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def run(flags: Namespace) -> int:
    check_outputs(flags)
    graph, given = graph_and_rules(flags)
    edges = data_of(graph).edge_table
    query = read_journey(
        graph,
        flags.source,
        flags.target,
        rules=gather_rules(**given),
        depart=_column(edges, "depart", flags.depart),
        arrive=_column(edges, "arrive", flags.arrive) or None,
        **{name: getattr(flags, name) for name in _PASSED_ON},
    )
    with search_progress(flags.progress) as progress:
        limits = Limits(**options.limit_arguments(flags), progress=progress)
        journeys = until_interrupt(lambda: [solve(query, limits)])
    return report(journeys, flags, lambda: why_no_journey(query, limits_to_explain(limits)), graph)


def _column(edges: Table, flag: str, given: str | None) -> Hashable:
    key = edges.find_any(*_USUAL[flag]) if given is None else given
    if key is None:
        contacts = " For contacts, which take no time, give --arrive ''." * (flag == "arrive")
        raise InputError(
            f"There is no column {flag!r} in {edges.name}. Those that exist: "
            f"{listing(edges.columns)}.",
            remedy=f"Name another with --{flag}.{contacts}",
        )
    return key
