"""`rainbowpath plan`."""

from argparse import Namespace

from rainbowpath.cli import options
from rainbowpath.cli.report import check_outputs, report
from rainbowpath.cli.sequences import add_items, add_stands, read_sequencing, why_not
from rainbowpath.cli.terminal import search_progress
from rainbowpath.model.limits import Limits
from rainbowpath.plans import explained_plans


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


def run(flags: Namespace) -> int:
    check_outputs(flags)
    given = read_sequencing(flags, flags.value)
    with search_progress(flags.progress) as progress:
        limits = Limits(**options.limit_arguments(flags), progress=progress)
        plans = explained_plans(given, flags.periods, flags.value or None, flags.best or 1, limits)
    return report(plans, flags, lambda: why_not(plans[0]))
