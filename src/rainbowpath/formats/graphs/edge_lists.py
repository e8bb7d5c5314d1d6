"""Edges in lines of text: as a plain table where they are one, and else as loose lines."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain, islice

from rainbowpath.base.errors import InputError
from rainbowpath.formats.graphs.edge_lines import MARKS, is_comment
from rainbowpath.formats.graphs.loose_edges import LooseEdges
from rainbowpath.formats.graphs.matrix import is_matrix
from rainbowpath.formats.options import TableOptions
from rainbowpath.formats.tables.delimited import DELIMITERS, parse_delimited
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.tables.header import MOST_TITLE_ROWS
from rainbowpath.tables.columns import plain_ends, usual_ends
from rainbowpath.tables.headings import fold

EDGE_NAMES = ("source", "target", "from", "to", "edges")
"""What the columns of a table of edges, or its sheet, may be called."""

# As SNAP and KONECT say it.
_UNDIRECTED = r"(?i)(?:#.*\n)*#\s*undirected graph|%\s*sym\s"


def read_edges(
    text: str,
    name: str,
    options: TableOptions,
    given: Sequence[str | None],
    is_places: Callable[[FileTable], bool],
) -> tuple[FileTable, bool]:
    """The table, and whether it is directed. `given` are the user's names for the two ends."""
    if text.startswith(("% bip ", "%bip ")):
        raise InputError(
            f"{name} is a bipartite graph of KONECT, in which both sides count from 1.",
            remedy="Give the nodes of one side other ids, and delete the first line.",
        )
    names = [each for each in given if each is not None]
    try:
        table = parse_delimited(text, name, options, [*EDGE_NAMES, *names])
    except InputError:
        if (found := LooseEdges(text, name, options, given).table()) is None:
            raise
        return found, _is_directed(text)
    is_plain = plain_ends(table) is not None
    has_ends = is_plain or (
        names and all(table.find(each) for each in names) and not any(map(str.isdecimal, names))
    )
    if (has_ends and not _has_comments(table, text)) or is_matrix(table) or is_places(table):
        return table, is_plain or _is_directed(text)
    return LooseEdges(text, name, options, given).table() or table, is_plain or _is_directed(text)


def has_header(text: str, given: Sequence[str | None]) -> bool:
    """Whether one of the first lines is nothing but names, with those of both ends among them."""
    names = {fold(each) for each in given if each and not each.isdecimal()}
    for line in islice(filter(None, text[:100_000].split("\n")), MOST_TITLE_ROWS):
        cells = [cell.strip(' "') for cell in re.split(f"[{DELIMITERS}]", line)]
        has_ends = usual_ends(cells) or (len(names) == 2 and names <= set(map(fold, cells)))
        if has_ends and re.fullmatch(rf'[\w ()/."{DELIMITERS}-]*', line):
            return True
    return False


def _is_directed(text: str) -> bool:
    return not re.match(_UNDIRECTED, text[:1000].lstrip())


def _has_comments(table: FileTable, text: str) -> bool:
    """Whether comments have been read as rows."""
    if "\n#" not in text and "\n%" not in text:
        return False
    columns, lines = list(table.columns.values()), text.split("\n")
    places = [list(table.columns).index(key) for key in plain_ends(table) or ()]
    ends = [columns[at] for at in places]
    uses = Counter(chain(*ends))

    def is_edge(row: int) -> bool:
        """It has both ends, and meets another edge."""
        nodes = [cells[row] for cells in ends]
        return all(nodes) and any(uses[node] > 1 for node in nodes if node[0] not in MARKS)

    return any(
        is_comment(lines[table.lines[row] - 1], [c[row] for c in columns], places, len(columns))
        and not is_edge(row)
        for row, cell in enumerate(columns[0])
        if cell and cell.startswith(MARKS)
    )
