"""A table that is a matrix: a row for each source, and a column for each target."""

import math
from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any

from rainbowpath.base.errors import InputError, warn
from rainbowpath.formats.graphs.records import Draft
from rainbowpath.formats.tables.file_table import FileTable
from rainbowpath.formats.text import text_of
from rainbowpath.tables.matrices import zero_is_no_edge
from rainbowpath.tables.notation import readings
from rainbowpath.tables.quantities import in_one_unit
from rainbowpath.tables.units import MINUTES, SECONDS, Unit, unit_in

_NO_EDGE = ("-", "–", "x", "na", "n/a", "∞")


def is_matrix(table: FileTable) -> bool:
    """Whether the first column holds the names of the others."""
    keys = list(table.filled())
    if len(keys) < 2 or not 1 < table.rows <= 2 * len(table.columns):
        return False
    names = table.columns[keys[0]]
    heads = {table.find(name) for name in names if name} - {None, keys[0]}
    if len(heads) == table.rows and heads >= set(keys[1:]):
        # A number in the corner may begin an edge, as in '1 2 3' over '2 3 4' and '3 1 5'.
        diagonal = (table.cells(name)[row] or "" for row, name in enumerate(names))
        return not readings(str(keys[0])) or not any(any(readings(cell)) for cell in diagonal)
    # With an empty corner, a misspelt name is to be reported as such.
    return str(keys[0]).startswith("(column") and len(heads) > max(1, table.rows // 2)


def draft_of(table: FileTable, directed: bool | None) -> Draft:
    first, *keys = table.filled()
    names = list(table.columns[first])
    by_key = {table.find(name): name for name in names if name}
    draft = Draft(table.name, table.rows * len(keys) * 4, True, places=(table.place,) * 2)
    for name, line in zip(names, table.lines, strict=True):
        draft.add_node(name, {}, line)
    for key in keys:
        if key not in by_key:
            raise InputError(f"The matrix in {table.name} has a column {key!r}, but no such row.")
    if None in by_key:
        raise InputError(
            f"The matrix in {table.name} has a row {by_key[None]!r}, but no such column."
        )
    weights: dict[tuple[int, str], Any] = {}
    draft.is_matrix = True
    columns, draft.unit = _entries(table, first, keys)
    for key, cells in zip(keys, columns, strict=True):
        for row, cell in enumerate(cells):
            if isinstance(cell, str) and cell.lower() not in _NO_EDGE:
                raise InputError(f"{table.where(row)}: {cell!r} under {key!r} is not a number.")
            is_number = isinstance(cell, int | float) and -math.inf < cell < math.inf
            if is_number and (cell or by_key[key] != names[row]):
                weights[row, by_key[key]] = cell
    weights = _without_zeros(weights, names, table.name)
    rows, is_uneven = {name: row for row, name in enumerate(names)}, False
    for (row, target), weight in sorted(weights.items(), key=lambda entry: entry[0][0]):
        # Both halves of a symmetric matrix tell of the same undirected edge.
        mirror = weights.get((rows[target], names[row])) if rows[target] < row else None
        is_uneven |= mirror not in (None, weight)
        if directed is not False or mirror != weight:
            draft.add_edge((names[row], target), {"weight": text_of(weight)}, table.lines[row])
    if is_uneven and directed is False:
        message = (
            f"The matrix in {table.name} is not symmetric, so each of a pair's two weights serves "
            "both ways. To keep them apart, read it as directed."
        )
        warn(message)
    return draft


def _entries(
    table: FileTable, corner: Hashable, keys: list[Hashable]
) -> tuple[list[Sequence[Any]], Unit | None]:
    """By column, and all in one unit. Of the headings, only the corner can tell a unit."""
    columns, unit, rows = list(map(table.parse_numbers, keys)), unit_in(corner), table.rows
    texts = {cell.lower() for cells in columns for cell in cells if isinstance(cell, str)}
    if texts <= set(_NO_EDGE):
        return columns, unit

    def where(at: int) -> str:
        return table.where(at % rows)

    cells = [cell for cells in columns for cell in cells]
    parse = partial(table.notation.parse, table=table.columns.values(), where=where)
    found = in_one_unit(cells, unit, SECONDS if unit == SECONDS else MINUTES, None, parse, where)
    return [found.cells[at : at + rows] for at in range(0, len(cells), rows)], found.unit


def _without_zeros(
    weights: dict[tuple[int, str], Any], names: list[str], name: str
) -> dict[tuple[int, str], Any]:
    is_full = sum(names[row] != target for row, target in weights) == len(names) * (len(names) - 1)
    remedy = "give a table with a row for each edge"
    if not zero_is_no_edge(set(weights.values()), is_full, f"the matrix in {name}", remedy):
        return weights
    return {pair: weight for pair, weight in weights.items() if weight}
