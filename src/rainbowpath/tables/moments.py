"""Points in time: numbers, times of day, or ISO dates and times. Each is read as a whole number."""

import math
import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import numpy as np

from rainbowpath.base.arguments import amount
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.times import (
    TICKS,
    as_minutes,
    in_units,
    minutes_of,
    nanoseconds,
    ticks,
    ticks_needed,
    ticks_taken,
)

# A spreadsheet gives 25:10 as '1 day, 1:10:00'.
_TIME_OF_DAY = re.compile(
    r"(?:([0-9]{1,3}) days?, )?([0-9]{1,3}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,9})?))?"
)
_HALF_DAY = re.compile(r"(?i)(.*?)(?<![0-9:])(0?[1-9]|1[0-2])((?::[0-9]{2}){1,2})\s?([ap])\.?m\.?")
_LOCAL_DATE = re.compile(r"([0-9]{1,2})[./-]([0-9]{1,2})[./-][0-9]{2,4}\b")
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

    def span(self, value: Any, name: str, is_most: bool = False) -> int:
        """The least, or the most, time between two moments: a wait, or the `r` of a rule.

        A gap of exactly this span must be legal, although a float cannot hold a third of a unit.
        """
        if self == NUMBERS:
            number = amount(value, name)
            span = ticks_taken(number) if is_most else ticks_needed(number)
        else:
            is_text = isinstance(value, str) and _TIME_OF_DAY.fullmatch(value)
            number = amount(minutes_of(as_minutes(_from_text(value) if is_text else value)), name)
            span = round(60 * ticks(number), -3)  # Clocks are read to the microsecond.
        # However short a least wait is, it says that the next edge leaves strictly later.
        return max(span, int(number > 0))

    def units(self, span: int) -> Number:
        return in_units(span, self.per_unit)


NUMBERS = Calendar("a number", TICKS)
TIMES_OF_DAY = Calendar("a time of day", 60 * TICKS)
LOCAL = Calendar("a date without a zone", 60 * TICKS)
ZONED = Calendar("a date with a zone", 60 * TICKS)


def read_moment(value: Any) -> tuple[Calendar, int]:
    """The message of an error goes on from the name of the value.

    >>> calendar, moment = read_moment("8:15")
    >>> calendar.name, calendar.units(moment)
    ('a time of day', 495)
    """
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    if isinstance(value, np.timedelta64) and (span := nanoseconds(value)) is not None:
        value = timedelta(microseconds=span // 1000)
    if is_missing(value):
        raise InputError("is missing")
    if isinstance(value, time):
        value = value.isoformat()
    moment = _from_text(value.strip()) if isinstance(value, str) else as_number(value)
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
        f"is {value!r}, which is no number, time of day or ISO date, such as 2025-03-14T08:15"
    )


def _from_text(text: str) -> Any:
    if half := _HALF_DAY.fullmatch(text):
        text = f"{half[1]}{int(half[2]) % 12 + 12 * (half[4] in 'pP')}{half[3]}"
    if clock := _TIME_OF_DAY.fullmatch(text):
        days, hours, minutes, seconds = map(float, clock.groups("0"))
        return timedelta(days, seconds, minutes=minutes, hours=hours)
    if (
        (local := _LOCAL_DATE.match(text))
        and local[1] != local[2]
        and max(map(int, local.groups())) < 13
    ):
        raise InputError(
            f"is {text!r}, which can be read two ways, with the day or the month first.",
            remedy="Write the year first, as in 2025-03-14T08:15",
        )
    if not text.isdecimal() and (parts := _ISO_DATE.fullmatch(text.upper())):
        try:
            return _dated(**parts.groupdict(""))
        except (ValueError, OverflowError):
            return text
    return as_number(text)


def _dated(day: str, hour: str, rest: str, zone: str) -> datetime:
    """24:00 is the end of the day."""
    ends_day = hour == "24" and not rest.strip("0:.,")
    clock = "00" if ends_day else hour.zfill(2) + rest
    text = f"{day.replace('/', '-')}T{clock}{'Z' if zone.isalpha() else zone}"
    return datetime.fromisoformat(text) + timedelta(days=ends_day)


def _nanoseconds(span: timedelta) -> int:
    return span // timedelta(microseconds=1) * 1000
