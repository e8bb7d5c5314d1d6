"""`rainbowpath arrange`."""

from argparse import Namespace

from rainbowpath.cli import options
from rainbowpath.cli.report import check_outputs, report, result_of
from rainbowpath.cli.sequences import add_items, items_and_rules
from rainbowpath.cli.terminal import search_progress
from rainbowpath.model.results import Plan, Route
from rainbowpath.orders import arrange


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS",
        "Put all items in an order that obeys the rules, at the least cost of transitions.",
        'tracks.csv --rule "artist: break 3" --rule "album: break 5"',
    )
    parser.flag("sequence", "--count", "COLUMN", "how often each item occurs; by default once")
    add_items(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def run(flags: Namespace) -> int:
    check_outputs(flags)
    arguments = items_and_rules(flags, flags.count) | options.limit_arguments(flags)
    order: Route | Plan
    with search_progress(flags.progress) as progress:
        try:
            order = arrange(**arguments, count=flags.count, progress=progress)
        except KeyboardInterrupt as interrupt:
            order = result_of(interrupt)
    return report([order], flags, lambda: order.stats["reason"])
