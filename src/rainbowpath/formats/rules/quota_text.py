"""Quotas, from their text."""

import re
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.numbers import Number, is_amount
from rainbowpath.formats.rules.names import Line
from rainbowpath.formats.rules.rule_text import by_color
from rainbowpath.formats.rules.units import NUMBER
from rainbowpath.formats.tables.file_table import Percentage
from rainbowpath.model.quota import Quota, written_in
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import Unit, unit_called

_WHOLE_FARM = {"%": 100, "percent": 100, "share": 1} | dict.fromkeys(
    ["ha", "hectare", "hectares", "acre", "acres"]
)
_UNIT = "|".join(_WHOLE_FARM)
_LIMIT = re.compile(
    r"(?i)(?:^| )at[ _-](?P<side>least|most) "
    rf"(?:(?P<number>-?{NUMBER}) ?)?(?P<unit>{_UNIT})(?(number)| from (?P<column>.+))$"
)
_LOOKS_LIKE = re.compile(rf"(?i):.*\bat[ _-](?:least|most) [-0-9., ]*(?:{_UNIT})(?!\w)")
# Three decimals may be thousands, but not in a percentage.
_WITH_UNIT = re.compile(r"([0-9]+(?:[.,](?![0-9]{3}\s?ha)[0-9]+)?)\s?(%|ha|acres?)")
_FORMS = (
    "'at most 25%', 'at least 10 ha', 'at most percent from COLUMN' or 'at most ha from COLUMN'"
)


def is_quota(line: Line) -> bool:
    """Whether a line that is no rule is meant to be a quota."""
    return bool(_LOOKS_LIKE.search(line.text))


def parse_quotas(line: Line, table: Table) -> list[Quota]:
    """One for each limit in the line. `table` has the items."""
    head, colon, rest = line.text.partition(":")
    if not colon:
        raise InputError(
            "write the attribute, a colon and the limit, as in 'crop=pea: at most 25%'."
        )
    attribute, equals, listed = head.partition("=")
    attribute = line.name(attribute, "the attribute")
    colors = [line.name(color, "a color") for color in re.split("[,|]", listed) if equals]
    parts = re.split(r"(?i),(?![0-9])| and (?=at[ _-])", rest)
    quotas, own = [], []
    for part in map(str.strip, parts):
        if (limit := _LIMIT.search(part)) is None:
            raise InputError(
                f"{line.shown(part)!r} is not a limit on an area.",
                remedy=f"Write {_FORMS}, with a decimal point. A quota has no penalty and no "
                "history.",
            )
        if before := part[: limit.start()]:
            if colors or _LIMIT.search(before):
                raise InputError(f"{line.shown(part)!r} is not one limit for its colors.")
            own = [line.name(before, "a color")]
        quotas.append(_quota(line, limit, attribute, colors or own, table))
    return quotas


def _quota(
    line: Line, limit: re.Match[str], attribute: str, colors: list[str], table: Table
) -> Quota:
    whole = _WHOLE_FARM[limit["unit"].lower()]
    unit = unit_called(limit["unit"]) if whole is None else None
    line.note(attribute=attribute, side=limit["side"].lower(), amount=limit["number"])
    line.note(area=unit.name if unit else "percent" if whole == 100 else "share")
    for color in colors:
        line.note(color=color)
    amounts: Any
    if limit["number"]:
        amount = _amount(as_number(limit["number"]), whole, "the limit")
        amounts = dict.fromkeys(colors, amount) if colors else amount
    else:
        line.note(column=(column := line.name(limit["column"], "the column")))
        found = _from_column(table, attribute, column, whole, unit)
        amounts = {color: found.get(color) for color in colors} or found
        if unknown := [color for color in colors if color not in found]:
            raise InputError(f"{table.name} has no {limit['column']!r} for {unknown[0]!r}.")
    quota = Quota(attribute, **{limit["side"].lower(): amounts}, share=whole is not None)
    return written_in(quota, unit)


def _from_column(
    table: Table, attribute: str, column: str, whole: int | None, unit: Unit | None
) -> dict[Hashable, Number]:
    cells = [
        f"{Decimal(cell).scaleb(2):f}%" if isinstance(cell, Percentage) else number
        for cell, number in zip(table.cells(column), table.parse_numbers(column), strict=True)
    ]
    _, own, is_written = table.measured(column) if unit else (None, None, False)
    if is_written and own and own.kind == "area" and own != unit:
        raise InputError(f"{column!r} is in {own.name}.", remedy=f"Write '{own.name} from'.")
    found = by_color(
        table, attribute, column, lambda cell, what: _amount(cell, whole, what), "quota", cells
    )
    is_bare = not any(isinstance(cell, str) for cell in cells)
    if whole == 100 and is_bare and 0 < max(found.values(), default=0) <= 0.01:
        warn(
            f"No {column!r} in {table.name} is above 1%.",
            remedy=f"If these are fractions, write 'share from {column}'.",
        )
    return found


def _amount(cell: Any, whole: int | None, what: str) -> Number:
    """An area or, where the `whole` farm has a number, a fraction."""
    if written := isinstance(cell, str) and _WITH_UNIT.fullmatch(cell):
        if (written[2] != "%") != (whole is None):
            unit = "percent" if written[2] == "%" else written[2]
            raise InputError(
                f"{what} is {cell!r}.", remedy=f"For such a column, write '{unit} from'."
            )
        cell, whole = as_number(written[1].replace(",", ".")), whole and 100
    if not is_amount(cell):
        raise InputError(f"{what} must be a number of at least 0, not {cell!r}.")
    number: Number = cell
    if whole is not None and number > whole:
        raise InputError(f"{what} is {100 * number / whole:.12g}%, which is above 100%.")
    return number if whole is None else float(Decimal(repr(number)) / whole)
