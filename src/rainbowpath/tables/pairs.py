"""Numbers for pairs of ids, from a mapping, a table that lists them, or a matrix."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.arguments import is_hashable
from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import column
from rainbowpath.base.words import listing
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import as_number, is_missing
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.pair_marks import doubt_corner, marked_cells
from rainbowpath.tables.quantities import quantity
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tables.units import USUAL, Unit


class Pairs(NamedTuple):
    """Ids are given by position."""

    previous: NDArray[np.int32]
    next: NDArray[np.int32]
    numbers: Numbers


class Words(NamedTuple):
    """What messages call a pair's number and its two ids, and what a list may call its columns."""

    number: str
    first: str
    second: str
    link: str
    headers: tuple[tuple[str, str], ...]


_TRANSITIONS = Words(
    "transition",
    "previous item",
    "next item",
    "to",
    (("previous", "next"), ("from", "to"), ("source", "target")),
)


def read_pairs(source: Any, firsts: Ids, items: Ids, words: Words = _TRANSITIONS) -> Pairs:
    """Each pair is one of the `firsts` and one of the `items`."""
    return measured_pairs(source, firsts, items, words)[0]


def measured_pairs(
    source: Any, firsts: Ids, items: Ids, words: Words = _TRANSITIONS
) -> tuple[Pairs, Unit | None]:
    """The same, with the unit of the numbers if it is known."""
    if isinstance(source, Mapping):
        return _from_mapping(source, firsts, items, words)
    table = respelled(Table.from_columns(source, f"the {words.number}s"), firsts, items, words)
    if ends := _end_columns(table, items, words):
        return _from_list(table, *ends, firsts, items)
    return _from_matrix(table, firsts, items, words)


def respelled(table: Table, firsts: Ids, items: Ids, words: Words = _TRANSITIONS) -> Table:
    """The table, with its names as the ids have them, where one is text and the other a number.

    pandas reads a heading as text and the same name in a cell as a number. In a file all is text.
    """
    if table.file is not None or not table.columns:
        return table
    columns = dict(
        zip(_spelled_like(table.columns, items.ids), table.columns.values(), strict=True)
    )
    found = Table(columns, table.rows, table.name)
    if ends := _end_columns(found, items, words):
        for key, ids in zip(ends, (firsts, items), strict=True):
            columns[key] = _spelled_like(columns[key], ids.ids)
        return found
    rows, first = table.labels, found.find(words.first) or next(iter(columns))
    if rows is not None and rows != list(range(table.rows)):
        rows = _spelled_like(rows, firsts.ids)
    found.labels = rows
    if first not in items.positions and not (firsts is items and len(columns) == table.rows):
        columns[first] = rows = _spelled_like(columns[first], firsts.ids)
    if firsts is items:  # Of the names that no item has, only the rows show the type.
        heads = _spelled_like(columns, [*items.ids, *filter(is_hashable, rows or ())])
        found.columns = dict(zip(heads, columns.values(), strict=True))
    return found


def _spelled_like(names: Iterable[Any], ids: Sequence[Hashable]) -> list[Any]:
    """A name that is no id becomes the one id that differs from it only in being text, or not."""
    names, known = list(names), set(ids)
    if len({isinstance(name, str) for name in chain(names, ids)}) < 2:
        return names
    given = set(filter(is_hashable, names))
    twins: dict[Hashable, list[Hashable]] = defaultdict(list)
    for each in paced(known - given):
        twins[isinstance(each, str), _spelling(each)].append(each)
    changed = {}
    for name in paced(given - known):
        if len(alike := twins[not isinstance(name, str), _spelling(name)]) == 1:
            changed[name] = alike.pop()
    return [changed.get(name, name) if is_hashable(name) else name for name in paced(names)]


def _spelling(name: Hashable) -> Hashable:
    return str(name) if isinstance(name, bool) else as_number(str(name))


def named_in(source: Mapping[Any, Any] | Table, known: Ids) -> list[Hashable]:
    """The ids that the pairs speak of, whether they are among the known ones or not."""
    if isinstance(source, Mapping):
        cells = [name for pair in source if isinstance(pair, tuple) for name in pair]
    elif ends := _end_columns(source, known, _TRANSITIONS):
        cells = [cell for key in ends for cell in source.cells(key)]
    elif keys := list(source.columns):
        has_corner = keys[0] not in known.positions and keys[0] not in (source.labels or ())
        cells = [*source.cells(keys.pop(0))] if has_corner else []
        heads = _item_columns(source, known)
        keys = [key for key in keys if key in heads or not _holds_remarks(source, key, known)]
        cells += [known.ids[heads[key]] if key in heads else key for key in keys]
    else:
        cells = []
    return list(dict.fromkeys(c for c in cells if is_hashable(c) and not is_missing(c)))


def named_both_ways(table: Table, known: Ids) -> set[Hashable]:
    """The ids that are both a previous and a next one. A slip of the pen seldom is."""
    ends, keys = _end_columns(table, known, _TRANSITIONS), list(table.columns)
    sides = (
        map(table.cells, ends) if ends else (keys, [*table.cells(keys[0]), *(table.labels or ())])
    )
    first, second = (set(filter(is_hashable, side)) for side in sides)
    return first & second


def _end_columns(table: Table, items: Ids, words: Words) -> tuple[Hashable, Hashable] | None:
    """None if the table is a matrix."""
    for names in words.headers:
        first, second = map(table.find, names)
        if first is not None and second is not None:
            return first, second
    keys = list(table.columns)
    if len(keys) == 3 and not _item_columns(table, items).keys() & keys[1:]:
        return keys[0], keys[1]
    return None


def _from_mapping(
    source: Mapping[Any, Any], firsts: Ids, items: Ids, words: Words
) -> tuple[Pairs, Unit | None]:
    pairs = list(source)
    for pair in paced(pairs):
        if not isinstance(pair, tuple) or len(pair) != 2:
            shape = ", ".join(words.headers[0])
            raise InputError(f"A key of {words.number}s must be ({shape}), not {pair!r}.")
    columns = {words.first: [a for a, _ in pairs], words.second: [b for _, b in pairs]}
    table = Table({**columns, "number": list(source.values())}, len(pairs), f"the {words.number}s")
    previous = firsts.positions_in(table, words.first)
    following = items.positions_in(table, words.second)
    cells, unit, _ = table.measured("number")
    numbers = number_array(cells, lambda row: f"{words.number} {pairs[row]!r}")
    return Pairs(previous, following, numbers), unit


def _from_list(
    table: Table, first: Hashable, second: Hashable, firsts: Ids, items: Ids
) -> tuple[Pairs, Unit | None]:
    others = [key for key in table.columns if key not in (first, second)]
    others = [key for key in others if table.is_filled(key)] or others[:1]
    if len(others) > 1:
        raise InputError(
            f"Beside {first!r} and {second!r}, {table.name} may have one column of numbers, "
            f"not several: {listing(others)}."
        )
    previous, following = firsts.positions_in(table, first), items.positions_in(table, second)
    _refuse_repeats(table, previous.astype(np.int64) * len(items) + following, "pair")
    if not others and firsts is not items:
        raise InputError(
            f"Beside {first!r} and {second!r}, {table.name} needs a column of numbers."
        )
    if not others:
        return Pairs(previous, following, np.zeros(table.rows, dtype=np.int64)), None
    cells, unit, _ = table.measured(others[0])
    numbers = number_array(cells, lambda row: f"{column(others[0])} of {table.where(row)}")
    return Pairs(previous, following, numbers), unit


def _from_matrix(table: Table, firsts: Ids, items: Ids, words: Words) -> tuple[Pairs, Unit | None]:
    """Rows are the first id and columns the second. An empty cell leaves the pair out."""
    keys = list(table.columns)
    named = table.find(words.first) or table.find_any(*(pair[0] for pair in words.headers))
    if named is not None and (firsts is not items or named not in items.positions):
        keys.sort(key=lambda key: key != named)
    labeled = table.labels is not None and all(label in firsts.positions for label in table.labels)
    is_square = firsts is items and len(keys) == table.rows
    if keys and keys[0] in items.positions and (labeled or is_square):
        # No column names the rows. Without an index that does, they are in the columns' order.
        numbered = table.labels is None or table.labels == list(range(table.rows))
        names = keys if numbered and not labeled else table.labels or ()
        rows = np.array([firsts.position(name, f"In {table.name},") for name in names], np.int32)
    else:
        corner = keys.pop(0) if keys else words.headers[0][0]
        rows = firsts.positions_in(table, corner)
        if firsts is items:
            doubt_corner(table, corner)
    _refuse_repeats(table, rows, words.first)
    heads = _item_columns(table, items)
    keys = [key for key in keys if key in heads or not _holds_remarks(table, key, items)]
    columns = [
        heads[key] if key in heads else items.position(key, f"In {table.name}, the column")
        for key in keys
    ]
    marks = {}
    if firsts is items:
        own_rows = {item: row for row, item in enumerate(rows.tolist())}
        marks = marked_cells(table, dict(zip(keys, map(own_rows.get, columns), strict=True)))
    measured, unit = _in_one_unit(table, keys)
    cells = [
        (row, at, own)
        for at, key in enumerate(paced(keys, work=table.rows + 1))
        for row, cell in enumerate(paced(measured[at]))
        if not is_missing(own := marks.get((key, row), cell) if marks else cell)
    ]
    numbers = number_array(
        [cell for _, _, cell in cells],
        lambda at: (
            f"{words.number} {words.link} {keys[cells[at][1]]!r} ({table.where(cells[at][0])})"
        ),
    )
    following = np.array([columns[at] for _, at, _ in cells], dtype=np.int32)
    return Pairs(rows[[row for row, _, _ in cells]], following, numbers), unit


def _holds_remarks(table: Table, key: Hashable, items: Ids) -> bool:
    """Whether a column of a matrix is named after no item, and has only text without figures."""
    cells = [cell for cell in table.columns[key] if not is_missing(cell)]
    is_text = all(isinstance(c, str) and sum(map(str.isalpha, c)) > 2 for c in cells)
    return bool(cells) and is_text and key not in items and not any(map(quantity, cells))


def _in_one_unit(table: Table, keys: list[Hashable]) -> tuple[list[Sequence[Any]], Unit | None]:
    """The headings of a matrix are names, so only its cells can say the unit."""
    columns = [table.measured(key) for key in paced(keys, work=table.rows + 1)]
    units = list(dict.fromkeys(each.unit for each in columns if each.unit and each.is_written))
    if len({each.kind for each in units}) > 1:
        raise InputError(f"{table.name} mixes {units[0].name} and {units[-1].name}.")
    unit = USUAL[units[0].kind] if len(units) > 1 else next(iter(units), None)
    return [each.to(unit) if each.is_written else each.cells for each in columns], unit


def _item_columns(table: Table, items: Ids) -> dict[Hashable, int]:
    """The item that each column is named after. An exact name outranks one in another case."""
    found = {table.find(item): position for position, item in enumerate(items.ids)}
    return {
        key: items.positions.get(key, position)
        for key, position in found.items()
        if key is not None
    }


def _refuse_repeats(table: Table, codes: NDArray[Any], what: str) -> None:
    first: dict[int, int] = {}
    for row, code in enumerate(paced(codes.tolist())):
        if first.setdefault(code, row) != row:
            raise InputError(
                f"{table.where(row)}: this {what} is also at {table.where(first[code])}."
            )
