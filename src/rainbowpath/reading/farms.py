"""The reading of a farm."""

from collections.abc import Iterator

from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.model.farming import Farming
from rainbowpath.model.quota import Quota
from rainbowpath.reading.common import names, origin, spread, unused
from rainbowpath.reading.sequences import (
    earnings,
    entry_words,
    id_column_of,
    items_line,
    shared_lines,
)

_MOST_LIMITS = 8


def farm_reading(farm: Farming) -> Iterator[str]:
    table, given = farm.table, farm.given
    unit = farm.area_unit.name if farm.area_unit else "ha"
    whole = number(round(float(farm.areas.sum()), 4))
    rest = unused(table, [id_column_of(table, farm.fields.ids), farm.area, *farm.past_columns])
    yield f"{counted(len(farm.fields), 'field')}, {whole} {unit}{origin(table)}.{rest}"
    yield f"{_years(farm)} {_history(farm)}".strip()
    limits = [(quota.color, side) for quota in farm.quotas for side in (quota.least, quota.most)]
    yield items_line(given, limits)
    yield _values(farm)
    yield from shared_lines(given, "year", "gain")
    if farm.quotas:
        parts = [part for quota in farm.quotas for part in _limits(quota, unit)]
        more = f"; and {len(parts) - _MOST_LIMITS:,} more" if parts[_MOST_LIMITS:] else ""
        yield f"In every year: {'; '.join(parts[:_MOST_LIMITS])}{more}."
    if farm.pins:
        pins = (
            f"{given.items.spoken(item)} on {farm.fields.ids[field]} in {farm.when(period)}"
            for (field, period), item in farm.pins.items()
        )
        yield f"Pinned: {names(pins, 3)}."


def _years(farm: Farming) -> str:
    start = f", from {farm.when(0)}" if farm.first_year or farm.seasons else ""
    cycle = ", and repeats for ever" if farm.given.cyclic else ""
    return f"The plan has {counted(farm.periods, 'year')}{start}{cycle}."


def _history(farm: Farming) -> str:
    if not farm.past_columns:
        return "" if farm.given.cyclic else "No past crops count."
    last, *earlier = farm.past_columns[::-1]
    field = next((at for at, past in enumerate(farm.histories) if past[-1]), 0)
    had = f"{farm.fields.ids[field]} had {entry_words(farm.given, farm.histories[field][-1])}"
    before = f" Before it came {', and before that '.join(map(str, earlier))}." if earlier else ""
    return f"Last year is the column {last}: {had}.{before}"


def _values(farm: Farming) -> str:
    if not farm.has_own_values:
        return earnings(farm.given, farm.values[0])
    text = f"What each {word('item')} earns goes by the field, {spread(farm.values[farm.suits])}."
    if unsuited := int((~farm.suits).sum()):
        text += f" {unsuited:,} of {farm.suits.size:,} pairs have no value, and so do not suit."
    return text


def _limits(quota: Quota, unit: str) -> Iterator[str]:
    """A limit on several colors holds for each by itself, which is easily mistaken."""

    def area(limit: float) -> str:
        return f"{number(round(limit * 100, 9))}%" if quota.share else f"{number(limit)} {unit}"

    for side, limits in (("least", quota.least), ("most", quota.most)):
        if isinstance(limits, dict):
            for limit in dict.fromkeys(limits.values()):
                colors = [color for color, own in limits.items() if own == limit]
                if len(colors) == 1:
                    yield f"{colors[0]} takes at {side} {area(limit)}"
                else:
                    each = f"at {side} {area(limit)} each, counted separately"
                    yield f"{names(colors, 3)} take {each}"
        elif limits is not None:
            yield f"each {quota.color} takes at {side} {area(limits)}"
