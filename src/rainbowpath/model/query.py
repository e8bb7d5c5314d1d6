"""The checked question of a route, and a solver's answer to any question."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.model.graph import GraphData
from rainbowpath.model.rule import Rule

MAX_LENGTH = 1_000_000
"""The largest exact length, number of periods, or number of items to arrange."""


@dataclass(frozen=True)
class Query:
    """Nodes are given by position. At most one of the three length limits is set."""

    graph: GraphData
    source: int
    target: int
    rules: tuple[Rule, ...]
    weight: Hashable | None
    is_path: bool
    max_length: int | None = None
    length: int | None = None
    max_detour: int | None = None
    via: tuple[int, ...] = ()
    """In order. None is the same as the one before it, nor as the end that it is next to."""
    avoid: frozenset[int] = frozenset()


@dataclass
class Outcome:
    """What a solver found, before the checker has seen it."""

    steps: list[int] | None
    """The best solution so far: the positions of its edges, arcs or items."""
    proven: bool
    """Whether `steps` is optimal or, if it is None, whether no solution exists."""
    bound: Number | None = None
    """No solution costs less. It matters only where nothing is proven."""
    stats: dict[str, Any] = field(default_factory=dict)
    cost: Number = 0
    """What `steps` cost in a flat problem, with their penalties."""
