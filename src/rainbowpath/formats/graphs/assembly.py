"""From what a graph file says to a checked `Graph`."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.formats.graphs.records import Network
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.notation import Notation
from rainbowpath.model.graph import Graph, GraphData
from rainbowpath.model.ids import Ids


def graph_of(
    network: Network, extra: FileTable | None, directed: bool | None, options: TableOptions
) -> Graph:
    """`extra` is a node table from another file, and `directed` overrides the file's word."""

    def table(columns: Mapping[str, Sequence[Any]], lines: Sequence[int], kind: int) -> FileTable:
        notation, place = Notation(options.decimal, stored=None), network.places[kind]
        return FileTable(columns, lines, network.name, notation, options.color_separator, place)

    ids = Ids.from_table(table({"id": network.ids}, network.nodes.lines, 0), "node")
    ends = table({"source": network.sources, "target": network.targets}, network.edges.lines, 1)
    tails, heads = ids.positions_in(ends, "source"), ids.positions_in(ends, "target")
    nodes = table({"id": ids.ids, **network.nodes.columns()}, network.nodes.lines, 0)
    ids = _with_other_names(ids, nodes.columns, network.named_by_label)
    if extra is not None:
        ids, nodes, moved = _join(ids, nodes, extra, ends, (tails, heads))
        tails, heads = moved[tails], moved[heads]
    columns, lines = network.edges.columns(), network.edges.lines
    if directed is None:
        directed, two_way = _directions(network)
        # A graph with both kinds of edges is directed, and has its undirected edges twice.
        if two_way := [edge for edge in two_way if tails[edge] != heads[edge]]:
            tails, heads = np.append(tails, heads[two_way]), np.append(heads, tails[two_way])
            columns = {key: cells + [cells[e] for e in two_way] for key, cells in columns.items()}
            lines = lines + [lines[edge] for edge in two_way]
    keys = _keys(columns, tails, heads, directed)
    return Graph(GraphData(ids, nodes, tails, heads, table(columns, lines, 1), directed, keys))


def _with_other_names(ids: Ids, columns: Mapping[str, Sequence[Any]], by_label: bool) -> Ids:
    """Let a node be found by its label as well as by its id, where that is beyond doubt."""
    others = columns.get("label") or columns.get("name") or ()
    counts: Counter[Hashable] = Counter(other for other in others if isinstance(other, str))
    if by_label and len(counts) == len(ids):
        ids, others = Ids(others, "node"), ids.ids
        counts = Counter(others)
    aliases: dict[Hashable, int] = {
        o: at for at, o in enumerate(others) if isinstance(o, str) and counts[o] == 1
    }
    if all(ids.positions.get(alias, at) == at for alias, at in aliases.items()):
        ids.aliases = aliases
    return ids


def _join(
    ids: Ids,
    nodes: FileTable,
    extra: FileTable,
    ends: FileTable,
    edges: Sequence[NDArray[np.int32]],
) -> tuple[Ids, FileTable, NDArray[np.int32]]:
    """Make a node table the list of nodes. Also returns where each of the file's nodes went."""
    listed = Ids.from_table(extra, "node").ids
    rows = [ids.positions.get(node, ids.aliases.get(node)) for node in listed]
    names = [node if row is None else ids.ids[row] for node, row in zip(listed, rows, strict=True)]
    joined = Ids.from_table(extra.with_columns({"id": names}), "node")
    if sum(row is not None for row in rows) < len(ids):
        # Name the first edge, or else node, that the table lacks.
        for key, positions in zip(ends.columns, edges, strict=True):
            column = [ids.ids[position] for position in positions.tolist()]
            joined.positions_in(ends.with_columns({key: column}), key)
        joined.positions_in(nodes.with_columns({"id": ids.ids}), "id")
    moved = np.fromiter(map(joined.positions.__getitem__, ids.ids), np.int32, len(ids))
    joined.aliases = {alias: int(moved[row]) for alias, row in ids.aliases.items()}
    kept = {
        key: [None if row is None else cells[row] for row in rows]
        for key, cells in nodes.columns.items()
        if extra.find(key) is None
    }
    return joined, extra.with_columns({**extra.columns, **kept}, stored=kept.values()), moved


def _directions(network: Network) -> tuple[bool, list[int]]:
    """Whether the graph is directed and, if so, which of its edges are not."""
    if not network.directions:
        return network.directed, []
    edges = range(len(network.sources))
    two_way = [edge for edge in edges if not network.directions.get(edge, network.directed)]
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
