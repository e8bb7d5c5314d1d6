"""Coordinates as people write them: with degree signs, or both in one cell."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import islice
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import column
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.quantities import quantity
from rainbowpath.tables.table import Table

_SAMPLE = 20
_SIGNS = str.maketrans(",−–", ".--")
_NUMBER = r"[-+]?[0-9]+(?:\.[0-9]*)?(?:[eE][-+]?[0-9]+)?"
_WKT = rf"(?i)(?:SRID=[0-9]+;)?POINT ?Z? ?\( ?({_NUMBER}) +({_NUMBER})(?: +{_NUMBER})? ?\)"
_FLAT = r"(?i)^pos$|(?<![a-z])x[\W_]*y(?![a-z])"
_PAIRS = (
    r"([0-9][^NS]*[NS])[,; ]*([0-9][^EW]*[EW])",
    r"([NS] ?[0-9][^EW]*?)[,; ]*([EW] ?[0-9].*)",
    r"([-+−]?[0-9]+\.[0-9]+°?)(?: ?[,;/] ?| )([-+−]?[0-9]+\.[0-9]+°?)",
    r"([-+−]?[0-9]+,[0-9]+°?)(?: ?[;/] ?|,? )([-+−]?[0-9]+,[0-9]+°?)",
)


def as_degrees(cell: Any) -> Any:
    """Degrees have no thousands, so a comma in them is a decimal mark. All else stays as it is.

    >>> as_degrees("48,853"), as_degrees("2°30′W"), as_degrees("north")
    (48.853, -2.5, 'north')
    """
    if type(cell) is float:
        return cell
    text = cell.translate(_SIGNS) if isinstance(cell, str) else cell
    try:
        return float(text) if isinstance(text, str) and "_" not in text else _degrees(text, cell)
    except ValueError:
        return _degrees(text, cell)


def _degrees(text: Any, cell: Any) -> Any:
    found = quantity(text)
    return found.number if found and (not found.unit or found.unit.kind == "angle") else cell


def as_point(cell: Any) -> tuple[float, float] | None:
    """The x and y of a cell. WKT has the longitude first, and a map's bare pair the latitude.

    >>> as_point("48.85, 2.35"), as_point("POINT (2.35 48.85)"), as_point("3, 4")
    ((2.35, 48.85), (2.35, 48.85), None)
    """
    text = str(cell).strip()
    if len(text) > 200:
        return None
    if found := re.fullmatch(_WKT, text):
        return float(found[1]), float(found[2])
    for found in filter(None, (re.fullmatch(pair, text.strip("()[]")) for pair in _PAIRS)):
        y, x = map(as_degrees, found.groups())
        if not isinstance(x, str) and not isinstance(y, str):
            return x, y
    return None


def _first_cells(table: Table, key: Hashable) -> list[Any]:
    return [cell for cell in islice(table.columns[key], _SAMPLE) if not is_missing(cell)]


def point_column(table: Table) -> Hashable | None:
    """The column whose cells hold both coordinates. Two such are rather the ends of edges."""
    firsts = {key: _first_cells(table, key) for key in table.columns}
    keys: list[Hashable] = [
        key for key, cells in firsts.items() if cells and all(map(as_point, cells))
    ]
    return keys[0] if len(keys) == 1 else None


def holds_degrees(table: Table, key: Hashable) -> bool:
    """For a column of points. Those of a flat map are too large for degrees, or are whole."""
    points = filter(None, map(as_point, _first_cells(table, key)))
    numbers = [number for point in points for number in point]
    is_flat = re.search(_FLAT, str(key))
    return not is_flat and max(map(abs, numbers), default=0) <= 360 and any(n % 1 for n in numbers)


def points_in(table: Table, key: Hashable, describe: Callable[[int], str]) -> list[Sequence[float]]:
    """All x and all y. A heading such as `lon, lat` tells the order of a bare pair."""
    is_swapped = re.search(f"{_FLAT}|(lon|lng).*lat", str(key))
    points = []
    for row, cell in enumerate(paced(table.columns[key], work=30)):
        if (point := as_point(cell)) is None:
            fault = "is missing" if is_missing(cell) else f"is {cell!r}, which is no point"
            raise InputError(f"The {column(key)} of {describe(row)} {fault}.")
        points.append(point[::-1] if is_swapped and not re.search("[NSPp]", str(cell)) else point)
    return [[point[axis] for point in points] for axis in (0, 1)]


def column_marked(table: Table, sides: str) -> Hashable | None:
    """The first column of degrees that name one of these sides, such as `48.85° N` for `NS`."""
    keys: Iterable[Hashable] = table.columns
    for key in keys:
        cells = _first_cells(table, key)
        texts = [cell for cell in cells if isinstance(cell, str) and "°" in cell]
        if texts and len(texts) == len(cells):
            has_sides = all(text[0] in sides or text[-1] in sides for text in texts)
            if has_sides and not any(isinstance(as_degrees(text), str) for text in texts):
                return key
    return None


def has_degree_sign(table: Table, key: Hashable) -> bool:
    return any(isinstance(cell, str) and "°" in cell for cell in _first_cells(table, key))
