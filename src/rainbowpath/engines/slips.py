"""Warn of colors that probably do not say what was meant."""

import re
from collections.abc import Hashable, Mapping

from rainbowpath.base.errors import warn
from rainbowpath.base.words import suggestion
from rainbowpath.model.rule import Rule
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import Colors, colors_of
from rainbowpath.tables.table import Table

_MOST_WARNINGS = 5
_JOINER = re.compile(r"\s*([,;/&]| feat\. | ft\. )\s*")


def warn_of_slips(table: Table, rule: Rule, values: list[Colors]) -> None:
    carried = dict.fromkeys(color for colors in paced(values) for color in colors)
    slips = []
    spellings: dict[str, str] = {}
    for color in paced(carried):
        if isinstance(color, str):
            other = spellings.setdefault("".join(color.casefold().split()), color)
            if other != color:
                slips.append(
                    f"The colors {other!r} and {color!r} of {rule.color!r} in {table.name} "
                    "differ only by case or spacing. They count as two colors."
                )
    slips += _joined_colors(table, rule, carried)
    named = list(rule.r) if isinstance(rule.r, dict) else []
    named += [color for value in rule.history for color in colors_of(value)]
    for color in [color for color in dict.fromkeys(named) if color not in carried][:_MOST_WARNINGS]:
        slips.append(
            f"The rule on {rule.color!r} names the color {color!r}, which nothing in "
            f"{table.name} carries.{suggestion(color, carried)}"
        )
    if table.rows and not carried:
        slips.append(f"Every {rule.color!r} in {table.name} is empty, so its rule does nothing.")
    for slip in slips[-2 * _MOST_WARNINGS :]:
        warn(slip)


def _joined_colors(table: Table, rule: Rule, carried: Mapping[Hashable, None]) -> list[str]:
    """'Amber Fox, Brass Owl' is hardly one artist where 'Amber Fox' is one too."""
    for color in paced(carried):
        pieces = _JOINER.split(color) if isinstance(color, str) else []
        for part in pieces[::2] if len(pieces) > 1 else ():
            if part in carried:
                remedy = f"--color-separator {pieces[1]!r}" if table.file else "them as a list"
                return [
                    f"{color!r} of {rule.color!r} in {table.name} counts as one color, apart "
                    f"from {part!r}. If it is several, give {remedy}."
                ]
    return []
