"""Find a path that breaks a rule.

For one color at a time, the search runs on copies of the graph: one for before the broken stretch,
one for each count and age within it, and one for after it. The copies of a node keep its name, so
a path visits only one of them.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.colors import Coloring
from rainbowpath.engines.flat import Task
from rainbowpath.model.questions import SeparatorQuery
from rainbowpath.networks.incumbent import NetworkIncumbent
from rainbowpath.networks.parameters import NetworkParameters
from rainbowpath.networks.searching import Arcs, cheapest, narrow, path_task
from rainbowpath.routes.flatten import painted

_State = tuple[int, int]
"""How often the color has occurred in the stretch, and the steps since its first time."""
_BEFORE, _AFTER = (0, 0), (-1, 0)
_BYTES_EACH = 150  # A node or an arc of the copies takes about this much.


class Breaking:
    def __init__(self, query: SeparatorQuery, best: NetworkIncumbent) -> None:
        graph, self._best, coloring = query.graph, best, Coloring()
        self._plain = path_task(graph, (query.source, query.target), (), None, best)
        node_sets, edge_sets = painted(graph, query.rules, coloring)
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
        # Trying all colors is slow, and one that the plain path has will most often do.
        most = NetworkParameters.current().most_likely
        likely = [color for color, _ in self._uses(np.array(plain)).most_common(most)]
        path = self._first(list(dict.fromkeys(likely + self._latest)), arcs, weights, below)
        if path is None:
            arcs = self._in_block(arcs)
            colors = [color for color, _ in self._uses(arcs).most_common()]
            path = self._first(colors, arcs, weights, below)
        return path

    def _uses(self, arcs: Arcs) -> Counter[int]:
        uses = Counter(self._opening)
        for each, count in Counter(self.flat.sets[arcs].tolist()).items():
            uses.update(dict.fromkeys(self.flat.coloring.sets[each], count))
        return uses

    def _in_block(self, arcs: Arcs) -> Arcs:
        """With an edge between its ends, a path is a cycle, so it stays in that edge's block."""
        import networkx as nx

        ends = self._plain.source, self._plain.target
        tails, heads = self.flat.tails[arcs], self.flat.heads[arcs]
        pairs = np.sort([tails, heads], axis=0).tolist()
        G = nx.Graph(list({ends, *zip(*pairs, strict=True)}))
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
        """The task and its arcs' old numbers, or None if not even a walk breaks the color."""
        flat, source, size = self._plain.flat, self._plain.source, self.flat.nodes
        starts, total = {_BEFORE: 0, _AFTER: size}, 0
        parts: list[tuple[NDArray[Any], ...]] = []
        for state, after, taken in self._moves(color, arcs):
            start, end = (starts.setdefault(each, size * len(starts)) for each in (state, after))
            total += len(taken)
            self._best.limits.require_memory((total + size * len(starts)) * _BYTES_EACH)
            tails = np.where(flat.tails[taken] == source, source, start + flat.tails[taken])
            parts.append((taken, tails, end + flat.heads[taken]))
        if not any(len(heads) and heads[0] // size == 1 for _, _, heads in parts):
            return None
        parts.append((arcs, size + flat.tails[arcs], size + flat.heads[arcs]))
        olds, tails, heads = map(np.concatenate, zip(*parts, strict=True))
        names = np.tile(np.arange(size, dtype=np.int32), len(starts))
        copied = replace(
            narrow(flat, olds), nodes=len(names), tails=tails, heads=heads, names=names
        )
        return Task(copied, source, size + self._plain.target, is_path=True), olds

    def _moves(self, color: int, arcs: Arcs) -> Iterator[tuple[_State, _State, Arcs]]:
        """The arcs that lead from each state to the next, as far as they can be reached."""
        flat = self.flat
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
            if not ages:  # The state leads to itself, and so may reach any node.
                reached |= tails != self._plain.source
            for more in (0, 1):
                taken = reached & (carries == more)
                after = _AFTER if count + more > most else (count + more, age + ages)
                if taken.any() and (after == _AFTER or after[1] + most - after[0] < r):
                    yield state, after, arcs[taken]
                    if after not in (state, _AFTER):
                        waiting.setdefault(after, []).append(heads[taken])
