"""What `plan_fields` is given, checked."""

import operator
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.arguments import in_order, is_whole, whole_number
from rainbowpath.base.errors import InputError, about, warn
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import listed_option
from rainbowpath.base.words import counted, listing
from rainbowpath.model.field_table import read_areas, read_fields, read_values
from rainbowpath.model.history import History, HistoryReader
from rainbowpath.model.items import Sequencing
from rainbowpath.model.quota import Quota, colors_under, exact, gather_quotas, limit_of
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import colors_of
from rainbowpath.tables.contents import oldest_first, season_after
from rainbowpath.tables.headings import year_in
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import Unit

_MOST_PERIODS = 1_000


class Share(NamedTuple):
    """What the quotas, together, leave to one color. The limits are areas."""

    attribute: Hashable
    color: Hashable
    least: Fraction | None
    most: Fraction | None


@dataclass(frozen=True)
class Farming:
    """Fields and items are numbered from 0."""

    given: Sequencing
    """What all fields share."""
    fields: Ids
    table: Table
    areas: Numbers
    periods: int
    values: Numbers
    suits: NDArray[np.bool_]
    """By field and item, as the values are."""
    histories: list[History]
    pins: Mapping[tuple[int, int], int]
    """Items by field and period."""
    shares: tuple[Share, ...]
    quotas: tuple[Quota, ...]
    first_year: int | None
    area: Hashable
    area_unit: Unit | None
    past_columns: list[Hashable]
    """Those of the history, oldest first."""
    has_own_values: bool
    """Whether each field has its own values."""

    @cached_property
    def seasons(self) -> list[str]:
        """The names of the periods, if the history's are such as 2025/26. Otherwise none."""
        last = self.past_columns[-1:]
        names = (season_after(each, 1 + at) for each in last for at in range(self.periods))
        return list(filter(None, names))

    def of(self, field: int) -> Sequencing:
        """One field by itself."""
        pins, when = self._pins.get(field, {}), None if self.given.cyclic else self._year
        return replace(self.given, history=self.histories[field], pins=pins, when=when)

    def _year(self, period: int) -> str | None:
        if self.first_year is not None and not self.seasons:
            return str(self.first_year + period)
        return self.when(period) if period >= -len(self.past_columns) else None

    def when(self, period: int) -> str:
        """-1 is the last period of the history."""
        if -len(self.past_columns) <= period < 0:
            return str(self.past_columns[period])
        if self.seasons and period >= 0:
            return self.seasons[period]
        return f"period {period + 1}" if self.first_year is None else str(self.first_year + period)

    def carriers(self, share: Share) -> NDArray[np.bool_]:
        """By item."""
        cells = self.given.table.column(share.attribute)
        return np.array([share.color in colors_of(cell) for cell in cells], dtype=bool)

    @cached_property
    def exact_areas(self) -> list[Fraction]:
        return list(map(exact, paced(self.areas.tolist(), work=30)))

    @cached_property
    def _pins(self) -> dict[int, dict[int, int]]:
        by_field: dict[int, dict[int, int]] = {}
        for (field, period), item in self.pins.items():
            by_field.setdefault(field, {})[period] = item
        return by_field


def farming(
    given: Sequencing,
    fields: Any,
    periods: int,
    *,
    quotas: Any,
    value: Hashable | None,
    values: Any,
    area: Hashable,
    history: Any,
    pins: Any = None,
    first_year: int | None = None,
) -> Farming:
    """Check the arguments that `plan` lacks."""
    periods = whole_number(periods, "periods", least=1, most=_MOST_PERIODS)
    quotas = gather_quotas(quotas)
    with about("fields"):
        ids, table = read_fields(fields, area)
    with about("area"):
        areas, unit = read_areas(ids, table, area)
    with about("history"):
        columns = _oldest_first(in_order(history, "history"))
        if given.cyclic and columns:
            raise InputError("A cycle has no start, so cyclic and history exclude each other.")
        histories, first_year = _histories(given, table, columns), _first_year(columns, first_year)
    with about("value" if values is None else "values"):
        earned, suits = read_values(given, ids, value, values)
    with about("pins"):
        pinned = _read_pins(pins, ids, given.items, periods)
    with about("quotas"):
        whole = sum(map(exact, paced(areas.tolist(), work=30)), Fraction())
        shares = _shares(quotas, given.table, whole)
    own = histories, pinned, shares, quotas, first_year, area, unit, columns, values is not None
    given = given.with_role("value", value if values is None else None)
    return Farming(given, ids, table, areas, periods, earned, suits, *own)


def _histories(given: Sequencing, table: Table, columns: list[Hashable]) -> list[History]:
    cells = [table.column(column) for column in columns]
    rows = ([each[field] for each in cells] for field in paced(range(table.rows), work=10))
    return list(map(HistoryReader(given.items, given.rules).read, rows))


def _oldest_first(columns: list[Hashable]) -> list[Hashable]:
    """Columns that are named after different years can have only one order."""
    if (ordered := oldest_first(columns)) is None or ordered == columns:
        return columns
    # A name such as 'N-1' or 'crop 26' only hints at an order.
    if not all(year_in(each) or season_after(each, 1) for each in columns):
        warn(
            f"The history is read oldest first, so {columns[-1]!r} counts as last year, although "
            f"{ordered[-1]!r} sounds like it.",
            remedy=f"If it is, change the order to {listed_option('history', ordered)}.",
        )
        return columns
    warn(f"The history is read in the order of its years, oldest first: {listing(ordered)}.")
    return ordered


def _first_year(columns: list[Hashable], given: int | None) -> int | None:
    if given is not None:
        with about("first_year"):
            whole_number(given, "The first year", least=1)
    years = [year for year in map(year_in, columns) if year is not None]
    if not years or len(years) < len(columns):
        return given
    for (older, year), (newer, next_year) in pairwise(zip(columns, years, strict=True)):
        if next_year != year + 1:
            warn(
                f"In the history, {newer!r} counts as the period right after {older!r}.",
                remedy="List a column for each year, oldest first.",
            )
            return given
    if given not in (None, years[-1] + 1):
        raise InputError(
            f"The history ends with {columns[-1]!r}, so the first year is {years[-1] + 1}, "
            f"not {given}."
        )
    return years[-1] + 1


def _read_pins(pins: Any, fields: Ids, items: Ids, periods: int) -> dict[tuple[int, int], int]:
    if pins is not None and not hasattr(pins, "items"):
        raise InputError(f"pins must map (field, period) to items, not {pins!r}.")
    found: dict[tuple[int, int], int] = {}
    for key, name in () if pins is None else pins.items():
        if not (isinstance(key, tuple) and len(key) == 2 and is_whole(key[1])):
            raise InputError(f"A key of pins must be (field, period), not {key!r}.")
        place, period = f"In the pin at {key!r},", operator.index(key[1])
        field, item = fields.position(key[0], place), items.position(name, place)
        if not -periods <= period < periods:
            raise InputError(
                f"The pin at {key!r} lies outside the plan, which has "
                f"{counted(periods, 'period')}: 0 to {periods - 1}."
            )
        if (other := found.setdefault((field, period % periods), item)) != item:
            raise InputError(f"{place} {items.ids[other]!r} and {name!r} are pinned to one place.")
    return found


def _shares(quotas: tuple[Quota, ...], items: Table, whole: Fraction) -> tuple[Share, ...]:
    found: dict[tuple[Hashable, Hashable], Share] = {}
    for quota in quotas:
        for color in colors_under(quota, items):
            key = items.find(quota.color), color
            share = found.get(key, Share(quota.color, color, None, None))
            for side, strictest in (("least", max), ("most", min)):
                if (limit := limit_of(quota, side, color)) is not None:
                    area, old = exact(limit) * (whole if quota.share else 1), getattr(share, side)
                    new: Any = {side: area if old is None else strictest(area, old)}
                    found[key] = share = share._replace(**new)
    return tuple(found.values())
