"""`rainbowpath arrange`."""

from argparse import Namespace

from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared
from rainbowpath.commands.sequences import add_items, add_ranges, sequence_arguments
from rainbowpath.orders import ORDERS


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS",
        "Put all items in an order that obeys the rules, at the least cost of transitions\n"
        "and penalties.",
        'tracks.csv --rule "artist: break 3" --rule "album: break 5"',
    )
    parser.argument("sequence", "--count", "COLUMN", "how often each item occurs; by default once")
    text = "shuffle: each seed gives its own random one of the best orders"
    parser.argument("sequence", "--seed", "N", text, type=int)
    add_ranges(parser)
    add_items(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=False)


def prepare(flags: Namespace) -> Prepared:
    read, done = sequence_arguments(flags, flags.count)
    return ORDERS, read | {"done": done}
