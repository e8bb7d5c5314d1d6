"""Read a graph from a file of any kind."""

import os
import re
from dataclasses import replace
from importlib import import_module

from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.sizes import within_memory
from rainbowpath.formats.tables import is_workbook, read_table, split_sheet
from rainbowpath.formats.tables.delimited import parse_delimited
from rainbowpath.formats.tables.file_table import FileTable, fold
from rainbowpath.formats.text import FilePath, decode, name_of, read_bytes
from rainbowpath.model.errors import InputError
from rainbowpath.model.graph import Graph

# What columns of these tables, or their sheets, may be called.
_EDGE_NAMES = ("source", "target", "from", "to", "edges")
_NODE_NAMES = ("id", "node")

# By the module that parses it: how a format begins, after any comments, and its extensions.
_FORMATS = {
    "xml_graphs": (r"<[?!A-Za-z]", (".graphml", ".gexf", ".xml")),
    "node_link": (r'\{\s*["}]|\[\s*[{\[]', (".json",)),
    "dot": (
        r'(?i:(?:strict\s+)?(?:di)?graph\b)\s*(?:"[^"]*"|[\w.]+)?\s*(?:\{|/[/*])',
        (".dot", ".gv"),
    ),
    "gml": (r'(?:\w+\s+(?:"[^"]*"|[\w.]+)\s+){0,20}?graph\s*\[', (".gml",)),
    "dimacs": (r"(?:c(?:[ \t][^\n]*)?\n\s*)*+p[ \t]+\w+[ \t]+\d", (".gr",)),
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
    color_separator: str | None = None,
) -> Graph:
    """Read a table of edges, or a GraphML, GEXF, GML, DOT, node-link JSON or DIMACS file.

    The format is known by the content. Ids and colors are text.

    Args:
        path: The file, gzipped or not. `-` is standard input, and `book.xlsx#edges` a sheet.
        nodes: A table with the nodes' ids, in its column `id` or else its first, and attributes.
        directed: By default a table is directed, and any other file is what it says.
        encoding: That of files that are not UTF-8 and have no byte-order mark, such as `cp1252`.
        delimiter: The character between the cells of a table.
        decimal: The decimal mark, `.` or `,`, for numbers such as `1,234` that can mean two things.
        sheet: The sheet that holds the edges or, if only they are in a workbook, the nodes.
        color_separator: What stands between several colors in one value: `|` by default, and
            empty for values that are always one color.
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
    with within_memory(name_of(path)):
        return _read(*split_sheet(path, options), nodes, directed)


def _read(
    path: FilePath, options: TableOptions, nodes: FilePath | None, directed: bool | None
) -> Graph:
    name, data = name_of(path), read_bytes(path)
    node_table: FileTable | None = None
    if nodes is not None:
        sheet = None if is_workbook(data) else options.sheet
        node_table = read_table(nodes, replace(options, sheet=sheet), _NODE_NAMES)
    if is_workbook(data):
        from rainbowpath.formats.tables.sheets import Workbook

        book = Workbook(data, name)
        edges = book.table(options, _EDGE_NAMES)
        if node_table is None and len(book.sheets) > 1 and "nodes" in map(fold, book.sheets):
            node_table = book.table(replace(options, sheet="nodes"), _NODE_NAMES)
    else:
        text = decode(data, name, options.encoding)
        del data
        if (module := _format_of(text, name)) is not None:
            from rainbowpath.formats.graphs.assembly import graph_of

            network = import_module(f"rainbowpath.formats.graphs.{module}").parse(text, name)
            return graph_of(network, node_table, directed, options)
        edges = parse_delimited(text, name, options, _EDGE_NAMES)
    return Graph.from_tables(edges, node_table, directed=directed is None or directed)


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
    extension = os.path.splitext(name.lower().removesuffix(".gz"))[1]
    return next((module for module, (_, known) in _FORMATS.items() if extension in known), None)
