"""Read a sequence of items that was saved, or that a user has written down."""

import json

from rainbowpath.base.errors import InputError
from rainbowpath.formats.tables import TableOptions, is_workbook, split_sheet, table_in
from rainbowpath.formats.text import decode, name_of, read_bytes
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table


def read_sequence(path: str, options: TableOptions, items: Ids) -> list[str]:
    """The ids of a saved result, or of the first of several, of a plain list, or of a table."""
    file, options = split_sheet(path, options)
    name, data = name_of(file), read_bytes(file)
    if not is_workbook(data):
        text = decode(data, name, options.encoding)
        if text.lstrip()[:1] == "{":
            return _from_json(text, name)
        lines = [line.strip() for line in text.splitlines() if line.strip()]
        for listed in (lines, text.split()):
            if all(each in items for each in listed):
                return listed
    return _from_table(table_in(data, name, options, ("item", "id")), items)


def _from_json(text: str, name: str) -> list[str]:
    try:
        names = json.loads(text).get("items")
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}.") from None
    if not isinstance(names, list):
        raise InputError(f"{name} must hold an object with a list 'items', as saved results do.")
    return list(map(str, names))


def _from_table(table: Table, items: Ids) -> list[str]:
    key = table.find_any("item", "id")
    if key is None:
        # Row numbers would pass for the ids of items that are rows, so only one column may fit.
        known = [k for k in table.filled() if all(c in items.positions for c in table.columns[k])]
        if len(table.columns) > 1 and len(known) != 1:
            raise InputError(f"Call the column of {table.name} that holds the ids 'item'.")
        key = [*known, *table.columns, "item"][0]
    if isinstance(key, str) and key in items:
        raise InputError(f"{table.name} has no header, and not all of its lines are known items.")
    rows = table.rows
    if table.find("rank") is not None and table.find("status") is not None:
        rows = list(ranks := table.cells("rank")).count(ranks[0]) if rows else 0
    return [str(items.ids[item]) for item in items.positions_in(table, key)[:rows].tolist()]
