"""`rainbowpath plan`."""

from argparse import Namespace

from rainbowpath.commands import options
from rainbowpath.commands.call import Call
from rainbowpath.commands.sequences import add_items, add_stands, read_sequencing, why_not
from rainbowpath.plans import explained_plans
from rainbowpath.runtime.limits import Limits, ProgressArgument


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS --periods N",
        "Pick one item a period, with repeats, for the greatest values plus transitions.\n"
        "A break of 2 years means one year in three.",
        'crops.csv --periods 6 --cyclic --value margin --rule "crop: break 2"',
    )
    parser.flag("sequence", "--periods", "N", "how many items to pick", type=int, required=True)
    text = "what an item earns; by default 'value', and with '' only transitions count"
    parser.flag("sequence", "--value", "COLUMN", text, default="value")
    add_stands(parser)
    add_items(parser)
    options.add_limits(parser)
    options.add_output(parser, ranked=True)


def prepare(flags: Namespace, progress: ProgressArgument) -> Call:
    given = read_sequencing(flags, flags.value)
    limits = Limits(**options.limit_arguments(flags), progress=progress)
    value, size = flags.value or None, flags.best or 1
    return Call(limits, lambda: explained_plans(given, flags.periods, value, size, limits), why_not)
