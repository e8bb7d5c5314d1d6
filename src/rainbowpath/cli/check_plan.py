"""`rainbowpath check-plan`."""

from argparse import Namespace

from rainbowpath.base.errors import InputError
from rainbowpath.checks.plans import faults_of
from rainbowpath.cli.verdict import report_violations
from rainbowpath.commands import options
from rainbowpath.commands.inputs import other_files
from rainbowpath.commands.sequences import add_items, add_stands, read_sequencing
from rainbowpath.formats.results.sequences import read_sequence


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS IDS...",
        "Check a sequence of your own. The exit code is 1 if it breaks a hard rule.\n"
        "Without IDS or --sequence, the rows of ITEMS are the sequence.",
        'crops.csv potato wheat potato --rule "crop: break 2"',
    )
    text = "a result saved by --output, or a table of ids, instead of IDS"
    parser.flag("sequence", "--sequence", "FILE", text)
    add_stands(parser)
    add_items(parser)
    parser.add_argument("names", metavar="IDS", nargs="*", help="the item of each period, in order")
    options.add_json(parser)


def run(flags: Namespace) -> int:
    if flags.names and flags.sequence is not None:
        raise InputError("Give either the sequence's items or --sequence FILE.")
    given, names = read_sequencing(flags, None), flags.names
    if flags.sequence is not None:
        names = read_sequence(flags.sequence, other_files(flags), given.items)
    elif not names:
        done = set(given.past_items()) if flags.history_where else set()
        names = [name for item, name in enumerate(given.items.ids) if item not in done]
    return report_violations(faults_of(given, names), flags, "sequence")
