"""The items that are put in sequence: their ids, and their attributes."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import islice
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.columns import id_column
from rainbowpath.tables.headings import TITLES
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table

_TITLES = (*TITLES, "label")


def read_items(
    items: Any, number: Hashable | None, id: Hashable | None = None
) -> tuple[Ids, Table]:
    """`number` names the attribute with the values or counts, and `id` the column of the ids."""
    if not isinstance(items, Mapping):
        table = Table.from_columns(items, "the items")
        return _ids_in(table, number, id), table
    if id is not None:
        raise InputError("id names a column of a table. In a dict of items, the keys are the ids.")
    for item, attributes in paced(items.items()):
        if type(attributes) is not dict and not isinstance(attributes, Mapping):
            raise InputError(f"The item {item!r} needs a dict of attributes, not {attributes!r}.")
    return Ids(items, "item"), Table.from_records(list(items.values()), "the items")


def _ids_in(table: Table, number: Hashable | None, id: Hashable | None) -> Ids:
    key = id_column(table, "item", id)
    if key is None:
        key = next(table.filled(), None)
        if key is not None and key == number and table.file is None:
            return _row_numbers(table)
    if key is None or id is not None or key == table.find("id") or not _repeats(table, key):
        ids = Ids.from_table(table, "item", id)
        ids.other_names = _titles(table)
        return ids
    if table.file is not None and None in table.columns[key]:
        warn(
            f"{table.where(table.columns[key].index(None))}: the row has no {key!r}, and is an "
            "item all the same."
        )
    ids = _row_numbers(table)
    names = [key, *map(table.find, _TITLES)]
    ids.named_by = {name: table.columns[name] for name in names if name is not None}
    return ids


def _titles(table: Table) -> Sequence[Any]:
    """Without such a column, the one after a first that is unnamed or only numbers the rows."""
    key = table.find_any(*_TITLES)
    first = next(iter(table.columns.values()), ())
    is_numbered = table.file is not None and all(cell and cell.isdecimal() for cell in first)
    if key is None and (is_numbered or "(column 1)" in table.columns):
        key = next(islice(table.filled(), 1, None), None)
        if is_numbered and any(
            not isinstance(as_number(c), str) for c in table.columns.get(key, ())
        ):
            return ()
    return table.columns.get(key, ())


def _repeats(table: Table, key: Hashable) -> bool:
    cells = [None if is_missing(cell) else cell for cell in paced(table.columns[key])]
    try:
        return len(set(cells)) < len(cells)
    except TypeError:  # Lists, such as of artists, are no ids either.
        return True


def _row_numbers(table: Table) -> Ids:
    """From 1 in a file, where ids are text. A data frame's rows go by its index."""
    if table.file is not None:
        return Ids((str(table.first_number + row) for row in range(table.rows)), "item", table.file)
    is_distinct = table.labels is not None and len(set(table.labels)) == table.rows
    return Ids(table.labels or () if is_distinct else range(table.rows), "item")
