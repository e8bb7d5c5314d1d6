"""What `plan_fields` is given, checked."""

import operator
import re
import warnings
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.columns import id_column
from rainbowpath.model.display import counted
from rainbowpath.model.errors import (
    InputError,
    InputWarning,
    is_whole,
    listing,
    suggestion,
    whole_number,
)
from rainbowpath.model.ids import Ids
from rainbowpath.model.items import Sequencing, read_history
from rainbowpath.model.pairs import Words, read_pairs
from rainbowpath.model.quota import Quota, exact, limit_of, named_colors
from rainbowpath.model.rule import colors_of, in_order, is_missing
from rainbowpath.model.table import Numbers, Table

_MOST_PERIODS = 1_000
_WIDEST = 1e50  # So that totals, in the common measure of all areas, fit into floats.
_YEAR = re.compile(r"(?<![0-9])(?:19|20|21)[0-9]{2}(?![0-9])")
_VALUES = Words("value", "field", "item", "of", (("field", "item"), ("field", "crop")))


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
    histories: list[tuple[tuple[int | None, ...], ...]]
    pins: Mapping[tuple[int, int], int]
    """Items by field and period."""
    shares: tuple[Share, ...]
    quotas: tuple[Quota, ...]
    first_year: int | None

    def of(self, field: int) -> Sequencing:
        """One field by itself."""
        return replace(self.given, history=self.histories[field], pins=self._pins.get(field, {}))

    def when(self, period: int) -> str:
        return f"period {period + 1}" if self.first_year is None else str(self.first_year + period)

    def carriers(self, share: Share) -> NDArray[np.bool_]:
        """By item."""
        cells = self.given.table.column(share.attribute)
        return np.array([share.color in colors_of(cell) for cell in cells], dtype=bool)

    @cached_property
    def exact_areas(self) -> list[Fraction]:
        return list(map(exact, self.areas.tolist()))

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
    quotas: tuple[Quota, ...],
    value: Hashable | None,
    values: Any,
    area: Hashable,
    history: Any,
    pins: Any = None,
    first_year: int | None = None,
) -> Farming:
    """Check the arguments that `plan` lacks."""
    periods = whole_number(periods, "periods", least=1, most=_MOST_PERIODS)
    for rule in given.rules:
        if rule.time is not None:
            raise InputError(f"plan_fields takes no rule with a time, such as ({rule}).")
    ids, table = read_fields(fields, area)
    areas, columns = _areas(ids, table, area), _oldest_first(in_order(history, "history"))
    if given.cyclic and columns:
        raise InputError("A cycle has no start, so cyclic and history exclude each other.")
    whole = sum(map(exact, areas.tolist()), Fraction())
    return Farming(
        given,
        ids,
        table,
        areas,
        periods,
        *_values(given, ids, value, values),
        _histories(given, table, columns),
        _read_pins(pins, ids, given.items, periods),
        _shares(quotas, given.table, whole),
        quotas,
        _first_year(columns, first_year),
    )


def read_fields(fields: Any, area: Hashable) -> tuple[Ids, Table]:
    if isinstance(fields, Mapping):
        for name, attributes in fields.items():
            if not isinstance(attributes, Mapping):
                raise InputError(
                    f"The field {name!r} needs a dict of attributes, not {attributes!r}."
                )
        ids, table = Ids(fields, "field"), Table.from_records(list(fields.values()), "the fields")
    else:
        table = Table.from_columns(fields, "the fields")
        is_unnamed = id_column(table, "field") is None and next(table.filled(), None) == area
        if is_unnamed and table.file is None:
            table = Table(
                {"id": table.labels or range(table.rows), **table.columns}, table.rows, table.name
            )
        ids = Ids.from_table(table, "field")
    if not ids:
        raise InputError(f"There is no field in {table.name}.")
    return ids, table


def year_in(name: Hashable) -> int | None:
    """The calendar year in a column's name."""
    years = _YEAR.findall(str(name))
    return int(years[-1]) if years else None


def _areas(ids: Ids, table: Table, area: Hashable) -> Numbers:
    def describe(row: int) -> str:
        return f"the field {ids.ids[row]!r} ({table.where(row)})"

    areas = table.numbers(area, describe)
    for row in np.flatnonzero(areas < 0).tolist():
        raise InputError(f"The {area!r} of {describe(row)} is {areas[row]}, which is negative.")
    for row in np.flatnonzero((areas > _WIDEST) | ((areas > 0) & (areas < 1 / _WIDEST))).tolist():
        raise InputError(
            f"The {area!r} of {describe(row)} is {areas[row]}. "
            f"It must be 0, or lie between {1 / _WIDEST:g} and {_WIDEST:g}."
        )
    return areas


def _values(
    given: Sequencing, fields: Ids, value: Hashable | None, values: Any
) -> tuple[Numbers, NDArray[np.bool_]]:
    shape = len(fields), len(given.items)
    if values is None:
        own: Any = np.zeros(shape[1], np.int64) if value is None else given.numbers(value)
        return np.broadcast_to(own, shape), np.ones(shape, dtype=bool)
    if isinstance(values, np.ndarray | list | tuple):
        values = _as_table(values, fields, given.items)
    rows, columns, numbers = read_pairs(values, fields, given.items, _VALUES)
    matrix, suits = np.zeros(shape, numbers.dtype), np.zeros(shape, dtype=bool)
    matrix[rows, columns], suits[rows, columns] = numbers, True
    return matrix, suits  # type: ignore[return-value]


def _as_table(values: Any, fields: Ids, items: Ids) -> Table | dict[Any, Any]:
    """An array is a matrix, and a list holds rows."""
    if isinstance(values, np.ndarray):
        if values.shape != (len(fields), len(items)):
            raise InputError(
                f"As an array, values needs a row for each of the {len(fields):,} fields and a "
                f"column for each of the {len(items):,} items, not the shape {values.shape}."
            )
        rows = zip(fields.ids, values.tolist(), strict=True)
        cells = ((f, item, x) for f, row in rows for item, x in zip(items.ids, row, strict=True))
        values = [cell for cell in cells if not is_missing(cell[2])]
    for row in values:
        if not isinstance(row, list | tuple) or len(row) != 3:
            raise InputError(f"A row of values must be (field, item, number), not {row!r}.")
    names = enumerate(("field", "item", "value"))
    return Table(
        {name: [row[at] for row in values] for at, name in names}, len(values), "the values"
    )


def _histories(
    given: Sequencing, table: Table, columns: list[Hashable]
) -> list[tuple[tuple[int | None, ...], ...]]:
    cells = [table.column(column) for column in columns]
    rows = ([each[field] for each in cells] for field in range(table.rows))
    return [read_history(row, given.items, given.rules) for row in rows]


def _oldest_first(columns: list[Hashable]) -> list[Hashable]:
    """Columns that are named after different years can have only one order."""
    by_year = {year: column for column in columns if (year := year_in(column))}
    if len(by_year) < len(columns) or list(by_year) == sorted(by_year):
        return columns
    columns = [by_year[year] for year in sorted(by_year)]
    message = f"The history is read in the order of its years, oldest first: {listing(columns)}."
    warnings.warn(message, InputWarning, stacklevel=2)
    return columns


def _first_year(columns: list[Hashable], given: int | None) -> int | None:
    if given is not None:
        whole_number(given, "The first year", least=1)
    years = [year for year in map(year_in, columns) if year is not None]
    if not years or len(years) < len(columns):
        return given
    for (older, year), (newer, next_year) in pairwise(zip(columns, years, strict=True)):
        if next_year != year + 1:
            warnings.warn(
                f"In the history, {newer!r} counts as the period right after {older!r}. "
                "List a column for each year, oldest first.",
                InputWarning,
                stacklevel=2,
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
        for color in _colors_under(quota, items):
            key = items.find(quota.color), color
            share = found.get(key, Share(quota.color, color, None, None))
            for side, strictest in (("least", max), ("most", min)):
                if (limit := limit_of(quota, side, color)) is not None:
                    area, old = exact(limit) * (whole if quota.share else 1), getattr(share, side)
                    new: Any = {side: area if old is None else strictest(area, old)}
                    found[key] = share = share._replace(**new)
    return tuple(found.values())


def _colors_under(quota: Quota, items: Table) -> list[Hashable]:
    place = quota._place and f"{quota._place}: "
    try:
        cells = items.column(quota.color)
    except InputError as error:
        raise InputError(f"{place or f'In the quota on {quota.color!r}: '}{error}") from None
    carried = dict.fromkeys(color for cell in cells for color in colors_of(cell))
    unknown = [color for color in named_colors(quota) if color not in carried]
    slips = [
        f"The quota on {quota.color!r} names the color {color!r}, which nothing in {items.name} "
        f"carries.{suggestion(color, carried)}"
        for color in unknown
    ]
    if not carried and not unknown:
        slips.append(f"Every {quota.color!r} in {items.name} is empty, so its quota does nothing.")
    for slip in slips:
        warnings.warn(place + slip, InputWarning, stacklevel=2)
    return [*carried, *unknown]
