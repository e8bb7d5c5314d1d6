"""Places with coordinates, and the distances between them."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.arguments import amount
from rainbowpath.base.errors import InputError
from rainbowpath.base.terms import column, option
from rainbowpath.base.words import listing
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.columns import id_column, named_column
from rainbowpath.tables.coordinates import (
    as_degrees,
    column_marked,
    has_degree_sign,
    holds_degrees,
    point_column,
    points_in,
)
from rainbowpath.tables.headings import axis_column
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table, number_array

_Floats = NDArray[np.float64]

_EARTH_KM = 6371.0088  # The mean radius.


class Axes(NamedTuple):
    """The columns that hold the coordinates. In degrees, `x` is the longitude.

    Where each cell holds both coordinates, the two are the same column.
    """

    x: Hashable
    y: Hashable
    in_degrees: bool


class GivenAxes(NamedTuple):
    """The users' names for those columns."""

    lat_column: Hashable | None = None
    lon_column: Hashable | None = None
    x_column: Hashable | None = None
    y_column: Hashable | None = None

    def __bool__(self) -> bool:
        return any(name is not None for name in self)

    def find(self, table: Table) -> Axes | None:
        """A column that is not given may have a usual name."""
        lat, lon, x, y = (
            None if name is None else named_column(table, name, "the coordinates") for name in self
        )
        if (lat, lon) != (None, None) and (x, y) != (None, None):
            raise InputError("Name the columns of lat and lon, or those of x and y, but not both.")
        for pair, axes in (((lon, lat), ("lon", "lat")), ((x, y), ("x", "y"))):
            if self and pair == (None, None):
                continue
            first, second = (
                axis_column(axis, table.columns) if key is None else key
                for key, axis in zip(pair, axes, strict=True)
            )
            if first is not None and second is not None and first != second:
                return Axes(first, second, axes[0] == "lon" or has_degree_sign(table, first))
        return _axes_by_content(table, {lat, lon, x, y} - {None})

    def require(self, table: Table) -> Axes:
        if (axes := self.find(table)) is None:
            raise InputError(
                f"Two columns of coordinates are needed in {table.name}: 'lat' and 'lon', or "
                f"'x' and 'y'. Those that exist: {listing(table.columns)}.",
                remedy=f"Name others, as with {option('lat_column')} and {option('lon_column')}.",
            )
        return axes


def _axes_by_content(table: Table, named: set[Hashable]) -> Axes | None:
    """The user may have `named` the one column that holds both coordinates."""
    among = Table({key: table.columns[key] for key in named}, table.rows, "") if named else table
    if len(named) < 2 and (key := point_column(among)) is not None:
        return Axes(key, key, holds_degrees(table, key))
    lon, lat = column_marked(table, "EW"), column_marked(table, "NS")
    return None if named or lon is None or lat is None else Axes(lon, lat, True)


def coordinates(table: Table, axes: Axes, describe: Callable[[int], str]) -> list[_Floats]:
    """All x and all y."""
    if axes.x == axes.y:
        return [np.array(each, dtype=float) for each in points_in(table, axes.x, describe)]
    if axes.in_degrees:
        columns = {key: list(map(as_degrees, paced(table.cells(key)))) for key in axes[:2]}
        return [
            number_array(cells, partial(_describe_cell, key, describe)).astype(float)
            for key, cells in columns.items()
        ]
    return [table.numbers(key, describe).astype(float) for key in axes[:2]]


def _describe_cell(key: Hashable, describe: Callable[[int], str], row: int) -> str:
    return f"{column(key)} of {describe(row)}"


def place_ids(table: Table, axes: Axes, id: Hashable | None) -> Ids:
    """Where the first column cannot hold the ids, the names do, or else the rows' numbers."""
    key, first = id_column(table, "node", id), next(table.filled(), axes.x)
    cells, is_figure = table.columns[first], first in (*axes[:2], table.find("value"))
    if key is None and (is_figure or None in cells or len(set(map(str, cells))) < len(cells)):
        key = table.find_any("name", "label", "place")
        if key is None and is_figure:
            numbers = map(str, range(1, table.rows + 1)) if table.file else range(table.rows)
            return Ids(table.labels or numbers, "node", table.file)
    ids = Ids.from_table(table, "node", key)
    ids.take_names(table)
    return ids


class Points(NamedTuple):
    """The coordinates of each place. `speed` is the distance covered in an hour."""

    x: _Floats
    y: _Floats
    in_degrees: bool
    speed: float | None

    @property
    def measures(self) -> tuple[str, ...]:
        """The attributes of an edge."""
        return ("distance",) if self.speed is None else ("distance", "minutes")

    def between(self, tails: NDArray[Any], heads: NDArray[Any], measure: Hashable) -> _Floats:
        x, y, formula = self.x, self.y, _on_sphere if self.in_degrees else _in_plane
        with np.errstate(over="ignore"):  # Whoever uses an infinite weight is told of it.
            return self.measured(formula(x[tails], y[tails], x[heads], y[heads]), measure)

    def measured(self, distances: _Floats, measure: Hashable) -> _Floats:
        return distances * 60 / self.speed if self.speed and measure == "minutes" else distances

    def in_space(self) -> _Floats:
        """A row for each place. No straight line between two is longer than their distance."""
        if not self.in_degrees:
            return np.column_stack([self.x, self.y, np.zeros(len(self.x))])
        lon, lat = np.radians(self.x), np.radians(self.y)
        ways = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
        on_unit_sphere: _Floats = np.column_stack(ways)
        return _EARTH_KM * on_unit_sphere


def read_points(
    table: Table, axes: Axes, speed: float | None, describe: Callable[[int], str]
) -> Points:
    if speed is not None and not amount(speed, "speed"):
        raise InputError("speed must be more than 0.")
    x, y = coordinates(table, axes, describe)
    for key, values, most in ((axes.x, x, 360), (axes.y, y, 90)) if axes.in_degrees else ():
        for row in np.flatnonzero(abs(values) > most)[:1].tolist():
            raise InputError(
                f"The {column(key)} of {describe(row)} is {values[row]:g}, but degrees run from "
                f"-{most} to {most} there. Are the latitude and the longitude swapped?"
            )
    return Points(x, y, axes.in_degrees, None if speed is None else float(speed))


def _in_plane(x: _Floats, y: _Floats, other_x: _Floats, other_y: _Floats) -> _Floats:
    return np.hypot(x - other_x, y - other_y)


def _on_sphere(lon: _Floats, lat: _Floats, other_lon: _Floats, other_lat: _Floats) -> _Floats:
    """The haversine formula."""
    across = np.sin(np.radians(lon - other_lon) / 2) ** 2
    share = np.sin(np.radians(lat - other_lat) / 2) ** 2
    share += np.cos(np.radians(lat)) * np.cos(np.radians(other_lat)) * across
    angles: _Floats = 2 * np.arcsin(np.sqrt(share.clip(0, 1)))
    return _EARTH_KM * angles
