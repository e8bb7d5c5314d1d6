"""Rules, quotas and pins as lines of text, which `parse_line` reads back."""

import re
from collections.abc import Iterable

from rainbowpath.formats.rules import VERSION


def quoted(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else '"' + name.replace('"', '""') + '"'


def limit_line(attribute: str, color: str | None, limit: str, on_edges: bool = False) -> str:
    """A rule or a quota, for one color or with None for each.

    >>> limit_line("tow bar", "1", "at most 1 in 3")
    '"tow bar"=1: at most 1 in 3'
    """
    own = "" if color is None else f"={quoted(color)}"
    return f"{'edge ' * on_edges}{quoted(attribute)}{own}: {limit}"


def pin_line(position: str, item: str, field: str | None = None) -> str:
    """On a farm's `field`, the position is a year."""
    place = position if field is None else f"{quoted(field)} in {position}"
    return f"pin {place}: {quoted(item)}"


def rules_file(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in (f"version {VERSION}", *lines))
