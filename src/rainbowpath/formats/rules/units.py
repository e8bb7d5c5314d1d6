"""Numbers with a unit, in a rule's text and in the cells that it reads."""

import math
import re
from functools import cached_property
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import is_amount
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.quantities import Quantity, quantity
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import CLOCK, on_either_clock
from rainbowpath.tables.units import (
    MINUTES,
    SECONDS,
    YEARS,
    Unit,
    converted,
    is_time,
    spellings,
    unit_called,
)

NUMBER = r"[0-9]{1,18}(?:\.[0-9]{1,18})?(?:e[+-]?[0-9]{1,3})?"
TIME_UNIT = "|".join(spellings("time"))
STEP_UNIT = rf"(?:(?:step|track|car|item|slot)s?|{'|'.join(spellings(YEARS.kind))})"
AMOUNT = (
    r"(?:[0-9]{1,9}(?::[0-9]{2}){1,2}|[0-9]{1,6} ?h ?[0-5][0-9](?: ?min)?"
    rf"|{NUMBER}(?: ?(?:{TIME_UNIT}|{STEP_UNIT}))?)"
)


def _amount_of(text: str, spans: Unit) -> Quantity | None:
    """The number in a text, with its unit if that is one of time."""
    if steps := re.fullmatch(rf"(?i)({NUMBER}) ?{STEP_UNIT}?", text.strip()):
        return Quantity(as_number(steps[1]), None)
    found = quantity(text.lower(), spans, "time")
    return found if found and is_time(found.unit) and found.number >= 0 else None


class Timing:
    """What a rule counts: steps, or the time in the column `attribute` of these tables."""

    def __init__(self, attribute: str | None, unit: str | None, tables: list[Table]) -> None:
        self.attribute, self.unit = attribute, unit
        self._tables = [table for table in tables if table.find(attribute) is not None]
        if unit and self._own_unit != unit_called(unit):
            raise InputError(
                f"{attribute!r} holds spans such as 3:45, which are seconds.",
                remedy=f"Leave out 'in {unit}', and give the limit its unit, as in '60 minutes'.",
            )

    def number(self, cell: Any) -> Any:
        """In the rule's own unit. What is no amount stays as it is."""
        is_readable = isinstance(cell, str) or is_amount(cell)
        if not is_readable or (amount := _amount_of(str(cell), SECONDS)) is None:
            return cell
        number, unit = amount
        if unit is None:
            self._refuse_other_unit(str(cell))
        if unit is None and self.unit and self.attribute == CLOCK:
            unit = self._own_unit
        if unit is None or not math.isfinite(number):
            return number
        if self.attribute is None:
            raise InputError(
                f"{cell!r} is a time.",
                remedy="Say which column tells how long each step takes, as in 'artist: break 60 "
                "minutes by duration'.",
            )
        if self.attribute != CLOCK:
            return converted(number, unit, self._own_unit)
        # On a timetable 1:00 is an hour, as it is for a wait.
        clock = _amount_of(str(cell), MINUTES) or amount
        on_clock = clock.number, clock.unit or unit
        own = converted(*((number, unit) if self._tables else on_clock), self._own_unit)
        return on_either_clock(own, converted(*on_clock, MINUTES), bool(self.unit or self._tables))

    def _refuse_other_unit(self, text: str) -> None:
        """Years and tracks are steps, unless the column itself is named for them."""
        unit = re.search(rf"{STEP_UNIT}$", text.lower().strip())
        name = str(self.unit or self.attribute).lower()
        if unit and self.attribute is not None and unit[0].removesuffix("s") not in name:
            raise InputError(
                f"{text!r} counts steps, but 'by {self.attribute}' counts time.",
                remedy="Give a time, as in '60 minutes', or leave out 'by'.",
            )

    @cached_property
    def _own_unit(self) -> Unit:
        """That of `durations_in`: seconds where cells have units, and else the column's own."""
        columns = [table.measured(self.attribute, SECONDS, "time") for table in self._tables]
        if any(column.is_written and is_time(column.unit) for column in columns):
            return SECONDS
        if self.attribute == CLOCK and not self.unit and not self._tables:
            return MINUTES  # A timetable's own.
        last_word = re.findall("[a-z]+", str(self.attribute).lower())[-1:]
        said = [unit_called(self.unit or ""), *(column.unit for column in columns)]
        for unit in (*said, *map(unit_called, last_word)):
            if unit is not None and is_time(unit):
                return unit
        raise InputError(
            f"the unit of {self.attribute!r} is not known.",
            remedy=f"Say it, as in 'by {self.attribute} in seconds'.",
        )
