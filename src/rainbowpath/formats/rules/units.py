"""Numbers with a unit, in a rule's text and in the cells that it reads."""

import math
import re
from decimal import Decimal
from functools import cached_property
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Number, is_amount
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.table import Table
from rainbowpath.tables.times import CLOCK, as_seconds, on_either_clock

NUMBER = r"[0-9]{1,18}(?:\.[0-9]{1,18})?(?:e[+-]?[0-9]{1,3})?"
_SECONDS = {
    **dict.fromkeys(["ms", "millisecond", "milliseconds"], Decimal("0.001")),
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds"], Decimal(1)),
    **dict.fromkeys(["min", "mins", "minute", "minutes"], Decimal(60)),
    **dict.fromkeys(["h", "hour", "hours"], Decimal(3600)),
    **dict.fromkeys(["day", "days"], Decimal(86400)),
}
TIME_UNIT = "|".join(_SECONDS)
STEP_UNIT = "(?:year|period|step|track|car|item|slot)s?"
AMOUNT = rf"(?:[0-9]{{1,9}}(?::[0-9]{{2}}){{1,2}}|{NUMBER}(?: ?(?:{TIME_UNIT}|{STEP_UNIT}))?)"


def _amount_of(text: str) -> tuple[Number, Decimal | None] | None:
    """The number in a text and, if it has a unit of time, that unit's seconds."""
    if not isinstance(seconds := as_seconds(text), str):
        return seconds, _SECONDS["s"]
    found = re.fullmatch(rf"(?i)({NUMBER}) ?(?:({TIME_UNIT})|{STEP_UNIT})?", text.strip())
    return found and (as_number(found[1]), _SECONDS.get((found[2] or "").lower()))


def _plain(number: Decimal) -> Number:
    return int(number) if number == int(number) else float(number)


class Timing:
    """What a rule counts: steps, or the time in the column `attribute` of these tables."""

    def __init__(self, attribute: str | None, unit: str | None, tables: list[Table]) -> None:
        self.attribute, self.unit, self._tables = attribute, unit, tables
        if unit and self._seconds_a_unit != _SECONDS[unit.lower()]:
            raise InputError(f"{attribute!r} holds spans such as 3:45, which are seconds.")

    def number(self, cell: Any) -> Any:
        """In the rule's own unit. What is no amount stays as it is."""
        amount = _amount_of(str(cell)) if isinstance(cell, str) or is_amount(cell) else None
        if amount is None:
            return cell
        number, seconds = amount
        if seconds is None:
            self._refuse_other_unit(str(cell))
        if seconds is None and self.unit and self.attribute == CLOCK:
            seconds = self._seconds_a_unit
        if seconds is None or not math.isfinite(number):
            return number
        if self.attribute is None:
            raise InputError(
                f"{cell!r} is a time.",
                remedy="Say which column tells how long each step takes, as in 'artist: break 60 "
                "minutes by duration'.",
            )
        total = Decimal(repr(number)) * seconds
        if self.attribute != CLOCK:
            return _plain(total / self._seconds_a_unit)
        # On a timetable 1:00 is an hour, as it is for a wait.
        on_clock = total * 60 if str(cell).count(":") == 1 else total
        own = total if self._has_column() else on_clock
        return on_either_clock(_plain(own / self._seconds_a_unit), _plain(on_clock / 60))

    def _has_column(self) -> bool:
        return any(table.find(self.attribute) is not None for table in self._tables)

    def _refuse_other_unit(self, text: str) -> None:
        """Years and tracks are steps, unless the column itself is named for them."""
        unit = re.search(STEP_UNIT, text.lower())
        name = str(self.unit or self.attribute).lower()
        if unit and self.attribute is not None and unit[0].removesuffix("s") not in name:
            raise InputError(
                f"{text!r} counts steps, but 'by {self.attribute}' counts time.",
                remedy="Give a time, as in '60 minutes', or leave out 'by'.",
            )

    @cached_property
    def _seconds_a_unit(self) -> Decimal:
        """Spans such as 3:45 are seconds. Plain numbers need a unit, if only in their name."""
        columns = (
            t.cells(self.attribute) for t in self._tables if t.find(self.attribute) is not None
        )
        if any(as_seconds(cell) is not cell for cells in columns for cell in cells):
            return _SECONDS["s"]
        if self.attribute == CLOCK and not self.unit and not self._has_column():
            return _SECONDS["min"]  # A timetable's own.
        words = re.findall("[a-z]+", (self.unit or str(self.attribute)).lower())
        if words and words[-1] in _SECONDS:
            return _SECONDS[words[-1]]
        raise InputError(
            f"the unit of {self.attribute!r} is not known.",
            remedy=f"Say it, as in 'by {self.attribute} in seconds'.",
        )
