"""Checks of single arguments."""

import operator
from collections.abc import Iterable, Mapping
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import as_written, is_amount
from rainbowpath.base.terms import argument


def either(value: Any, name: str, first: str, second: str) -> str:
    """An argument that must be one of two words."""
    if not isinstance(value, str) or value not in (first, second):
        raise InputError(f"{argument(name)} must be {first!r} or {second!r}, not {value!r}.")
    return value


def is_whole(value: Any) -> bool:
    """Whether this is an integer of Python or NumPy. True is none, and nor is an array."""
    try:
        operator.index(value)
    except TypeError:
        return False
    return not isinstance(value, bool)


def is_hashable(value: Any) -> bool:
    """A tuple that holds a list is not, although its type is `Hashable`."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


def whole_number(value: Any, name: str, least: int = 0, most: int | None = None) -> int:
    """Return `value` as an int, or say why the argument `name` cannot have it."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not is_whole(value) or value < least:
        raise InputError(
            f"{argument(name)} must be a whole number of at least {least}, not {value!r}."
        )
    if most is not None and value > most:
        raise InputError(
            f"{argument(name)} is {value:,}, and the most that is supported is {most:,}."
        )
    return operator.index(value)


def in_order(values: Any, name: str) -> list[Any]:
    """The members of a sequence. Text is refused, since its letters are never what is meant."""
    if type(values) in (list, tuple):  # Asking an abstract class takes ten times as long.
        return list(values)
    if isinstance(values, str | bytes | set | frozenset | Mapping) or not isinstance(
        values, Iterable
    ):
        raise InputError(f"{argument(name)} must be a list, not {values!r}.")
    return list(values)


def amount(value: Any, name: str) -> float:
    if not is_amount(value):
        raise InputError(f"{argument(name)} must be a number of at least 0, not {value!r}.")
    return int(value) if hasattr(value, "__index__") else float(as_written(value))
