"""What a cell stands for: nothing, a number, one color, or several."""

import math
import numbers
import re
import unicodedata
from collections.abc import Hashable
from typing import Any

import numpy as np

from rainbowpath.base.arguments import is_hashable
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import as_written

_SEVERAL = list, set, frozenset
_WHOLE = re.compile(r"[+-]?[0-9]{1,400}")


Colors = tuple[Hashable, ...]


def is_missing(value: Any) -> bool:
    """Whether this is None, NaN, or the missing value of pandas."""
    try:
        return value is None or bool(value != value)
    except (TypeError, ValueError):  # Neither pandas.NA nor an array has a truth value.
        return type(value).__name__ == "NAType"


def colors_of(value: Any) -> Colors:
    """The distinct colors that an attribute's value stands for, in a repeatable order."""
    if isinstance(value, str):
        return (unicodedata.normalize("NFC", value),)
    if type(value) is int:
        return (value,)
    if isinstance(value, np.ndarray):
        return colors_of(value.tolist())
    if isinstance(value, _SEVERAL):
        members = sorted(value, key=repr) if isinstance(value, set | frozenset) else value
        return tuple(dict.fromkeys(color for member in members for color in colors_of(member)))
    if is_missing(value):
        return ()
    if not is_hashable(value):
        raise InputError(f"{value!r} cannot be a color.", remedy="Use text, a number or a tuple.")
    return (value,)


def as_number(value: Any) -> Any:
    """An int or a float if the value is or spells one, and otherwise the value itself."""
    if isinstance(value, str):
        text = value.strip()
        try:
            return value if "_" in text else int(text) if _WHOLE.fullmatch(text) else float(text)
        except ValueError:
            return value
    # A Decimal is a number, but not a complex one. Its module takes long to load.
    is_decimal = isinstance(value, numbers.Number) and not isinstance(value, numbers.Complex)
    is_real = is_decimal or isinstance(value, numbers.Real | np.bool_)
    if not is_real or isinstance(value, np.timedelta64):
        return value
    try:
        is_whole = isinstance(value, numbers.Integral | np.bool_)
        return int(value) if is_whole else float(as_written(value))
    except (OverflowError, ValueError):
        return math.inf
