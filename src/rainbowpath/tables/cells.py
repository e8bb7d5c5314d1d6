"""What a cell stands for: nothing, one color, or several."""

import unicodedata
from collections.abc import Hashable
from typing import Any

import numpy as np

from rainbowpath.base.arguments import is_hashable
from rainbowpath.base.errors import InputError

_SEVERAL = list, set, frozenset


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
