"""From what a graph file says to a checked `Graph`."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import warn
from rainbowpath.base.terms import option, verb
from rainbowpath.formats.graphs.records import Draft
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.model.graph import (
    PARTIAL_REMEDY,
    Graph,
    GraphData,
    completed,
    data_of,
)
from rainbowpath.tables.directions import stated_directions, warn_of_unread_directions
from rainbowpath.tables.headings import fold
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.notation import Notation


@dataclass(frozen=True)
class NodeTable:
    """A table of nodes from another file, its column of ids, and whether it may lack nodes."""

    table: FileTable
    id: str | None
    partial: bool


def graph_of_table(
    edges: FileTable,
    extra: NodeTable | None,
    directed: bool | None,
    ends: Sequence[str | None],
    by_default: bool = True,
) -> Graph:
    """`directed` overrides a column `Type`, which overrides whether it is directed `by_default`."""
    if any(end and end.isdecimal() for end in ends):
        edges.warn_of_lost_row()
    stated = _types(edges) if directed is None else None
    one_way = [by_default if each is None else each for each in stated or [None]]
    graph = Graph.from_tables(
        edges,
        None if extra is None else extra.table,
        directed=any(one_way) if directed is None else directed,
        source_column=ends[0],
        target_column=ends[1],
        id=None if extra is None else extra.id,
        partial_nodes=extra is not None and extra.partial,
    )
    data = data_of(graph)
    if stated is None:
        warn_of_unread_directions(edges, data.tails, data.heads, data.directed)
    if all(one_way) or not any(one_way):
        return graph
    two_way = [edge for edge, is_directed in enumerate(one_way) if not is_directed]
    tails, heads, edges = _both_ways(data.tails, data.heads, edges, two_way)
    return Graph(
        GraphData(data.nodes, data.node_table, tails, heads, edges, True, None, data.end_columns)
    )


def _types(edges: FileTable) -> list[bool | None] | None:
    """Gephi's `Mutual` stands beside its other types. Alone, it may be a kind of friendship."""
    stated, key = stated_directions(edges), edges.find_any("Type", "type")
    if stated is None or {cell.lower() for cell in edges.cells(key) if cell} != {"mutual"}:
        return stated
    warn(
        f"The column {key!r} of {edges.name} sets no directions, since it holds only 'mutual'.",
        remedy=f"If the edges may be taken both ways, {verb('give', 'directed')} "
        f"{option('directed', 'False', 'undirected')}.",
    )
    return None


def graph_of(
    draft: Draft, extra: NodeTable | None, directed: bool | None, options: TableOptions
) -> Graph:
    """`directed` overrides the file's word."""

    def table(columns: Mapping[str, Sequence[Any]], lines: Sequence[int], kind: int) -> FileTable:
        notation, place = Notation(options.decimal, stored=None), draft.places[kind]
        return FileTable(columns, lines, draft.name, notation, options.color_separator, place)

    ids = Ids.from_table(table({"id": draft.ids}, draft.nodes.lines, 0), "node")
    ends = table({"source": draft.sources, "target": draft.targets}, draft.edges.lines, 1)
    tails, heads = ids.positions_in(ends, "source"), ids.positions_in(ends, "target")
    nodes = table({"id": ids.ids, **draft.nodes.columns()}, draft.nodes.lines, 0)
    ids = _with_other_names(ids, nodes, draft.named_by_label)
    if extra is not None:
        ids, nodes, moved = _join(ids, nodes, extra, ends, (tails, heads))
        tails, heads = moved[tails], moved[heads]
    edges = table(draft.edges.columns(), draft.edges.lines, 1)
    if directed is None:
        directed, two_way = _directions(draft)
        tails, heads, edges = _both_ways(tails, heads, edges, two_way)
    keys = _keys(edges.columns, tails, heads, directed)
    edges.units = {"weight": draft.unit} if draft.unit else {}
    data = GraphData(ids, nodes, tails, heads, edges, directed, keys, is_matrix=draft.is_matrix)
    return Graph(data)


def _both_ways(
    tails: NDArray[np.int32], heads: NDArray[np.int32], edges: FileTable, two_way: list[int]
) -> tuple[NDArray[np.int32], NDArray[np.int32], FileTable]:
    """A graph with both kinds of edges is directed, and has its undirected edges twice."""
    if not (two_way := [edge for edge in two_way if tails[edge] != heads[edge]]):
        return tails, heads, edges
    columns = {key: [*cells, *(cells[e] for e in two_way)] for key, cells in edges.columns.items()}
    doubled = edges.extended(columns, len(two_way))
    doubled.lines = [*edges.lines, *(edges.lines[edge] for edge in two_way)]
    return np.append(tails, heads[two_way]), np.append(heads, tails[two_way]), doubled


def _with_other_names(ids: Ids, nodes: FileTable, by_label: bool) -> Ids:
    """Let a node be found by its label as well as by its id."""
    labels = nodes.columns.get("label") or nodes.columns.get("name") or ()
    if by_label and len({label for label in labels if isinstance(label, str)}) == len(ids):
        numbers, ids = ids.ids, Ids(labels, "node")
        ids.other_names = numbers
    ids.take_names(nodes)
    return ids


def _join(
    ids: Ids,
    nodes: FileTable,
    given: NodeTable,
    ends: FileTable,
    edges: Sequence[NDArray[np.int32]],
) -> tuple[Ids, FileTable, NDArray[np.int32]]:
    """Make a node table the list of nodes. Also returns where each of the file's nodes went."""
    extra = given.table
    listed = Ids.from_table(extra, "node", given.id).ids
    rows = [ids.positions.get(node, ids.aliases.get(node)) for node in listed]
    names = [node if row is None else ids.ids[row] for node, row in zip(listed, rows, strict=True)]
    joined = Ids.from_table(extra.with_columns({"id": names}), "node")
    if given.partial:
        joined, whole = completed(joined, extra, ids.ids, given.id)
        added = [ids.positions[node] for node in joined.ids[len(rows) :]]
        extra, rows = _filled_in(extra, whole.columns, nodes, added), rows + added
    elif sum(row is not None for row in rows) < len(ids):
        # Name the first edge, or else node, that the table lacks.
        for key, positions in zip(ends.columns, edges, strict=True):
            column = [ids.ids[position] for position in positions.tolist()]
            joined.positions_in(ends.with_columns({key: column}), key, PARTIAL_REMEDY)
        joined.positions_in(nodes.with_columns({"id": ids.ids}), "id", PARTIAL_REMEDY)
    moved = np.fromiter(map(joined.positions.__getitem__, ids.ids), np.int32, len(ids))
    replaced = Counter(map(fold, extra.columns))
    kept = {
        key: [None if row is None else cells[row] for row in rows]
        for key, cells in nodes.columns.items()
        if key not in extra.columns and replaced[fold(key)] != 1
    }
    table = extra.with_columns({**extra.columns, **kept}, stored=kept.values())
    # The names that the graph's file gives go on finding their nodes.
    joined = Ids(joined.ids, "node", joined.home)
    joined.take_names(table)
    joined.aliases.update(
        {
            alias: int(moved[row])
            for alias, row in ids.aliases.items()
            if alias not in joined.positions
        }
    )
    return joined, table, moved


def _filled_in(
    extra: FileTable, padded: Mapping[str, Sequence[Any]], nodes: FileTable, added: list[int]
) -> FileTable:
    """The nodes that are added to a partial table keep what the graph's file says of them."""
    own = {extra.find(key): cells for key, cells in nodes.columns.items() if key != "id"}
    columns = {
        key: [*cells[: extra.rows], *(own[key][row] for row in added)] if key in own else cells
        for key, cells in padded.items()
    }
    return extra.extended(columns, len(added))


def _directions(draft: Draft) -> tuple[bool, list[int]]:
    """Whether the graph is directed and, if so, which of its edges are not."""
    if not draft.directions:
        return draft.directed, []
    edges = range(len(draft.sources))
    two_way = [edge for edge in edges if not draft.directions.get(edge, draft.directed)]
    return (False, []) if len(two_way) == len(edges) else (True, two_way)


def _keys(
    columns: Mapping[str, Sequence[Any]],
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    directed: bool,
) -> list[Hashable] | None:
    """The keys that NetworkX saved with a multigraph, if they tell its edges apart."""
    cells = columns.get("key") or columns.get("id") or ()
    if not all(isinstance(cell, str) and cell.isdecimal() and len(cell) < 19 for cell in cells):
        return None
    keys: list[Hashable] = list(map(int, cells))
    # In GraphML the keys are saved as the edges' ids. Real ids differ from them in not repeating.
    if not keys or ("key" not in columns and len(set(keys)) == len(keys)):
        return None
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    distinct = set(zip(tails.tolist(), heads.tolist(), keys, strict=True))
    return keys if len(distinct) == len(keys) else None
