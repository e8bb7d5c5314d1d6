"""What `best_tour` returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from operator import add
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.results.result import Columns
from rainbowpath.results.routes import Route

# A float that can be written this briefly stands for that decimal, and is exact.
MOST_DECIMALS, MOST_DIGITS = 9, 15


@dataclass(frozen=True)
class Tour(Route):
    """A route that collects value within a budget. It is true if there is one.

    Attributes:
        value: The sum of the values of its nodes. None without a tour.
        cost: The weights, plus the stays between the ends.
        bound: No tour has more value.
    """

    value: Number | None = field(default=None, kw_only=True)
    # For the table: what each node earns, and the stay at each.
    _values: Sequence[Number] = field(default=(), kw_only=True, compare=False, repr=False)
    _stays: Sequence[Number] = field(default=(), kw_only=True, compare=False, repr=False)

    _noun = "tour"
    _keys = ("status", "value", "bound", "cost", "length", "nodes", "edges")  # type: ignore[assignment]

    def _figures(self) -> str:
        edges = counted(len(self.edges), word("edge"))
        cost = number(_rounded(self.cost or 0))
        return f"value {number(self.value or 0)} at cost {cost} with {edges}"

    def _shown_columns(self) -> Columns:
        columns = super()._shown_columns()
        return columns | {name: list(map(_rounded, columns[name])) for name in ("cost", "total")}

    def _columns(self) -> Columns:
        columns = super()._columns()
        total = columns.pop("total")
        if self._stays:
            columns["stay"] = self._stays
            total = list(map(add, total, accumulate(self._stays)))
        return columns | {"total": total, "value": self._values}


def _rounded(cost: Any) -> Any:
    """Distances between points have more digits than a reader wants."""
    if not isinstance(cost, float):
        return cost
    return round(cost, 2) if cost >= 1 else float(f"{cost:.3g}")
