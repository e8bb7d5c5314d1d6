"""Separators: the cheapest nodes that hit each path of a kind, of which the search finds more."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.flat import Flat
from rainbowpath.model.questions import SeparatorQuery
from rainbowpath.networks import cutting
from rainbowpath.networks.breaking import Breaking
from rainbowpath.networks.cutting import Values
from rainbowpath.networks.incumbent import NetworkIncumbent, in_bits
from rainbowpath.networks.linear import Cuts, Row
from rainbowpath.networks.searching import cheapest, distinct_arcs, path_task

_Find = Callable[..., list[int] | None]
"""Like `Breaking.path`."""


def solve(query: SeparatorQuery, best: NetworkIncumbent) -> None:
    if query.destroys_valid:
        task = path_task(query.graph, (query.source, query.target), query.rules, None, best)
        separators = _Separators(query, task.flat, partial(cheapest, task, best=best), best)
    else:
        breaking = Breaking(query, best)
        separators = _Separators(query, breaking.flat, breaking.path, best)
    separators.start(query.destroys_valid)
    cutting.solve(separators)


class _Separators(cutting.Choice):
    """There is a variable for each node, and a row for the inner nodes of each path."""

    def __init__(
        self, query: SeparatorQuery, flat: Flat, find: _Find, best: NetworkIncumbent
    ) -> None:
        self.best, self.rows, self._flat, self._find = best, [], flat, find
        self._ends = source, target = query.source, query.target
        costs = best.count_in(query.costs)
        self.costs = costs.tolist()
        self._shift = min(0, 60 - len(flat.tails).bit_length() - sum(self.costs).bit_length())
        self._room = in_bits(costs, self._shift)
        self._uses = np.zeros(flat.nodes, dtype=np.int64)
        arcs = distinct_arcs(flat)
        tails, heads = flat.tails[arcs], flat.heads[arcs]
        direct = (tails == source) & (heads == target)
        self._direct = arcs[direct]
        self._arcs = arcs[~direct & (heads != source) & (tails != target)]

    def start(self, destroys_valid: bool) -> None:
        best, flat, nothing = self.best, self._flat, np.zeros(self._flat.nodes)
        if self._find(self._direct, flat.weights, below=None) is not None:
            best.raise_bound(best.cutoff + 1)
        elif self._ends[0] == self._ends[1] or self._path(nothing, nothing > 0) is None:
            best.keep([])
        else:
            cut = self._cut(self._room)
            best.keep(cut)
            if destroys_valid and not flat.coloring.r:  # All paths are valid.
                best.raise_bound(int(self._room[cut].sum()) << -self._shift)
            if not best.proven or not self._room[cut].all():  # What costs nothing may be needless.
                self.round_off(nothing)

    def broken_rows(self, values: Values) -> list[Row]:
        """Paths that share no node, since each of those raises the bound."""
        rows, removed = [], values > 1 - cutting.SLIGHT
        while (nodes := self._path(values, removed)) is not None:
            rows.append(Row(dict.fromkeys(nodes, 1), 1))
            removed[nodes] = True
        return rows

    def round_off(self, values: Values) -> None:
        """Add a cut to the nodes with large values, and put back each node that is not needed."""
        removed, nothing = values > 0.5, np.zeros(len(values))
        if self._path(nothing, removed) is not None:
            removed[self._cut((self._room * (1 - values.clip(0, 1))).astype(np.int64))] = True
        self.best.keep(np.flatnonzero(removed).tolist())
        for node in sorted(np.flatnonzero(removed), key=lambda v: (values[v], -self.costs[v])):
            removed[node] = False
            if (nodes := self._path(nothing, removed)) is None:
                self.best.keep(np.flatnonzero(removed).tolist())
            else:
                removed[node] = True
                self.rows.append(Row(dict.fromkeys(nodes, 1), 1))

    def _path(self, values: Values, removed: NDArray[np.bool_]) -> list[int] | None:
        """The inner nodes of a path that is left, whose values add up to less than 1."""
        flat, arcs = self._flat, self._arcs
        arcs = arcs[~(removed[flat.tails[arcs]] | removed[flat.heads[arcs]])]
        # Among equals, few nodes make a sharp row, and seldom used ones a new one.
        ties = 1 + self._uses
        unit = int(ties.sum())
        weights = np.ceil(values.clip(0) * cutting.LEVELS - 1e-3).astype(np.int64) * unit + ties
        below = round((1 - cutting.SLIGHT) * cutting.LEVELS) * unit
        if (path := self._find(arcs, weights[flat.heads], below=below)) is None:
            return None
        self._uses[flat.heads[path[:-1]]] += 1
        return list(flat.heads[path[:-1]].tolist())

    def _cut(self, room: NDArray[np.int64]) -> list[int]:
        """The nodes with the least room that part the ends, whatever the colors."""
        flat, size = self._flat, self._flat.nodes
        tails = np.concatenate([np.arange(size), size + flat.tails[self._arcs]])
        heads = np.concatenate([size + np.arange(size), flat.heads[self._arcs]])
        room = np.concatenate([room, np.full(len(self._arcs), room.sum() + 1)])
        cuts = Cuts(tails, heads, room, self.best.check)
        return list(cuts.between(size + self._ends[0], self._ends[1])[0].tolist())
