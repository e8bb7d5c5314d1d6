"""Spans of time. They are counted in whole billionths of their unit, so that sums are exact."""

import math
import re
from collections.abc import Callable
from datetime import time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

TICKS = 10**9
"""In one unit of time."""

CLOCK = "clock"
"""The `time` of a rule that counts a timetable's own."""

# Spreadsheets give 25:10:00 as '1 day, 1:10:00', and pandas as '1 days 01:10:00'.
_SPAN = re.compile(
    r"(?:([0-9]{1,6}) days?,? (?=[0-9]+:[0-9]+:))?"
    r"(?:([0-9]{1,9}):(?=[0-5]?[0-9]:))?([0-9]{1,9}):([0-5][0-9])(?:\.([0-9]{1,9}))?"
)


def ticks(span: int | float | Fraction) -> int:
    if isinstance(span, int | Fraction):
        return int(span * TICKS)
    # The product of a large float is no longer exact, but its digits are.
    return round(span * TICKS) if abs(span) < 10**6 else round(Decimal(repr(span)) * TICKS)


def ticks_taken(span: int | float) -> int:
    """Rounded up, as an `r` is rounded down, so that three thirds never fall short of a whole."""
    return _rounded(span, math.ceil)


def ticks_needed(r: int | float) -> int:
    return _rounded(r, math.floor)


def _rounded(span: int | float, direction: Callable[[float], int]) -> int:
    nearest = ticks(span)
    if isinstance(span, int) or span >= 10**6 or math.isclose(span * TICKS, nearest, rel_tol=1e-15):
        return nearest
    return direction(span * TICKS)


def nanoseconds(value: Any) -> int | None:
    """The exact length of `3:45`, `1:02:03` or a duration of Python, NumPy or pandas.

    With one colon, the parts are minutes and seconds. What is no span gives None.
    """
    if isinstance(value, np.timedelta64):
        # Months and years have no fixed length, and without a unit it is a bare number.
        if np.isnat(value) or np.datetime_data(value.dtype)[0] in ("Y", "M", "generic"):
            return None
        seconds, part = divmod(value, np.timedelta64(1, "s"))
        return int(seconds) * TICKS + int(part // np.timedelta64(1, "ns"))
    if isinstance(value, timedelta):
        micro = (value.days * 86_400 + value.seconds) * 10**6 + value.microseconds
        return micro * 1000 + int(getattr(value, "nanoseconds", 0))
    text = value.isoformat() if isinstance(value, time) else value
    if not isinstance(text, str) or not (parts := _SPAN.fullmatch(text.strip())):
        return None
    days, hours, minutes, rest, decimals = parts.groups("0")
    whole = 86_400 * int(days) + 3600 * int(hours) + 60 * int(minutes) + int(rest)
    return whole * TICKS + int(decimals.ljust(9, "0"))


def as_seconds(value: Any) -> Any:
    """The seconds of a span. Anything else stays as it is.

    >>> as_seconds("3:45"), as_seconds("1:02:03.5"), as_seconds("soon")
    (225, 3723.5, 'soon')
    """
    return value if (span := nanoseconds(value)) is None else in_units(span, TICKS)


def as_minutes(value: Any) -> Any:
    """The minutes of a span. Where minutes are the unit, people mean hours and minutes by `1:30`.

    >>> as_minutes("1:30"), as_minutes("1:30:30"), as_minutes(timedelta(hours=2))
    (90, 90.5, 120)
    """
    if (span := nanoseconds(value)) is None:
        return value
    lacks_seconds = isinstance(value, str) and value.count(":") == 1
    return in_units(span, TICKS if lacks_seconds else 60 * TICKS)


def in_units(span: int, per_unit: int) -> int | float:
    """A whole number where it is one, and else the nearest float."""
    return span / per_unit if span % per_unit else span // per_unit


class _Span:
    minutes: float
    is_in_own_unit = False


class _WholeSpan(_Span, int):
    pass


class _FractionalSpan(_Span, float):
    pass


def on_either_clock(number: float, minutes: float, is_in_own_unit: bool = False) -> float:
    """The `r` of a rule that counts the time `CLOCK`, where it was given with a unit.

    A rule does not know what it will be used on. A column of that name takes the `number`. A
    timetable takes the `minutes`, by `minutes_of`, unless its times are plain numbers of an unknown
    unit. `is_in_own_unit` is whether the user has said what unit that is.
    """
    span = _WholeSpan(number) if isinstance(number, int) else _FractionalSpan(number)
    span.minutes, span.is_in_own_unit = minutes, is_in_own_unit
    return span


def has_unit(r: object) -> bool:
    return isinstance(r, _Span)


def needs_unit(r: float) -> bool:
    """Whether this `r` is only right on plain numbers if their unit was guessed right."""
    return isinstance(r, _Span) and not r.is_in_own_unit and r > 0


def minutes_of(r: float) -> float:
    """A number that came without a unit counts as minutes."""
    return getattr(r, "minutes", r)
