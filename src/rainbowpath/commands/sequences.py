"""The flags that `plan`, `arrange` and `check-plan` share, and what they stand for."""

import os
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.base.words import listing
from rainbowpath.commands.inputs import other_files, written_rules
from rainbowpath.commands.options import Parser, add_rules, add_tables, table_arguments
from rainbowpath.formats.results.playlist import check_playlist
from rainbowpath.formats.rules.names import parse_history
from rainbowpath.formats.rules.settings import Settings
from rainbowpath.formats.tables import TableOptions, pins, read_table
from rainbowpath.formats.text import canonical
from rainbowpath.model.items import Sequencing, sequencing, with_counts, with_most_uses
from rainbowpath.model.rule import gather_rules
from rainbowpath.results.result import Result
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.item_table import read_items
from rainbowpath.tables.table import Table, as_number

# What the header of each table may hold, by which it is found under a title.
ITEM_NAMES = ("id", "item", "items")
TRANSITION_NAMES = ("previous", "next", "from", "to", "transitions")


def add_items(parser: Parser) -> None:
    parser.add_argument("file", metavar="ITEMS", help="a table of items")
    add_transitions(parser)
    parser.flag("sequence", "--cyclic", None, "the sequence repeats for ever")
    text = "the items just before the start, oldest first, as in pea,-,oat|vetch"
    parser.flag("sequence", "--history", "ITEMS", text, action="append", default=[])
    text = "the rows that are done, and so are the history, as in 'Date=2004 49 1'"
    parser.flag("sequence", "--history-where", "COLUMN=VALUE", text)
    text = "items at their positions, as in 1=pea,last=oat, or a table with position and item"
    parser.flag("sequence", "--pins", "PINS", text, action="append", default=[])
    add_rules(parser)
    add_tables(parser)


def add_transitions(parser: Parser) -> None:
    text = "a list (previous, next, number), a matrix, or one number for each change"
    parser.flag("sequence", "--transitions", "FILE", text)
    text = "transitions are between the values of this column, not between items"
    parser.flag("sequence", "--transitions-by", "COLUMN", text)
    text = "the number of each pair that is not listed; without it they are forbidden"
    parser.flag("sequence", "--unlisted", "NUMBER", text, type=_number)


def add_stands(parser: Parser) -> None:
    """The flags of `plan` that `arrange` lacks."""
    parser.flag("sequence", "--count", "N|COLUMN", "the most uses of each item")
    add_duration(parser)


def add_duration(parser: Parser) -> None:
    text = "for how many periods an item stands, as a ley does"
    parser.flag("sequence", "--duration", "COLUMN", text)


def read_sequencing(flags: Namespace, number: str | None, arranged: bool = False) -> Sequencing:
    """`number` is the column of values or counts. Items that are `arranged` have exact counts."""
    expect = [name for name in (*ITEM_NAMES, flags.id, flags.color, number) if name]
    items = read_table(flags.file, TableOptions(**table_arguments(flags)), expect)
    check_playlist(getattr(flags, "output", None), items)
    ids, _ = read_items(items, number, flags.id)
    settings, done = Settings(), _rows_where(flags.history_where, items)
    rules = gather_rules(flags.r, flags.color, None, written_rules(flags, items, None, settings))
    if done and flags.history:
        raise InputError("--history and --history-where exclude each other.")
    history = [item for text in flags.history for item in _history(text, ids)]
    given = sequencing(
        items,
        rules,
        cyclic=flags.cyclic,
        history=history or [ids.ids[row] for row in done],
        id=flags.id,
        pins=_pins(flags, settings),
        duration=getattr(flags, "duration", None),
        **transition_arguments(flags, settings),
    )
    count = flags.count
    if arranged:
        return with_counts(given, count, done)
    is_number = count is not None and items.find(count) is None and count.isdecimal()
    return with_most_uses(given, int(count) if is_number else count)


def transition_arguments(flags: Namespace, settings: Settings) -> dict[str, Any]:
    source, by = flags.transitions, flags.transitions_by
    if settings.change is not None:
        if source is not None or by is not None:
            raise InputError("A rule with 'each change' and --transitions exclude each other.")
        by, source = settings.change
    elif (
        source is not None and not isinstance(as_number(source), str) and not os.path.exists(source)
    ):
        source = as_number(source)
    elif source is not None:
        source = read_table(source, other_files(flags), TRANSITION_NAMES)
    return {"transitions": source, "transitions_by": by, "unlisted": flags.unlisted}


def why_not(plan: Result) -> str:
    return f"{plan.stats['reason']}\n{plan.stats['advice']}".strip()


def _number(text: str) -> Number:
    number: Number | str = as_number(text)
    if isinstance(number, str):
        raise ArgumentTypeError(f"give a number, not {text!r}")
    return number


def _history(text: str, ids: Ids) -> list[Any]:
    """An id may itself hold a separator."""
    return [text] if text in ids else parse_history(text)


def _rows_where(condition: str | None, table: Table) -> list[int]:
    if condition is None:
        return []
    column, equals, value = (part.strip() for part in canonical(condition).partition("="))
    if not equals:
        raise InputError(f"--history-where takes COLUMN=VALUE, not {condition!r}.")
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
        table = read_table(text, other_files(flags), pins.POSITION_COLUMNS)
        for row, position, item in pins.positions_in(table):
            with _at(table.where(row)):
                settings.pin(position, item)
    return settings.pins


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
