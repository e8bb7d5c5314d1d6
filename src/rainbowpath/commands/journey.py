"""`rainbowpath journey`."""

from argparse import Namespace
from collections.abc import Hashable, Sequence

from rainbowpath.base.errors import InputError
from rainbowpath.base.words import listing
from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared, graph_and_rules
from rainbowpath.journeys import JOURNEYS
from rainbowpath.model.graph import data_of
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.headings import ARRIVALS, DEPARTURES
from rainbowpath.tables.table import Table


def configure(parser: options.Parser) -> None:
    parser.describe(
        "TIMETABLE SOURCE TARGET",
        "Find the earliest or the cheapest route that takes each edge at its time.\n"
        "Times are numbers, times of day or dates. With the last two, spans are minutes.",
        "trains.csv Harbor Summit --start 8:00 --min-wait 5 --edge-color line -r 1",
    )
    parser.flag("journey", "--depart", "COLUMN", "when an edge leaves, if not 'depart' or the like")
    text = "when it arrives; '' is for contacts, which take no time"
    parser.flag("journey", "--arrive", "COLUMN", text)
    parser.argument(
        "journey", "--start", "TIME", "leave no earlier; by default the first departure"
    )
    parser.argument("journey", "--deadline", "TIME", "arrive no later")
    text = "the least time between two edges, as in 5 or '1.5 h'"
    parser.argument("journey", "--min-wait", "SPAN", text, type=as_number, default=0)
    parser.argument(
        "journey", "--max-wait", "SPAN", "the most time between two edges", type=as_number
    )
    parser.argument("journey", "--weight", "COLUMN", "what to minimize; by default the arrival")
    text = "walk (the default), or path, which repeats no node"
    parser.argument("journey", "--kind", "KIND", text, choices=["path", "walk"], default="walk")
    options.add_graph(parser)
    options.add_ends(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def prepare(flags: Namespace) -> Prepared:
    read = graph_and_rules(flags)
    edges = data_of(read["graph"]).edge_table
    depart = _column(edges, "depart", DEPARTURES) if flags.depart is None else flags.depart
    arrive = _column(edges, "arrive", ARRIVALS) if flags.arrive is None else flags.arrive or None
    return JOURNEYS, read | {"depart": depart, "arrive": arrive}


def _column(edges: Table, name: str, usual: Sequence[str]) -> Hashable:
    if (key := edges.find_any(*usual)) is None:
        contacts = (
            " For contacts, which take no time, give --arrive ''." if name == "arrive" else ""
        )
        raise InputError(
            f"There is no column {name!r} in {edges.name}. Those that exist: "
            f"{listing(edges.columns)}.",
            remedy=f"Name another with --{name}.{contacts}",
            argument=name,
        )
    return key
