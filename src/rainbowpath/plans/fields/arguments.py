"""Check the arguments of `plan_fields`."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rainbowpath.base.errors import InputError, about, warn
from rainbowpath.base.numbers import is_amount
from rainbowpath.base.terms import argument, column, option, verb
from rainbowpath.base.words import listing
from rainbowpath.model.farming import Farming, farming
from rainbowpath.model.items import sequencing
from rainbowpath.tables.headings import likely, year_in
from rainbowpath.tables.table import Table

_OWN = ("fields", "periods", "quotas", "values", "area", "history", "pins", "first_year")


class FarmQuestion(NamedTuple):
    farm: Farming
    gap: float


def read_farm(
    value: Hashable | None, gap: float, pin_tables: Sequence[Table] = (), **shared: Any
) -> FarmQuestion:
    """A command gives its pins as tables, whose years can be read only once the farm is known."""
    if not is_amount(gap) or gap > 1:
        message = f"{argument('gap')} must be a fraction from 0 to 1, such as 0.001, not {gap!r}."
        raise InputError(message)
    own = {name: shared.pop(name) for name in _OWN if name in shared}
    farm = farming(sequencing(number=value, **shared), value=value, **own)
    if farm.table.file is not None:
        _warn_of_unused_input(farm)
    if pin_tables:
        from rainbowpath.formats.tables.pins import pins_in

        with about("pins"):
            farm = replace(farm, pins=pins_in(pin_tables, farm))
    return FarmQuestion(farm, float(gap))


def _warn_of_unused_input(farm: Farming) -> None:
    from rainbowpath.formats.rules.quota_text import likely_unit

    fields, items, known = farm.table, farm.given.table, farm.given.items.positions
    past = [key for key in fields.columns if year_in(key) and known.keys() & fields.cells(key)]
    if past and not any(farm.histories) and not farm.given.cyclic:
        names = repr(",".join(sorted(past, key=lambda key: year_in(key) or 0)))
        remedy = f"{verb('Give', 'history')} {option('history', names)}."
        warn(f"The past crops in {fields.name} do not count.", remedy=remedy, argument="history")
    for key in () if farm.quotas else likely("quotas", items.columns):
        side = "least" if key.lower().startswith("min") else "most"
        unit = "ha" if re.search(r"(?i)area|ha\b", key) else likely_unit(items, key)
        quota = option("quota", f"'{next(iter(items.columns))}: at {side} {unit} from {key}'")
        warn(
            f"No quota reads the column {column(key)} of {items.name}.",
            remedy=f"If it limits areas, {verb('give', 'quota')} one such as {quota}.",
            argument="quotas",
        )
    if unsuited := [item for item, at in known.items() if not farm.suits[:, at].any()]:
        cause = f"No field has a value for {listing(unsuited)}, so none can grow that."
        warn(cause, argument="values")
