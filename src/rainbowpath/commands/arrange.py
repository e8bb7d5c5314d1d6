"""`rainbowpath arrange`."""

from argparse import Namespace

from rainbowpath.commands import options
from rainbowpath.commands.call import Call
from rainbowpath.commands.sequences import add_items, read_sequencing, why_not
from rainbowpath.orders import arranged
from rainbowpath.runtime.limits import Limits, ProgressArgument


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


def prepare(flags: Namespace, progress: ProgressArgument) -> Call:
    given = read_sequencing(flags, flags.count, arranged=True)
    limits = Limits(**options.limit_arguments(flags), progress=progress)
    return Call(limits, lambda: [arranged(given, flags.seed, limits)], why_not)
