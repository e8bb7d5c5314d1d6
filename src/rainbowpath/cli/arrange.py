"""`rainbowpath arrange`."""

from argparse import Namespace

from rainbowpath.cli import options
from rainbowpath.cli.report import check_outputs, report
from rainbowpath.cli.sequences import add_items, read_sequencing, why_not
from rainbowpath.cli.terminal import search_progress
from rainbowpath.model.limits import Limits
from rainbowpath.orders import arranged


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS",
        "Put all items in an order that obeys the rules, at the least cost of transitions\n"
        "and penalties.",
        'tracks.csv --rule "artist: break 3" --rule "album: break 5"',
    )
    parser.flag("sequence", "--count", "COLUMN", "how often each item occurs; by default once")
    text = "shuffle: each seed gives its own random one of the best orders"
    parser.flag("sequence", "--seed", "N", text, type=int)
    add_items(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def run(flags: Namespace) -> int:
    check_outputs(flags)
    given = read_sequencing(flags, flags.count, arranged=True)
    with search_progress(flags.progress) as progress:
        limits = Limits(**options.limit_arguments(flags), progress=progress)
        order = arranged(given, flags.seed, limits)
    return report([order], flags, lambda: why_not(order))
