"""Doubts about a farm's fields, their past crops and the quotas."""

import math
import re
from collections.abc import Hashable
from itertools import accumulate

import numpy as np

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import column, listed_option, option, verb
from rainbowpath.base.words import listing, number
from rainbowpath.doubts.sequences import cut_stand, doubt_plan, warn_of_cut_stand
from rainbowpath.model.farming import Farming
from rainbowpath.model.quota import likely_unit
from rainbowpath.model.rule import all_r
from rainbowpath.tables.contents import columns_naming, names_column, oldest_first, year_of
from rainbowpath.tables.headings import TOTALS, likely, year_in
from rainbowpath.tables.sums import summing_rows
from rainbowpath.tables.units import area_under


def doubt_farm(farm: Farming) -> None:
    given, fields = farm.given, farm.table
    doubt_plan(given, given.roles.get("value"), farm.values[0])
    if fields.file is not None and fields.columns == given.table.columns:
        warn(
            f"{fields.name} is read both as the crops and as the fields.",
            remedy="Give each its own table.",
            argument="fields",
        )
    elif not given.cyclic:
        _doubt_unread_history(farm)
    _doubt_cut_stands(farm)
    _doubt_areas(farm)
    _doubt_value_unit(farm)
    if fields.is_frame:
        _doubt_totals(farm)
    if fields.file is not None:
        _doubt_unread_quotas(farm)
        if unsuited := [given.items.ids[at] for at in np.flatnonzero(~farm.suits.any(axis=0))]:
            cause = f"No field has a value for {listing(unsuited)}, so none can grow that."
            warn(cause, argument="values")


def _doubt_unread_history(farm: Farming) -> None:
    table, used = farm.table, list(map(farm.table.find, farm.past_columns))
    if not (unread := [key for key in _columns_of_items(farm) if _matters(farm, key, used)]):
        return
    every = [*unread, *used]
    which = f"under {listing(unread)} " if used else ""
    warn(
        f"The past crops {which}in {table.name} do not count, so their breaks are not kept.",
        remedy=f"{verb('Give', 'history')} {listed_option('history', oldest_first(every) or every)}"
        f"{'' if oldest_first(every) or len(every) == 1 else ', with the oldest first'}.",
        argument="history",
    )


def _columns_of_items(farm: Farming) -> list[Hashable]:
    """The columns of the fields that hold names of items, and that nothing reads."""
    table, items = farm.table, farm.given.items
    used = set(map(table.find, (farm.area, *farm.past_columns)))
    if not (others := [key for key in table.columns if key not in used]):
        return []
    found = columns_naming(table, [*items.ids, *items.aliases], keys=others)
    # Under a year, one known crop is enough.
    dated = (key for key in others if year_in(key) and table.file)
    found += [key for key in dated if items.positions.keys() & table.columns[key]]
    return [key for key in others if key in found and tuple(table.columns[key]) != farm.fields.ids]


def _matters(farm: Farming, key: Hashable, used: list[Hashable]) -> bool:
    """Whether a rule or a transition reaches back to this column."""
    year, given = year_of(key), farm.given
    if year and farm.pins and year >= (farm.first_year or year + 1):
        return False  # It is read as pins.
    if not used:
        return bool(given.rules or given.transitions or (year_in(key) and farm.table.file))
    reach = max((r for rule in given.rules for r in all_r(rule)), default=0)
    if year is None or oldest_first([key, *used]) is None:
        return bool(reach > len(used))
    years = [year_of(each) or 0 for each in used]
    if min(years) < year < max(years):
        return False  # A gap in the history has its own warning.
    return bool(year > max(years) or max(years) - year < reach)


def _doubt_cut_stands(farm: Farming) -> None:
    if farm.given.durations is None:
        return
    cuts = {past: cut_stand(farm.of(at)) for past, at in _by_history(farm).items()}
    cut = [at for at, past in enumerate(farm.histories) if cuts[past]]
    if cut and (stand := cuts[farm.histories[cut[0]]]):
        more = f", like that of {len(cut) - 1:,} more," if len(cut) > 1 else ""
        subject = f"The history of the field {farm.fields.ids[cut[0]]!r}{more}"
        warn_of_cut_stand(farm.given, *stand, subject)


def _by_history(farm: Farming) -> dict[Hashable, int]:
    return {past: field for field, past in enumerate(farm.histories)}


def _doubt_areas(farm: Farming) -> None:
    """A quota's text names a unit, while a `Quota` of a program is in the column's own."""
    unit = farm.area_unit
    for own in (quota._unit for quota in farm.quotas):
        if unit and own and own != unit:
            warn(
                f"The column {column(farm.area)} of {farm.table.name} is in {unit.name}, so a "
                f"quota in {own.name} counts as that many {unit.name}.",
                remedy="Give the quota in percent, or both in one unit.",
                argument="quotas",
            )
            return


def _doubt_value_unit(farm: Farming) -> None:
    value, unit, items = farm.given.roles.get("value"), farm.area_unit, farm.given.table
    if value is None or unit is None:
        return
    per = area_under(items.find(value)) or area_under(next(iter(items.cells(value)), None))
    if per not in (None, unit):
        assert per is not None
        warn(
            f"The {column(value)} is for areas in {per.name}, but {farm.area!r} is in {unit.name}. "
            f"The two are multiplied as they stand, so the total is "
            f"{number(round(float(per.size / unit.size), 4))} times what it should be.",
            remedy="Give both for one unit of area.",
            argument="value",
        )


def _doubt_totals(farm: Farming) -> None:
    """A file's rows of totals are found as it is read. A data frame keeps all its rows."""
    ids, areas = list(map(str, farm.fields.ids)), farm.areas.tolist()
    called = (at for at, name in enumerate(ids) if TOTALS & set(name.casefold().split()))
    rows = [
        at for at in called if any(math.isclose(areas[at], s) for s in accumulate(areas[:at][::-1]))
    ]
    if rows := rows or summing_rows([ids, list(map(str, areas))]):
        warn(
            f"The area of {listing(ids[row] for row in rows)} is the sum of the rows above, but "
            "is planned as a field.",
            remedy="If it is a total, drop its row.",
            argument="fields",
        )


def _doubt_unread_quotas(farm: Farming) -> None:
    items = farm.given.table
    for key in () if farm.quotas else likely("quotas", items.columns):
        side = "least" if key.lower().startswith("min") else "most"
        unit = "ha" if re.search(r"(?i)area|ha\b", key) else likely_unit(items, key)
        quota = option("quota", f"'{names_column(items)}: at {side} {unit} from {key}'")
        warn(
            f"No quota reads the column {column(key)} of {items.name}.",
            remedy=f"If it limits areas, {verb('give', 'quota')} one such as {quota}.",
            argument="quotas",
        )
