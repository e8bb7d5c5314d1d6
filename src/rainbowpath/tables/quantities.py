"""The one reader of a number with a unit, for every cell and flag."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.numbers import Number
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import as_number
from rainbowpath.tables.times import as_minutes, as_seconds
from rainbowpath.tables.units import (
    DEGREES,
    HOURS,
    METERS,
    MINUTES,
    SECONDS,
    USUAL,
    Unit,
    converted,
    unit_called,
)

# Few columns have units, so these are compiled only when they are needed.
_WITH_UNIT = r"([-+−]?[0-9.,][0-9.,' ]{0,40}(?:e[-+]?[0-9]{1,3})?)\s?([^0-9].{0,15})"
_HOURS_AND_MINUTES = (
    r"(?i)([0-9]{1,6}) ?(?:h|hrs?|hours?|std|stunden?|heures?|horas?)\.?,? ?"
    r"([0-5]?[0-9]) ?(?:m|mn|mins?|minut[eo][ns]?)?\.?"
)
_MINUTES_AND_SECONDS = r"(?i)([0-9]{1,6}) ?(?:m|min) ?([0-5]?[0-9]) ?(?:s|sec)"
_SPAN_WITH_UNIT = r"([0-9]{1,6}(?::[0-5][0-9]){1,2}) ?([^\W\d]{1,8}\.?)"
_PART = r"[0-9]{1,3}(?:[.,][0-9]{1,20})?"
_ANGLE = (
    rf"(?P<before>[-−NSEW])? ?(?P<degrees>{_PART}) ?(?P<sign>[°º])? ?"
    rf"(?:(?P<minutes>{_PART}) ?['′’] ?(?:(?P<seconds>{_PART}) ?(?:[\"″”]|''|′′) ?)?)?"
    r"(?P<after>[NSEW])?"
)


class Quantity(NamedTuple):
    """While a column is read, the `number` may still be text, as in `4,5`."""

    number: Any
    unit: Unit | None


class Measured(NamedTuple):
    """A column in one unit. What is no quantity stays as it is."""

    cells: Sequence[Any]
    unit: Unit | None
    is_written: bool = False
    """Whether the cells say their unit themselves, and not only the heading."""

    def to(self, unit: Unit | None) -> Sequence[Any]:
        """The cells in another unit of the same kind, or else as they are."""
        if (own := self.unit) is None or unit is None or own == unit or own.kind != unit.kind:
            return self.cells
        cells = paced(self.cells, work=30)
        return [converted(c, own, unit) if type(c) in (int, float) else c for c in cells]


def quantity(value: Any, spans: Unit = MINUTES, kind: str | None = None) -> Quantity | None:
    """A flag or an argument as a number, with its unit if it has one. Otherwise None.

    `spans` is the unit of a span: `1:30` is 90 minutes, or 90 seconds. Where the `kind` is time,
    `45m` means minutes.

    >>> [(n, unit.name) for n, unit in map(quantity, ["1.5 h", "0:20", "1h30", "48°51′N"])]
    [(1.5, 'hours'), (20, 'minutes'), (90, 'minutes'), (48.85, 'degrees')]
    """
    if isinstance(value, bool):
        return None
    number, unit = split(value, spans)
    if unit is not None and isinstance(number, str):
        number = re.sub(r",(?=[0-9]{1,2}$)", ".", re.sub(r"[ '](?=[0-9]{3}\b)", "", number))
    number = as_number(number)
    unit = _as_time(value, unit) if kind == "time" else unit
    return Quantity(number, unit) if type(number) in (int, float) else None


def _as_time(cell: Any, unit: Unit | None) -> Unit | None:
    """Among times, a bare m is minutes."""
    return MINUTES if unit == METERS and cell.rstrip(". ")[-1] in "mM" else unit


def split(cell: Any, spans: Unit = MINUTES) -> Quantity:
    """The number as it is written, and the unit. A cell without a unit stays as it is."""
    if (span := (as_seconds if spans == SECONDS else as_minutes)(cell)) is not cell:
        return Quantity(span, SECONDS if spans == SECONDS else MINUTES)
    if not isinstance(cell, str) or len(text := cell.strip()) > 60:
        return Quantity(cell, None)
    for pattern, unit in ((_HOURS_AND_MINUTES, MINUTES), (_MINUTES_AND_SECONDS, SECONDS)):
        if parts := re.fullmatch(pattern, text):
            return Quantity(60 * int(parts[1]) + int(parts[2]), unit)
    if (parts := re.fullmatch(_SPAN_WITH_UNIT, text)) and unit_called(parts[2]) in (HOURS, MINUTES):
        return split(parts[1], MINUTES if unit_called(parts[2]) == HOURS else SECONDS)
    # This comes first, since 33.9 S is south and no number of seconds.
    if (angle := _angle(text)) is not None:
        return Quantity(angle, DEGREES)
    if (parts := re.fullmatch(_WITH_UNIT, text)) and (named := unit_called(parts[2])):
        return Quantity(parts[1].strip().replace("−", "-"), named)
    return Quantity(cell, None)


def _angle(text: str) -> Number | None:
    """South and west are negative."""
    found = re.fullmatch(_ANGLE, text)
    if not found or (found["before"] and found["after"]):
        return None
    side = found["before"] or found["after"] or ""
    # E5 and S1 are roads and lines.
    if not found["sign"] and (not side.isalpha() or (found["before"] and text[1:].isdecimal())):
        return None
    parts = (found[name] or "0" for name in ("degrees", "minutes", "seconds"))
    degrees, minutes, seconds = (Fraction(part.replace(",", ".")) for part in parts)
    size = float(degrees + minutes / 60 + seconds / 3600)
    return None if max(minutes, seconds) >= 60 else -size if side in ("S", "W", "-", "−") else size


def in_one_unit(
    cells: Sequence[Any],
    heading: Unit | None,
    spans: Unit,
    kind: str | None,
    parse: Callable[[Sequence[Any]], Sequence[Any]],
    where: Callable[[int], str],
) -> Measured:
    """The unit is the `heading`'s, or else the one that the cells share, or else the usual one.

    `parse` turns a column of text into numbers, by the decimal mark of its file.
    """
    parts = [split(cell, spans) for cell in paced(cells, work=30)]
    units = [unit for _, unit in parts]
    if kind == "time" or any(unit and unit.kind == "time" for unit in (heading, *set(units))):
        units = list(map(_as_time, cells, units))
    numbers = list(parse([number for number, _ in parts]))
    if not (written := list(filter(None, dict.fromkeys(units)))):
        return Measured(numbers, heading)
    for other in (unit for unit in written if unit.kind != written[0].kind):
        row, first = units.index(other), cells[units.index(written[0])]
        raise InputError(f"{where(row)}: {cells[row]!r} and {first!r} cannot be in one unit.")
    unit = written[0] if len(written) == 1 else USUAL[written[0].kind]
    if heading is not None and heading.kind == unit.kind:
        unit = heading
    elif unit.kind in USUAL and unit != spans:
        _warn_of_bare_number(numbers, units, unit, where)
    for row, (number, own) in enumerate(zip(paced(numbers, work=30), units, strict=True)):
        if own is not None:
            numbers[row] = cells[row] if isinstance(number, str) else converted(number, own, unit)
    return Measured(numbers, unit, is_written=True)


def _warn_of_bare_number(
    numbers: list[Any], units: list[Unit | None], unit: Unit, where: Callable[[int], str]
) -> None:
    for row, (number, own) in enumerate(zip(numbers, units, strict=True)):
        if own is None and type(number) in (int, float) and number:
            warn(
                f"{where(row)}: {number} has no unit, and counts as {unit.name}, as the others do.",
                remedy="Write its unit.",
            )
            return
