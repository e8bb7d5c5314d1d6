"""What the users' own tables say about the steps of a solution."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from rainbowpath.model.graph import GraphData
from rainbowpath.model.rule import Rule
from rainbowpath.results.result import Columns
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.table import Table

_LONGEST_SHOWN = 60


@dataclass(frozen=True)
class Steps:
    """Columns with a row for each node or item. An edge is in the row of the node it reaches."""

    names: Columns = field(default_factory=dict)
    """What is shown beside the ids."""
    labels: Sequence[str] = ()
    """What is shown in their place, where there is room for one name only."""
    own: Columns = field(default_factory=dict)
    edges: Columns = field(default_factory=dict)
    telling: Sequence[str] = ()
    """The columns of `edges` that tell the edges from parallel ones."""
    needs_keys: bool = False
    """Whether only its key tells some edge from a parallel one."""
    lines: Sequence[str] = ()
    """Where the items came as a playlist, its own lines in the order of the steps."""


class Details:
    """Few results are shown, so their steps are looked up late. A pickle holds no whole table."""

    def __init__(self, look_up: Callable[[], Steps] = Steps) -> None:
        self._look_up = look_up

    @cached_property
    def steps(self) -> Steps:
        return self._look_up()

    def __getstate__(self) -> dict[str, Steps]:
        return {"steps": self.steps}


def with_names(table: Columns, steps: Steps, has_keys: bool, ids_at: int = 1) -> Columns:
    """With names after the ids, and with what tells parallel edges apart. Keys follow the ids."""
    columns = list(table.items())
    if has_keys and not steps.needs_keys:  # A key means little to a reader.
        del columns[ids_at + 1]
    taken = {name.casefold(): list(cells) for name, cells in columns}
    added = []
    for name, cells in (*steps.names.items(), *((key, steps.edges[key]) for key in steps.telling)):
        if taken.get(name.casefold()) != cells:
            while name.casefold() in taken:
                name = f"own {name}"
            taken[name.casefold()] = list(cells)
            added.append((name, cells))
    return dict([*columns[: ids_at + 1], *added, *columns[ids_at + 1 :]])


def item_details(ids: Ids, table: Table, order: Sequence[int]) -> Details:
    return Details(
        lambda: Steps(*_named(ids, order), _rows(table, order), lines=table.lines_with(order))
    )


def route_details(
    graph: GraphData,
    nodes: Sequence[int],
    edges: Sequence[int],
    rules: Sequence[Rule],
    weight: Hashable | None,
) -> Details:
    def look_up() -> Steps:
        own = _rows(graph.node_table, nodes)
        if graph.node_table.file is None and list(own) == ["id"]:
            own = {}  # No node table was given.
        on_edges = _rows(graph.edge_table, [None, *edges])
        return Steps(
            *_named(graph.nodes, nodes), own, on_edges, *_telling(graph, edges, rules, weight)
        )

    return Details(look_up)


def _named(ids: Ids, rows: Sequence[int]) -> tuple[Columns, list[str]]:
    names: Columns = {
        str(key): [_text(cells[row]) for row in rows] for key, cells in ids.shown.items()
    }
    return names, list(map(ids.label, rows))


def _rows(table: Table, rows: Sequence[int | None]) -> Columns:
    return {
        str(key): [None if row is None else _text(cells[row]) for row in rows]
        for key, cells in table.columns.items()
    }


def _text(value: Any) -> str | None:
    """As a table's cell would hold it."""
    if isinstance(value, np.ndarray):
        return _text(value.tolist())
    if isinstance(value, list | set | frozenset):
        members = value if isinstance(value, list) else sorted(value, key=repr)
        return "|".join(filter(None, map(_text, members))) or None
    return None if is_missing(value) else str(value)


def _telling(
    graph: GraphData, edges: Sequence[int], rules: Sequence[Rule], weight: Hashable | None
) -> tuple[list[str], bool]:
    """Few columns that tell each edge from its parallels, and whether the keys must help."""
    if graph.edge_keys is None:
        return [], False
    table = graph.edge_table
    rivals = [
        (edge, other)
        for edge in set(edges)
        for other in graph.edges_between(int(graph.tails[edge]), int(graph.heads[edge]))
        if other != edge
    ]

    def alike(key: Hashable) -> list[tuple[int, int]]:
        cells = table.cells(key)
        return [pair for pair in rivals if _text(cells[pair[0]]) == _text(cells[pair[1]])]

    for rule in rules:
        rivals = alike(rule.color) if rule.on == "edges" else rivals
    telling = []
    for key in _readable_columns(graph, edges):
        if key != table.find(weight) and len(left := alike(key)) < len(rivals):
            telling.append(str(key))
            rivals = left
    return telling, bool(rivals if weight is None else alike(weight))


def _readable_columns(graph: GraphData, edges: Sequence[int]) -> list[Hashable]:
    """Words before numbers, and neither the ends nor long texts such as a street's geometry."""
    ranks = {}
    for key, cells in graph.edge_table.columns.items():
        texts = [_text(cells[edge]) or "" for edge in edges]
        if (
            key not in (*graph.end_columns, "key")
            and max(map(len, texts), default=0) <= _LONGEST_SHOWN
        ):
            ranks[key] = not any(text and isinstance(as_number(text), str) for text in texts)
    return sorted(ranks, key=ranks.__getitem__)
