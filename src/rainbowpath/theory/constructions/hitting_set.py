"""Construction 1: from k×k Permutation Hitting Set to r-rainbow walks with r = k.

The question: given sets of cells (i, j) with i and j in 1..k, is there a permutation φ such that
each set holds a cell (i, φ(i))?

Each set gets two copies of the grid, a lower one (v) and an upper one (w), between the hubs u_q
and u_(q+1). A route crosses them column by column, and takes a row j, which is also its color, in
each column i. There are only k + 1 colors, so it must repeat one order of them for ever: that order
is φ. Only the upper copy leads on, and only a cell of the set leads up.
"""

import random
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from rainbowpath.base.arguments import in_order, whole_number
from rainbowpath.base.errors import InputError
from rainbowpath.model.graph import data_of
from rainbowpath.results.routes import Route
from rainbowpath.theory.constructions.instance import Builder, Instance, members, require_room

Cell = tuple[int, int]


@dataclass(frozen=True, repr=False)
class HittingSetInstance(Instance):
    """Has an r-rainbow walk, and a path, exactly if a permutation hits all of `sets`."""

    sets: tuple[frozenset[Cell], ...]

    def decode(self, route: Route | Iterable[str]) -> list[int]:
        """The permutation [φ(1), ..., φ(k)] that a route, or its nodes, stands for."""
        first_columns = self._nodes_of(route)[1 : self.r + 1]
        if not self.sets:
            return list(range(1, self.r + 1))
        data = data_of(self.graph)
        colors = data.node_table.column("color")
        return [colors[data.nodes.positions[node]] for node in first_columns]


def hitting_set_instance(
    k: int, sets: Iterable[Iterable[Cell]], *, symmetric: bool = False
) -> HittingSetInstance:
    """Build the graph for sets of cells (i, j), where i and j count from 1 to `k`.

    The graph is acyclic. With `symmetric`, each arc also has its reverse.

    >>> instance = hitting_set_instance(2, [[(1, 2)], [(1, 1), (2, 1)]])
    >>> instance.graph, instance.r, instance.length
    (<rainbowpath.Graph: 19 nodes, 28 directed edges>, 2, 6)
    >>> instance.decode(["s", "w1_1_2", "w1_2_1", "u2", "v2_1_2", "w2_2_1", "t"])
    [2, 1]
    """
    k = whole_number(k, "k", least=1)
    family = tuple(_cells(cells, q, k) for q, cells in enumerate(members(sets, "sets"), 1))
    m = len(family)
    _require_room(k, m, symmetric)
    builder = Builder()
    hubs = ["s", *(f"u{q}" for q in range(2, m + 1)), "t"] if m else ["s"]
    for hub in hubs:
        builder.node(hub, k + 1)
    for q, cells in enumerate(family, 1):
        _add_grids(builder, k, q, cells, hubs[q - 1], hubs[q])
    if symmetric:
        builder.arcs += [(head, tail) for tail, head in builder.arcs]
    return HittingSetInstance(builder.graph(), hubs[0], hubs[-1], k, m * (k + 1), family)


def random_hitting_set_instance(
    k: int, count: int, *, size: int | None = None, seed: int = 0, symmetric: bool = False
) -> HittingSetInstance:
    """Build the graph for `count` random sets of `size` cells each. `size` is `k` unless given.

    >>> random_hitting_set_instance(8, 40, seed=1).length
    360
    """
    k, count = whole_number(k, "k", least=1), whole_number(count, "count")
    size = k if size is None else whole_number(size, "size")
    if size > k * k:
        raise InputError(f"size is {size}, and a {k}×{k} grid has only {k * k} cells.")
    _require_room(k, count, symmetric)
    rng = random.Random(whole_number(seed, "seed"))
    drawn = (rng.sample(range(k * k), size) for _ in range(count))
    sets = [[(cell // k + 1, cell % k + 1) for cell in cells] for cells in drawn]
    return hitting_set_instance(k, sets, symmetric=symmetric)


def _add_grids(
    builder: Builder, k: int, q: int, cells: frozenset[Cell], hub: str, next_hub: str
) -> None:
    rows = range(1, k + 1)
    lower: list[str] = [hub]
    upper: list[str] = []
    for i in range(1, k + 1):
        v = [builder.node(f"v{q}_{i}_{j}", j) for j in rows]
        w = [builder.node(f"w{q}_{i}_{j}", j) for j in rows]
        # Every row leads to every row, as in the paper's figure. Its text keeps to one row.
        builder.join(lower, v)
        builder.join(upper, w)
        builder.join(lower, [w[j - 1] for j in rows if (i, j) in cells])
        lower, upper = v, w
    builder.join(upper, [next_hub])


def _require_room(k: int, count: int, symmetric: bool) -> None:
    require_room(2 * k**3 * max(count, 1) * (2 if symmetric else 1))


def _cells(cells: Any, q: int, k: int) -> frozenset[Cell]:
    found = set()
    for cell in members(cells, f"Set {q}"):
        pair = in_order(cell, f"Each cell of set {q}")
        if len(pair) != 2:
            raise InputError(f"Set {q}: a cell is a pair (i, j), not {cell!r}.")
        i, j = (whole_number(x, f"Set {q}: each number of the cell {cell!r}", 1) for x in pair)
        if max(i, j) > k:
            raise InputError(f"Set {q}: the cell {cell!r} lies outside the {k}×{k} grid.")
        found.add((i, j))
    return frozenset(found)
