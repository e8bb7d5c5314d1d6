"""The table of the three dynamic programs: a family for each length p and node v."""

from collections.abc import Hashable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import chain
from typing import NamedTuple

from rainbowpath.theory.problem import Arc, Poll, Problem
from rainbowpath.theory.sequences import last


class Label(NamedTuple):
    """A member of a family, with one route that it stands for."""

    colors: tuple[int, ...]
    """σ: the last r colors."""
    visited: frozenset[int] = frozenset()
    """X: the nodes that a path may not visit again. Only Algorithm 2 fills it."""
    edge: int = -1
    parent: "Label | None" = None

    def then(self, arc: Arc, r: int, visited: frozenset[int] = frozenset()) -> "Label":
        """The label after one more arc."""
        return Label(last((*self.colors, arc.color), r), visited, arc.edge, self)

    def edges(self) -> list[int]:
        """The route, from s on."""
        edges, label = [], self
        while label.parent is not None:
            edges.append(label.edge)
            label = label.parent
        return edges[::-1]


def first_label(problem: Problem) -> Label:
    """The route of length 0. It has the color of s, or none where the colors are on the edges."""
    colors = problem.graph.node_colors
    return Label(() if colors is None else last([colors[problem.s]], problem.r))


class Table:
    """Gathers the candidates of each cell (p, v), and hands out each cell once it is complete.

    The paper fills the cells in the order of p. Here the order is that of p + d(v), the least
    length of a route through the cell, and then of p. No arc lowers p + d(v), so a cell still comes
    after all that feed it. Cells that cannot be on a shortest route are then never computed.
    """

    def __init__(self, problem: Problem, limit: int | None, poll: Poll) -> None:
        self._d = problem.d
        self._limit = limit
        self._poll = poll
        self._cells: dict[tuple[int, int], list[Iterable[Label]]] = {}
        self._order: list[tuple[int, int, int]] = []

    def has_cell(self, p: int, v: int) -> bool:
        """Whether t can be reached in time after p steps to v."""
        return v in self._d and (self._limit is None or p + self._d[v] <= self._limit)

    def add(self, p: int, v: int, labels: Iterable[Label]) -> None:
        """Add candidates. A generator is not run until the cell's turn, which may never come."""
        self._poll()
        if not self.has_cell(p, v):
            return
        if (p, v) not in self._cells:
            self._cells[p, v] = []
            heappush(self._order, (p + self._d[v], p, v))
        self._cells[p, v].append(labels)

    def __iter__(self) -> Iterator[tuple[int, int, list[Label]]]:
        """Each cell that has candidates, including those that are added meanwhile."""
        while self._order:
            self._poll()
            _, p, v = heappop(self._order)
            # A family is a set, so the first route with some colors and nodes stands for all.
            distinct: dict[Hashable, Label] = {}
            for label in chain.from_iterable(self._cells.pop((p, v))):
                self._poll()
                distinct.setdefault((label.colors, label.visited), label)
            if distinct:
                yield p, v, list(distinct.values())
