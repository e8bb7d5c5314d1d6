"""The items that are put in sequence: their ids, and their attributes."""

from collections.abc import Hashable, Mapping
from typing import Any

from rainbowpath.model.errors import InputError
from rainbowpath.model.ids import Ids
from rainbowpath.model.table import Table


def read_items(items: Any, number: Hashable | None) -> tuple[Ids, Table]:
    """`number` names the attribute with the values or counts."""
    if not isinstance(items, Mapping):
        table = Table.from_columns(items, "the items")
        only_attributes = table.find_any("id", "item") is None and [*table.columns][:1] == [number]
        if only_attributes and table.file is None:
            rows = Table({"id": table.labels or range(table.rows)}, table.rows, table.name)
            return Ids.from_table(rows, "item"), table
        return Ids.from_table(table, "item"), table
    for item, attributes in items.items():
        if not isinstance(attributes, Mapping):
            raise InputError(f"The item {item!r} needs a dict of attributes, not {attributes!r}.")
    return Ids(items, "item"), Table.from_records(list(items.values()), "the items")
