"""The times of a graph's edges, checked, and as small whole numbers."""

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError, amended
from rainbowpath.base.terms import argument, column
from rainbowpath.model.graph import GraphData
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.dates import is_day_first
from rainbowpath.tables.moments import LOCAL, NUMBERS, TIMES_OF_DAY, Calendar, read_moment
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import TICKS
from rainbowpath.tables.units import MILLISECONDS, MINUTES, SECONDS, Unit, is_time

Times = NDArray[np.int64]

_MOST_GRAINS = 2**59
_DATED = re.compile(r":|[0-9][./-][0-9]+[./-][0-9]")
_ADVICE = {
    TIMES_OF_DAY: "After midnight, count on: 25:10 is ten past one.",
    LOCAL: "If these are local times, give their zones.",
}


@dataclass(frozen=True)
class Timetable:
    """Times count grains from the first departure. A grain is the most that measures them all."""

    names: tuple[Hashable, Hashable]
    """Of the attributes that hold the departures and the arrivals."""
    calendar: Calendar
    first: int
    grain: int
    departures: Times
    arrivals: Times
    end: int
    """Later than all times."""
    unit: Unit | None = None
    """That of a span. Of plain numbers it may be unknown."""
    day_first: bool | None = None
    """How a date such as 03/04/2025 is read, if some date has shown it."""
    night: int | None = None
    """Only in an easier query: what left before this moment has been moved to the next day."""

    @property
    def key(self) -> Hashable:
        """It tells the timetables of one graph apart."""
        return self.names, self.day_first, self.night

    def moment(self, time: int) -> int:
        return self.first + self.grain * int(time)

    def grains(self, span: int, up: bool = False) -> int:
        """Rounded down or up, and cut off beyond all times."""
        return max(-1, min(-(-span // self.grain) if up else span // self.grain, self.end))

    def read(self, value: Any, name: str) -> int:
        """An argument that is a moment."""
        try:
            calendar, moment = read_moment(value, self.day_first)
        except InputError as error:
            raise amended(error, f"{argument(name)} ") from None
        if calendar != self.calendar and len(self.departures):
            raise InputError(
                f"{argument(name)} is {value!r}, {calendar.name}, but each {self.names[0]!r} is "
                f"{self.calendar.name}."
            )
        return moment


class _Column(NamedTuple):
    calendar: Calendar
    moments: list[int]
    """The distinct ones."""
    codes: NDArray[np.intp]
    """By row, the index of its moment."""


def timetable_of(
    graph: GraphData, depart: Hashable, arrive: Hashable | None, given: Sequence[Any] = ()
) -> Timetable:
    """Without `arrive`, an edge takes no time. `given` are the moments of the question."""
    table, names = graph.edge_table, (depart, depart if arrive is None else arrive)
    for name in names:
        table.cells(name)
    order = graph.prepared(("date order", *names), lambda: _day_first(table, names))
    if order is None:
        shown = {is_day_first(value) for value in given if isinstance(value, str)} - {None}
        order = shown.pop() if len(shown) == 1 else None
    return graph.prepared(("timetable", *names, order), lambda: _read(table, names, order))


def _day_first(table: Table, names: tuple[Hashable, Hashable]) -> bool | None:
    """One date such as 14/03/2025 settles the order of day and month for all."""
    shown: dict[bool, tuple[Hashable, str]] = {}
    for name in dict.fromkeys(names):
        cells = table.cells(name)
        for text in paced(dict.fromkeys(cell for cell in cells if isinstance(cell, str))):
            if (order := is_day_first(text)) is not None:
                shown.setdefault(order, (name, text))
    if len(shown) > 1:
        day, month = (
            f"{text!r} ({table.where(table.cells(name).index(text))})"
            for name, text in (shown[True], shown[False])
        )
        raise InputError(
            f"{day} has the day first, but {month} the month.", remedy="Write them alike."
        )
    return next(iter(shown), None)


def _read(table: Table, names: tuple[Hashable, Hashable], day_first: bool | None) -> Timetable:
    leaving = arriving = _column(table, names[0], None, day_first)
    if names[0] != names[1]:
        arriving = _column(table, names[1], leaving.calendar, day_first)
    first, moments = min(leaving.moments, default=0), leaving.moments + arriving.moments
    grain = math.gcd(*(moment - first for moment in paced(moments))) or leaving.calendar.per_unit
    end = (max(moments, default=0) - first) // grain + 1
    if end > _MOST_GRAINS:
        raise InputError(f"The times in {table.name} are too far apart for their precision.")
    departures, arrivals = (
        np.array([max(-1, (each - first) // grain) for each in paced(column.moments)], np.int64)[
            column.codes
        ]
        for column in (leaving, arriving)
    )
    for row in np.flatnonzero(arrivals < departures)[:1].tolist():
        left, came = (table.cells(name)[row] for name in names)
        raise InputError(
            f"{table.where(row)}: the arrival {came} is before its departure {left}.",
            remedy=_ADVICE.get(leaving.calendar),
            argument="arrive",
        )
    unit: Unit | None = MINUTES
    if leaving.calendar == NUMBERS:
        unit = _unit_of_numbers(table, names, first / TICKS, max(moments, default=0) / TICKS)
    return Timetable(
        names, leaving.calendar, first, grain, departures, arrivals, end, unit, day_first
    )


def _unit_of_numbers(
    table: Table, names: tuple[Hashable, Hashable], first: float, last: float
) -> Unit | None:
    """That of their headings, or that of Unix times from 2001 to 2099."""
    if named := set(filter(is_time, map(table.unit_of, names))):
        return named.pop() if len(named) == 1 else None
    units = (SECONDS, MILLISECONDS)
    return next((u for u in units if 1e9 <= first * u.size <= last * u.size < 4.1e9), None)


def _column(
    table: Table, name: Hashable, calendar: Calendar | None, day_first: bool | None
) -> _Column:
    """A timetable has few distinct times, so each is read once."""
    cells = _cells(table, name)
    rows = _codes(cells)
    moments = []
    for row in paced(np.unique(rows, return_index=True)[1].tolist(), work=10):
        try:
            own, moment = read_moment(cells[row], day_first)
        except InputError as error:
            raise amended(error, f"{table.where(row)}: the {column(name)} ") from None
        calendar = calendar or own
        if own != calendar:
            raise InputError(
                f"{table.where(row)}: the {name!r} is {cells[row]!r}, {own.name}, "
                f"but the first departure is {calendar.name}."
            )
        moments.append(moment)
    return _Column(calendar or NUMBERS, moments, rows)


def _codes(cells: Sequence[Any]) -> NDArray[np.intp]:
    """Equal cells share one. Python would take both 2:30 of an autumn night as equal."""
    kinds = set(map(type, cells))
    if not all(issubclass(kind, Hashable) for kind in kinds) or tuple in kinds:
        return np.arange(len(cells))
    if any(issubclass(kind, datetime) for kind in kinds):
        cells = [(cell, getattr(cell, "fold", 0)) for cell in paced(cells)]
    codes = {cell: code for code, cell in enumerate(paced(dict.fromkeys(paced(cells))))}
    return np.fromiter(map(codes.__getitem__, paced(cells)), np.intp, len(cells))


def _cells(table: Table, name: Hashable) -> Sequence[Any]:
    """Numbers are read as their file writes them, which may be with a decimal comma."""
    cells = table.cells(name)
    is_dated = any(isinstance(cell, str) and _DATED.search(cell) for cell in cells[:1])
    return cells if is_dated else table.parse_numbers(name)
