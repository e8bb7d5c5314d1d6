"""Read a graph from a file of any kind."""

import re
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from rainbowpath.base.errors import InputError, about
from rainbowpath.base.terms import option
from rainbowpath.formats.foreign import refuse_text
from rainbowpath.formats.graphs import matrix
from rainbowpath.formats.graphs.assembly import NodeTable, graph_of, graph_of_table
from rainbowpath.formats.graphs.edge_lists import EDGE_NAMES, has_header, read_edges
from rainbowpath.formats.graphs.places import NO_NODE_TABLE, PlaceOptions
from rainbowpath.formats.graphs.records import Draft
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.sizes import within_memory
from rainbowpath.formats.tables import is_workbook, read_table, split_sheet
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.text import FilePath, decode, extension_of, name_of, read_bytes
from rainbowpath.model.graph import Graph
from rainbowpath.model.points import GivenAxes
from rainbowpath.tables.columns import plain_ends
from rainbowpath.tables.headings import HEADERS, fold

if TYPE_CHECKING:
    from rainbowpath.formats.tables.sheets import Workbook


# By the module that parses it: how a format begins, after any comments, and its extensions.
_FORMATS = {
    "xml_graphs": (r"<[?!A-Za-z]", (".graphml", ".gexf", ".xml")),
    "node_link": (r'\{\s*["}]|\[\s*[{\[]', (".json",)),
    "dot": (
        r'(?i:(?:strict\s+)?(?:di)?graph\b)\s*(?:"[^"]*"|[\w.]+)?\s*(?:\{|/[/*])',
        (".dot", ".gv"),
    ),
    "gml": (r'(?:\w+\s+(?:"[^"]*"|[\w.]+)\s+){0,20}?graph\s*\[', (".gml",)),
    "dimacs": (
        r"(?:c(?:[ \t][^\n]*)?\n\s*)*+(?:p[ \t]+\w+[ \t]+\d+[ \t]+\d|(?:a \d+ \d+ -?[\d.]+\s+){2})",
        (".gr",),
    ),
    "matrix_market": (r"(?i:%(?:% ?)?MatrixMarket)", (".mtx",)),
    "pajek": (r"(?:%[^\n]*\s+)*+\*(?i:vertices|network)\b", ()),
    "tsplib": (
        r"(?:[A-Z_]+[ \t]*:[^\n]*\s+){0,30}?"
        r"(?:DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:?[ \t]*\w+\s+(?=[A-Z_]{4})(?si:.*?_SECTION)",
        (".tsp", ".atsp"),
    ),
}
_COMMENTS = r"(?s:\s+|#[^\n]*|//[^\n]*|/\*.*?\*/)*+"


def read_graph(
    path: FilePath,
    *,
    nodes: FilePath | None = None,
    directed: bool | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    color_separator: str | Sequence[str] | None = None,
    source_column: str | None = None,
    target_column: str | None = None,
    id: str | None = None,
    partial_nodes: bool = False,
    speed: float | None = None,
    lat_column: str | None = None,
    lon_column: str | None = None,
    x_column: str | None = None,
    y_column: str | None = None,
) -> Graph:
    """Read a table of edges or of places, a matrix, or a graph file.

    These are GraphML, GEXF, GML, DOT, node-link and Cytoscape JSON, DIMACS, Pajek, TSPLIB and
    Matrix Market. The format is known by the content. Ids and colors are text.

    Args:
        path: The file, packed or not. `-` is standard input, and `book.xlsx#edges` a sheet.
        nodes: A table with the nodes' ids, in its column `id` or else its first, and attributes.
        directed: By default a table is directed, and any other file is what it says.
        encoding: That of files that are not UTF-8 and have no byte-order mark, such as `cp1252`.
        delimiter: The character between the cells of a table.
        decimal: The decimal mark, `.` or `,`, for numbers such as `1,234` that can mean two things.
        sheet: The sheet that holds the edges or, if only they are in a workbook, the nodes.
        color_separator: What stands between several colors in one value: `|` by default, and
            empty for values that are always one color. Of a list, each is one.
        source_column: The name or number of a table's column of sources, if not a usual name.
        target_column: That of its targets.
        id: The column of `nodes`, or of the places, that holds the ids.
        partial_nodes: Whether `nodes` may lack some of the graph's nodes.
        speed: For a table of places, as in `Graph.from_points`.
        lat_column: The nodes' column of latitudes, if not a usual name. The others are alike.
    """
    options = TableOptions(
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        sheet=sheet,
        color_separator=color_separator,
    )
    if nodes is not None and name_of(path) == name_of(nodes) == name_of("-"):
        raise InputError("The edges and the nodes cannot both come from standard input.")
    ends = [None if end is None else str(end) for end in (source_column, target_column)]
    with within_memory(name_of(path)):
        path, options = split_sheet(path, options)
        name, data = name_of(path), read_bytes(path)
        book = _workbook(data, name)
        with about("nodes"):
            table = _node_table(nodes, book, options, id)
        if table is None and partial_nodes:
            raise InputError(NO_NODE_TABLE)
        axes = GivenAxes(lat_column, lon_column, x_column, y_column)
        places = PlaceOptions(axes, speed, id, has_table=table is not None, names_ends=any(ends))
        extra = None if table is None else NodeTable(table, id, partial_nodes)
        if book is not None:
            edges = book.table(options, [*EDGE_NAMES, *filter(None, ends)])
            return _from_table(edges, True, extra, directed, options, ends, places)
        text = decode(data, name, options.encoding)
        del data
        return _from_text(text, name, extra, directed, options, ends, places)


def _workbook(data: bytes, name: str) -> "Workbook | None":
    if not is_workbook(data):
        return None
    from rainbowpath.formats.tables.sheets import Workbook

    return Workbook(data, name)


def _node_table(
    path: FilePath | None, book: "Workbook | None", options: TableOptions, id: str | None
) -> FileTable | None:
    """A graph's workbook brings its sheet `nodes` along."""
    expect = [*HEADERS["nodes"], *([] if id is None else [str(id)])]
    if path is not None:
        return read_table(path, options if book is None else replace(options, sheet=None), expect)
    if book is not None and len(book.sheets) > 1 and "nodes" in map(fold, book.sheets):
        return book.table(replace(options, sheet="nodes"), expect)
    return None


def _from_text(
    text: str,
    name: str,
    extra: NodeTable | None,
    directed: bool | None,
    options: TableOptions,
    ends: Sequence[str | None],
    places: PlaceOptions,
) -> Graph:
    if (draft := _parsed(text, name, ends)) is None:
        edges, one_way = read_edges(text, name, options, ends, places.fits)
        return _from_table(edges, one_way, extra, directed, options, ends, places)
    return places.applied_to(graph_of(draft, extra, directed, options))


def _parsed(text: str, name: str, ends: Sequence[str | None]) -> Draft | None:
    """None for a table. Its title may begin as another format does, whose parser then fails."""
    if text.startswith("#EXTM3U"):
        raise InputError(f"{name} is an M3U playlist, which is no graph. Order it with arrange.")
    try:
        refuse_text(text, name, as_table=False)
        if (module := _format_of(text, name)) is None:
            return None
        if any(ends):
            raise InputError(
                f"{name} is no table, so it has no {option('source_column')} or "
                f"{option('target_column')}."
            )
        draft: Draft = import_module(f"rainbowpath.formats.graphs.{module}").parse(text, name)
        return draft
    except InputError:
        if has_header(text, ends):
            return None
        raise


def _from_table(
    edges: FileTable,
    one_way: bool,
    extra: NodeTable | None,
    directed: bool | None,
    options: TableOptions,
    ends: Sequence[str | None],
    places: PlaceOptions,
) -> Graph:
    edges.warn_if_empty()
    if not any(ends) and plain_ends(edges) is None and matrix.is_matrix(edges):
        draft = matrix.draft_of(edges, directed)
        return places.applied_to(graph_of(draft, extra, directed, options))
    if places.fits(edges):
        return places.graph_of(edges)
    return places.applied_to(graph_of_table(edges, extra, directed, ends, one_way))


def _format_of(text: str, name: str) -> str | None:
    """The module that parses a text, or None for a table."""
    if re.match(r"(?i)(source|from)[,;\t](target|to)\b", text):
        return None
    comments = re.match(_COMMENTS, text)
    start = comments.end() if comments else 0
    for module, (opening, _) in _FORMATS.items():
        if re.compile(opening).match(text, start):
            return module
    # A damaged file gets the message of the parser that its name points to.
    extension = extension_of(name)
    return next((module for module, (_, known) in _FORMATS.items() if extension in known), None)
