"""Rules, quotas and pins as lines of text, which `parse_line` reads back."""

import re
from collections.abc import Iterable, Mapping

from rainbowpath.formats.rules import VERSION


def quoted(name: str) -> str:
    return name if re.fullmatch(r"\w+", name) else '"' + name.replace('"', '""') + '"'


def line_of(parts: Mapping[str, str]) -> str:
    """A rule, a quota or a number for each change, from the parts that a parser notes in a `Line`.

    >>> line_of({"attribute": "tow bar", "color": "1", "most": "1", "amount": "3"})
    '"tow bar"=1: at most 1 in 3'
    >>> line_of({"attribute": "crop", "side": "most", "area": "percent", "column": "share"})
    'crop: at most percent from share'
    """
    own = {key: text for key, text in parts.items() if text}
    amount = f"from {quoted(own['column'])}" if "column" in own else own.get("amount")
    if "cost" in own:
        limit = f"each change {own['cost']}"
    elif "pattern" in own:
        limit = f"pattern {own['pattern']}"
    elif "side" in own:
        words = (own["area"], amount) if "column" in own else (amount, own["area"])
        limit = "at {} {} {}".format(own["side"], *words)
    elif "least" in own:
        limit = f"at least {own['least']} in {amount}"
    else:
        limit = f"at most {own['most']} in {amount}" if "most" in own else f"break {amount}"
    limit += f" by {quoted(own['time'])}" if "time" in own else ""
    limit += f" in {own['unit']}" if "unit" in own else ""
    limit += f", penalty {own['penalty']}" if "penalty" in own else ""
    whose = "edge " if own.get("on") == "edges" else ""
    color = f"={quoted(own['color'])}" if "color" in own else ""
    return f"{whose}{quoted(parts['attribute'])}{color}: {limit}"


def pin_line(position: str, item: str, field: str | None = None) -> str:
    """On a farm's `field`, the position is a year."""
    place = position if field is None else f"{quoted(field)} in {position}"
    return f"pin {place}: {quoted(item)}"


def rules_file(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in (f"version {VERSION}", *lines))
