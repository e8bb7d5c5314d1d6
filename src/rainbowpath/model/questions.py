"""The checked questions of tours, journeys and networks. A route's command need not load them."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.model.graph import GraphData
from rainbowpath.model.query import Query
from rainbowpath.model.rule import Rule
from rainbowpath.model.timetable import Timetable
from rainbowpath.tables.units import Unit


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
    timetable: Timetable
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
