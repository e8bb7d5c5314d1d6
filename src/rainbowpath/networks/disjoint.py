"""Disjoint paths, by branch and price.

A *resource* is a node or an edge that only one path may use. With a price of 0 or more on each,
the cheapest priced paths less all prices are a lower bound. A linear program over the known paths
proposes the prices, and the search finds the paths.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from rainbowpath.model.networks import DisjointQuery
from rainbowpath.networks.best import Best, in_bits
from rainbowpath.networks.linear import LinearProgram, Row
from rainbowpath.networks.searching import cheapest, path_task

Pair = tuple[int, int]
Prices = dict[int, int]
"""By resource, in the search's units."""

_FREE = 0
"""The resource of an arc that needs none."""


class _Path(NamedTuple):
    arcs: tuple[int, ...]
    cost: int
    resources: frozenset[int]


class _Group(NamedTuple):
    """So many paths between the same ends, none of which uses a banned resource."""

    pair: Pair
    size: int
    banned: frozenset[int] = frozenset()


_Groups = tuple[_Group, ...]
_Share = tuple[float, int, _Path]
"""How much a group, given by its index, takes of a path."""


def solve(query: DisjointQuery, best: Best) -> None:
    solver, order = _Solver(query, best), count()
    sizes = Counter(solver.pair_of(*pair) for pair in query.pairs if pair[0] != pair[1])
    waiting = [(0, 0, tuple(_Group(pair, size) for pair, size in sizes.items()))]
    while waiting and not best.proven:
        bound, _, groups = heapq.heappop(waiting)
        best.stats["branches"] = best.stats.get("branches", 0) + 1
        bound, parts = solver.explore(groups, bound, waiting[0][0] if waiting else None)
        for part in parts:
            heapq.heappush(waiting, (bound, -next(order), part))
        best.raise_bound(waiting[0][0] if waiting else best.cutoff + 1)


class _Solver:
    def __init__(self, query: DisjointQuery, best: Best) -> None:
        self._query, self._best, graph = query, best, query.graph
        weights = best.count_in(graph.weights(query.weight))
        self._tasks = {
            pair: path_task(graph, pair, query.rules, query.weight, best)
            for pair in {self.pair_of(*pair) for pair in query.pairs}
        }
        self._flat = flat = next(iter(self._tasks.values())).flat
        self._costs = weights[flat.origins]
        self._total = best.cutoff
        self._is_end = np.zeros(flat.nodes, dtype=bool)
        self._resources = 1 + flat.nodes + flat.origins.astype(np.int64)
        if query.by_nodes:
            self._is_end[list(query.pairs)] = True
            direct = np.where(self._is_end[flat.tails], self._resources, _FREE)
            self._resources = np.where(self._is_end[flat.heads], direct, 1 + flat.heads)
        self._known: dict[Pair, dict[_Path, None]] = defaultdict(dict)

    def pair_of(self, source: int, target: int) -> Pair:
        """Rules read alike both ways, so in an undirected graph the order of the ends is free."""
        turned = source > target and not self._query.graph.directed
        return (target, source) if turned else (source, target)

    def explore(self, groups: _Groups, bound: int, others: int | None) -> tuple[int, list[_Groups]]:
        """A bound for a branch, and the parts that are left of it. `others` bounds the rest."""
        best, alone = self._best, []
        for index, group in enumerate(groups):
            if (found := self._cheapest(group, {}, None)) is None:
                return bound, []
            alone += [(1.0, index, found[0])] * group.size
        bound = max(bound, sum(path.cost for _, _, path in alone))
        self._pack(groups, alone, {}, None)
        shares: list[_Share] = []
        pricing = self._price(groups, max(1, bound))
        while bound <= best.cutoff:
            best.raise_bound(bound if others is None else min(bound, others))
            if (step := next(pricing, None)) is None:
                # Where rounding leaves a gap and the shares agree, the unpriced paths still clash.
                return bound, _parts(groups, shares) or _parts(groups, alone)
            bound, shares = max(bound, step[0]), step[1]
        return bound, []

    def _price(self, groups: _Groups, least: int) -> Iterator[tuple[int, list[_Share]]]:
        """Bounds, each with the shares of the known paths that are best so far."""
        best = self._best
        master = _Master(groups, least, best)
        while master.solve(self._known):
            shift = (
                61 - (self._total + round(sum(master.prices.values()) * master.unit)).bit_length()
            )
            scale = master.unit * Fraction(2) ** shift
            prices = {key: int(Fraction(price) * scale) for key, price in master.prices.items()}
            total, better = -sum(prices.values()), False
            for group, worth in zip(groups, master.worths, strict=True):
                found = self._cheapest(group, prices, shift)
                assert found is not None  # Prices close no path.
                total += group.size * found[1]
                gains = found[1] / scale < worth * (1 - 1e-13)
                better |= gains and not master.has(group, found[0])
            yield math.ceil(total / Fraction(2) ** shift), master.shares
            if not better or master.rounds % 8 == 0:
                self._pack(groups, master.shares, prices, shift)
            if not better:
                return

    def _pack(
        self, groups: _Groups, shares: list[_Share], prices: Prices, shift: int | None
    ) -> None:
        """Offer the largest shares that fit together, with the cheapest paths beside them."""
        taken: frozenset[int] = frozenset()
        paths: dict[int, list[_Path]] = defaultdict(list)
        for _, index, path in sorted(shares, key=lambda share: (-share[0], share[2].cost)):
            if len(paths[index]) < groups[index].size and taken.isdisjoint(path.resources):
                paths[index].append(path)
                taken |= path.resources
        for index, group in enumerate(groups):
            while len(paths[index]) < group.size:
                if (found := self._cheapest(group._replace(banned=taken), prices, shift)) is None:
                    return
                paths[index].append(found[0])
                taken |= found[0].resources
        by_pair = defaultdict(list)
        for index, group in enumerate(groups):
            by_pair[group.pair] += paths[index]
        self._best.offer(self._edges(by_pair))

    def _edges(self, paths: dict[Pair, list[_Path]]) -> Iterator[int]:
        """In the order of the users' pairs, and of equal pairs the cheapest first."""
        ranked = {pair: iter(sorted(each, key=lambda p: p.cost)) for pair, each in paths.items()}
        for source, target in self._query.pairs:
            if source != target:
                pair = self.pair_of(source, target)
                edges = self._flat.origins[list(next(ranked[pair]).arcs)].tolist()
                yield from edges if pair[0] == source else reversed(edges)

    def _cheapest(
        self, group: _Group, prices: Prices, shift: int | None
    ) -> tuple[_Path, int] | None:
        """A path and its priced cost, with the weights shifted by so many bits."""
        flat, (source, target) = self._flat, group.pair
        closed = np.isin(self._resources, list(group.banned))
        closed |= self._is_end[flat.heads] & (flat.heads != target)
        weights = flat.weights
        if shift is not None:
            extra = np.zeros(self._resources.max() + 1, dtype=np.int64)
            extra[list(prices)] = list(prices.values())
            weights = in_bits(self._costs, shift) + extra[self._resources]
        arcs = cheapest(self._tasks[group.pair], np.flatnonzero(~closed), weights, self._best)
        if arcs is None:
            return None
        resources = frozenset(self._resources[arcs].tolist()) - {_FREE}
        path = _Path(tuple(arcs), sum(self._costs[arcs].tolist()), resources)
        self._known[group.pair][path] = None
        return path, 0 if shift is None else int(weights[arcs].sum())


class _Master:
    """Maximize what the groups' paths are worth less all prices.

    No path of a group is worth more than a known one costs with its prices. The duals of those
    rows are the shares.
    """

    def __init__(self, groups: _Groups, least: int, best: Best) -> None:
        self._groups, self._program, self.rounds = groups, LinearProgram(best.check), 0
        self.unit = Fraction(least, 1000)
        """Of the program's numbers."""
        most = float(min(4 * (best.cutoff + 1) / self.unit, 1e12))
        for group in groups:
            self._program.variable(-group.size, most)
        self._variables: dict[int, int] = {}
        self._rows: dict[tuple[int, _Path], None] = {}

    def has(self, group: _Group, path: _Path) -> bool:
        return (self._groups.index(group), path) in self._rows

    def solve(self, known: dict[Pair, dict[_Path, None]]) -> bool:
        for index, group in enumerate(self._groups):
            for path in known[group.pair]:
                if (index, path) not in self._rows and group.banned.isdisjoint(path.resources):
                    self._add(index, path)
        if (values := self._program.solve()) is None:
            return False
        self.rounds += 1
        self.worths = values[: len(self._groups)].tolist()
        self.prices = {key: values[at] for key, at in self._variables.items() if values[at] > 0}
        duals = zip(self._program.duals(), self._rows, strict=True)
        self.shares = [(dual, *row) for dual, row in duals if dual > 1e-6]
        return True

    def _add(self, index: int, path: _Path) -> None:
        for resource in path.resources - self._variables.keys():
            self._variables[resource] = self._program.variable(1, math.inf)
        factors = {self._variables[resource]: 1 for resource in path.resources}
        self._program.add(Row(factors | {index: -1}, -float(min(path.cost / self.unit, 1e13))))
        self._rows[index, path] = None


def _parts(groups: _Groups, shares: Sequence[_Share]) -> list[_Groups]:
    """Split a branch on the resource that is most fought over. Empty if there is none."""
    users: dict[int, list[tuple[float, int]]] = defaultdict(list)
    for amount, index, path in shares:
        for resource in path.resources:
            users[resource].append((amount, index))
    fights = []
    for resource, each in users.items():
        amounts: Counter[int] = Counter()
        for amount, index in each:
            amounts[index] += amount
        (first, _), *others = amounts.most_common(2)
        if others:
            fights.append((others[0][1], resource, first, others[0][0]))
        elif len(each) > 1 and groups[first].size > 1:
            fights.append((0, resource, first, first))
    if not fights:
        return []
    _, resource, first, second = max(fights)

    def banning(index: int, size: int) -> _Groups:
        group = groups[index]
        barred = _Group(group.pair, size, group.banned | {resource})
        free = [group._replace(size=group.size - size)] if size < group.size else []
        return (*groups[:index], barred, *free, *groups[index + 1 :])

    if first == second:  # The paths of a group are alike, so the last may be the one to use it.
        return [banning(first, groups[first].size - 1)]
    return [banning(index, groups[index].size) for index in (first, second)]
