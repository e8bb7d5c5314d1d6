"""A checked question for a tour, and its result."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from operator import add
from typing import Any

from rainbowpath.model.display import Columns, counted, number
from rainbowpath.model.graph import GraphData
from rainbowpath.model.pacing import paced
from rainbowpath.model.query import Query
from rainbowpath.model.results import Route
from rainbowpath.model.rule import is_missing
from rainbowpath.model.table import Number, Numbers, number_array

# A float that can be written this briefly stands for that decimal, and is exact.
MOST_DECIMALS, MOST_DIGITS = 9, 15


@dataclass(frozen=True)
class TourQuery:
    """`values` and `stays` have an entry for each node. Without a `stay`, the latter is None."""

    path: Query
    budget: Number
    values: Numbers
    stays: Numbers | None

    def on(self, graph: GraphData) -> "TourQuery":
        """The same question, with other edges between the same nodes."""
        return replace(self, path=replace(self.path, graph=graph))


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
        edges = counted(len(self.edges), "edge")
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


def node_values(graph: GraphData, attribute: Hashable) -> Numbers:
    """A missing value is 0."""
    given = graph.node_table.parse_numbers(attribute)
    cells = [0 if is_missing(cell) else cell for cell in paced(given)]
    return number_array(cells, lambda node: f"{attribute!r} of {graph.describe_node(node)}")
