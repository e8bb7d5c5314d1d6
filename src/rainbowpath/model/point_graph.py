"""The graph of all pairs of some places. It lists them only when something asks for them."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import Place, plain
from rainbowpath.model.graph import GraphData
from rainbowpath.model.points import Axes, Points
from rainbowpath.runtime import memory, pacing
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table
from rainbowpath.tables.units import KILOMETERS, MINUTES, Unit

_BYTES_A_PAIR = 200
_PAIRS_BETWEEN_POLLS = 500_000

_Ends = NDArray[np.int32]


class _Measured(GraphData):
    """A graph whose edges take their attributes from the coordinates of their ends."""

    def __init__(self, nodes: Ids, node_table: Table, axes: Axes | None, points: Points) -> None:
        self.nodes, self.node_table, self.axes, self.points = nodes, node_table, axes, points
        self.directed, self.edge_keys = False, None
        self.__post_init__()

    def __repr__(self) -> str:
        return plain(f"<the pairs of {self.node_table.name}>")

    @property
    def edge_table(self) -> Table:  # type: ignore[override]
        """It is not kept, since a cycle of references would be slow to free its memory."""
        return _PairTable(self)

    def weights(self, weight: Hashable | None) -> Numbers:
        """A list of millions of floats is slow to make, so it is left out where that can be."""
        if self.edge_table.find(weight) is None or not len(self.tails):
            return super().weights(weight)

        def build() -> Numbers:
            found = self.measured(weight)
            is_finite = np.isfinite(found).all()
            return found if is_finite else self.edge_table.numbers(weight, self.describe_edge)

        return self.prepared(("distances", weight), build)

    def unit_of(self, weight: Hashable | None) -> Unit | None:
        if weight != "distance":
            return MINUTES if weight == "minutes" else None
        if self.points.in_degrees:
            return KILOMETERS
        return self.node_table.unit_of(self.axes.x) if self.axes else None

    def measured(self, measure: Hashable) -> NDArray[np.float64]:
        found = np.empty(len(self.tails))
        for block in _blocks(len(found)):
            found[block] = self.points.between(self.tails[block], self.heads[block], measure)
        return found


class PointGraph(_Measured):
    """`among`, `along` and `joining` give graphs with the same nodes, and some of the edges."""

    def __reduce__(self) -> tuple[Any, ...]:
        return PointGraph, (self.nodes, self.node_table, self.axes, self.points)

    @property
    def edge_count(self) -> int:
        return len(self.nodes) * (len(self.nodes) - 1) // 2

    @cached_property
    def tails(self) -> _Ends:  # type: ignore[override]
        return self._pairs[0]

    @cached_property
    def heads(self) -> _Ends:  # type: ignore[override]
        return self._pairs[1]

    @cached_property
    def _pairs(self) -> tuple[_Ends, _Ends]:
        if self.edge_count * _BYTES_A_PAIR > memory.safe_share():
            raise InputError(
                f"The {len(self.nodes):,} places in {self.node_table.name} have "
                f"{self.edge_count:,} pairs, which is too many for this machine's memory.",
                remedy="Give fewer places, or a table of edges.",
            )
        return _pairs_of(np.arange(len(self.nodes)))

    def among(self, places: NDArray[Any]) -> GraphData:
        """With an edge between each two of these places, which are sorted."""
        return _Part(self, *_pairs_of(places))

    def along(self, stops: Sequence[int]) -> tuple[GraphData, list[int]]:
        """With the legs of a route, and the edge that each of them is."""
        places = np.array(stops, dtype=np.int64)
        part, edges = self.joining(places[:-1], places[1:])
        return part, edges.tolist()

    def joining(self, tails: NDArray[Any], heads: NDArray[Any]) -> tuple[GraphData, NDArray[Any]]:
        """With these pairs, and the edge that each of them is. A pair may be given again."""
        size = len(self.nodes)
        codes = np.minimum(tails, heads).astype(np.int64) * size + np.maximum(tails, heads)
        pairs, edges = np.unique(codes, return_inverse=True)
        return _Part(self, *(ends.astype(np.int32) for ends in divmod(pairs, size))), edges

    def outermost(self) -> NDArray[np.intp]:
        """The places with the least and the largest of each coordinate."""
        x, y = self.points.x, self.points.y
        return np.unique([x.argmin(), x.argmax(), y.argmin(), y.argmax()])


class _Part(_Measured):
    def __init__(self, whole: PointGraph, tails: _Ends, heads: _Ends) -> None:
        super().__init__(whole.nodes, whole.node_table, whole.axes, whole.points)
        self.tails, self.heads = tails, heads


class _PairTable(Table):
    """The names of its columns cost nothing. Whoever counts its rows is about to use them all."""

    def __init__(self, graph: _Measured) -> None:
        self._graph = graph
        self.columns, self.name = _Columns(graph), Place(f"the pairs of {graph.node_table.name}")
        self._colors = {}

    @property
    def rows(self) -> int:  # type: ignore[override]
        return len(self._graph.tails)


class _Columns(Mapping[Any, list[float]]):
    def __init__(self, graph: _Measured) -> None:
        self._graph, self._keys = graph, graph.points.measures

    def __getitem__(self, key: Hashable) -> list[float]:
        if key not in self._keys:
            raise KeyError(key)
        graph = self._graph
        cells: list[float] = graph.prepared(("cells", key), lambda: graph.measured(key).tolist())
        return cells

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


def _pairs_of(places: NDArray[Any]) -> tuple[_Ends, _Ends]:
    ends = places.astype(np.int32)
    later = [ends[at + 1 :] for at in range(len(ends))]
    return ends.repeat(np.arange(len(ends))[::-1]), np.concatenate([ends[:0], *later])


def _blocks(pairs: int) -> Iterator[slice]:
    for first in range(0, pairs, _PAIRS_BETWEEN_POLLS):
        if first:
            pacing.heed_limits()
        yield slice(first, first + _PAIRS_BETWEEN_POLLS)
