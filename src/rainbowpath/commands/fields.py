"""`rainbowpath fields`."""

import re
from argparse import Namespace
from dataclasses import replace

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.words import listing
from rainbowpath.commands import options
from rainbowpath.commands.call import Call
from rainbowpath.commands.inputs import other_files, written_rules
from rainbowpath.commands.sequences import add_duration, add_transitions, transition_arguments
from rainbowpath.formats.rules import parse_line, read_rules
from rainbowpath.formats.rules.field_pins import FarmSettings
from rainbowpath.formats.rules.quota_text import likely_unit
from rainbowpath.formats.tables import TableOptions, pins, read_table
from rainbowpath.model.farming import Farming, farming, year_in
from rainbowpath.model.items import sequencing
from rainbowpath.model.rule import gather_rules
from rainbowpath.plans.fields import explained_farm
from rainbowpath.runtime.limits import Limits, ProgressArgument
from rainbowpath.tables.table import Table

# What the header of each table may hold, by which it is found under a title.
CROP_NAMES = ("id", "item", "crop", "crops")
FIELD_NAMES = ("id", "field", "fields")
VALUE_NAMES = ("field", "item", "crop", "values", "margins")
SHEETS = {
    "file": ("crops", "items"),
    "fields": ("fields",),
    "values": ("values", "margins"),
    "transitions": ("transitions", "effects"),
    "pins": ("pins",),
}
"""What a workbook calls the sheet for each argument."""
_LIMITS = re.compile(r"(?i)(?:max|min)\w*?[ _-]?(?:share|area|ha\b|percent)|quota")


def configure(parser: options.Parser) -> None:
    parser.describe(
        "ITEMS FIELDS --periods N",
        "Plan all fields of a farm together, with limits on the area of each crop.\n"
        "One workbook may stand for all tables, with the sheets crops, fields, and if there are\n"
        "any, margins, effects and pins.",
        "crops.csv fields.csv --periods 6 --value margin --history crop_2024,crop_2025 \\\n"
        '    --rule "crop: break from break_years" --quota "crop=potato: at most 25%"',
    )
    parser.add_argument("file", metavar="ITEMS", help="a table of crops")
    parser.add_argument("fields", metavar="FIELDS", nargs="?", help="a table of fields")
    _add_farm(parser)
    add_transitions(parser)
    add_duration(parser)
    parser.flag("sequence", "--cyclic", None, "the plans repeat for ever")
    options.add_rules(parser)
    text = (
        "a limit on an area in every year, such as 'crop=potato: at most 25%%', 'family=legume: "
        "at least 10 ha' or 'crop: at most percent from max_share'; repeat it for several"
    )
    parser.flag("rules", "--quota", "QUOTA", text, action="append", default=[])
    text = "a file with one quota a line; they may also stand among the rules"
    parser.flag("rules", "--quotas", "FILE", text, action="append", default=[])
    options.add_tables(parser)
    text = "end once proven this close to the best; by default 0.001, and with 0 at the proof"
    parser.flag("limits", "--gap", "FRACTION", text, type=float, default=0.001)
    options.add_limits(parser)
    options.add_output(parser, ranked=False, playlists=False)


def _add_farm(parser: options.Parser) -> None:
    parser.flag("farm", "--periods", "N", "how many years to plan", type=int, required=True)
    text = "what a crop earns on a hectare; by default 'value', and with '' nothing"
    parser.flag("farm", "--value", "COLUMN", text)
    text = "the same for each field: a list (field, crop, number), or a matrix"
    parser.flag("farm", "--values", "FILE", text)
    parser.flag("farm", "--area", "COLUMN", "of the fields; by default 'area'", default="area")
    text = "the fields' columns of past crops, oldest first, as in crop_2024,crop_2025"
    parser.flag("farm", "--history", "COLUMNS", text, action="append", default=[])
    text = "the calendar year that the plan begins with; by default from the history"
    parser.flag("farm", "--first-year", "YEAR", text, type=int)
    text = "a table with field, year and crop, or of fields by years"
    parser.flag("farm", "--pins", "FILE", text, action="append", default=[])


def prepare(flags: Namespace, progress: ProgressArgument) -> Call:
    farm = _read_farm(flags)
    limits = Limits(**options.limit_arguments(flags), progress=progress)
    return Call(
        limits,
        lambda: [explained_farm(farm, flags.gap, limits)],
        lambda result: result.stats["reason"],
    )


def _read_farm(flags: Namespace) -> Farming:
    value, others = "value" if flags.value is None else flags.value or None, other_files(flags)
    expect = [name for name in (*CROP_NAMES, flags.id, flags.color, value) if name]
    items = read_table(flags.file, TableOptions(**options.table_arguments(flags)), expect)
    fields = read_table(flags.fields, others, (*FIELD_NAMES, flags.area))
    values = None if flags.values is None else read_table(flags.values, others, VALUE_NAMES)
    settings = FarmSettings(quotas=[])
    rules = gather_rules(flags.r, flags.color, None, written_rules(flags, items, None, settings))
    for text in flags.quota:
        rules += tuple(parse_line(text, items, None, settings, "quota"))
    for path in flags.quotas:
        rules += tuple(read_rules(path, items, encoding=flags.encoding, settings=settings))
    if settings.pins:
        raise InputError(
            "A pin among the rules names no field.", remedy="Give a table of pins with --pins."
        )
    pairs = transition_arguments(flags, settings)
    farm = farming(
        sequencing(
            items,
            rules,
            cyclic=flags.cyclic,
            history=(),
            id=flags.id,
            duration=flags.duration,
            **pairs,
        ),
        fields,
        flags.periods,
        quotas=tuple(settings.quotas or ()),
        value=value,
        values=values,
        area=flags.area,
        history=[name for text in flags.history for name in _columns(text, fields)],
        first_year=flags.first_year,
    )
    _warn_of_unused_input(farm, has_history=bool(flags.history) or flags.cyclic)
    tables: list[Table] = [read_table(path, others, pins.COLUMNS) for path in flags.pins]
    return replace(farm, pins=pins.pins_in(tables + settings.pin_tables(), farm))


def _columns(text: str, table: Table) -> list[str]:
    """A column's name may itself hold a comma."""
    names = [text] if table.find(text) is not None else map(str.strip, text.split(","))
    return [name for name in names if name]


def _warn_of_unused_input(farm: Farming, has_history: bool) -> None:
    fields, items, known = farm.table, farm.given.table, farm.given.items.positions
    past = [key for key in fields.columns if year_in(key) and known.keys() & fields.cells(key)]
    slips = []
    if past and not has_history:
        remedy = ",".join(sorted(past, key=lambda key: year_in(key) or 0))
        slips.append(f"The past crops in {fields.name} do not count. Give --history {remedy!r}.")
    for key in filter(_LIMITS.search, () if farm.quotas else items.columns):
        side = "least" if key.lower().startswith("min") else "most"
        unit = "ha" if re.search(r"(?i)area|ha\b", key) else likely_unit(items, key)
        slips.append(
            f"No quota reads the column {key!r} of {items.name}. If it limits areas, give one "
            f"such as --quota '{next(iter(items.columns))}: at {side} {unit} from {key}'."
        )
    if unsuited := [item for item, at in known.items() if not farm.suits[:, at].any()]:
        slips.append(f"No field has a value for {listing(unsuited)}, so none can grow that.")
    for slip in slips:
        warn(slip)
