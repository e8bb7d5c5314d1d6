"""A matrix of weights: a row for each source, and a column for each target."""

import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.arguments import in_order
from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.numbers import all_as_written
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.frames import cells_of
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import Unit


class Entries(NamedTuple):
    """Those that are edges. `names` are the matrix's own for its rows, if it has any."""

    size: int
    rows: NDArray[Any]
    columns: NDArray[Any]
    weights: list[Any]
    names: Sequence[Hashable] | None = None
    unit: Unit | None = None


def zero_is_no_edge(values: Collection[Any], is_full: bool, matrix: str, remedy: str) -> bool:
    """A matrix without gaps has only the 0 to say that there is no edge."""
    others = set(values) - {0, 1}
    if 0 in values and is_full and others:
        message = f"In {matrix}, 0 is read as no edge. For edges that cost 0, {remedy}."
        warn(message)
    return is_full or not others


def entries_of(matrix: Any) -> Entries:
    if hasattr(matrix, "tocoo"):  # SciPy
        size, stored = _side(matrix.shape), matrix.tocoo(copy=True)
        stored.sum_duplicates()
        for at in np.flatnonzero((stored.data == -math.inf) | np.iscomplex(stored.data))[:1]:
            raise _no_weight(stored.data[at].item(), (stored.row[at], stored.col[at]))
        kept = np.isfinite(stored.data)
        if matrix.format == "bsr":  # It fills its blocks up with zeros.
            kept &= stored.data != 0
        return Entries(
            size, stored.row[kept], stored.col[kept], _numbers(all_as_written(stored.data[kept]))
        )
    names = None
    if hasattr(matrix, "columns") or isinstance(matrix, Mapping):
        names, matrix = _from_frame(Table.from_columns(matrix, "the matrix"))
    cells = np.array(_rows_of(matrix), dtype=object)
    size = _side(cells.shape)
    cells, unit = _in_one_unit(cells)
    weights = _numbers(cells)
    present = np.array([each is not None for each in weights], dtype=bool).reshape(size, size)
    zero = np.array([each == 0 for each in weights], dtype=bool).reshape(size, size)
    diagonal = np.eye(size, dtype=bool)
    present &= ~(zero & diagonal)
    values = {weights[at] for at in np.flatnonzero(present).tolist()}
    remedy = "give a SciPy matrix that stores them"
    if zero_is_no_edge(values, bool((present | diagonal).all()), "the matrix", remedy):
        present &= ~zero
    kept = [weights[at] for at in np.flatnonzero(present).tolist()]
    rows, columns = np.nonzero(present)
    return Entries(size, rows, columns, kept, names, unit)


def matrix_nodes(entries: Entries, nodes: Any) -> tuple[Ids, Table, NDArray[np.int32]]:
    """The ids, their table, and the position of each row. Rows with names are found by those."""
    if isinstance(nodes, Mapping | Table) or hasattr(nodes, "columns"):
        table = Table.from_columns(nodes, "the nodes")
    else:
        listed = (
            (entries.names or range(entries.size)) if nodes is None else in_order(nodes, "nodes")
        )
        cells = [each.item() if isinstance(each, np.generic) else each for each in listed]
        table = Table({"id": cells}, len(cells), "the nodes")
    ids = Ids.from_table(table, "node")
    ids.take_names(table)
    if len(ids) != entries.size:
        raise InputError(f"The matrix has {entries.size:,} rows, but there are {len(ids):,} nodes.")
    names = list(entries.names or ())
    if names == list(range(len(names))) and set(names) != set(ids.ids):
        return ids, table, np.arange(len(ids), dtype=np.int32)
    positions = [ids.position(name, "In the matrix,") for name in names]
    return ids, table, np.array(positions, dtype=np.int32)


def _rows_of(matrix: Any) -> Any:
    """The matrix, or each of its rows, may be an array. What has no rows stays as it is."""
    if isinstance(matrix, list | tuple):
        return [cells_of(row, "A row") if getattr(row, "ndim", 0) else row for row in matrix]
    return cells_of(matrix, "The matrix") if getattr(matrix, "ndim", 0) else matrix


def _side(shape: tuple[int, ...]) -> int:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"The matrix must be square, and its shape is {shape}.")
    return shape[0]


def _in_one_unit(cells: NDArray[Any]) -> tuple[NDArray[Any], Unit | None]:
    """Entries such as `0:10` or a `timedelta` as numbers."""
    listed = cells.ravel().tolist()
    if set(map(type, listed)) <= {int, float, type(None)}:
        return cells, None
    numbers, unit, _ = Table({"weight": listed}, len(listed), "the matrix").measured("weight")
    return np.fromiter(numbers, object, len(numbers)).reshape(cells.shape), unit


def _numbers(cells: NDArray[Any]) -> list[Any]:
    """Row by row, with None for no edge."""
    numbers = list(map(as_number, cells.ravel().tolist()))
    for at, cell in enumerate(numbers):
        if is_missing(cell) or cell == math.inf:
            numbers[at] = None
        elif type(cell) not in (int, float) or cell == -math.inf:
            raise _no_weight(cell, np.unravel_index(at, cells.shape))
    return numbers


def _no_weight(cell: Any, place: Sequence[Any]) -> InputError:
    return InputError(
        f"The matrix has {cell!r} at {tuple(map(int, place))}, which is not a weight."
    )


def _index_names_rows(table: Table) -> bool:
    """An index of integers holds the rows' names, unless it can only be counting the rows."""
    labels, keys = list(table.labels or ()), list(map(str, table.columns))
    if set(map(str, labels)) == set(keys):
        return True
    if labels in ([], list(range(table.rows))):
        return False
    if keys == list(map(str, range(table.rows))):
        return not set(keys).isdisjoint(map(str, labels))
    has_numbered_columns = any(isinstance(as_number(key), int | float) for key in keys)
    return has_numbered_columns or labels != sorted(labels)


def _from_frame(table: Table) -> tuple[list[Hashable], list[Sequence[Any]]]:
    """The rows' names are in the index or the first column, or else are those of the columns."""
    keys = list(table.columns)
    if len(keys) == table.rows + 1:
        names = list(table.columns[keys.pop(0)])
    else:
        _side((table.rows, len(keys)))
        names = list(table.labels or ()) if _index_names_rows(table) else keys
    by_text = {str(key): table.columns[key] for key in keys}
    if len(set(map(str, names))) < len(names):
        raise InputError("Two rows of the matrix have the same name.")
    for name in (name for name in names if str(name) not in by_text):
        raise InputError(f"The matrix has a row {name!r}, but no such column.")
    return names, list(zip(*(by_text[str(name)] for name in names), strict=True))
