"""What the public functions return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from operator import add
from typing import Any

from rainbowpath.model.details import Details, with_names
from rainbowpath.model.display import Columns, Result, counted, number
from rainbowpath.model.status import Status
from rainbowpath.model.table import Number
from rainbowpath.model.track import Track, Violation, with_colors


@dataclass(frozen=True)
class _Solution(Result):
    """What routes and plans share: soft rules may be broken in them."""

    penalty: Number | None = field(default=None, kw_only=True, repr=False, compare=False)
    violations: list[Violation] = field(
        default_factory=list, kw_only=True, repr=False, compare=False
    )

    _details: Details = field(default=Details(), kw_only=True, repr=False, compare=False)

    def _shown_columns(self) -> Columns:
        return with_names(self._columns(), self._details.steps, self._has_keys())

    def _has_keys(self) -> bool:
        return False

    def _is_soft(self) -> bool:
        tracks: Sequence[Track] = vars(self)["_tracks"]
        return any(track.rule.penalty is not None for track in tracks)

    def _penalty_words(self) -> str:
        if not self._is_soft():
            return ""
        if not self.violations:
            return " and no violation"
        broken = counted(len(self.violations), "violation")
        return f" and a penalty of {number(self.penalty or 0)} for {broken}"

    def _penalties(self, rows: int) -> list[Number]:
        """By row of the table. A step on an edge belongs to the row of the node that it reaches."""
        sums: list[Number] = [0] * rows
        for each in self.violations:
            sums[each.step + (each.rule is not None and each.rule.on == "edges")] += (
                each.penalty or 0
            )
        return sums

    def _notes(self) -> list[str]:
        return list(map(str, self.violations))

    def _record(self) -> dict[str, Any]:
        if not self._is_soft():
            return super()._record()
        records = [violation_record(each, isinstance(self, Plan)) for each in self.violations]
        return super()._record() | {"penalty": self.penalty, "violations": records}


def violation_record(violation: Violation, of_plan: bool) -> dict[str, Any]:
    """As JSON. A route's steps count from 0, and a sequence's positions from 1, as in tables."""
    place = {"position": violation.step + 1} if of_plan else {"step": violation.step}
    record = place | {"color": violation.color, "message": violation.message}
    if violation.penalty is None:
        return record
    return record | {"early": violation.early, "penalty": violation.penalty}


@dataclass(frozen=True)
class Route(_Solution):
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
        edges = counted(len(self.edges), "edge")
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


@dataclass(frozen=True)
class Plan(_Solution):
    """A sequence of items, or the news that there is none. It is true if there is a sequence.

    Attributes:
        status: Whether there is a sequence, and whether that is proven.
        items: The ids in order. Empty without a sequence.
        total: The values plus the transitions, with the penalty. None without a sequence.
        bound: No total is better: higher for `plan`, lower for `arrange`.
        stats: Figures on the run, such as `method`, `seconds` and `stopped`.
        penalty: What the soft rules charge: taken off by `plan`, and added by `arrange`.
        violations: Where they are broken.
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
        items = counted(len(self.items), noun)
        return f"total {number(self.total or 0)} with {items}{cycle}{self._penalty_words()}"

    def _users_columns(self) -> dict[str, Columns]:
        return {"item": self._details.steps.own}

    def _columns(self) -> Columns:
        counter = "period" if self._values else "position"
        first: Columns = {counter: range(1, len(self.items) + 1), "item": self.items}
        parts = {"value": self._values, "transition": self._transitions}
        last: Columns = {name: numbers for name, numbers in parts.items() if numbers}
        if self._is_soft():
            sign = -1 if self._values else 1
            last["penalty"] = [sign * each or 0 for each in self._penalties(len(self.items))]
        if last:
            last["total"] = list(accumulate(map(sum, zip(*last.values(), strict=True))))
        return with_colors(first, self._tracks, last, self.items)
