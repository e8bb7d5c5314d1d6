"""The fields of a farm: their ids, their areas, and what each item earns on each."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import column
from rainbowpath.model.items import Sequencing
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.columns import id_column
from rainbowpath.tables.frames import cells_of
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.pairs import Words, read_pairs
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tables.units import Unit

_WIDEST = 1e50  # So that totals, in the common measure of all areas, fit into floats.
_VALUES = Words("value", "field", "item", "of", (("field", "item"), ("field", "crop")))


def read_fields(fields: Any, area: Hashable) -> tuple[Ids, Table]:
    if isinstance(fields, Mapping):
        for name, attributes in paced(fields.items()):
            if not isinstance(attributes, Mapping):
                raise InputError(
                    f"The field {name!r} needs a dict of attributes, not {attributes!r}."
                )
        ids, table = Ids(fields, "field"), Table.from_records(list(fields.values()), "the fields")
    else:
        table = Table.from_columns(fields, "the fields")
        is_unnamed = id_column(table, "field") is None and next(table.filled(), None) == area
        if is_unnamed and table.file is None:
            table = Table(
                {"id": table.labels or range(table.rows), **table.columns}, table.rows, table.name
            )
        ids = Ids.from_table(table, "field")
    if not ids:
        raise InputError(f"There is no field in {table.name}.")
    return ids, table


def read_areas(ids: Ids, table: Table, area: Hashable) -> tuple[Numbers, Unit | None]:
    def describe(row: int) -> str:
        return f"the field {ids.ids[row]!r} ({table.where(row)})"

    cells, unit, _ = table.measured(area)
    areas = number_array(cells, lambda row: f"{column(area)} of {describe(row)}")
    for row in np.flatnonzero(areas < 0).tolist():
        raise InputError(
            f"The {column(area)} of {describe(row)} is {areas[row]}, which is negative."
        )
    for row in np.flatnonzero((areas > _WIDEST) | ((areas > 0) & (areas < 1 / _WIDEST))).tolist():
        raise InputError(
            f"The {area!r} of {describe(row)} is {areas[row]}. "
            f"It must be 0, or lie between {1 / _WIDEST:g} and {_WIDEST:g}."
        )
    return areas, unit if unit and unit.kind == "area" else None


def read_values(
    given: Sequencing, fields: Ids, value: Hashable | None, values: Any
) -> tuple[Numbers, NDArray[np.bool_]]:
    shape = len(fields), len(given.items)
    if values is None:
        own: Any = np.zeros(shape[1], np.int64) if value is None else given.numbers(value)
        return np.broadcast_to(own, shape), np.ones(shape, dtype=bool)
    if isinstance(values, np.ndarray | list | tuple):
        values = _as_table(values, fields, given.items)
    rows, columns, numbers = read_pairs(values, fields, given.items, _VALUES)
    matrix, suits = np.zeros(shape, numbers.dtype), np.zeros(shape, dtype=bool)
    matrix[rows, columns], suits[rows, columns] = numbers, True
    return matrix, suits  # type: ignore[return-value]


def _as_table(values: Any, fields: Ids, items: Ids) -> Table | dict[Any, Any]:
    """An array is a matrix, and a list holds rows."""
    if isinstance(values, np.ndarray):
        if values.shape != (len(fields), len(items)):
            raise InputError(
                f"As an array, values needs a row for each of the {len(fields):,} fields and a "
                f"column for each of the {len(items):,} items, not the shape {values.shape}."
            )
        rows = zip(fields.ids, cells_of(values, "values"), strict=True)
        cells = ((f, item, x) for f, row in rows for item, x in zip(items.ids, row, strict=True))
        values = [cell for cell in cells if not is_missing(cell[2])]
    for row in values:
        if not isinstance(row, list | tuple) or len(row) != 3:
            raise InputError(f"A row of values must be (field, item, number), not {row!r}.")
    names = enumerate(("field", "item", "value"))
    return Table(
        {name: [row[at] for row in values] for at, name in names}, len(values), "the values"
    )
