"""Which of several sheets or files is which, by what they hold."""

import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import combinations, islice

from rainbowpath.base.errors import InputError
from rainbowpath.tables.columns import usual_ends
from rainbowpath.tables.contents import columns_naming, share_among, skeleton
from rainbowpath.tables.headings import fold, likely
from rainbowpath.tables.roles import amounts_in, column_for, name_column, past_crops
from rainbowpath.tables.table import Table

_MOST_TABLES = 20
_SAMPLE = 2000

Tables = Mapping[str, Table]
Sorted = dict[str, str]
"""The name of a table, by the command's argument for it."""


def readable(names: Iterable[str], read: Callable[[str], Table]) -> dict[str, Table]:
    """A table's faults are told only once it is used."""
    tables = {}
    with warnings.catch_warnings(action="ignore"):
        for name in islice(names, _MOST_TABLES):
            with suppress(InputError):
                tables[name] = read(name)
    return {name: table for name, table in tables.items() if table.rows and table.columns}


def by_name(sheets: Iterable[str], usual: Mapping[str, Iterable[str]]) -> Sorted:
    """`usual` has what each argument's sheet is usually called."""
    known = {fold(sheet): sheet for sheet in reversed(list(sheets))}
    found = {key: [known[name] for name in names if name in known] for key, names in usual.items()}
    return {key: names[0] for key, names in found.items() if names}


def farm_tables(tables: Tables, known: Sorted) -> Sorted:
    """Adds to those that are `known`. The crops are the names that the other tables mention."""
    found = _with(known, "transitions", (name for name in tables if is_square(tables[name])))
    lists = {name: table for name, table in tables.items() if name not in found.values()}
    lists = {name: table for name, table in lists.items() if len(table.columns) > 1}
    ranked = sorted(lists, key=lambda name: _as_crops(name, tables), reverse=True)
    is_alone = len(ranked) == 1 and "fields" not in found and _has_area(tables[ranked[0]])
    found = _with(found, "file", [] if is_alone else ranked)
    crops = _names(tables[found["file"]]) if found.get("file") in tables else set()
    found = _with(found, "values", (name for name in lists if _is_headed_by(lists[name], crops)))
    signs = {
        name: (bool(past_crops(table, crops)), _has_area(table))
        for name, table in lists.items()
        if column_for("area", table) is not None
    }
    fields = sorted(signs, key=lambda name: (sum(signs[name]), *signs[name]), reverse=True)
    return _with(found, "fields", (name for name in fields if any(signs[name])))


def sequence_tables(tables: Tables, known: Sorted) -> Sorted:
    """The items, and a matrix or a list of their transitions."""
    pairs = [name for name, table in tables.items() if is_square(table) or _lists_pairs(table)]
    others = sorted(set(tables) - set(pairs), key=list(tables).index)
    found = _with(known, "transitions", pairs)
    return _with(found, "file", (name for name in others if len(tables[name].columns) > 1))


def graph_tables(tables: Tables, known: Sorted) -> Sorted:
    """The edges, and a table of the nodes that they join. Without edges, nothing is told."""
    edges = [name for name, table in tables.items() if _holds_edges(table)]
    found = _with(known, "file", edges)
    if found.get("file") not in edges:
        return found
    ends = {cell for cells in tables[found["file"]].columns.values() for cell in cells[:_SAMPLE]}
    nodes = (
        name for name in tables if name not in edges and columns_naming(tables[name], ends, 0.2)
    )
    return _with(found, "nodes", nodes)


def is_square(table: Table) -> bool:
    """Whether the headings are the names in the first column, as in a matrix."""
    return _is_headed_by(table, _cells(table, next(iter(table.columns))))


def _with(found: Sorted, argument: str, names: Iterable[str]) -> Sorted:
    """The first of the tables that is still free, unless the argument has one."""
    free = (name for name in names if name not in found.values())
    name = found.get(argument) or next(free, None)
    return found if name is None else found | {argument: name}


def _as_crops(name: str, tables: Tables) -> tuple[bool, ...]:
    """The signs that a table has the crops, the strongest first."""
    table, crops = tables[name], _names(tables[name])
    others = [other for key, other in tables.items() if key != name]
    is_grown = any(
        key != name_column(other) for other in others for key in past_crops(other, crops)
    )
    has_margin = column_for("margin", table) is not None
    heads_one = any(_is_headed_by(other, crops) for other in others)
    is_named = bool(likely("margin", table.columns) or likely("breaks", table.columns))
    return has_margin and is_grown, not _has_area(table), heads_one, is_named, has_margin


def _has_area(table: Table) -> bool:
    """By its unit or its heading. A margin 'per ha' is none."""
    key = column_for("area", table)
    amounts = None if key is None else amounts_in(table, key)
    if amounts is None or likely("margin", [key]) or likely("quotas", [key]):
        return False
    return amounts.kind == "area" or bool(likely("area", [key]))


def _names(table: Table) -> set[Hashable]:
    key = name_column(table)
    return _cells(table, next(iter(table.columns)) if key is None else key)


def _cells(table: Table, key: Hashable) -> set[Hashable]:
    return {skeleton(cell) for cell in table.columns[key][:_SAMPLE] if cell is not None}


def _is_headed_by(table: Table, names: set[Hashable]) -> bool:
    headings = list(table.columns)[1:]
    return len(headings) > 1 and 2 * sum(skeleton(key) in names for key in headings) > len(headings)


def _holds_edges(table: Table) -> bool:
    return bool(usual_ends(table.columns)) or is_square(table) or _lists_pairs(table)


def _lists_pairs(table: Table) -> bool:
    """Whether two of the first columns draw on the same names, and together tell rows apart."""
    texts = [key for key in list(table.columns)[:3] if not amounts_in(table, key)]
    for one, other in combinations(texts, 2):
        rows = list(zip(table.columns[one][:_SAMPLE], table.columns[other], strict=False))
        differ = 2 * len({row for row in rows if row[0] != row[1]}) > len(rows)
        if differ and share_among(table, other, _cells(table, one)) >= 0.5:
            return True
    return False
