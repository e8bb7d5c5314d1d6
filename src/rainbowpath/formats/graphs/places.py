"""A table of places with coordinates, as the graph of all their pairs."""

from dataclasses import dataclass, replace
from itertools import islice

from rainbowpath.base.errors import InputError, warn
from rainbowpath.base.terms import argument, option, word
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.model.graph import Graph, data_of
from rainbowpath.model.points import GivenAxes
from rainbowpath.tables.columns import end_options, usual_ends
from rainbowpath.tables.headings import fold
from rainbowpath.tables.notation import readings

NO_NODE_TABLE = (
    f"{option('id')} and {option('partial_nodes')} are about a {word('node table')}. "
    f"Give it with {option('nodes')}."
)


@dataclass(frozen=True)
class PlaceOptions:
    """What a user has said about the nodes."""

    axes: GivenAxes
    speed: float | None
    id: str | None
    has_table: bool
    """Whether the nodes have a table beside the graph's file."""
    names_ends: bool

    def fits(self, table: FileTable) -> bool:
        """Whether the rows are places and not edges. A place's `start` and `end` may be hours."""
        if self.has_table or self.names_ends:
            return False
        if self.axes:
            return True
        ends = usual_ends(table.columns)
        if self.axes.find(table) is None:
            # Only places have a speed, so what such a table lacks is coordinates, and not ends.
            return self.speed is not None and ends is None
        if self.speed is None and (cells := _bare_axes(table)) and not any(map(readings, cells)):
            return False
        return ends is None or fold(str(ends[0])) == "start"

    def graph_of(self, table: FileTable) -> Graph:
        cells = [] if self.axes or self.speed is not None or self.id else _bare_axes(table)
        if cells and all(map(str.isdecimal, cells)):
            warn(
                f"The rows of {table.name} are read as places, each joined to all others.",
                remedy=f"If they are edges, give {end_options('x', 'y')}, and if not, "
                f"{option('x_column', 'x')}.",
            )
        return Graph.from_points(table, speed=self.speed, id=self.id, **self.axes._asdict())

    def applied_to(self, graph: Graph) -> Graph:
        """For a graph that has its own edges, where coordinates serve only to draw it."""
        if self.speed is not None:
            raise InputError(
                f"{argument('speed')} is for a table of places, and this graph has its own edges."
            )
        if self.id is not None and not self.has_table:
            raise InputError(NO_NODE_TABLE)
        data = data_of(graph)
        return Graph(replace(data, axes=self.axes.require(data.node_table))) if self.axes else graph


def _bare_axes(table: FileTable) -> list[str]:
    """The cells of `x` and `y`, if those come first and no column names the rows.

    They may then be the ends of edges.
    """
    keys = list(islice(table.filled(), 2))
    is_named = table.find_any("id", "node", "name", "label", "place") is not None
    if is_named or [fold(str(key)) for key in keys] != ["x", "y"]:
        return []
    return [cell for key in keys for cell in table.columns[key] if cell]
