"""Spans of time. They are counted in whole billionths of their unit, so that sums are exact."""

import math
import numbers
import re
from collections.abc import Callable
from datetime import time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

TICKS = 10**9
"""In one unit of time."""

_CLOCK = re.compile(r"(?:([0-9]{1,9}):(?=[0-5]?[0-9]:))?([0-9]{1,9}):([0-5][0-9](?:\.[0-9]{1,9})?)")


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


def as_seconds(value: Any) -> Any:
    """The seconds of `3:45`, `1:02:03` or a timedelta. Anything else stays as it is.

    >>> as_seconds("3:45"), as_seconds("1:02:03.5"), as_seconds("soon")
    (225, 3723.5, 'soon')
    """
    if isinstance(value, np.timedelta64):
        value = value.astype("timedelta64[us]").item()
    if isinstance(value, timedelta):
        seconds = value.total_seconds()
        return int(seconds) if seconds.is_integer() else seconds
    text = value.isoformat() if isinstance(value, time) else value
    if not isinstance(text, str) or not (clock := _CLOCK.fullmatch(text.strip())):
        return value
    rest = float(clock[3]) if "." in clock[3] else int(clock[3])
    return 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + rest


def is_amount(value: Any) -> bool:
    """Whether this is a finite number of 0 or more."""
    real = isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool)
    return real and value == value and 0 <= value < math.inf
