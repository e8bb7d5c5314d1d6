"""What the public functions return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from rainbowpath.model.rule import Colors, Rule
from rainbowpath.model.table import Number


class Status(StrEnum):
    """What is known about a result."""

    OPTIMAL = "optimal"
    """A solution, proven best."""
    FEASIBLE = "feasible"
    """A solution. A limit stopped the proof, and `bound` says how much better one could be."""
    INFEASIBLE = "infeasible"
    """It is proven that there is no solution."""
    UNKNOWN = "unknown"
    """A limit stopped the search before it found a solution or proved that there is none."""


def status_of(found: bool, proven: bool) -> Status:
    if found:
        return Status.OPTIMAL if proven else Status.FEASIBLE
    return Status.INFEASIBLE if proven else Status.UNKNOWN


@dataclass(frozen=True)
class Track:
    """The colors that one rule sees along a solution: an entry for each node, edge or item."""

    rule: Rule
    colors: Sequence[Colors]
    history: Sequence[Colors] = ()


class _Result:
    status: Status

    def __bool__(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    def _repr_html_(self) -> str:
        from rainbowpath.model.display import as_html

        return as_html(self)


@dataclass(frozen=True)
class Route(_Result):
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


@dataclass(frozen=True)
class Plan(_Result):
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
