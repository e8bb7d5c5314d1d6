"""The flags that `plan`, `arrange` and `check-plan` share, and what they stand for."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rainbowpath.base.errors import InputError, about, amended
from rainbowpath.base.terms import argument
from rainbowpath.base.words import listing
from rainbowpath.commands.inputs import first_table, other_table, written_rules
from rainbowpath.commands.options import Parser, add_rules, add_tables, any_number
from rainbowpath.formats.results.playlist import check_playlist
from rainbowpath.formats.rules.names import parse_history
from rainbowpath.formats.rules.settings import Settings
from rainbowpath.formats.tables import TableOptions, pins, split_sheet
from rainbowpath.formats.text import canonical
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.item_table import read_items
from rainbowpath.tables.table import Table


def add_items(parser: Parser) -> None:
    parser.add_argument("file", metavar="ITEMS", help="a table of items")
    parser.set_defaults(texts_name_files=True)
    add_transitions(parser)
    parser.argument("sequence", "--cyclic", None, "the sequence repeats for ever")
    text = "the items just before the start, oldest first, as in pea,-,oat|vetch, or their table"
    parser.flag("sequence", "--history", "ITEMS", text, action="append", default=[])
    text = "the rows that are done, and so are the history, as in 'Date=2004 49 1'"
    parser.flag("sequence", "--history-where", "COLUMN=VALUE", text)
    text = "items at their positions, as in 1=pea,last=oat, or a table with position and item"
    parser.flag("sequence", "--pins", "PINS", text, action="append", default=[])
    text = "colors that repeat from the start, as in category=hit,-,jingle, where - is any"
    parser.flag("sequence", "--pattern", "COLUMN=COLORS", text, action="append", default=[])
    add_rules(parser)
    add_tables(parser)


def add_ranges(parser: Parser) -> None:
    """The flags of `arrange` that `plan` lacks."""
    for name, end in (("--earliest", "first"), ("--latest", "last")):
        parser.argument("sequence", name, "COLUMN", f"the {end} position that an item may take")


def add_transitions(parser: Parser) -> None:
    text = "a list (previous, next, number), a matrix, or one number for each change"
    parser.flag("sequence", "--transitions", "FILE", text, action="append", default=[])
    text = "transitions are between the values of this column; repeat both flags to add up several"
    parser.flag("sequence", "--transitions-by", "COLUMN", text, action="append", default=[])
    text = "the number of each pair that is not listed; without it they are forbidden"
    parser.argument("sequence", "--unlisted", "NUMBER", text, type=any_number)


def add_stands(parser: Parser) -> None:
    """The flags of `plan` that `arrange` lacks."""
    parser.flag("sequence", "--count", "N|COLUMN", "the most uses of each item")
    add_duration(parser)


def add_duration(parser: Parser) -> None:
    text = "for how many periods an item stands, as a ley does"
    parser.argument("sequence", "--duration", "COLUMN", text)
    text = "a stand that the history leaves unfinished goes on"
    parser.argument("sequence", "--carry-over", None, text)


def sequence_arguments(flags: Namespace, number: str | None) -> tuple[dict[str, Any], list[int]]:
    """Those that come from files, and the rows that are done. `number` names values or counts."""
    items = first_table(flags, "items", number)
    check_playlist(getattr(flags, "output", None), items)
    with about("items"):
        ids, _ = read_items(items, number, flags.id)
    with about("history_where"):
        settings, done = Settings(), _rows_where(flags.history_where, items)
    rules = written_rules(flags, items, None, settings)
    if done and flags.history:
        raise InputError(
            f"{argument('history')} and {argument('history_where')} exclude each other."
        )
    with about("history"):
        history = _history(flags, ids, items)
    with about("pins"):
        own = {"id": flags.id, "pins": _pins(flags, settings)}
    with about("pattern"):
        own["pattern"] = _pattern(flags, settings)
    own |= {"items": items, "rules": rules, "history": history or [ids.ids[row] for row in done]}
    return own | transition_arguments(flags, settings), done


def most_uses(flags: Namespace, items: Table) -> int | str | None:
    """`--count` of a plan is a number, unless a column has that name."""
    count: str | None = flags.count
    return int(count) if count and count.isdecimal() and items.find(count) is None else count


def transition_arguments(flags: Namespace, settings: Settings) -> dict[str, Any]:
    """Those of the flags, and then the rules' numbers for each change."""
    sources = [_transitions(flags, text) for text in flags.transitions]
    keys: list[str | None] = flags.transitions_by or [None] * len(sources)
    is_bare = not flags.transitions_by and not all(isinstance(each, Table) for each in sources)
    if settings.changes and (
        is_bare or len(sources) != len(keys) or settings.changes.keys() & keys
    ):
        raise InputError(
            f"A rule with 'each change' and {argument('transitions')} exclude each other, unless "
            "each goes by an attribute of its own."
        )
    sources, keys = [*sources, *settings.changes.values()], [*keys, *settings.changes]
    return {"transitions": sources or None, "transitions_by": keys if any(keys) else None}


def _transitions(flags: Namespace, text: str) -> Any:
    is_file = isinstance(as_number(text), str) or os.path.exists(text)
    return other_table(flags, "transitions", text) if is_file else as_number(text)


def _history(flags: Namespace, ids: Ids, items: Table) -> list[Any] | Table:
    """An id may itself hold a separator, or be the name of a file."""
    texts: list[str] = flags.history
    files = [
        text for text in texts if flags.texts_name_files and text not in ids and _is_file(text)
    ]
    if files and len(texts) > 1:
        raise InputError(f"The history {files[0]} is a file, so it must be the only one given.")
    if files:
        return other_table(flags, "history", files[0], *items.columns, kind="items")
    return [item for text in texts for item in ([text] if text in ids else parse_history(text))]


def _is_file(text: str) -> bool:
    return "." in text and os.path.isfile(split_sheet(text, TableOptions())[0])


def _rows_where(condition: str | None, table: Table) -> list[int]:
    if condition is None:
        return []
    column, equals, value = (part.strip() for part in canonical(condition).partition("="))
    if not equals:
        raise InputError(f"{argument('history_where')} takes COLUMN=VALUE, not {condition!r}.")
    cells = table.cells(column)
    rows = [row for row, cell in enumerate(cells) if cell == value]
    if not rows:
        known = listing(dict.fromkeys(cells))
        raise InputError(f"No row of {table.name} has {value!r} as its {column!r}, only {known}.")
    return rows


def _pins(flags: Namespace, settings: Settings) -> dict[int, str]:
    for text in flags.pins:
        if "=" in text and not os.path.exists(text):
            with _at(f"In --pins {text!r}"):
                settings.pin_all(text)
            continue
        table = other_table(flags, "pins", text, kind="positions")
        for row, position, item in pins.positions_in(table):
            with _at(table.where(row)):
                settings.pin(position, item)
    return settings.pins


def _pattern(flags: Namespace, settings: Settings) -> dict[str, list[str | None]] | None:
    for text in flags.pattern:
        with _at(f"In --pattern {text[:200]!r}"):
            settings.pattern_of(text)
    return settings.pattern or None


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise amended(error, f"{place}: ") from None
