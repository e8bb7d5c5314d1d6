"""What came before the start of a sequence."""

import re
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from rainbowpath.base.arguments import in_order, is_hashable
from rainbowpath.base.errors import InputError, amended, marked, warn
from rainbowpath.base.terms import column, word
from rainbowpath.model.rule import Rule
from rainbowpath.tables.cells import is_missing
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.item_table import read_items
from rainbowpath.tables.table import DASHES, Table

_MOMENT = r"[0-9]{4}-[0-9]{2}-[0-9]{2}|(?!00)[0-9]{2}:[0-9]{2}"

History = tuple[tuple[int | None, ...], ...]
"""The items of each period before the start, oldest first. None is an id that is no item."""

Strangers = dict[Hashable, Mapping[Hashable, Any]]
"""What the history holds that is no item, each with the attributes that are known of it."""


class HistoryReader:
    """It warns once of each unknown name, however many fields have it."""

    def __init__(self, ids: Ids, rules: tuple[Rule, ...]) -> None:
        self._ids, self._unknown = ids, set[str]()
        self._timed = next((rule for rule in rules if rule.time is not None), None)

    def read(self, history: Any) -> History:
        """An entry is an id, None, or a list of ids."""
        entries = []
        for entry in in_order(history, "history"):
            is_list = isinstance(entry, list | set | frozenset | np.ndarray)
            names = [name for name in (entry if is_list else [entry]) if not is_missing(name)]
            items = tuple(dict.fromkeys(map(self._item, names)))
            if self._timed and len(items) != 1:
                raise InputError(
                    f"The rule on {self._timed.color!r} counts time, so each entry of the history "
                    f"must be one item, not {entry!r}."
                )
            entries.append(items)
        return tuple(entries)

    def _item(self, name: Any) -> int | None:
        if isinstance(name, str) and name in DASHES and name not in self._ids and not self._timed:
            return None  # As in a flag, it stands for a period with nothing.
        if self._unknown and repr(name) in self._unknown:
            return None
        try:
            return self._ids.position(name, "In the history,")
        except InputError as error:
            if self._timed:
                raise amended(error, after=" A rule that counts time needs to know it.") from None
            self._unknown.add(repr(name))
            lost = word("It counts as a step without colors, so its break is not kept.", "lost")
            warn(f"{marked(error)} {lost}", remedy="If it has one, spell it as its row does.")
            return None


def values_in(history: Sequence[Any], ids: Ids, by: Hashable, known: set[Hashable]) -> Strangers:
    """The entries that are no items, but `known` values of the attribute `by`."""
    names = (entry for entry in history if is_hashable(entry) and not is_missing(entry))
    return {name: {by: name} for name in names if name in known and name not in ids}


def rows_in(past: Table, ids: Ids, items: Table) -> tuple[list[Hashable], Strangers]:
    """A table's rows as a history. A row is one of today's items only if it says nothing else."""
    _doubt_order(past)
    shared = {key: past.columns[own] for key in items.columns if (own := past.find(key))}
    names, strangers = list(read_items(past, None)[0].ids), Strangers()
    for row, name in enumerate(names):
        cells = {key: column[row] for key, column in shared.items()}
        item = ids.positions.get(name, ids.aliases.get(name))
        if item is not None and all(items.columns[key][item] == cells[key] for key in cells):
            continue
        if item is not None:
            names[row] = f"{name} ({past.where(row)!s})"
        if len(cells) > (name in cells.values()):
            strangers[names[row]] = cells
    return names, strangers


def _doubt_order(past: Table) -> None:
    """A player's log often has the latest track at the top."""
    for key, cells in past.columns.items() if past.rows > 2 else ():
        are_moments = all(isinstance(cell, str) and re.match(_MOMENT, cell) for cell in cells)
        if are_moments and all(later > earlier for later, earlier in pairwise(cells)):
            warn(
                f"{past.name} is read oldest first, but its {column(key)} runs backwards.",
                remedy="If the latest row is at the top, sort the rows the other way.",
            )
            return


def with_strangers(ids: Ids, items: Table, strangers: Strangers) -> tuple[Ids, Table]:
    """They become further items, which no solution may use."""
    more = [{items.find(key): cell for key, cell in each.items()} for each in strangers.values()]
    columns = {key: [*cells, *(m.get(key) for m in more)] for key, cells in items.columns.items()}
    longer, blanks = Ids([*ids.ids, *strangers], ids.noun, ids.home), [None] * len(more)
    longer.named_by = {key: [*cells, *blanks] for key, cells in ids.named_by.items()}
    longer.other_names = ids.other_names
    return longer, items.extended(columns, len(more))
