"""The columns of a data frame or an array, as lists of Python's own values."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from rainbowpath.base.arguments import in_order
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import NARROW, all_as_written, as_written
from rainbowpath.runtime.pacing import paced

_MUTABLE = list, set, np.ndarray


def by_column(columns: Mapping[Any, Any]) -> Iterable[tuple[Any, Any]]:
    """A matrix is long, although each of its columns is too short to poll the limits."""
    return paced(columns.items(), work=len(columns) + 1)


def own_copy(value: Any) -> Any:
    """Copy lists and sets, so that later changes by the caller do not reach the table."""
    return value.copy() if isinstance(value, _MUTABLE) else value


def own_cells(cells: list[Any]) -> list[Any]:
    kinds = set(map(type, paced(cells)))
    if not kinds.isdisjoint(NARROW):
        cells = list(map(as_written, paced(cells)))
    has_mutable = any(issubclass(kind, _MUTABLE) for kind in kinds)
    return list(map(own_copy, paced(cells))) if has_mutable else cells


def cells_of(cells: Iterable[Any], name: str) -> list[Any]:
    """A column of any library as a list of Python's own values, each of which means the same."""
    return own_cells(in_order(_listed(cells), name))


def entries_of(mapping: Any) -> Iterable[tuple[Any, Any]]:
    """Those of a dict or a pandas Series, whose own `items` would widen a float32."""
    if isinstance(mapping, Mapping) or not hasattr(mapping, "tolist"):
        return mapping.items()  # type: ignore[no-any-return]
    return zip(mapping.keys(), cells_of(mapping, "The numbers"), strict=True)


def _listed(cells: Any) -> Any:
    if isinstance(cells, np.ndarray):
        # Python's times end at microseconds, so `tolist` gives bare integers for finer ones.
        if cells.dtype.kind in "mM" and type(np.ones((), cells.dtype).item()) is int:
            return list(cells) if cells.ndim == 1 else list(map(_listed, cells))
        return all_as_written(cells).tolist()
    for method in ("tolist", "to_list", "to_pylist"):  # pandas, Polars, Arrow
        if hasattr(cells, method):
            return _with_written_floats(getattr(cells, method)(), cells)
    return cells


def _with_written_floats(listed: Any, column: Any) -> Any:
    """Each library names its narrow floats in its own way, but all give them to NumPy as such."""
    if not isinstance(listed, list) or float not in set(map(type, listed)):
        return listed
    array = np.asarray(column)
    if array.dtype not in NARROW:
        return listed
    written = zip(listed, all_as_written(array).tolist(), strict=True)
    return [new if type(old) is float else old for old, new in written]


def frame_columns(source: Any, name: str) -> tuple[dict[Any, list[Any]], list[int] | None]:
    """The columns, with the index among them if it plainly holds ids, or else beside them."""
    import narwhals as nw

    try:
        frame = nw.from_native(source, eager_only=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"Give {name} as a data frame or a dict of columns: {error}") from None
    keys = paced(frame.columns, work=10 * len(frame) + 1)
    columns = {key: _listed(frame.get_column(key)) for key in keys}
    index = nw.maybe_get_index(frame)
    if index is not None and index.nlevels > 1:  # OSMnx keeps the ends of its edges there.
        levels = [name for name in index.names if name is not None and name not in columns]
        return columns | {name: _listed(index.get_level_values(name)) for name in levels}, None
    if index is None or index.name in columns:
        return columns, None
    if index.name is None and (index.dtype.kind in "iu" or "id" in columns):
        return columns, index.tolist()
    return {"id" if index.name is None else index.name: _listed(index), **columns}, None
