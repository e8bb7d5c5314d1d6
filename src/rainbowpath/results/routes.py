"""What the functions for paths and walks return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from operator import add
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.results.result import Columns
from rainbowpath.results.solution import Solution
from rainbowpath.results.status import Status
from rainbowpath.results.track import Track, with_colors


@dataclass(frozen=True)
class Route(Solution):
    """A walk or a path, or the news that there is none. It is true if there is a route.

    Attributes:
        status: Whether there is a route, and whether that is proven.
        nodes: The nodes in order. Empty without a route.
        edges: The edges as `(u, v)`, in a multigraph as `(u, v, key)`.
        cost: The sum of the weights, or the length, plus the penalty. None without a route.
        length: The number of edges. None without a route.
        bound: No route costs less. None if there is no route or no bound is known.
        stats: Figures on the run, such as `method`, `seconds` and `stopped`.
        penalty: What the soft rules charge. None without a route.
        violations: Where they are broken.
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
        edges = counted(len(self.edges), word("edge"))
        return f"cost {number(self.cost or 0)} with {edges}{self._penalty_words()}"

    def _has_keys(self) -> bool:
        return bool(self.edges) and len(self.edges[0]) == 3

    def _users_columns(self) -> dict[str, Columns]:
        return {"node": self._details.steps.own, "edge": self._details.steps.edges}

    def _columns(self) -> Columns:
        """A row for each node, which also tells of the edge that leads to it."""
        first: Columns = {"step": range(len(self.nodes)), "node": self.nodes}
        if self._has_keys():
            first["key"] = [None, *(edge[2] for edge in self.edges)]
        charges = self._penalties(len(self.nodes))
        last: Columns = {"cost": [None, *self._costs]}
        last |= {"penalty": charges} if self._is_soft() else {}
        last["total"] = list(accumulate(map(add, [0, *self._costs], charges)))
        return with_colors(first, self._tracks, last, self.nodes)
