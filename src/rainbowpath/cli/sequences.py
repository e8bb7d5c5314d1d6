"""The flags that `plan`, `arrange` and `check-plan` share, and what they stand for."""

from argparse import Namespace
from typing import Any

from rainbowpath.cli.inputs import other_files, written_rules
from rainbowpath.cli.options import Parser, add_rules, add_tables, table_arguments
from rainbowpath.formats.results.playlist import check_playlist
from rainbowpath.formats.rules.names import parse_history
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.model.ids import Ids
from rainbowpath.model.item_table import read_items
from rainbowpath.model.rule import gather_rules


def add_items(parser: Parser) -> None:
    parser.add_argument("file", metavar="ITEMS", help="a table with ids in its first column")
    text = "a list (previous, next, number) or a matrix; other pairs are forbidden"
    parser.flag("sequence", "--transitions", "FILE", text)
    parser.flag("sequence", "--cyclic", None, "the sequence repeats for ever")
    text = "the items just before the start, oldest first, as in pea,wheat"
    parser.flag("sequence", "--history", "ITEMS", text, action="append", default=[])
    add_rules(parser)
    add_tables(parser)


def items_and_rules(flags: Namespace, number: str | None) -> dict[str, Any]:
    """The arguments that `plan` and `arrange` share. `number` is the column of values or counts."""
    expect = [name for name in ("id", "item", "items", flags.id, flags.color, number) if name]
    items = read_table(flags.file, TableOptions(**table_arguments(flags)), expect)
    transitions = None
    if flags.transitions is not None:
        names = "previous", "next", "from", "to", "transitions"
        transitions = read_table(flags.transitions, other_files(flags), names)
    check_playlist(getattr(flags, "output", None), items)
    ids, _ = read_items(items, number, flags.id)
    return {
        "items": items,
        "id": flags.id,
        "rules": gather_rules(flags.r, flags.color, None, written_rules(flags, items)),
        "transitions": transitions,
        "cyclic": flags.cyclic,
        "history": [item for text in flags.history for item in _history(text, ids)],
    }


def _history(text: str, ids: Ids) -> list[Any]:
    """An id may itself hold a separator."""
    return [text] if text in ids.positions else parse_history(text)
