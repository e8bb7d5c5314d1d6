"""`rainbowpath arrange`."""

from typing import Annotated

from typer import Option

from rainbowpath import arranging
from rainbowpath.cli import options
from rainbowpath.cli.inputs import items_and_rules
from rainbowpath.cli.report import check_outputs, report, result_of
from rainbowpath.cli.terminal import search_progress
from rainbowpath.model.results import Plan, Route


@options.with_groups
def arrange(
    file: options.ItemsFile,
    sequence_flags: options.SequenceFlags,
    rule_flags: options.RuleFlags,
    table_flags: options.TableFlags,
    limit_flags: options.LimitFlags,
    output_flags: options.OutputFlags,
    count: Annotated[
        str | None,
        Option(
            metavar="COLUMN",
            help="How often each item occurs. By default once.",
            rich_help_panel="Sequence",
        ),
    ] = None,
) -> None:
    """Put all items in an order that obeys the rules, at the least cost of transitions.

    Example: rainbowpath arrange tracks.csv --rule "artist: break 3" --rule "album: break 5"
    """
    check_outputs(output_flags)
    arguments = items_and_rules(file, sequence_flags, rule_flags, table_flags, count)
    order: Route | Plan
    with search_progress(limit_flags.progress) as progress:
        try:
            order = arranging.arrange(
                **arguments, **limit_flags.arguments(), count=count, progress=progress
            )
        except KeyboardInterrupt as interrupt:
            order = result_of(interrupt)
    report([order], output_flags, lambda: order.stats["reason"])
