"""`rainbowpath plan`."""

from argparse import Namespace

from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared
from rainbowpath.commands.sequences import add_items, add_stands, most_uses, sequence_arguments
from rainbowpath.plans import PLANS


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS --periods N",
        "Pick one item a period, with repeats, for the greatest values plus transitions.\n"
        "A break of 2 years means one year in three.",
        'crops.csv --periods 6 --cyclic --value margin --rule "crop: break 2"',
    )
    parser.argument("sequence", "--periods", "N", "how many items to pick", type=int, required=True)
    text = "what an item earns; by default 'value', and with '' only transitions count"
    parser.flag("sequence", "--value", "COLUMN", text, default="value")
    add_stands(parser)
    add_items(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=True)


def prepare(flags: Namespace) -> Prepared:
    read, _ = sequence_arguments(flags, flags.value)
    count = most_uses(flags, read["items"])
    return PLANS, read | {"value": flags.value or None, "count": count, "size": flags.best or 1}
