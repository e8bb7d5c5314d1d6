"""Warn of colors that probably do not say what was meant."""

import re
from collections.abc import Hashable, Iterator, Mapping
from itertools import islice

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import option, word
from rainbowpath.base.words import suggestion
from rainbowpath.model.rule import Rule
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import Colors, colors_of
from rainbowpath.tables.table import Table

_MOST_WARNINGS = 5
_JOINER = re.compile(r"\s*([,;/&]| feat\. | ft\. )\s*")
_COLOR = word("color")


def warn_of_slips(table: Table, rule: Rule, values: list[Colors]) -> None:
    carried = dict.fromkeys(color for colors in paced(values) for color in colors)
    for first, second in islice(_alike(carried), _MOST_WARNINGS):
        warn(
            f"The {_COLOR}s {first!r} and {second!r} of {rule.color!r} in {table.name} "
            f"differ only by case or spacing. They count as two {_COLOR}s."
        )
    _warn_of_joined_colors(table, rule, carried)
    named = list(rule.r) if isinstance(rule.r, dict) else []
    named += [color for value in rule.history for color in colors_of(value)]
    for color in [color for color in dict.fromkeys(named) if color not in carried][:_MOST_WARNINGS]:
        warn(
            f"The rule on {rule.color!r} names {word('the color ')}{color!r}, which nothing in "
            f"{table.name} carries.{suggestion(color, carried)}"
        )
    if table.rows and not carried:
        warn(f"Every {rule.color!r} in {table.name} is empty, so its rule does nothing.")


def _alike(carried: Mapping[Hashable, None]) -> Iterator[tuple[str, str]]:
    spellings: dict[str, str] = {}
    for color in (color for color in paced(carried) if isinstance(color, str)):
        if (other := spellings.setdefault("".join(color.casefold().split()), color)) != color:
            yield other, color


def _warn_of_joined_colors(table: Table, rule: Rule, carried: Mapping[Hashable, None]) -> None:
    """'Amber Fox, Brass Owl' is hardly one artist where 'Amber Fox' is one too."""
    for color in paced(carried):
        pieces = _JOINER.split(color) if isinstance(color, str) else []
        for part in pieces[::2] if len(pieces) > 1 else ():
            if part in carried:
                way = option("color_separator", repr(pieces[1])) if table.file else "them as a list"
                warn(
                    f"{color!r} of {rule.color!r} in {table.name} counts as one {_COLOR}, apart "
                    f"from {part!r}.",
                    remedy=f"If it is several, give {way}.",
                )
                return
