"""Warn of x and y whose unit is probably not the one that they are read in."""

import numpy as np

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import column, option, verb
from rainbowpath.base.words import number
from rainbowpath.model.points import Axes, Points
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import METERS, Unit

_WIDEST_IN_DEGREES = 15
_WIDEST_IN_METERS = 40_000_000
_FASTEST_IN_KM = 200
_MOST_HOURS_ACROSS = 100


def doubt_plane(table: Table, axes: Axes, points: Points, is_chosen: bool) -> None:
    """`is_chosen` says that the user has named the columns as those of a flat map."""
    if axes.in_degrees or table.rows < 2:
        return
    with np.errstate(over="ignore"):
        width = float(max(np.ptp(points.x), np.ptp(points.y)))
    unit, speed = table.unit_of(axes.x), points.speed
    both = f"{column(axes.x)} and {axes.y!r} in {table.name}"
    if not is_chosen and unit is None and _look_like_degrees(points, width):
        lon, lat = map(str, axes[:2] if abs(points.y).max() <= 90 else axes[1::-1])
        warn(
            f"{both} look like degrees, but are read as distances on a flat map.",
            remedy=f"If they are degrees, {verb('give', 'lon_column')} {option('lon_column', lon)} "
            f"and {option('lat_column', lat)}. If not, {option('x_column', str(axes.x))}.",
        )
    elif speed is not None and _is_too_slow(speed, unit, width):
        warn(
            f"{both} look like meters, and the speed of {number(speed)} like km an hour. "
            f"Crossing the map would take {width / speed:,.0f} hours.",
            remedy=f"The speed is in the unit of the map, so {verb('give', 'speed')} "
            f"{option('speed', f'{1000 * speed:g}')}.",
            argument="speed",
        )


def _is_too_slow(speed: float, unit: Unit | None, width: float) -> bool:
    is_vast = unit is None and _MOST_HOURS_ACROSS * speed < width < _WIDEST_IN_METERS
    return speed <= _FASTEST_IN_KM and (unit == METERS or is_vast)


def _look_like_degrees(points: Points, width: float) -> bool:
    """A town is a speck with many decimals, far from where the equator meets the meridian."""
    sizes = sorted(float(abs(each).max()) for each in (points.x, points.y))
    if sizes[0] > 90 or sizes[1] > 180 or not 0 < width <= min(_WIDEST_IN_DEGREES, sizes[1] / 5):
        return False
    tenths = np.append(points.x, points.y) * 10
    return bool(np.mean(abs(tenths - np.rint(tenths)) > 1e-6) >= 0.5)
