"""Which column holds the names, the areas, the margins and so on.

A unit tells most, then a heading, and then the numbers themselves, which hold in any language.
These are guesses for a front that shows them, so a solver never relies on one.
"""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import islice
from statistics import StatisticsError, correlation, median
from typing import Any, NamedTuple

from rainbowpath.tables.cells import as_number
from rainbowpath.tables.contents import columns_naming, oldest_first, share_among, skeleton, year_of
from rainbowpath.tables.headings import axis_column, likely
from rainbowpath.tables.quantities import Quantity, quantity
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import MILLISECONDS, MINUTES, SECONDS, Unit

_SAMPLE = 200
_LONGEST_BREAK = 12
_MINUTES_A_DAY = 1440


class Amounts(NamedTuple):
    """The first numbers of a column, and the kind of their unit, or '' if they have none."""

    numbers: list[float]
    kind: str

    @property
    def are_whole(self) -> bool:
        return all(number % 1 == 0 for number in self.numbers)

    @property
    def count_rows(self) -> bool:
        """A short run, such as 2, 3, 4, may be chance."""
        first = self.numbers[0]
        is_long = len(self.numbers) > (2 if first == 1 else 4)
        return is_long and all(n == first + at for at, n in enumerate(self.numbers))


Columns = dict[Any, Amounts]


def amounts_in(table: Table, key: Hashable) -> Amounts | None:
    """None unless most cells are numbers."""
    cells = list(islice((c for c in table.columns[key] if c not in (None, "", "-")), _SAMPLE))
    found = [each for each in map(_roughly, cells) if each and abs(each.number) < 1e100]
    if 2 * len(found) <= len(cells):
        return None
    unit = next((each.unit for each in found if each.unit), None) or table.unit_of(key)
    return Amounts([each.number for each in found], unit.kind if unit else "")


def _roughly(cell: Any) -> Quantity | None:
    """A guess needs only the size, so the last point or comma passes for the decimal mark."""
    if (found := quantity(cell)) or not isinstance(cell, str) or len(cell) > 40:
        return found
    return quantity(re.sub(r"[€$£¥'’\s]|[.,](?=.*[.,])", "", cell).replace(",", "."))


def column_for(role: str, table: Table, keys: Iterable[Hashable] | None = None) -> Hashable | None:
    """The likeliest column of numbers for a role of `headings.py`, among these `keys` or all."""
    found = {key: amounts_in(table, key) for key in (table.columns if keys is None else keys)}
    columns = {key: amounts for key, amounts in found.items() if amounts}
    ranked = _GUESSES[role](columns) if role in _GUESSES else likely(role, columns)
    return next(iter(ranked), None)


def _of_kind(columns: Columns, kind: str) -> list[Any]:
    return [key for key, amounts in columns.items() if amounts.kind == kind]


def _unexplained(columns: Columns, *roles: str) -> Columns:
    """Those without a unit that are no ids, no coordinates, and not named for one of the roles."""
    taken = {key for role in ("code", *roles) for key in likely(role, columns)}
    taken |= {axis_column(axis, columns) for axis in ("lat", "lon", "x", "y")}
    return {
        key: amounts
        for key, amounts in columns.items()
        if key not in taken and not amounts.kind and not amounts.count_rows
    }


def _areas(columns: Columns) -> list[Any]:
    """Among unknown columns, an area has fractions, unlike an id or a soil's score."""
    rest = {key: each for key, each in _unexplained(columns).items() if year_of(key) is None}
    by_content = sorted(rest, key=lambda key: rest[key].are_whole)
    return [*_of_kind(columns, "area"), *likely("area", columns), *by_content]


def _margins(columns: Columns) -> list[Any]:
    """Among unknown columns, it has the largest numbers, since breaks and shares are small."""
    money = [key for key, each in columns.items() if each.kind not in _MEASURES]
    rest = _unexplained(columns, "limit")
    by_content = sorted(rest, key=lambda key: -median(rest[key].numbers))
    return [*likely("margin", columns), *money, *by_content]


def _breaks(columns: Columns) -> list[Any]:
    """A few whole years, which mostly are more than the one year that a crop stands."""
    margin = _margins(columns)[:1]
    rest = _unexplained(columns, "stand", "quotas", "count") | {
        key: columns[key] for key in _of_kind(columns, "periods") if not likely("stand", [key])
    }
    by_content = [
        key
        for key, each in rest.items()
        if key not in margin and each.are_whole and median(each.numbers) > 1
        if 0 <= min(each.numbers) <= max(each.numbers) <= _LONGEST_BREAK
    ]
    return [*likely("breaks", columns), *by_content]


def _lengths(columns: Columns) -> list[Any]:
    """Lengths vary, unlike a time signature. Without a better sign, they are those of songs."""
    named = sorted(likely("length", columns), key=lambda key: len(set(columns[key].numbers)) < 3)
    rest = _unexplained(columns)
    songs = [
        key
        for key, each in rest.items()
        if 150 <= (usual := median(each.numbers)) <= 480 or (2 < usual < 8 and not each.are_whole)
    ]
    return [*_times(columns, "length"), *named, *songs]


def _times(columns: Columns, role: str) -> list[Any]:
    """Those in a unit of time. Times of day look like spans, so their headings rule them out."""
    times = [key for key in _of_kind(columns, "time") if not likely("moment", [key])]
    return [*likely(role, times), *times]


def _weights(columns: Columns) -> list[Any]:
    """An unknown column may well number the lines, so only a unit or a heading tells."""
    return [*likely("weight", columns), *_of_kind(columns, "length"), *_times(columns, "weight")]


def _travel_times(columns: Columns) -> list[Any]:
    """Stays are added to these. An unknown column that grows with the distance is such a time."""
    in_step = [
        key
        for key, each in _unexplained(columns, "money").items()
        if any(_grow_together(each, columns[other]) for other in _of_kind(columns, "length"))
    ]
    return [*_times(columns, "weight"), *likely("travel", columns), *in_step, *_weights(columns)]


def _grow_together(one: Amounts, other: Amounts) -> bool:
    try:
        return correlation(one.numbers, other.numbers) > 0.8
    except (StatisticsError, OverflowError):
        return False


def _worths(columns: Columns) -> list[Any]:
    """A rating is on a small scale, unlike the number of those who gave one."""
    named = likely("worth", [key for key, each in columns.items() if each.kind != "time"])
    named.sort(key=lambda key: bool(likely("tally", [key])))
    rest = _unexplained(columns, "stay", "money")
    rest = {key: each for key, each in rest.items() if not _is_coordinate(each)}
    return [*named, *sorted(rest, key=lambda key: max(rest[key].numbers))]


def _is_coordinate(amounts: Amounts) -> bool:
    return any(round(number, 2) != number for number in amounts.numbers)


def _stays(columns: Columns) -> list[Any]:
    """A stay fits into a day, and people guess it in steps of five minutes."""
    short = {key: each for key, each in columns.items() if max(each.numbers) <= _MINUTES_A_DAY}
    worth = _worths(columns)[:1]
    by_content = [
        key
        for key, each in _unexplained(short, "worth", "money", "tally").items()
        if key not in worth and median(each.numbers) >= 15
        if not any(number % 5 for number in each.numbers)
    ]
    return [*_times(columns, "stay"), *likely("stay", short), *by_content]


_MEASURES = ("", "time", "length", "area", "share", "angle", "periods")
_GUESSES: dict[str, Callable[[Columns], list[Any]]] = {
    "area": _areas,
    "margin": _margins,
    "breaks": _breaks,
    "length": _lengths,
    "weight": _weights,
    "travel": _travel_times,
    "worth": _worths,
    "stay": _stays,
}


def unit_of_lengths(table: Table, key: Hashable) -> Unit:
    """For bare numbers. Few tracks last under half a minute, or for hours."""
    amounts = amounts_in(table, key)
    usual = median(amounts.numbers) if amounts else 60
    return MINUTES if usual < 30 else SECONDS if usual < 20_000 else MILLISECONDS


def name_column(table: Table) -> Hashable | None:
    """The first column whose cells are text and differ from each other."""
    columns: Mapping[Hashable, Sequence[Any]] = table.columns
    for key, cells in columns.items():
        first = cells[:_SAMPLE]
        texts = {cell for cell in first if isinstance(as_number(cell), str)}
        if first and len(texts) == len(first) and not amounts_in(table, key):
            return key
    return None


def past_crops(fields: Table, crops: Iterable[Hashable]) -> list[Hashable]:
    """The columns with what grew on the fields, oldest first if their headings tell the order.

    Under a year's heading, one known crop is enough.
    """
    names, keys = list(crops), list(fields.columns)[1:]
    skeletons = set(map(skeleton, names))
    dated = [key for key in keys if year_of(key) and share_among(fields, key, skeletons)]
    found = dated or [key for key in columns_naming(fields, names) if key in keys]
    return oldest_first(found) or found
