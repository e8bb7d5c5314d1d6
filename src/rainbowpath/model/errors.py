"""The error and the warning for bad input, and the tests and wording that they share."""

import operator
from collections.abc import Iterable
from itertools import islice
from typing import Any

_MOST_LISTED = 20
_MOST_COMPARED = 20_000


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


class InputWarning(UserWarning):
    """The input can be used, but probably does not say what was meant."""


def listing(names: Iterable[object]) -> str:
    """Quote the first few names."""
    shown = [repr(name) for name in islice(names, _MOST_LISTED + 1)]
    if len(shown) > _MOST_LISTED:
        shown[-1] = "..."
    return ", ".join(shown) or "none"


def suggestion(name: object, known: Iterable[object]) -> str:
    """A sentence that offers the nearest known names, or nothing if none is near."""
    import difflib

    wanted = str(name).strip().casefold()
    by_text = {str(other).casefold(): other for other in known}
    # difflib is slow, so among many names only those that start alike are compared.
    texts: Iterable[str] = by_text
    if len(by_text) > _MOST_COMPARED:
        texts = islice((text for text in by_text if text[:2] == wanted[:2]), _MOST_COMPARED)
    near = [wanted] if wanted in by_text else difflib.get_close_matches(wanted[:200], list(texts))
    return f" Did you mean {' or '.join(repr(by_text[text]) for text in near)}?" if near else ""


def missing_extra(feature: str, library: str, extra: str) -> str:
    return (
        f"{feature} needs {library}. Install it with: pip install 'rainbowpath[{extra}]' "
        f"(or, in a clone: pip install '.[{extra}]')"
    )


def either(value: Any, name: str, first: str, second: str) -> str:
    """An argument that must be one of two words."""
    if not isinstance(value, str) or value not in (first, second):
        raise InputError(f"{name} must be {first!r} or {second!r}, not {value!r}.")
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
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    if most is not None and value > most:
        raise InputError(f"{name} is {value:,}, and the most that is supported is {most:,}.")
    return operator.index(value)
