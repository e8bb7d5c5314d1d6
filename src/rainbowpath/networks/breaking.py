"""Find a path that breaks a rule.

For one color at a time, the search runs on copies of the graph: one for before the broken stretch,
one for each count and age within it, and one for after it. The copies of a node keep its name, so
a path visits only one of them.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.colors import Coloring
from rainbowpath.engines.flat import Flat, Task
from rainbowpath.model.networks import SeparatorQuery
from rainbowpath.networks.best import Best
from rainbowpath.networks.searching import Arcs, cheapest, narrow, path_task

_State = tuple[int, int]
"""How often the color has occurred in the stretch, and the steps since its first time."""
_BEFORE, _AFTER = (0, 0), (-1, 0)
_BYTES_AN_ARC = 150


class Breaking:
    def __init__(self, query: SeparatorQuery, best: Best) -> None:
        graph, self._best, coloring = query.graph, best, Coloring()
        self._plain = path_task(graph, (query.source, query.target), (), None, best)
        node_sets, edge_sets = (
            coloring.paint(table, {i: rule for i, rule in enumerate(query.rules) if rule.on == on})
            for on, table in (("nodes", graph.node_table), ("edges", graph.edge_table))
        )
        flat = self._plain.flat
        sets = coloring.unite(edge_sets[flat.origins], node_sets[flat.heads])
        self.flat = replace(flat, sets=sets, coloring=coloring)
        """With all arcs, also those that no valid path can take."""
        self._opening = coloring.sets[node_sets[query.source]]
        self._latest: list[int] = []

    def path(self, arcs: Arcs, weights: NDArray[np.int64], below: int | None) -> list[int] | None:
        """Some path on these arcs that breaks a rule and weighs less than `below`."""
        plain = cheapest(self._plain, arcs, weights, self._best, below)
        if not plain:
            return None
        repeats = self._uses(np.array(plain)).most_common(1)
        likely = [color for color, uses in repeats if uses > self.flat.coloring.at_most[color]]
        path = self._first(list(dict.fromkeys(likely + self._latest)), arcs, weights, below)
        if path is None:
            arcs = self._in_block(arcs)
            colors = [color for color, _ in self._uses(arcs).most_common()]
            path = self._first(colors, arcs, weights, below)
        return path

    def _uses(self, arcs: Arcs) -> Counter[int]:
        sets = self.flat.coloring.sets
        uses = Counter(color for each in self.flat.sets[arcs].tolist() for color in sets[each])
        return uses + Counter(self._opening)

    def _in_block(self, arcs: Arcs) -> Arcs:
        """With an edge between its ends, a path is a cycle, and so stays within that edge's block."""
        import networkx as nx

        ends = self._plain.source, self._plain.target
        tails, heads = self.flat.tails[arcs], self.flat.heads[arcs]
        G = nx.Graph([ends, *zip(tails.tolist(), heads.tolist(), strict=True)])
        block = list(next(nodes for nodes in nx.biconnected_components(G) if nodes >= set(ends)))
        return arcs[np.isin(tails, block) & np.isin(heads, block)]

    def _first(
        self, colors: list[int], arcs: Arcs, weights: NDArray[np.int64], below: int | None
    ) -> list[int] | None:
        for color in colors:
            if (copied := self._copies(color, arcs)) is not None:
                task, olds = copied
                path = cheapest(task, np.arange(len(olds)), weights[olds], self._best, below)
                if path is not None:
                    self._latest = [color]
                    found: list[int] = olds[path].tolist()
                    return found
        return None

    def _copies(self, color: int, arcs: Arcs) -> tuple[Task, Arcs] | None:
        """The task and each of its arcs' old number, or None if not even a walk breaks the color."""
        flat, source, size = self._plain.flat, self._plain.source, self.flat.nodes
        layers, parts, total = {_BEFORE: 0, _AFTER: 1}, [], 0
        for state, after, taken in self._moves(color, arcs):
            start, end = (size * layers.setdefault(each, len(layers)) for each in (state, after))
            tails, heads = (ends[taken].astype(np.int64) for ends in (flat.tails, flat.heads))
            parts.append((taken, np.where(tails == source, source, start + tails), end + heads))
            total += len(taken)
            self._best.limits.require_memory(total * _BYTES_AN_ARC)
        if not any(len(heads) and heads[0] // size == 1 for _, _, heads in parts):
            return None
        parts.append((arcs, size + flat.tails[arcs], size + flat.heads[arcs]))
        olds, tails, heads = map(np.concatenate, zip(*parts, strict=True))
        ends = [source, size + self._plain.target]
        copies, numbers = np.unique(np.concatenate([ends, tails, heads]), return_inverse=True)
        _, firsts, names = np.unique(copies % size, return_index=True, return_inverse=True)
        tails, heads = numbers[2:].astype(np.int32).reshape(2, -1)
        names = firsts[names].astype(np.int32)
        copied = replace(
            narrow(flat, olds), nodes=len(copies), tails=tails, heads=heads, names=names
        )
        return Task(copied, int(numbers[0]), int(numbers[1]), is_path=True), olds

    def _moves(self, color: int, arcs: Arcs) -> Iterator[tuple[_State, _State, Arcs]]:
        """The arcs that lead from each state to the next, as far as they can be reached."""
        flat: Flat = self.flat
        r, most = flat.coloring.r[color], flat.coloring.at_most[color]
        ages = r < flat.nodes - 1  # No path is longer than a larger r.
        tails, heads = flat.tails[arcs], flat.heads[arcs]
        carries = np.array([color in each for each in flat.coloring.sets])[flat.sets[arcs]]
        yield _BEFORE, _BEFORE, arcs
        yield _BEFORE, (1, 0), arcs[carries]
        waiting = {
            (1, 0): [heads[carries], np.full(int(color in self._opening), self._plain.source)]
        }
        while waiting:
            self._best.check()
            count, age = state = min(waiting)
            reached = np.isin(tails, np.concatenate(waiting.pop(state)))
            if not ages:
                reached |= tails != self._plain.source
            for more in (0, 1):
                taken = reached & (carries == more)
                after = _AFTER if count + more > most else (count + more, age + ages)
                if taken.any() and (after == _AFTER or after[1] + most - after[0] < r):
                    yield state, after, arcs[taken]
                    if after not in (state, _AFTER):
                        waiting.setdefault(after, []).append(heads[taken])
