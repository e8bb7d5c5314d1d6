"""Check the arguments of `plan_fields`."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rainbowpath.base.errors import InputError, about
from rainbowpath.base.numbers import is_amount
from rainbowpath.base.terms import argument
from rainbowpath.model.farming import Farming, farming
from rainbowpath.model.items import sequencing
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
    if pin_tables:
        from rainbowpath.formats.tables.pins import pins_in

        with about("pins"):
            farm = replace(farm, pins=pins_in(pin_tables, farm))
    return FarmQuestion(farm, float(gap))
