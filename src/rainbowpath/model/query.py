"""Checked questions on a graph, and a solver's answer to any question."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.model.graph import GraphData
from rainbowpath.model.rule import Rule
from rainbowpath.tables.units import Unit

if TYPE_CHECKING:
    from rainbowpath.model.timetable import Timetable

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


class TourTerms(NamedTuple):
    """Where the numbers of a tour came from. No solver needs this."""

    value: Hashable = "value"
    stay: Hashable | None = None
    unit: Unit | None = None
    """That of the weights. The stays and the budget were converted to it where they could be."""
    stay_unit: Unit | None = None
    budget_unit: Unit | None = None
    guess: tuple[Any, Any] | None = None
    """A stay or a budget as it was given, and its cost, if that rests on a guess at `unit`."""


@dataclass(frozen=True)
class TourQuery:
    """`values` and `stays` have an entry for each node. Without a `stay`, the latter is None."""

    path: Query
    budget: Number
    values: Numbers
    stays: Numbers | None
    terms: TourTerms = field(default_factory=TourTerms)

    def on(self, graph: GraphData) -> "TourQuery":
        """The same question, with other edges between the same nodes."""
        return replace(self, path=replace(self.path, graph=graph))


@dataclass(frozen=True)
class JourneyQuery:
    """Moments and spans are whole numbers, as the timetable's calendar reads them."""

    route: Query
    timetable: "Timetable"
    start: int
    deadline: int | None
    min_wait: int
    max_wait: int | None


@dataclass(frozen=True)
class DisjointQuery:
    """Nodes are given by position, here and below."""

    graph: GraphData
    rules: tuple[Rule, ...]
    pairs: tuple[tuple[int, int], ...]
    by_nodes: bool
    weight: Hashable | None


@dataclass(frozen=True)
class TreeQuery:
    graph: GraphData
    rules: tuple[Rule, ...]
    terminals: tuple[int, ...]
    """Distinct, and at least one."""
    weight: Hashable | None


@dataclass(frozen=True)
class SeparatorQuery:
    graph: GraphData
    rules: tuple[Rule, ...]
    source: int
    target: int
    destroys_valid: bool
    costs: Numbers
    """By node."""
    cost: Hashable | None = None
    """The attribute that they come from."""
