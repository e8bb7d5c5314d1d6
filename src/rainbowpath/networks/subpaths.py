"""Rows that keep each path in a tree within the rules.

Of a path that is not wholly in the tree, each piece in the tree has at least as many inner nodes
of the path as it has edges. So a broken path is forbidden by: its edges add up to no more than its
inner nodes. Where a node may have only one edge towards a color, all of those edges together can
stand for the path's first or last edge.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator
from functools import cached_property
from itertools import islice

from rainbowpath.engines.flat import Flat
from rainbowpath.networks.cutting import SLIGHT
from rainbowpath.networks.linear import Row
from rainbowpath.networks.parameters import NetworkParameters


class Subpaths:
    """Variable `a` says whether the tree has the arc `a`, and `arcs + v` whether the node `v`."""

    def __init__(self, flat: Flat, on_nodes: set[int], check: Callable[[], None]) -> None:
        """Each arc of `flat` has a twin that goes back. `on_nodes` are the nodes' colors."""
        self._coloring, self._on_nodes, self._check = flat.coloring, on_nodes, check
        self._tails, self._heads = flat.tails.tolist(), flat.heads.tolist()
        self._colors = list(map(flat.coloring.sets.__getitem__, flat.sets.tolist()))
        pairs = flat.origins.argsort(kind="stable").reshape(-1, 2)
        twins = pairs.ravel().copy()
        twins[pairs] = pairs[:, ::-1]
        self.twins: list[int] = twins.tolist()
        self._steps, self._last_step = 0, math.inf

    @cached_property
    def _towards(self) -> dict[tuple[int, int], list[int]]:
        """The arcs by their tail and each of their colors. A first tree is found without them."""
        towards = defaultdict(list)
        for arc, colors in enumerate(self._colors):
            self._check()
            for color in colors:
                towards[self._tails[arc], color].append(arc)
        return towards

    def short_rows(self) -> Iterator[Row]:
        """For the colors that may not repeat: paths of one or two edges, or of any length."""
        coloring, nodes = self._coloring, len(set(self._tails))
        carriers: dict[int, set[int]] = defaultdict(set)
        for (node, color), arcs in self._towards.items():
            self._check()
            if coloring.at_most[color] > 1:
                continue
            if self._tail_has(arcs[0], color):
                yield self.row(arcs, [])
            elif len(arcs) > 1 and self._spans_a_node(color):
                yield self.row(arcs, [node])
            if coloring.r[color] >= nodes - 1:
                heads = (len(self._heads) + self._heads[arc] for arc in arcs)
                carriers[color].update(heads if color in self._on_nodes else arcs)
        yield from (Row(dict.fromkeys(sorted(each), -1), -1) for each in carriers.values())

    def row(self, arcs: Iterable[int], nodes: Iterable[int]) -> Row:
        """The edges of these arcs add up to no more than these nodes."""
        factors = Counter(len(self._heads) + node for node in nodes)
        factors.subtract(each for arc in arcs for each in (arc, self.twins[arc]))
        return Row(factors, 0)

    def allows(self, tree: list[int]) -> bool:
        """Whether each path in a tree obeys the rules."""
        arcs = [*tree, *(self.twins[arc] for arc in tree)]
        ends = Counter((self._tails[arc], color) for arc in arcs for color in self._colors[arc])
        for arc in arcs:
            for color in self._colors[arc]:
                crowded = ends[self._tails[arc], color] > 1 and self._spans_a_node(color)
                if self._coloring.at_most[color] == 1 and (crowded or self._tail_has(arc, color)):
                    return False
        return next(self._broken_among(tree, self._rare(arcs)), None) is None

    def _rare(self, arcs: list[int]) -> set[int]:
        """The colors that a tree has too seldom for any path to break them."""
        carriers = defaultdict(set)
        for arc in arcs:
            edge = min(arc, self.twins[arc])
            for color in self._colors[arc]:
                carriers[color].add(self._heads[arc] if color in self._on_nodes else edge)
        most = self._coloring.at_most
        return {color for color, each in carriers.items() if len(each) <= most[color]}

    def all_rows(self, arcs: list[int]) -> list[Row]:
        """For each longer broken path on the edges of these arcs, if there are few. Else none."""
        params = NetworkParameters.current()
        most, self._last_step = params.most_listed_rows, self._steps + params.most_listing_steps
        rows = list(islice(self._broken_among(arcs), most))
        few, self._last_step = len(rows) < most and self._steps < self._last_step, math.inf
        return rows if few else []

    def broken(
        self, edges: dict[int, float], nodes: dict[int, float], ignored: Container[int] = ()
    ) -> Iterator[Row]:
        """The rows that these values break. An edge's value stands under both of its arcs."""
        leaving, ends = defaultdict(list), defaultdict(list)
        for arc in edges:
            leaving[self._tails[arc]].append(arc)
            for color in self._colors[arc]:
                if color not in ignored:
                    ends[self._tails[arc], color].append(arc)
        for (node, color), arcs in ends.items():
            for first in self._groups(color, arcs):
                excess = sum(edges[arc] for arc in first) - nodes[node]
                for middle, left in self._middles(color, first[0], excess, leaving, edges, nodes):
                    end = self._heads[middle[-1]]
                    for last in self._groups(color, ends.get((end, color), [])):
                        closes = last[0] != self.twins[middle[-1]] and first < last
                        if closes and left + sum(edges[arc] for arc in last) > SLIGHT:
                            yield self._forbidding(color, first[0], middle, last[0])

    def _broken_among(self, arcs: list[int], ignored: Container[int] = ()) -> Iterator[Row]:
        edges = {each: 1.0 for arc in arcs for each in (arc, self.twins[arc])}
        return self.broken(edges, defaultdict(lambda: 1), ignored)

    def _middles(
        self,
        color: int,
        first: int,
        excess: float,
        leaving: dict[int, list[int]],
        edges: dict[int, float],
        nodes: dict[int, float],
    ) -> Iterator[tuple[list[int], float]]:
        """The paths that begin with `first` reversed, and to which no more of the color may come.

        Each has its edges less its inner nodes. That only falls, and must stay above -1.
        """
        most = self._coloring.at_most[color]
        longest = self._coloring.r[color] - (color in self._on_nodes)
        waiting = [([self.twins[first]], 1 + self._tail_has(first, color), excess)]
        while waiting and longest and self._steps < self._last_step:
            self._steps += 1
            self._check()
            path, count, excess = waiting.pop()
            if count == most and (most > 1 or len(path) > 1):
                yield path, excess
            passed = {self._heads[arc] for arc in path}
            for arc in leaving[self._heads[path[-1]]] if len(path) < longest else ():
                head, more = self._heads[arc], count + (color in self._colors[arc])
                left = excess + edges[arc] - nodes[head]
                if arc != first and head not in passed and more <= most and left + 1 > SLIGHT:
                    waiting.append(([*path, arc], more, left))

    def _spans_a_node(self, color: int) -> bool:
        """Whether two edges of one node are close enough to clash in this color."""
        return self._coloring.r[color] > (color in self._on_nodes)

    def _tail_has(self, arc: int, color: int) -> bool:
        return color in self._on_nodes and color in self._colors[self.twins[arc]]

    def _groups(self, color: int, arcs: list[int]) -> list[list[int]]:
        return [arcs] if arcs and self._coloring.at_most[color] == 1 else [[arc] for arc in arcs]

    def _forbidding(self, color: int, first: int, middle: list[int], last: int) -> Row:
        ends = [first, last]
        if self._coloring.at_most[color] == 1:
            ends = [arc for end in ends for arc in self._towards[self._tails[end], color]]
        return self.row([*ends, *middle[1:]], [self._heads[arc] for arc in middle])
