"""Warn of a timetable whose times probably do not say what was meant."""

import re
from collections.abc import Callable, Hashable, Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import column
from rainbowpath.base.words import number
from rainbowpath.doubts.colors import doubt_graph_colors
from rainbowpath.model.graph import GraphData
from rainbowpath.model.questions import JourneyQuery
from rainbowpath.model.rule import Rule
from rainbowpath.model.timetable import Timetable
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.dates import is_date, zone_called
from rainbowpath.tables.headings import likely
from rainbowpath.tables.moments import LOCAL, NUMBERS, TIMES_OF_DAY, read_moment
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import minutes_of, needs_unit

_DAY = 24 * 60 * LOCAL.per_unit
_SAMPLE = 2000
# Numbers that may be meant as something else: how all of them look, how one does, and a remedy.
_LOOKALIKES = (
    (r"[0-2][0-9][0-5][0-9](?:[0-5][0-9])?", r"0.*", "a time of day, write it as in 08:15"),
    (r"[0-2]?[0-9][.,][0-5][0-9]", r"0[0-9].*|.*0", "a time of day, write it as in 08:15"),
    (
        r"(?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9](?:[0-9]{4}|[0-9]{6})?",
        r".*",
        "a date, write it as in 2025-03-14T08:15",
    ),
    (
        r"[45][0-9]{4}(?:[.,][0-9]+)?",
        r".*[.,][0-9]{4,}",
        "a spreadsheet's count of days, give its cells the format of a date",
    ),
)
# Only their headings tell a length from a time of day, and an offset from any other small number.
_LENGTH = r"(?i)dur|dauer|travel|length|wait|delay"
_OFFSET = r"(?i)time.?zone|zeitzone|fuseau|(?<![a-z])(tz|utc|gmt)(?![a-z])"


def doubt_journey(query: JourneyQuery) -> None:
    """A timetable is doubted once, however many queries it serves."""
    graph, times = query.route.graph, query.timetable
    graph.prepared(("doubted", times.names), lambda: _doubt_timetable(graph, times))
    doubt_graph_colors(graph, query.route.rules)
    if times.unit is None and len(times.departures):
        _warn_of_units(query.route.rules)


def _doubt_timetable(graph: GraphData, times: Timetable) -> None:
    table = graph.edge_table
    if times.calendar == NUMBERS:
        _warn_of_lookalikes(table, times.names)
        return
    used = {*graph.end_columns, *map(table.find, times.names)}
    # Rows from all over the table tell what a column holds, at a cost that does not grow with it.
    step = 1 + table.rows // _SAMPLE
    others = {
        key: [*cells[::step], *cells[-1:]]
        for key, cells in table.columns.items()
        if key not in used
    }
    if times.calendar == TIMES_OF_DAY:
        _warn_of_days(table, others, times.names[0])
    if times.calendar == LOCAL and _has_only_dates(times):
        _warn_of_times_of_day(table, others, times.names[0])
    elif times.calendar in (LOCAL, TIMES_OF_DAY):
        _warn_of_zones(table, others, times)


def _warn_of_units(rules: Sequence[Rule]) -> None:
    breaks = (
        r for rule in rules for r in (rule.r.values() if isinstance(rule.r, dict) else [rule.r])
    )
    if (r := next(filter(needs_unit, breaks), None)) is not None:
        warn(
            f"The times are plain numbers of an unknown unit, so a rule's {number(minutes_of(r))} "
            f"minutes count as {number(r)} of them.",
            remedy="Say their unit, as in the heading 'depart (min)' or with 'by clock in "
            "minutes', or give the rule a plain number.",
            argument="rules",
        )


def _warn_of_lookalikes(table: Table, names: tuple[Hashable, Hashable]) -> None:
    """From 0850 to 0910 is 60, which gives wrong waits and costs if 20 was meant."""
    columns = [table.cells(name) for name in names]
    for every, one, remedy in _LOOKALIKES:
        if all(re.fullmatch(every, str(c)) for cells in columns for c in paced(cells)):
            telling = (cell for cells in columns for cell in cells if re.fullmatch(one, str(cell)))
            if (cell := next(telling, None)) is not None:
                warn(f"In {table.name}, {cell} is read as a plain number. If it is {remedy}.")
                return


def _warn_of_days(table: Table, others: dict[Hashable, list[Any]], depart: Hashable) -> None:
    dated = _holding(others, lambda cell: isinstance(cell, date) or is_date(str(cell)))
    named = {key: _texts(others[key]) for key in likely("day", others)}
    keys = [key for key, days in dated.items() if len(set(days)) > 1]
    if keys := keys or [key for key, days in named.items() if len(days) > 1]:
        warn(
            f"{_unread(table, keys)}, so each {depart!r} is on the same day.",
            remedy="Put the dates into the times, as in 2025-03-14T08:15.",
        )


def _has_only_dates(times: Timetable) -> bool:
    return times.first % _DAY == 0 and (times.grain % _DAY == 0 or times.end == 1)


def _warn_of_times_of_day(
    table: Table, others: dict[Hashable, list[Any]], depart: Hashable
) -> None:
    if keys := [key for key in _holding(others, _is_clock) if not re.search(_LENGTH, str(key))]:
        warn(
            f"{_unread(table, keys)}, so each {depart!r} is at the midnight that starts its day.",
            remedy="Put the date and the time into one cell, as in 2025-03-14T08:15.",
        )


def _is_clock(cell: Any) -> bool:
    try:
        return isinstance(cell, str | time) and read_moment(cell)[0] == TIMES_OF_DAY
    except InputError:
        return False


def _warn_of_zones(table: Table, others: dict[Hashable, list[Any]], times: Timetable) -> None:
    """Zones matter only where their clocks differ, or change within the timetable."""
    found = _holding(others, lambda cell: _zone(cell, is_named=False))
    named = {key: cells for key, cells in others.items() if re.search(_OFFSET, str(key))}
    found |= _holding(named, lambda cell: _zone(cell, is_named=True))
    zones = filter(None, (_zone(text, is_named=True) for text in set().union(*found.values())))
    ends = times.first, times.moment(times.end - 1)
    days = [datetime(1970, 1, 1) + timedelta(microseconds=moment // 1000) for moment in ends]
    # Without dates, today's zones are compared, and not those of 1970.
    days = days if times.calendar == LOCAL else [datetime(2025, 1, 1)]
    if len({zone.utcoffset(day) for zone in zones for day in days}) > 1:
        warn(
            f"{_unread(table, list(found))}, so all times count as those of one clock.",
            remedy="If they are local times, put the zones into them, as in "
            "'2025-03-14 08:15 Europe/Paris' or 2025-03-14T08:15+01:00.",
        )


def _zone(cell: Any, is_named: bool) -> tzinfo | None:
    """A number is an offset only under a heading that says so, since +1 may be the next day."""
    if type(hours := as_number(cell)) in (int, float) and abs(hours) < 24:
        return timezone(timedelta(hours=hours)) if is_named else None
    # A direction may be called West, and an offset without a name has two digits for its hours.
    is_likely = is_named or re.search(r"/|^(?!WEST$)[A-Z]{3}|^[+−-][0-9]{2}:", str(cell))
    return zone_called(str(cell)) if is_likely else None


def _holding(
    columns: dict[Hashable, list[Any]], fits: Callable[[Any], object]
) -> dict[Hashable, set[str]]:
    """The columns whose cells all fit, each with its distinct texts."""
    found = {}
    for key, cells in columns.items():
        first = next((cell for cell in cells if not is_missing(cell)), None)
        if first is not None and fits(first):
            distinct = {str(cell): cell for cell in cells if not is_missing(cell)}
            if all(map(fits, distinct.values())):
                found[key] = set(distinct)
    return found


def _texts(cells: Sequence[Any]) -> set[str]:
    return {str(cell) for cell in cells if not is_missing(cell)}


def _unread(table: Table, keys: list[Hashable]) -> str:
    names = " and ".join(map(column, keys))
    return f"In {table.name}, {names} {'are' if keys[1:] else 'is'} not looked at"
