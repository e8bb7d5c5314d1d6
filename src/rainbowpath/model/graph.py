"""The immutable graph that every query runs on."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.arguments import is_hashable
from rainbowpath.base.errors import InputError, about
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import argument, column, option, verb, word
from rainbowpath.model.point_doubts import doubt_plane
from rainbowpath.model.points import Axes, GivenAxes, place_ids, read_points
from rainbowpath.model.rule import Rule
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.columns import end_columns, id_column
from rainbowpath.tables.directions import warn_of_directions, warn_of_unread_directions
from rainbowpath.tables.frames import own_copy
from rainbowpath.tables.ids import Ids, require_ids
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tables.twins import warn_of_twins
from rainbowpath.tables.units import Unit

Edge = tuple[Any, ...]
T = TypeVar("T")

_MOST_PLACES = 2**16  # Their pairs can then be numbered in 32 bits.
_MOST_PREPARED = 16
_SOURCE, _TARGET = f"The {word('source')}", f"The {word('target')}"
PARTIAL_REMEDY = (
    f"If the {word('node table')} is meant to lack some {word('node')}s, "
    f"{verb('give', 'partial_nodes')} {option('partial_nodes', 'True', 'partial-nodes')}."
)
_WAYS_IN = {
    "igraph": "Convert this igraph graph with its method to_networkx().",
    "networkit": "Convert this NetworKit graph with networkit.nxadapter.nk2nx().",
    "graph_tool": "Save this graph-tool graph as GraphML, and open that with read_graph.",
    "rustworkx": "Give the weighted_edge_list() of this rustworkx graph to Graph.from_tables.",
    "scipy": "Give this SciPy matrix to Graph.from_matrix.",
    "numpy": "Give this NumPy matrix to Graph.from_matrix.",
    "pathlib": "Open a file with read_graph.",
    "str": "Open a file with read_graph.",
} | dict.fromkeys(
    ("pandas", "geopandas", "polars", "pyarrow", "dict"),
    "Give a table of edges to Graph.from_tables, or one of places to Graph.from_points.",
)


@dataclass(eq=False)
class GraphData:
    """A graph as the rest of the package sees it. Nodes and edges are numbered from 0."""

    nodes: Ids
    node_table: Table
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    edge_table: Table
    directed: bool
    keys: Sequence[Hashable] | None = None
    """Without keys, parallel edges are numbered in order, as NetworkX does."""
    end_columns: Sequence[Hashable] = ()
    """The columns of the edge table that hold the ends, if any do."""
    axes: Axes | None = None
    """The columns of the nodes' coordinates, where a user has chosen them."""
    is_matrix: bool = False
    """Whether the edges are the entries of a matrix."""

    def __post_init__(self) -> None:
        self._prepared: OrderedDict[Hashable, Any] = OrderedDict()
        self._lock = threading.RLock()
        # For readings and doubts. These are tiny, so they need not push out what is `prepared`,
        # and an easy query is spared the lock.
        self.facts: dict[Hashable, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self.nodes, self.node_table, self.tails, self.heads, self.edge_table
        more = self.keys, self.end_columns, self.axes, self.is_matrix
        return GraphData, (*fields, self.directed, *more)

    def prepared(self, key: Hashable, build: Callable[[], T]) -> T:
        """Return what `build` makes, and keep the most recently used for later queries."""
        with self._lock:
            if key not in self._prepared:
                self._prepared[key] = build()
                if len(self._prepared) > _MOST_PREPARED:
                    self._prepared.popitem(last=False)
            self._prepared.move_to_end(key)
            found: T = self._prepared[key]
            return found

    @property
    def edge_count(self) -> int:
        return len(self.tails)

    def ends(self, source: Hashable, target: Hashable) -> tuple[int, int]:
        """The positions of the two nodes that users name."""
        return (
            self.nodes.position(source, _SOURCE, "source"),
            self.nodes.position(target, _TARGET, "target"),
        )

    def table_of(self, rule: Rule) -> Table:
        return self.node_table if rule.on == "nodes" else self.edge_table

    def weights(self, weight: Hashable | None) -> Numbers:
        """Each edge's weight, which is finite and may be negative."""
        if weight is None:
            return np.ones(len(self.tails), dtype=np.int64)
        if not is_hashable(weight) or callable(weight):
            raise InputError(
                f"{argument('weight')} must name an attribute of the edges, not {weight!r}."
            )
        return self.prepared(("weights", weight), partial(self._read_weights, weight))[0]

    def unit_of(self, weight: Hashable | None) -> Unit | None:
        """That of the `weights`, if their cells or their heading tell it."""
        if weight is None:
            return None
        return self.prepared(("weights", weight), partial(self._read_weights, weight))[1]

    def _read_weights(self, weight: Hashable) -> tuple[Numbers, Unit | None]:
        table = self.edge_table
        with about("weight"):
            cells, unit, is_written = table.measured(weight)
            # Beside durations, a bare number could be anything, unless the heading has a unit.
            given = table.cells(weight) if is_written and not table.unit_of(weight) else ()
            if any(type(cell) in (int, float) and abs(cell) > 0 for cell in given):
                cells = given
            return number_array(
                cells, lambda at: f"{column(weight)} of {self.describe_edge(at)}"
            ), unit

    def describe_node(self, node: int) -> str:
        return f"the node {self.nodes.ids[node]!r} ({self.node_table.where(node)})"

    def describe_edge(self, edge: int) -> str:
        name = self.edge_name(edge, int(self.tails[edge]), int(self.heads[edge]))
        return f"the edge {name!r} ({self.edge_table.where(edge)})"

    def edge_name(self, edge: int, tail: int, head: int) -> Edge:
        """The edge as users see it when it is taken from `tail` to `head`."""
        ends = self.nodes.ids[tail], self.nodes.ids[head]
        return ends if self.edge_keys is None else (*ends, self.edge_keys[edge])

    def edges_between(self, tail: int, head: int) -> list[int]:
        order, pairs = self._by_pair
        low, high = (tail, head) if self.directed else sorted((tail, head))
        pair = low * len(self.nodes) + high
        edges: list[int] = order[pairs.searchsorted(pair) : pairs.searchsorted(pair + 1)].tolist()
        return edges

    @cached_property
    def edge_keys(self) -> Sequence[Hashable] | None:
        """Each edge's key, or None if this is not a multigraph."""
        if self.keys is not None:
            return self.keys
        order, pairs = self._by_pair
        if not (pairs[1:] == pairs[:-1]).any():
            return None
        ranks = np.empty(len(order), dtype=np.int64)
        ranks[order] = np.arange(len(order)) - pairs.searchsorted(pairs)
        keys: list[int] = ranks.tolist()
        return keys

    @cached_property
    def _by_pair(self) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
        low, high = self.tails, self.heads
        if not self.directed:
            low, high = np.minimum(low, high), np.maximum(low, high)
        pairs = low.astype(np.int64) * len(self.nodes) + high
        order = np.argsort(pairs, kind="stable")
        return order, pairs[order]


class Graph:
    """An immutable, picklable graph with attributes on its nodes and edges.

    Repeated queries on one `Graph` reuse what was prepared for their rules and weight.

    >>> Graph.from_tables({"source": ["a", "b"], "target": ["b", "c"], "km": [4, 7]})
    <rainbowpath.Graph: 3 nodes, 2 directed edges>
    """

    __slots__ = ("__weakref__", "_data")

    def __init__(self, data: GraphData) -> None:
        if not isinstance(data, GraphData):
            raise InputError("Make a Graph with Graph.from_networkx, from_tables or read_graph.")
        self._data = data

    @classmethod
    def from_networkx(cls, G: Any) -> "Graph":
        """Copy a NetworkX graph of any kind, with its attributes."""
        if not hasattr(G, "is_multigraph"):
            homes = (name for kind in type(G).__mro__ for name in (kind.__module__, kind.__name__))
            way = next(filter(None, (_WAYS_IN.get(home.split(".")[0]) for home in homes)), "")
            expected = f"Expected a rainbowpath or NetworkX graph, not {type(G).__name__}."
            raise InputError(f"{expected} {way}".strip())
        nodes = Ids(G, "node")
        tails, heads, keys, records = _edges_of(G, nodes)
        node_table = Table.from_records(
            [data for _, data in paced(G.nodes(data=True))], "the nodes"
        )
        edge_table = Table.from_records(records, "the edges")
        nodes.take_names(node_table)
        return cls(GraphData(nodes, node_table, tails, heads, edge_table, G.is_directed(), keys))

    @classmethod
    def from_tables(
        cls,
        edges: Any,
        nodes: Any = None,
        *,
        directed: bool = True,
        source_column: Hashable | None = None,
        target_column: Hashable | None = None,
        id: Hashable | None = None,
        partial_nodes: bool = False,
    ) -> "Graph":
        """Make a graph from data frames or dicts of columns.

        All columns are attributes. Where edges are parallel, the graph is a multigraph whose keys
        count them from 0.

        Args:
            edges: A row for each edge.
            nodes: A row for each node.
            directed: Whether edges can be taken in one direction only.
            source_column: The edges' column of sources, unless it has a usual name: `source`,
                `from`, `src`, `u` and the like.
            target_column: That of their targets.
            id: The nodes' column of ids. By default `id`, or else the first.
            partial_nodes: Whether `nodes` may lack some nodes, which then have no attributes.
        """
        edge_table = Table.from_columns(edges, "the edges")
        ends = end_columns(edge_table, source_column, target_column)
        warn_of_directions(edge_table, bool(directed))
        if nodes is None:
            if id is not None:
                raise InputError("id names a column of the node table, and none is given.")
            ids = _ids_in_edges(edge_table, ends)
            node_table = Table({"id": ids.ids}, len(ids), "the nodes (no node table was given)")
        else:
            node_table = Table.from_columns(nodes, "the nodes")
            ids = Ids.from_table(node_table, "node", id)
            if partial_nodes:
                ids, node_table = completed(
                    ids, node_table, _ids_in_edges(edge_table, ends).ids, id
                )
        tails, heads = (ids.positions_in(edge_table, key, PARTIAL_REMEDY) for key in ends)
        if nodes is None or partial_nodes:
            warn_of_twins(ids, edge_table)
        if edge_table.file is None:
            warn_of_unread_directions(edge_table, tails, heads, bool(directed))
        ids.take_names(node_table)
        return cls(GraphData(ids, node_table, tails, heads, edge_table, bool(directed), None, ends))

    @classmethod
    def from_points(
        cls,
        places: Any,
        *,
        speed: float | None = None,
        id: Hashable | None = None,
        lat_column: Hashable | None = None,
        lon_column: Hashable | None = None,
        x_column: Hashable | None = None,
        y_column: Hashable | None = None,
    ) -> "Graph":
        """Join each two places by an undirected edge with their `distance`.

        Args:
            places: A data frame or a dict of columns. With `lat` and `lon`, or other usual names
                for them, distances are great-circle kilometers. With `x` and `y` they are straight.
            speed: The distance covered in an hour. With it, edges also have `minutes`.
            id: The column of ids. By default `id`, or else the first.
            lat_column: The column of latitudes, if it has no usual name. The others are alike.

        >>> Graph.from_points({"id": ["a", "b", "c"], "x": [0, 3, 3], "y": [0, 0, 4]}, speed=5)
        <rainbowpath.Graph: 3 nodes, 3 undirected edges>
        """
        from rainbowpath.model.point_graph import PointGraph

        table = Table.from_columns(places, "the places")
        given = GivenAxes(lat_column, lon_column, x_column, y_column)
        axes = given.require(table)
        ids = place_ids(table, axes, id)
        points = read_points(table, axes, speed, lambda at: f"{ids.ids[at]!r} ({table.where(at)})")
        if len(ids) > _MOST_PLACES:
            raise InputError(
                f"The {len(ids):,} places in {table.name} are too many: the most is "
                f"{_MOST_PLACES:,}.",
                remedy="Give fewer places, or a table of edges.",
            )
        doubt_plane(table, axes, points, is_chosen=bool(given))
        return cls(PointGraph(ids, table, axes, points))

    @classmethod
    def from_matrix(cls, matrix: Any, nodes: Any = None) -> "Graph":
        """Make a directed graph whose edges have the entries of a square matrix as `weight`.

        NaN, None and infinity are no edge. Nor is 0 on the diagonal, or in a matrix that has no
        such gaps. Of a SciPy matrix, the stored entries are the edges.

        Args:
            matrix: From NumPy or SciPy, a list of rows, or a data frame. A row is a source.
            nodes: A list of ids or a table of nodes, in the order of the rows, unless those have
                names. By default the ids are these names, or else count from 0.

        >>> Graph.from_matrix([[0, 4], [None, 0]], ["a", "b"]).edges
        (('a', 'b'),)
        """
        from rainbowpath.tables.matrices import entries_of, matrix_nodes

        entries = entries_of(matrix)
        ids, table, positions = matrix_nodes(entries, nodes)
        edges = Table({"weight": entries.weights}, len(entries.weights), "the edges of the matrix")
        edges.units = {"weight": entries.unit} if entries.unit else {}
        tails, heads = positions[entries.rows], positions[entries.columns]
        return cls(GraphData(ids, table, tails, heads, edges, directed=True, is_matrix=True))

    def attributes(self, node: Any) -> dict[Any, Any]:
        """The attributes that a node has, found by its id, label or name. A file's are text.

        >>> places = {"id": [7, 8], "label": ["Mill", "Ford"]}
        >>> Graph.from_tables({"source": [7], "target": [8]}, places).attributes(8)
        {'id': 8, 'label': 'Ford'}
        """
        row = self._data.nodes.position(node, "The node")
        cells = {key: cells[row] for key, cells in self._data.node_table.columns.items()}
        return {key: own_copy(cell) for key, cell in cells.items() if not is_missing(cell)}

    @property
    def directed(self) -> bool:
        """Whether edges can be taken in one direction only."""
        return self._data.directed

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The ids of the nodes."""
        return self._data.nodes.ids

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The edges as `(u, v)`, or in a multigraph as `(u, v, key)`."""
        data = self._data
        ends = zip(data.tails.tolist(), data.heads.tolist(), strict=True)
        return tuple(data.edge_name(edge, tail, head) for edge, (tail, head) in enumerate(ends))

    def __reduce__(self) -> tuple[Any, ...]:
        return Graph, (self._data,)

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        nodes, edges = len(self.nodes), self._data.edge_count
        return f"<rainbowpath.Graph: {nodes:,} nodes, {edges:,} {kind} edges>"


def data_of(graph: Any) -> GraphData:
    """The inside of a `Graph`, or of a copy of a NetworkX graph."""
    return (graph if isinstance(graph, Graph) else Graph.from_networkx(graph))._data


def _edges_of(
    G: Any, nodes: Ids
) -> tuple[NDArray[np.int32], NDArray[np.int32], list[Hashable] | None, list[Any]]:
    """The tails, heads, keys and attributes of a NetworkX graph's edges.

    No tuple is kept, since so many would make Python's collector pause for long.
    """
    positions, keyed = nodes.positions, G.is_multigraph()
    tails, heads, keys, records = [], [], [], []
    # A view of edges is slow to tell its length.
    for edge in paced(iter(G.edges(keys=True, data=True) if keyed else G.edges(data=True))):
        tails.append(positions[edge[0]])
        heads.append(positions[edge[1]])
        keys.append(edge[2])
        records.append(edge[-1])
    return np.array(tails, np.int32), np.array(heads, np.int32), keys if keyed else None, records


def completed(
    ids: Ids, table: Table, needed: Sequence[Hashable], id: Hashable | None
) -> tuple[Ids, Table]:
    """A node table, with a row that holds only the id for each needed node that it lacks."""
    lacking = [node for node in needed if node not in ids.positions]
    if table.rows and needed and len(lacking) == len(needed):
        raise InputError(
            f"None of the graph's nodes, such as {needed[0]!r}, is in {table.name}, whose first "
            f"id is {ids.ids[0]!r}.",
            remedy=f"Name the column of the ids with {option('id')}.",
        )
    ids_key = id_column(table, "node", id) or next(table.filled(), None)
    columns = {
        key: [*cells, *(lacking if key == ids_key else [None] * len(lacking))]
        for key, cells in table.columns.items()
    }
    whole = table.extended(columns, len(lacking))
    return Ids([*ids.ids, *lacking], "node", ids.home), whole


def _ids_in_edges(edges: Table, ends: tuple[Hashable, Hashable]) -> Ids:
    for key in ends:
        require_ids(edges, edges.columns[key], str(key))
    pairs = zip(edges.columns[ends[0]], edges.columns[ends[1]], strict=True)
    return Ids(dict.fromkeys(chain.from_iterable(pairs)), "node")
