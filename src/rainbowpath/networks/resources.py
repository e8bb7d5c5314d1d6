"""Paths for pairs of nodes. A *resource* is a node or an edge that only one of them may use."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.questions import DisjointQuery
from rainbowpath.networks.flows import Flow
from rainbowpath.networks.incumbent import NetworkIncumbent
from rainbowpath.networks.searching import cheapest, path_task

Pair = tuple[int, int]
Prices = dict[int, int]  # It maps a resource to its price.

_FREE = 0  # An arc that needs no resource has this one.


class Path(NamedTuple):
    arcs: tuple[int, ...]
    cost: int
    resources: frozenset[int]


class Group(NamedTuple):
    """So many paths between the same ends, none of which uses a banned resource."""

    pair: Pair
    size: int
    banned: frozenset[int] = frozenset()


class Share(NamedTuple):
    """How much of a path a group takes."""

    amount: float
    group: int
    path: Path


class Paths:
    def __init__(self, query: DisjointQuery, best: NetworkIncumbent) -> None:
        self._query, self._best, graph = query, best, query.graph
        weights = best.count_in(graph.weights(query.weight))
        sizes = Counter(self._pair_of(*pair) for pair in query.pairs)
        self.groups = tuple(Group(pair, size) for pair, size in sizes.items() if pair[0] != pair[1])
        self._tasks = {p: path_task(graph, p, query.rules, query.weight, best) for p in sizes}
        self._flat = flat = next(iter(self._tasks.values())).flat
        self.costs = weights[flat.origins]
        self._is_end = np.zeros(flat.nodes, dtype=bool)
        self._resources = 1 + flat.nodes + flat.origins.astype(np.int64)
        if query.by_nodes:
            # No path may pass an end. An edge needs no resource where an inner node has one.
            self._is_end[list(query.pairs)] = True
            direct = np.where(self._is_end[flat.tails], self._resources, _FREE)
            self._resources = np.where(self._is_end[flat.heads], direct, 1 + flat.heads)
        self.known: dict[Pair, dict[Path, None]] = defaultdict(dict)

    def cheapest(
        self, group: Group, weights: NDArray[Any] | None = None, among: Sequence[int] | None = None
    ) -> Path | None:
        """By other weights, or on some of the arcs, if those are given."""
        arcs = self._open(group) if among is None else np.intersect1d(self._open(group), among)
        below = None if weights is None else 2**62  # A sum of prices that overflows is no error.
        weights = self._flat.weights if weights is None else weights
        if (found := cheapest(self._tasks[group.pair], arcs, weights, self._best, below)) is None:
            return None
        resources = frozenset(self._resources[found].tolist()) - {_FREE}
        path = Path(tuple(found), sum(self.costs[found].tolist()), resources)
        self.known[group.pair][path] = None
        return path

    def by_arc(self, prices: Prices) -> NDArray[np.int64]:
        table = np.zeros(self._resources.max() + 1, dtype=np.int64)
        table[list(prices)] = list(prices.values())
        return table[self._resources]

    def pack(
        self,
        groups: Sequence[Group],
        shares: Sequence[Share] = (),
        weights: NDArray[Any] | None = None,
        among: Sequence[int] | None = None,
    ) -> None:
        """Offer the largest shares that fit together, with the cheapest paths beside them."""
        taken: frozenset[int] = frozenset()
        missing: Counter[Pair] = Counter()
        for group in groups:
            missing[group.pair] += group.size
        paths: dict[Pair, list[Path]] = defaultdict(list)
        for share in sorted(shares, key=lambda share: (-share.amount, share.path.cost)):
            pair = groups[share.group].pair
            if len(paths[pair]) < missing[pair] and taken.isdisjoint(share.path.resources):
                paths[pair].append(share.path)
                taken |= share.path.resources
        for pair, size in missing.items():
            while len(paths[pair]) < size:
                if (path := self.cheapest(Group(pair, 1, taken), weights, among)) is None:
                    return
                paths[pair].append(path)
                taken |= path.resources
        self._best.keep(self._edges(paths))

    def flow(self, group: Group) -> tuple[list[int], Prices] | None:
        """The arcs and prices of a group's best paths with colors ignored, if there are any."""
        flat, arcs, (source, target) = self._flat, self._open(group), group.pair
        # Where nodes are the resources, each has an arc from its way in to its way out.
        nodes = np.arange(flat.nodes if self._query.by_nodes else 0)
        tails = np.concatenate([flat.tails[arcs] + len(nodes), nodes])
        heads = np.concatenate([flat.heads[arcs], nodes + len(nodes)])
        own = np.where(self._resources[arcs] > flat.nodes, self._resources[arcs], _FREE)
        resources = np.concatenate([own, 1 + nodes])
        room = np.where(resources == _FREE, group.size + 1, 1).tolist()
        flow = Flow(tails, heads, self.costs[arcs].tolist() + [0] * len(nodes), room)
        if not all(
            flow.send(source + len(nodes), target, self._best.tick) for _ in range(group.size)
        ):
            return None
        used = flow.prices()
        prices = {int(resources[arc]): price for arc, price in used.items() if price}
        return [int(arcs[arc]) for arc in used if arc < len(arcs)], prices

    def _open(self, group: Group) -> NDArray[np.intp]:
        heads = self._flat.heads
        passes_an_end = self._is_end[heads] & (heads != group.pair[1])
        return np.flatnonzero(~(passes_an_end | np.isin(self._resources, list(group.banned))))

    def _pair_of(self, source: int, target: int) -> Pair:
        """Rules read alike both ways, so in an undirected graph the order of the ends is free."""
        turned = source > target and not self._query.graph.directed
        return (target, source) if turned else (source, target)

    def _edges(self, paths: dict[Pair, list[Path]]) -> Iterator[int]:
        """In the order of the users' pairs, and of equal pairs the cheapest first."""
        ranked = {pair: iter(sorted(each, key=lambda p: p.cost)) for pair, each in paths.items()}
        for source, target in self._query.pairs:
            if source != target:
                pair = self._pair_of(source, target)
                edges = self._flat.origins[list(next(ranked[pair]).arcs)].tolist()
                yield from edges if pair[0] == source else reversed(edges)
