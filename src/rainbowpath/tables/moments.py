"""Points in time: numbers, times of day, or dates and times. Each is read as a whole number."""

import math
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import numpy as np

from rainbowpath.base.arguments import amount
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import argument
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.dates import year_first, zone_called
from rainbowpath.tables.quantities import quantity
from rainbowpath.tables.times import (
    TICKS,
    in_units,
    minutes_of,
    nanoseconds,
    ticks,
    ticks_needed,
    ticks_taken,
)
from rainbowpath.tables.units import MINUTES, Unit, converted, is_time

# A spreadsheet gives 25:10 as '1 day, 1:10:00'.
_TIME_OF_DAY = re.compile(
    r"(?:([0-9]{1,3}) days?,? )?([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,9})?))?"
)
_HALF_DAY = re.compile(
    r"(?i)(.*?)(?<![0-9:])(0?[1-9]|1[0-2])((?::[0-9]{2}){1,2})\s?([ap])\.?m\.?( .+)?"
)
_WITH_ZONE = re.compile(
    r"(.*[0-9]:[0-9]{2}(?:[.,][0-9]+)?)\s*[(\[]?([A-Za-z][\w/:+− -]*|[+−-][0-9:]+)[)\]]?"
)
# Python alone would read 2025-03-14+02:00 as two o'clock, and 08:30.5 as half a second past 8:30.
_ISO_DATE = re.compile(
    r"(?P<day>[0-9]{4}(?:[-/][0-9]{2}[-/][0-9]{2}|[0-9]{4}|-?W[0-9]{2}-?[0-9]))"
    r"(?:(?:[T_]|\s+)(?P<hour>[0-9]{2}|[0-9](?=:))"
    r"(?P<rest>(?::?[0-9]{2}(?::?[0-9]{2}(?:[.,][0-9]+)?)?)?)"
    r"\s*(?P<zone>Z|UTC|GMT|[+-][0-9]{2}(?::?[0-9]{2}){0,2})?)?"
)
_EPOCH = datetime(1970, 1, 1)


@dataclass(frozen=True)
class Calendar:
    """A way to write times. Those of different ones cannot be compared."""

    name: str
    per_unit: int
    """Spans are in the numbers' own unit, or else in minutes. This is one, as a whole number."""

    def span(self, value: Any, name: str, is_most: bool = False, unit: Unit | None = None) -> int:
        """The least, or the most, time between two moments: a wait, or the `r` of a rule.

        A gap of exactly this span must be legal, although a float cannot hold a third of a unit.
        `unit` is that of plain numbers, if it is known.
        """
        if self == NUMBERS:
            number = _in_unit(value, name, unit)
            span = ticks_taken(number) if is_most else ticks_needed(number)
        else:
            number = _in_unit(minutes_of(value), name, MINUTES)
            span = round(60 * ticks(number), -3)  # Clocks are read to the microsecond.
        # However short a least wait is, it says that the next edge leaves strictly later.
        return max(span, int(number > 0))

    def units(self, span: int) -> Number:
        return in_units(span, self.per_unit)


NUMBERS = Calendar("a number", TICKS)
TIMES_OF_DAY = Calendar("a time of day", 60 * TICKS)
LOCAL = Calendar("a date without a zone", 60 * TICKS)
ZONED = Calendar("a date with a zone", 60 * TICKS)


def _in_unit(span: Any, name: str, unit: Unit | None) -> Number:
    found = None if isinstance(span, int | float) else quantity(span, kind="time")
    if found is None or found.unit is None:
        return amount(found.number if found and isinstance(span, str) else span, name)
    if not is_time(found.unit) or found.number < 0:
        raise InputError(f"{argument(name)} must be a time of at least 0, not {span!r}.")
    if unit is None:
        raise InputError(
            f"{argument(name)} is {span!r}, but the times are plain numbers of an unknown unit.",
            remedy="Give a plain number too, or put the unit in the heading, as in 'depart (min)'.",
        )
    return converted(found.number, found.unit, unit)


def read_moment(value: Any, day_first: bool | None = None) -> tuple[Calendar, int]:
    """`day_first` settles a date such as 03/04/2025. An error goes on from the name of the value.

    >>> calendar, moment = read_moment("8:15")
    >>> calendar.name, calendar.units(moment)
    ('a time of day', 495)
    """
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    if isinstance(value, np.timedelta64) and (span := nanoseconds(value)) is not None:
        value = timedelta(microseconds=span // 1000)
    if is_missing(value):
        raise InputError("is missing.")
    if isinstance(value, time):
        value = value.isoformat()
    moment = _from_text(value.strip(), day_first) if isinstance(value, str) else as_number(value)
    if isinstance(moment, timedelta):
        return TIMES_OF_DAY, _nanoseconds(moment)
    if isinstance(moment, date) and not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    if isinstance(moment, datetime):
        if moment.utcoffset() is None:
            return LOCAL, _nanoseconds(moment - _EPOCH)
        return ZONED, _nanoseconds(moment - _EPOCH.replace(tzinfo=UTC))
    if type(moment) is int or (type(moment) is float and math.isfinite(moment)):
        return NUMBERS, ticks(moment)
    raise InputError(
        f"is {value!r}, which is no number, time of day or ISO date, such as 2025-03-14T08:15."
    )


def shown_moment(calendar: Calendar, moment: int) -> str:
    """In one form, whichever way it was written.

    >>> [shown_moment(*read_moment(text)) for text in ("1 day, 1:10:00", "14.3.2025 8:15 CET")]
    ['25:10', '2025-03-14 07:15 UTC']
    """
    if calendar == NUMBERS:
        return str(calendar.units(moment))
    minutes, seconds = divmod(moment // TICKS, 60)
    rest = f":{seconds:02}" if seconds else ""
    if calendar == TIMES_OF_DAY:
        return f"{'-' if moment < 0 else ''}{abs(minutes) // 60}:{abs(minutes) % 60:02}{rest}"
    # NumPy's dates go beyond the year 9999, which a zone may carry a moment past.
    dated = str(np.datetime64(minutes, "m")).replace("T", " ")
    return f"{dated}{rest}{' UTC' if calendar == ZONED else ''}"


def _from_text(text: str, day_first: bool | None) -> Any:
    if half := _HALF_DAY.fullmatch(text):
        text = f"{half[1]}{int(half[2]) % 12 + 12 * (half[4] in 'pP')}{half[3]}{half[5] or ''}"
    text = re.sub(r"^([0-9]{1,2}) ?h ?([0-9]{2})$", r"\1:\2", text.removesuffix(" Uhr"))
    if clock := _TIME_OF_DAY.fullmatch(text):
        days, hours, minutes, seconds = map(float, clock.groups("0"))
        return timedelta(days, seconds, minutes=minutes, hours=hours)
    if not isinstance(number := as_number(text), str):
        return number
    return _iso(text) or _iso(text := year_first(text, day_first)) or _zoned(text)


def _iso(text: str) -> datetime | None:
    parts = _ISO_DATE.fullmatch(text.upper())
    try:
        return _dated(**parts.groupdict("")) if parts else None
    except (ValueError, OverflowError):
        return None


def _zoned(text: str) -> datetime | None:
    """A date and time whose zone is not in the ISO form."""
    if not (parts := _WITH_ZONE.fullmatch(text)) or (moment := _iso(parts[1])) is None:
        return None
    if moment.tzinfo is not None:  # As in 08:00+01:00[Europe/Paris].
        return moment if zone_called(parts[2]) else None
    remedy = "Give the zone as an offset, as in 2025-03-14T08:15+01:00."
    if (zone := zone_called(parts[2])) is None:
        raise InputError(
            f"has the zone {parts[2]!r}, which is unknown or ambiguous.", remedy=remedy
        )
    moment = moment.replace(tzinfo=zone)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise InputError(
            f"is {text!r}, which a change of the clocks skips or repeats.", remedy=remedy
        )
    return moment


def _dated(day: str, hour: str, rest: str, zone: str) -> datetime:
    """24:00 is the end of the day."""
    ends_day = hour == "24" and not rest.strip("0:.,")
    clock = "00" if ends_day else hour.zfill(2) + rest
    text = f"{day.replace('/', '-')}T{clock}{'Z' if zone.isalpha() else zone}"
    return datetime.fromisoformat(text) + timedelta(days=ends_day)


def _nanoseconds(span: timedelta) -> int:
    return span // timedelta(microseconds=1) * 1000
