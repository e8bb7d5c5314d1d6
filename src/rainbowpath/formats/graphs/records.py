"""The nodes and edges of a graph file, collected as its parser meets them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.errors import InputError
from rainbowpath.formats.sizes import MAX_NODES, check_shape
from rainbowpath.formats.text import text_of
from rainbowpath.tables.units import Unit

Cell = str | list[str] | None

_MOST_WITHOUT_EDGES = 1_000_000


class Records:
    """Rows with any attributes, held by column. `size` is that of the file, for its limits."""

    def __init__(self, name: str, size: int) -> None:
        self.name = name
        self.size = size
        self.lines: list[int] = []
        self._columns: dict[str, list[Cell]] = {}

    def add(self, attributes: Mapping[str, Cell], line: int) -> None:
        row = len(self.lines)
        self.lines.append(line)
        for key, cell in attributes.items():
            cells = self._columns.setdefault(key, [])
            if len(cells) < row:
                self._check()
                cells += [None] * (row - len(cells))
            cells.append(cell)
        if not row % 64:
            self._check()

    def set_column(self, key: str, cells: list[Any]) -> None:
        self._columns[key] = cells

    def columns(self) -> dict[str, list[Any]]:
        self._check()
        for cells in self._columns.values():
            cells += [None] * (len(self.lines) - len(cells))
        return self._columns

    def _check(self) -> None:
        check_shape(self.name, len(self.lines), len(self._columns), self.size)


@dataclass
class Draft:
    """What a graph file says, before its ids are checked."""

    name: str
    size: int
    directed: bool = False
    ids: list[str | None] = field(default_factory=list)
    sources: list[str | None] = field(default_factory=list)
    targets: list[str | None] = field(default_factory=list)
    directions: dict[int, bool] = field(default_factory=dict)
    """Whether an edge is directed, for those that say so themselves."""
    places: tuple[str, str] = ("line {}", "line {}")
    """How to word the place of a node and of an edge."""
    named_by_label: bool = False
    """Whether the ids only number the nodes, and their labels are their names."""
    is_matrix: bool = False
    unit: Unit | None = None
    """That of the edges' `weight`."""

    def __post_init__(self) -> None:
        self.nodes = Records(self.name, self.size)
        self.edges = Records(self.name, self.size)

    def add_node(self, node: object, attributes: Mapping[str, Cell], line: int) -> None:
        self.ids.append(text_of(node))
        self.nodes.add(attributes, line)

    def number_nodes(self, nodes: int, edges: int, line: int) -> None:
        """Add the nodes from 1 that a header claims, beside so many edges."""
        # To stand in an edge, a node takes two characters or more.
        most = min(MAX_NODES, _MOST_WITHOUT_EDGES + min(2 * edges, self.size // 2))
        if nodes > most:
            raise self.error(
                line,
                f"the header claims {nodes:,} nodes, and the limit "
                f"for a file of its size is {most:,}.",
            )
        self.ids = list(map(str, range(1, nodes + 1)))
        self.nodes.lines = [line] * nodes

    def add_edge(
        self,
        ends: tuple[object, object],
        attributes: Mapping[str, Cell],
        line: int,
        directed: bool | None = None,
    ) -> None:
        if directed is not None:
            self.directions[len(self.sources)] = directed
        self.sources.append(text_of(ends[0]))
        self.targets.append(text_of(ends[1]))
        self.edges.add(attributes, line)

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {message}")
