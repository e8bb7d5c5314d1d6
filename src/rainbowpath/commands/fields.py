"""`rainbowpath fields`."""

from argparse import Namespace

from rainbowpath.base.errors import InputError, about
from rainbowpath.base.terms import option
from rainbowpath.base.words import listing
from rainbowpath.commands import options
from rainbowpath.commands.inputs import Prepared, first_table, other_table, written_rules
from rainbowpath.commands.sequences import add_duration, add_transitions, transition_arguments
from rainbowpath.formats.rules import parse_line, read_rules
from rainbowpath.formats.rules.field_pins import FarmSettings
from rainbowpath.formats.tables import sheets_in
from rainbowpath.model.rule import Rule
from rainbowpath.plans.fields import FARMS
from rainbowpath.tables.headings import FARM_SHEETS
from rainbowpath.tables.sorting import by_name, farm_tables, readable
from rainbowpath.tables.table import Table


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
    parser.argument("sequence", "--cyclic", None, "the plans repeat for ever")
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
    parser.argument("limits", "--gap", "FRACTION", text, type=float, default=0.001)
    options.add_limits(parser)
    options.add_output(parser, ranked=False, playlists=False)


def _add_farm(parser: options.Parser) -> None:
    parser.argument("farm", "--periods", "N", "how many years to plan", type=int, required=True)
    text = "what a crop earns on a hectare; by default 'value', and with '' nothing"
    parser.flag("farm", "--value", "COLUMN", text)
    text = "the same for each field: a list (field, crop, number), or a matrix"
    parser.flag("farm", "--values", "FILE", text)
    parser.argument("farm", "--area", "COLUMN", "of the fields; by default 'area'", default="area")
    text = "the fields' columns of past crops, oldest first, as in crop_2024,crop_2025"
    parser.flag("farm", "--history", "COLUMNS", text, action="append", default=[])
    text = "the calendar year that the plan begins with; by default from the history"
    parser.argument("farm", "--first-year", "YEAR", text, type=int)
    text = "a table with field, year and crop, or of fields by years"
    parser.flag("farm", "--pins", "FILE", text, action="append", default=[])


def prepare(flags: Namespace) -> Prepared:
    if flags.value is not None and flags.values is not None:
        raise InputError("--value and --values exclude each other.")
    value = "value" if flags.value is None else flags.value or None
    items = first_table(flags, "crops", value)
    fields = other_table(flags, "fields", flags.fields, flags.area)
    values = None if flags.values is None else other_table(flags, "values", flags.values)
    settings = FarmSettings(quotas=[])
    rules = written_rules(flags, items, None, settings) + _quota_lines(flags, items, settings)
    if settings.pins:
        remedy = f"Give a table of pins with {option('pins')}."
        raise InputError("A pin among the rules names no field.", remedy=remedy, argument="rules")
    own = transition_arguments(flags, settings) | {"id": flags.id, "value": value, "values": values}
    own |= {"items": items, "fields": fields, "rules": rules, "quotas": settings.quotas}
    own["history"] = [name for text in flags.history for name in _columns(text, fields)]
    pins = [other_table(flags, "pins", path) for path in flags.pins]
    return FARMS, own | {"pin_tables": pins + settings.pin_tables()}


def take_sheets(flags: Namespace) -> str:
    """Let one workbook's sheets stand for the tables that no flag gives, and say which do."""
    book, sheets = flags.file, sheets_in(flags.file)
    found = by_name(sheets, FARM_SHEETS)
    if len(sheets) > 1 and "fields" not in found:
        tables = readable(sheets, lambda sheet: other_table(flags, "fields", f"{book}#{sheet}"))
        guessed = farm_tables(tables, found | ({"file": flags.sheet} if flags.sheet else {}))
        found |= {flag: guessed[flag] for flag in ("file", "fields") if flag in guessed}
    if "fields" not in found:
        has = f" Its sheets are {listing(sheets)}." if sheets else ""
        raise InputError(
            f"Give a table of fields after {book}, or a workbook with a sheet 'fields'.{has}"
        )
    replaced = {"file": flags.sheet, "values": flags.value}
    used = []
    for flag in FARM_SHEETS:
        sheet = found.get(flag)
        if sheet and replaced.get(flag) is None and (flag == "file" or not getattr(flags, flag)):
            setattr(
                flags,
                flag,
                [f"{book}#{sheet}"] if flag in ("pins", "transitions") else f"{book}#{sheet}",
            )
            used.append(sheet)
    others = [sheet for sheet in sheets if sheet not in (*used, flags.sheet)]
    rest = f" Not read, unless a flag names them: {listing(others)}." if others else ""
    return f"From {book}, the sheets {listing(used)} are read.{rest}"


def _quota_lines(flags: Namespace, items: Table, settings: FarmSettings) -> list[Rule]:
    """The quotas go into the `settings`. Rules may stand among them, and are returned."""
    with about("quotas"):
        lines = [parse_line(text, items, None, settings, "quota") for text in flags.quota]
        for path in flags.quotas:
            lines.append(read_rules(path, items, encoding=flags.encoding, settings=settings))
    return [rule for rules in lines for rule in rules]


def _columns(text: str, table: Table) -> list[str]:
    """A column's name may itself hold a comma."""
    names = [text] if table.find(text) is not None else map(str.strip, text.split(","))
    return [name for name in names if name]
