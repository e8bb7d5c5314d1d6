"""What the public functions return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any

from rainbowpath.model.display import Columns, Result, counted, number
from rainbowpath.model.status import Status
from rainbowpath.model.table import Number
from rainbowpath.model.track import Track, with_colors


@dataclass(frozen=True)
class Route(Result):
    """A walk or a path, or the news that there is none. It is true if there is a route.

    Attributes:
        status: Whether there is a route, and whether that is proven.
        nodes: The nodes in order. Empty without a route.
        edges: The edges as `(u, v)`, in a multigraph as `(u, v, key)`.
        cost: The sum of the weights, or the length. None without a route.
        length: The number of edges. None without a route.
        bound: No route costs less. None if there is no route or no bound is known.
        stats: Figures on the run, such as `method`, `seconds` and `stopped`.
        error: In a batch, why this query is bad input. Its status is then `unknown`.
    """

    status: Status
    nodes: list[Any] = field(default_factory=list)
    edges: list[tuple[Any, ...]] = field(default_factory=list)
    cost: Number | None = None
    length: int | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    error: str | None = field(default=None, kw_only=True)
    # For tables and pictures: the colors under each rule, and each edge's cost.
    _tracks: Sequence[Track] = field(default=(), compare=False, repr=False)
    _costs: Sequence[Number] = field(default=(), compare=False, repr=False)

    _noun = "route"
    _keys = ("status", "cost", "bound", "length", "nodes", "edges")

    def _figures(self) -> str:
        return f"cost {number(self.cost or 0)} with {counted(len(self.edges), 'edge')}"

    def _columns(self) -> Columns:
        """A row for each node, which also tells of the edge that leads to it."""
        first: Columns = {"step": range(len(self.nodes)), "node": self.nodes}
        if self.edges and len(self.edges[0]) == 3:
            first["key"] = [None, *(edge[2] for edge in self.edges)]
        last: Columns = {"cost": [None, *self._costs], "total": [0, *accumulate(self._costs)]}
        return with_colors(first, self._tracks, last, self.nodes)


@dataclass(frozen=True)
class Plan(Result):
    """A sequence of items, or the news that there is none. It is true if there is a sequence.

    Attributes:
        status: Whether there is a sequence, and whether that is proven.
        items: The ids in order. Empty without a sequence.
        total: The values plus the transitions. None without a sequence.
        bound: No total is better: higher for `plan`, lower for `arrange`.
        stats: Figures on the run, such as `method`, `seconds` and `stopped`.
    """

    status: Status
    items: list[Any] = field(default_factory=list)
    total: Number | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    # For tables and pictures: the colors under each rule, each item's value (plans only), and
    # the transition into each item (only where transitions are given).
    _tracks: Sequence[Track] = field(default=(), compare=False, repr=False)
    _values: Sequence[Number] = field(default=(), compare=False, repr=False)
    _transitions: Sequence[Number] = field(default=(), compare=False, repr=False)
    _cyclic: bool = field(default=False, compare=False, repr=False)

    _noun = "sequence"
    _keys = ("status", "total", "bound", "items")

    def _figures(self) -> str:
        cycle = " in a cycle" if self._cyclic else ""
        noun = "period" if self._values else "item"
        return f"total {number(self.total or 0)} with {counted(len(self.items), noun)}{cycle}"

    def _columns(self) -> Columns:
        counter = "period" if self._values else "position"
        first: Columns = {counter: range(1, len(self.items) + 1), "item": self.items}
        parts = {"value": self._values, "transition": self._transitions}
        last: Columns = {name: numbers for name, numbers in parts.items() if numbers}
        if last:
            last["total"] = list(accumulate(map(sum, zip(*last.values(), strict=True))))
        return with_colors(first, self._tracks, last, self.items)
