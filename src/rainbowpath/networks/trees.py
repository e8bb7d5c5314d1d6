"""Steiner trees. A tree is a set of arcs that lead away from the first terminal, the root.

Each of its other nodes has one arc in, and each cut between the root and a terminal has one across.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.questions import TreeQuery
from rainbowpath.networks import cutting
from rainbowpath.networks.cutting import Values
from rainbowpath.networks.incumbent import NetworkIncumbent, in_bits
from rainbowpath.networks.linear import Cuts, Row
from rainbowpath.networks.parameters import NetworkParameters
from rainbowpath.networks.searching import cheapest, distinct_arcs, narrow, path_task
from rainbowpath.networks.subpaths import Subpaths


def solve(query: TreeQuery, best: NetworkIncumbent) -> None:
    trees = _Trees(query, best)
    trees.join_singly()
    if not best.proven:
        trees.round_off(np.zeros(len(trees.costs)))
    if not best.proven:
        trees.list_rows()
        cutting.solve(trees)


class _Trees(cutting.Choice):
    """There is a variable for each arc, and then one for each node."""

    def __init__(self, query: TreeQuery, best: NetworkIncumbent) -> None:
        self.best, self.rows, self._root = best, [], query.terminals[0]
        weights = best.count_in(query.graph.weights(query.weight))
        tasks = {
            node: path_task(query.graph, (self._root, node), query.rules, query.weight, best)
            for node in query.terminals
        }
        whole = tasks.pop(self._root).flat
        self._flat = flat = narrow(whole, distinct_arcs(whole))
        best.check()
        self._tasks = {node: replace(task, flat=flat) for node, task in tasks.items()}
        self._arcs = len(flat.tails)
        self.costs = weights[flat.origins].tolist() + [0] * flat.nodes
        self._shift = min(0, 62 - sum(self.costs).bit_length())
        self._weights = in_bits(weights[flat.origins], self._shift)
        ids = flat.coloring.ids.items()
        on_nodes = {color for (index, _), color in ids if query.rules[index].on == "nodes"}
        self._subpaths = Subpaths(flat, on_nodes, best.tick)

    def join_singly(self) -> None:
        """A tree holds a path to each terminal. This also sorts the terminals, nearest first."""
        best, distances = self.best, {}
        for node, task in self._tasks.items():
            path = cheapest(task, np.arange(self._arcs), self._weights, best)
            if path is None:
                best.raise_bound(best.cutoff + 1)
                return
            distances[node] = int(self._weights[path].sum())
            best.raise_bound(distances[node] << -self._shift)
        self._order = sorted(distances, key=distances.__getitem__)

    def list_rows(self) -> None:
        flat, arcs = self._flat, self._arcs
        entering, leaving = defaultdict(list), defaultdict(list)
        for arc, (tail, head) in enumerate(
            zip(flat.tails.tolist(), flat.heads.tolist(), strict=True)
        ):
            self.best.tick()
            entering[head].append(arc)
            leaving[tail].append(arc)
            self.rows.append(self._subpaths.row([arc], [tail]))
        for node in range(flat.nodes):
            self.best.tick()
            own = {arcs + node: -1}
            into = dict.fromkeys(entering[node], 1) | own
            self.rows.append(Row(into, -(node == self._root), exact=True))
            if node == self._root or node in self._tasks:
                self.rows.append(Row({arcs + node: 1}, 1))
            else:  # Some best tree has no other leaves than terminals.
                self.rows.append(Row(dict.fromkeys(leaving[node], 1) | own, 0))
        self.rows += self._subpaths.short_rows()

    def broken_rows(self, values: Values) -> list[Row]:
        edges = values[: self._arcs] + values[self._subpaths.twins]
        used = np.flatnonzero(edges > 1e-9)
        shares = dict(zip(used.tolist(), edges[used].tolist(), strict=True))
        rows = self._subpaths.broken(shares, dict(enumerate(values[self._arcs :].tolist())))
        return [*self._cuts(values), *islice(rows, NetworkParameters.current().most_rows_a_round)]

    def add_rows_for(self, useful: set[int]) -> None:
        self.rows += self._subpaths.all_rows([arc for arc in sorted(useful) if arc < self._arcs])

    def round_off(self, values: Values) -> None:
        """Grow a tree by a path to each terminal, on edges that their values make cheaper."""
        chosen = np.flatnonzero(values[: self._arcs] > 0.5).tolist()
        if (tree := self._tree_among(chosen)) is not None:
            self.best.keep(self._flat.origins[tree].tolist())
        rest = (1 - values[: self._arcs] - values[self._subpaths.twins]).clip(0, 1)
        weights = self._weights
        if values.any():
            weights = (weights * rest * (2**40 / max(1, weights.max()))).astype(np.int64)
        for _ in range(NetworkParameters.current().most_fresh_starts):
            if self.best.proven or self._grow(weights):
                return

    def _cuts(self, values: Values) -> Iterator[Row]:
        """A little room on each arc favors cuts with few arcs, which make sharper rows."""
        room = (
            np.rint(values[: self._arcs].clip(0) * cutting.LEVELS).astype(np.int64) * self._arcs + 1
        )
        cuts = Cuts(self._flat.tails, self._flat.heads, room, self.best.check)
        found = {
            tuple(arcs.tolist()): None
            for node in self._tasks
            for arcs in cuts.between(self._root, node)
            if values[arcs].sum() < 1 - cutting.SLIGHT
        }
        return (Row(dict.fromkeys(arcs, 1), 1) for arcs in found)

    def _tree_among(self, arcs: list[int]) -> list[int] | None:
        """The arcs by which each terminal hangs from the root, if they do and obey the rules."""
        into = dict(zip(self._flat.heads[arcs].tolist(), arcs, strict=True))
        tree: dict[int, int] = {}
        for node in self._tasks:
            branch = {}
            while node != self._root and node not in tree:
                if node not in into:
                    return None
                branch[node] = into.pop(node)
                node = int(self._flat.tails[branch[node]])
            tree |= branch
        return list(tree.values()) if self._subpaths.allows(list(tree.values())) else None

    def _grow(self, weights: NDArray[Any]) -> bool:
        """A terminal that finds no way in comes first the next time."""
        tree: list[int] = []
        for node in self._order:
            grown = tree if node in self._flat.heads[tree] else self._joined(tree, node, weights)
            if grown is None:
                self._order = [node, *(other for other in self._order if other != node)]
                return False
            tree = grown
        self.best.keep(self._flat.origins[tree].tolist())
        return True

    def _joined(self, tree: list[int], node: int, weights: NDArray[Any]) -> list[int] | None:
        """The search minds the way from the root, but not the other branches."""
        weights, inside = weights.copy(), set(tree)
        usable = ~np.isin(self._flat.heads, self._flat.heads[tree])
        usable[tree], weights[tree] = True, 0
        for _ in range(NetworkParameters.current().most_detours):
            path = cheapest(self._tasks[node], np.flatnonzero(usable), weights, self.best)
            if path is None:
                break
            branch = [arc for arc in path if arc not in inside]
            if not tree or self._subpaths.allows([*tree, *branch]):
                return [*tree, *branch]
            usable[branch[0]] = False
        return None
