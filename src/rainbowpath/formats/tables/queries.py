"""A table of queries, with a column for each argument that varies."""

from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import column, option
from rainbowpath.base.words import listing, suggestion
from rainbowpath.formats.tables import TableOptions, read_table
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table

_TEXTS = ("kind", "source", "target", "color", "edge_color", "weight", "method")
_NUMBERS = ("r", "max_length", "length", "max_detour", "time_limit")
LISTS = ("via", "avoid")
_OTHER_NAMES = {"source": "from", "target": "to"}


def read_queries(
    path: str, options: TableOptions, nodes: Ids
) -> tuple[list[dict[str, Any]], Table]:
    """Each row's arguments, without those whose cells are empty. Other columns are ignored."""
    table = read_table(path, options, ("source", "target", "from", "to", "queries"))
    keys = {
        name: table.find_any(name, name.replace("_", "-"), _OTHER_NAMES.get(name, name))
        for name in _TEXTS + _NUMBERS + LISTS
    }
    for end in ("source", "target"):
        if keys[end] is None:
            raise InputError(
                f"The queries in {table.name} need a column {end!r}. "
                f"Those that exist: {listing(table.columns)}."
            )
    table.warn_if_empty()
    unused = [name for name, key in keys.items() if key is None]
    for name in ("rule", "rules", "history", "at_most"):
        if table.find(name) is not None:
            remedy = f"Give rules with {option('rule')}."
            warn(f"{table.name}: the column {column(name)} is ignored.", remedy=remedy)
    for key in table.columns:
        if key not in keys.values() and key != "cost" and (near := suggestion(key, unused)):
            warn(f"{table.name}: the column {key!r} is ignored.{near}")
    columns = {
        name: table.parse_numbers(key) if name in _NUMBERS else table.cells(key)
        for name, key in keys.items()
        if key is not None
    }
    for name in {"kind", "method"} & columns.keys():
        columns[name] = [cell and cell.lower() for cell in columns[name]]
    for name in columns.keys() & LISTS:
        columns[name] = [cell and nodes.listed_in(cell) for cell in columns[name]]
    queries = [
        {name: cells[row] for name, cells in columns.items() if cells[row] is not None}
        for row in range(table.rows)
    ]
    return queries, table
