"""`rainbowpath plan`."""

from typing import Annotated

from typer import Option

from rainbowpath.cli import options
from rainbowpath.cli.inputs import items_and_rules
from rainbowpath.cli.report import check_outputs, limits_to_explain, report
from rainbowpath.cli.terminal import search_progress
from rainbowpath.explaining import why_no_plan
from rainbowpath.model.items import sequencing
from rainbowpath.model.limits import Limits
from rainbowpath.planning import ranked_plans


@options.with_groups
def plan(
    file: options.ItemsFile,
    periods: Annotated[
        int, Option(metavar="N", help="How many items to pick.", rich_help_panel="Sequence")
    ],
    sequence_flags: options.SequenceFlags,
    rule_flags: options.RuleFlags,
    table_flags: options.TableFlags,
    limit_flags: options.LimitFlags,
    output_flags: options.OutputFlags,
    value: Annotated[
        str,
        Option(
            metavar="COLUMN",
            help="What an item earns. With '', only transitions count.",
            rich_help_panel="Sequence",
        ),
    ] = "value",
    best: options.Best = None,
) -> None:
    """Pick one item a period, with repeats, for the greatest values plus transitions.

    A break of 2 years means one year in three.

    Example: rainbowpath plan crops.csv --periods 6 --cyclic --value margin --rule "crop: break 2"
    """
    check_outputs(output_flags)
    arguments = items_and_rules(file, sequence_flags, rule_flags, table_flags, value)
    with search_progress(limit_flags.progress) as progress:
        limits = Limits(**limit_flags.arguments(), progress=progress)
        given = sequencing(**arguments)
        plans = ranked_plans(given, periods, value or None, best or 1, limits)
    report(
        plans,
        output_flags,
        lambda: why_no_plan(given, periods, limits_to_explain(limits)),
        ranked=best is not None,
    )
