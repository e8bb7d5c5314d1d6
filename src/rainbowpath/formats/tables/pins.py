"""A table of the items that are pinned to positions, or to fields and years."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import option
from rainbowpath.base.words import counted
from rainbowpath.model.farming import Farming
from rainbowpath.tables.headings import year_in
from rainbowpath.tables.table import Table


def positions_in(table: Table) -> Iterator[tuple[int, str, str]]:
    """The row, position and item of each pin of a sequence."""
    positions = table.cells(table.find_any("position", "period") or "position")
    _warn_of_empty_pins(table, items := table.cells("item"))
    for row, (position, item) in enumerate(zip(positions, items, strict=True)):
        if item is not None:
            yield row, (position or "").removesuffix(".0"), item  # As pandas saves gaps.


def pins_in(tables: Sequence[Table], farm: Farming) -> dict[tuple[int, int], int]:
    """Items by field and period, from a row for each pin, or from fields by years."""
    found: dict[tuple[int, int], tuple[int, str]] = {}
    for table in tables:
        for row, name, year, item in _cells(table, farm):
            place = table.where(row)
            if name is None:
                raise InputError(f"{place}: the field is missing.")
            key = farm.fields.position(name, f"{place}: the field"), _period(year, farm, place)
            own = farm.given.items.position(item, f"{place}: the item")
            other, first = found.setdefault(key, (own, place))
            if other != own:
                raise InputError(
                    f"{place}: the field {name!r} has another pin for that year at {first}."
                )
    return {key: item for key, (item, _) in found.items()}


def _cells(table: Table, farm: Farming) -> Iterator[tuple[int, Any, Any, Any]]:
    """The row, field, year and item of each pin."""
    names = table.cells(table.find_any("field", "id") or next(iter(table.columns), "field"))
    if (when := table.find_any("year", "period")) is not None:
        items = table.cells(table.find_any("item", "crop") or "item")
        _warn_of_empty_pins(table, items)
        pins = zip(names, table.cells(when), items, strict=True)
        yield from ((row, *pin) for row, pin in enumerate(pins) if pin[2] is not None)
        return
    years = _year_columns(table, farm)
    if not years:
        raise InputError(
            f"As pins, {table.name} needs the columns 'field', 'year' and 'item', or 'field' and "
            "one named after each year."
        )
    for key, year in years.items():
        cells = enumerate(table.cells(key))
        yield from ((row, names[row], year, item) for row, item in cells if item is not None)


def _warn_of_empty_pins(table: Table, items: Sequence[str | None]) -> None:
    if empty := [row for row, item in enumerate(items) if item is None]:
        more = f" So it is with {counted(len(empty) - 1, 'later row')}." * (len(empty) > 1)
        message = f"{table.where(empty[0])}: the row names no item, so it pins nothing.{more}"
        warn(message)


def _year_columns(table: Table, farm: Farming) -> dict[Hashable, str]:
    """Those such as '2027' or 'crop 2027'. A saved plan also has the columns of the fields."""
    years: dict[Hashable, str] = {key: str(key) for key in table.columns if str(key).isdecimal()}
    plain, items = set(years.values()), farm.given.items.positions
    for key in table.columns:
        if (year := year_in(key)) and str(year) not in plain and items.keys() & table.cells(key):
            years[key] = str(year)

    def is_copied(key: Hashable) -> bool:
        is_planned = 0 <= int(years[key]) - (farm.first_year or 1) < farm.periods
        return not is_planned and farm.table.find(key) is not None

    return {key: year for key, year in years.items() if not is_copied(key)}


def _period(cell: str | None, farm: Farming, place: str) -> int:
    """A calendar year, a season, or a period from 1."""
    if cell in farm.seasons:
        return farm.seasons.index(cell)
    cell = (cell or "").removesuffix(".0")
    if not (cell.isascii() and cell.isdecimal() and len(cell) < 10):
        raise InputError(f"{place}: the year must be a whole number, not {cell!r}.")
    for first in (farm.first_year or 1, 1):
        if 0 <= int(cell) - first < farm.periods:
            return int(cell) - first
    first = farm.first_year or 1
    is_dated = year_in(cell) and not farm.first_year
    raise InputError(
        f"{place}: the pin for {cell} lies outside the plan, which runs from {first} to "
        f"{first + farm.periods - 1}.",
        remedy=f"For calendar years, give {option('first_year')}." if is_dated else None,
    )
