"""What the functions on whole networks return."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.base.terms import word
from rainbowpath.base.words import counted, number
from rainbowpath.results.details import Details, with_names
from rainbowpath.results.result import Columns, Result
from rainbowpath.results.routes import Route
from rainbowpath.results.status import Status
from rainbowpath.results.track import Track, with_colors


@dataclass(frozen=True)
class DisjointPaths(Result):
    """Paths that keep out of each other's way. It is true if there are such paths.

    Attributes:
        status: Whether there are such paths, and whether that is proven.
        routes: A `Route` for each pair, in the pairs' order. Empty without a solution.
        cost: The sum of their costs. None without a solution.
        bound: No such paths cost less. None if there are none or no bound is known.
        stats: Figures on the run, such as `seconds` and `stopped`.
    """

    status: Status
    routes: list[Route] = field(default_factory=list)
    cost: Number | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)

    _noun = "set of disjoint paths"
    _keys = ("status", "cost", "bound")

    def _record(self) -> dict[str, Any]:
        keys = "cost", "length", "nodes", "edges"
        routes = [{key: getattr(route, key) for key in keys} for route in self.routes]
        return super()._record() | {"routes": routes}

    def _figures(self) -> str:
        return f"cost {number(self.cost or 0)} with {counted(len(self.routes), 'path')}"

    def _columns(self) -> Columns:
        return self._numbered([route._columns() for route in self.routes])

    def _shown_columns(self) -> Columns:
        return self._numbered([route._shown_columns() for route in self.routes])

    def _users_columns(self) -> dict[str, Columns]:
        tables = [route._users_columns() for route in self.routes]
        return {noun: self._stacked([table[noun] for table in tables]) for noun in ("node", "edge")}

    def _numbered(self, tables: list[Columns]) -> Columns:
        columns, counter = self._stacked(tables), "path"
        while counter in columns:
            counter += " number"
        numbers = [n for n, route in enumerate(self.routes, 1) for _ in route.nodes]
        return {counter: numbers, **columns}

    def _stacked(self, tables: list[Columns]) -> Columns:
        """The routes' tables, one below the other."""
        names = dict.fromkeys(name for t in sorted(tables, key=len, reverse=True) for name in t)
        blanks = [[None] * len(route.nodes) for route in self.routes]
        parts = list(zip(tables, blanks, strict=True))
        return {name: [c for t, blank in parts for c in t.get(name, blank)] for name in names}


@dataclass(frozen=True)
class SteinerTree(Result):
    """A tree that joins the terminals. It is true if there is such a tree.

    Attributes:
        status: Whether there is a tree, and whether that is proven.
        nodes: The first terminal, and then each node after its parent. Empty without a tree.
        edges: For each node but the first, `(parent, node)`, or in a multigraph also the key.
        cost: The sum of the weights, or the number of edges. None without a tree.
        bound: No tree costs less. None if there is no tree or no bound is known.
        stats: Figures on the run, such as `seconds` and `stopped`.
    """

    status: Status
    nodes: list[Any] = field(default_factory=list)
    edges: list[tuple[Any, ...]] = field(default_factory=list)
    cost: Number | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    # For tables and pictures: the colors under each rule, each edge's cost, and the terminals.
    _tracks: Sequence[Track] = field(default=(), compare=False, repr=False)
    _costs: Sequence[Number] = field(default=(), compare=False, repr=False)
    _terminals: Sequence[Any] = field(default=(), compare=False, repr=False)
    _details: Details = field(default=Details(), compare=False, repr=False)

    _noun = "tree"
    _keys = ("status", "cost", "bound", "nodes", "edges")

    def _figures(self) -> str:
        return f"cost {number(self.cost or 0)} with {counted(len(self.edges), word('edge'))}"

    def _columns(self) -> Columns:
        """A row for each node, which also tells of the edge to its parent."""
        terminals = set(self._terminals)
        first: Columns = {"parent": [None, *(edge[0] for edge in self.edges)], "node": self.nodes}
        if self._has_keys():
            first["key"] = [None, *(edge[2] for edge in self.edges)]
        first["terminal"] = ["yes" if node in terminals else "no" for node in self.nodes]
        return with_colors(first, self._tracks, {"cost": [None, *self._costs]}, self.nodes)

    def _shown_columns(self) -> Columns:
        return with_names(self._columns(), self._details.steps, self._has_keys())

    def _users_columns(self) -> dict[str, Columns]:
        return {"node": self._details.steps.own, "edge": self._details.steps.edges}

    def _has_keys(self) -> bool:
        return bool(self.edges) and len(self.edges[0]) == 3


@dataclass(frozen=True)
class Separator(Result):
    """Nodes to remove. It is true if there is a separator, even one without nodes.

    Attributes:
        status: Whether there is a separator, and whether that is proven.
        nodes: The nodes to remove, in the graph's order.
        cost: The sum of their costs, or their number. None without a separator.
        bound: No separator costs less. None if there is none or no bound is known.
        stats: Figures on the run, such as `seconds`, `stopped` and `checked`.
    """

    status: Status
    nodes: list[Any] = field(default_factory=list)
    cost: Number | None = None
    bound: Number | None = None
    stats: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    # For tables and pictures: the colors under each rule, each node's cost, and the two ends.
    _tracks: Sequence[Track] = field(default=(), compare=False, repr=False)
    _costs: Sequence[Number] = field(default=(), compare=False, repr=False)
    _ends: Sequence[Any] = field(default=(), compare=False, repr=False)
    _details: Details = field(default=Details(), compare=False, repr=False)

    _noun = "separator"
    _keys = ("status", "cost", "bound", "nodes")

    def _figures(self) -> str:
        return f"cost {number(self.cost or 0)} with {counted(len(self.nodes), 'node')}"

    def _columns(self) -> Columns:
        return with_colors({"node": self.nodes}, self._tracks, {"cost": self._costs}, self.nodes)

    def _shown_columns(self) -> Columns:
        return with_names(self._columns(), self._details.steps, has_keys=False, ids_at=0)

    def _users_columns(self) -> dict[str, Columns]:
        return {"node": self._details.steps.own}

    def _notes(self) -> list[str]:
        return [] if self.nodes else ["There is no path to destroy."]


NetworkResult = DisjointPaths | SteinerTree | Separator
