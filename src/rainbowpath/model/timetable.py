"""The times of a graph's edges, checked, and as small whole numbers."""

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError, amended, warn
from rainbowpath.base.terms import argument, column
from rainbowpath.model.graph import GraphData
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.headings import likely
from rainbowpath.tables.moments import LOCAL, NUMBERS, TIMES_OF_DAY, Calendar, read_moment
from rainbowpath.tables.table import Table

Times = NDArray[np.int64]

_MOST_GRAINS = 2**59
_DATED = re.compile(r":|[0-9][./-][0-9]+[./-][0-9]")
# Numbers that may be meant as something else: how all of them look, how one does, and a remedy.
_LOOKALIKES = (
    (r"[0-2][0-9][0-5][0-9](?:[0-5][0-9])?", r"0.*", "a time of day, write it as in 08:15"),
    (r"[0-2]?[0-9][.,][0-5][0-9]", r"0[0-9].*|.*0", "a time of day, write it as in 08:15"),
    (
        r"(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9](?:[0-9]{4}|[0-9]{6})?",
        r".*",
        "a date, write it as in 2025-03-14T08:15",
    ),
)
_ADVICE = {
    TIMES_OF_DAY: " After midnight, count on: 25:10 is ten past one.",
    LOCAL: " If these are local times, give their zones.",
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

    def moment(self, time: int) -> int:
        return self.first + self.grain * int(time)

    def grains(self, span: int, up: bool = False) -> int:
        """Rounded down or up, and cut off beyond all times."""
        return max(-1, min(-(-span // self.grain) if up else span // self.grain, self.end))

    def read(self, value: Any, name: str) -> int:
        """An argument that is a moment."""
        try:
            calendar, moment = read_moment(value)
        except InputError as error:
            raise amended(error, f"{argument(name)} ", ".") from None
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


def timetable_of(graph: GraphData, depart: Hashable, arrive: Hashable | None) -> Timetable:
    """Without `arrive`, an edge takes no time."""
    names = depart, depart if arrive is None else arrive
    for name in names:
        graph.edge_table.cells(name)
    return graph.prepared(("timetable", *names), lambda: _read(graph.edge_table, names))


def _read(table: Table, names: tuple[Hashable, Hashable]) -> Timetable:
    leaving = _column(table, names[0], None)
    arriving = leaving if names[0] == names[1] else _column(table, names[1], leaving.calendar)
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
            f"{table.where(row)}: the arrival {came} is before its departure {left}."
            + _ADVICE.get(leaving.calendar, "")
        )
    if leaving.calendar == NUMBERS:
        _warn_of_lookalikes(table, names)
    elif leaving.calendar == TIMES_OF_DAY:
        _warn_of_days(table, names[0])
    return Timetable(names, leaving.calendar, first, grain, departures, arrivals, end)


def _warn_of_lookalikes(table: Table, names: tuple[Hashable, Hashable]) -> None:
    """From 0850 to 0910 is 60, which gives wrong waits and costs if 20 was meant."""
    columns = [table.cells(name) for name in names]
    for every, one, remedy in _LOOKALIKES:
        if all(re.fullmatch(every, str(c)) for cells in columns for c in paced(cells)):
            telling = (cell for cells in columns for cell in cells if re.fullmatch(one, str(cell)))
            if (cell := next(telling, None)) is not None:
                message = f"In {table.name}, {cell} is read as a plain number. If it is {remedy}."
                warn(message)


def _warn_of_days(table: Table, depart: Hashable) -> None:
    for key in likely("day", table.columns):
        if len({str(cell) for cell in table.columns[key] if not is_missing(cell)}) > 1:
            warn(
                f"In {table.name}, {key!r} is not looked at, so each {depart!r} is on the same "
                "day.",
                remedy="Put the dates into the times, as in 2025-03-14T08:15.",
            )


def _column(table: Table, name: Hashable, calendar: Calendar | None) -> _Column:
    """A timetable has few distinct times, so each is read once."""
    cells = _cells(table, name)
    rows = _codes(cells)
    moments = []
    for row in paced(np.unique(rows, return_index=True)[1].tolist(), work=10):
        try:
            own, moment = read_moment(cells[row])
        except InputError as error:
            raise amended(error, f"{table.where(row)}: the {column(name)} ", ".") from None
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
