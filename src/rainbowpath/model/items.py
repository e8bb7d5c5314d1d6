"""The items of a plan or an arrangement, and the transitions between them."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.model.errors import InputError, listing
from rainbowpath.model.ids import Ids
from rainbowpath.model.rule import Rule, in_order, is_missing
from rainbowpath.model.table import Number, Numbers, Table, number_array


@dataclass(frozen=True)
class Transitions:
    """The allowed pairs of items, by position, each with its number."""

    previous: NDArray[np.int32]
    next: NDArray[np.int32]
    numbers: Numbers

    def by_pair(self) -> dict[tuple[int, int], Number]:
        pairs = zip(self.previous.tolist(), self.next.tolist(), strict=True)
        return dict(zip(pairs, self.numbers.tolist(), strict=True))


@dataclass(frozen=True)
class Sequencing:
    """What `plan` and `arrange` are both given, checked. Items are numbered from 0."""

    items: Ids
    table: Table
    rules: tuple[Rule, ...]
    transitions: Transitions | None
    cyclic: bool
    history: tuple[int, ...]
    """Items just before the start. A rule's own history lies before these."""

    def numbers(self, attribute: Hashable) -> Numbers:
        return self.table.numbers(
            attribute, lambda row: f"the item {self.items.ids[row]!r} ({self.table.where(row)})"
        )

    def history_of(self, rule: Rule) -> list[Any]:
        """The values of the rule's attribute before the start, oldest first."""
        cells = self.table.column(rule.color)
        return [*rule.history, *(cells[item] for item in self.history)]


def sequencing(
    items: Any,
    rules: tuple[Rule, ...],
    transitions: Any,
    cyclic: bool,
    history: Any,
    number: Hashable | None = None,
) -> Sequencing:
    """Check the arguments that `plan` and `arrange` share. `number` names the values or counts."""
    ids, table = _read_items(items, number)
    past = tuple(ids.position(item, "In the history,") for item in in_order(history, "history"))
    if cyclic and (past or any(rule.history for rule in rules)):
        raise InputError("A cycle has no start, so cyclic and history exclude each other.")
    for rule in rules:
        if rule.on == "edges":
            raise InputError(f"The rule on {rule.color!r} is on edges, and items have none.")
        table.column(rule.color)
    pairs = None if transitions is None else _read_transitions(transitions, ids)
    return Sequencing(ids, table, rules, pairs, bool(cyclic), past)


def _read_items(items: Any, number: Hashable | None) -> tuple[Ids, Table]:
    if not isinstance(items, Mapping):
        table = Table.from_columns(items, "the items")
        only_attributes = table.find_any("id", "item") is None and [*table.columns][:1] == [number]
        if only_attributes and table.file is None:
            rows = Table({"id": table.labels or range(table.rows)}, table.rows, table.name)
            return Ids.from_table(rows, "item"), table
        return Ids.from_table(table, "item"), table
    for item, attributes in items.items():
        if not isinstance(attributes, Mapping):
            raise InputError(f"The item {item!r} needs a dict of attributes, not {attributes!r}.")
    return Ids(items, "item"), Table.from_records(list(items.values()), "the items")


def _read_transitions(source: Any, items: Ids) -> Transitions:
    if isinstance(source, Mapping):
        return _from_mapping(source, items)
    table = Table.from_columns(source, "the transitions")
    for names in (("previous", "next"), ("from", "to"), ("source", "target")):
        first, second = map(table.find, names)
        if first is not None and second is not None:
            return _from_list(table, first, second, items)
    keys = list(table.columns)
    if len(keys) == 3 and not _item_columns(table, items).keys() & keys[1:]:
        return _from_list(table, keys[0], keys[1], items)
    return _from_matrix(table, items)


def _from_mapping(source: Mapping[Any, Any], items: Ids) -> Transitions:
    pairs = list(source)
    for pair in pairs:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"A key of transitions must be (previous, next), not {pair!r}.")
    columns = {"previous item": [a for a, _ in pairs], "next item": [b for _, b in pairs]}
    table = Table({**columns, "number": list(source.values())}, len(pairs), "the transitions")
    previous, following = (items.positions_in(table, key) for key in columns)
    cells = table.parse_numbers("number")
    numbers = number_array(cells, lambda row: f"transition {pairs[row]!r}")
    return Transitions(previous, following, numbers)


def _from_list(table: Table, first: Hashable, second: Hashable, items: Ids) -> Transitions:
    others = [key for key in table.columns if key not in (first, second)]
    if len(others) > 1:
        raise InputError(
            f"Beside {first!r} and {second!r}, {table.name} may have one column of numbers, "
            f"not several: {listing(others)}."
        )
    previous, following = items.positions_in(table, first), items.positions_in(table, second)
    _refuse_repeats(table, previous.astype(np.int64) * len(items) + following, "pair")
    if not others:
        return Transitions(previous, following, np.zeros(table.rows, dtype=np.int64))
    return Transitions(previous, following, table.numbers(others[0], table.where))


def _from_matrix(table: Table, items: Ids) -> Transitions:
    """Rows are the previous item and columns the next. An empty cell forbids the pair."""
    keys = list(table.columns)
    labeled = table.labels is not None and all(label in items.positions for label in table.labels)
    if keys and keys[0] in items.positions and (labeled or len(keys) == table.rows):
        # No column names the rows. Without an index that does, they are in the columns' order.
        numbered = table.labels is None or table.labels == list(range(table.rows))
        names = keys if numbered and not labeled else table.labels or ()
        rows = np.array([items.position(name, f"In {table.name},") for name in names], np.int32)
    else:
        rows = items.positions_in(table, keys.pop(0) if keys else "previous")
    _refuse_repeats(table, rows, "previous item")
    heads = _item_columns(table, items)
    columns = [
        heads[key] if key in heads else items.position(key, f"In {table.name}, the column")
        for key in keys
    ]
    cells = [
        (row, column, cell)
        for column, key in enumerate(keys)
        for row, cell in enumerate(table.parse_numbers(key))
        if not is_missing(cell)
    ]
    numbers = number_array(
        [cell for _, _, cell in cells],
        lambda at: f"transition to {keys[cells[at][1]]!r} ({table.where(cells[at][0])})",
    )
    following = np.array([columns[column] for _, column, _ in cells], dtype=np.int32)
    return Transitions(rows[[row for row, _, _ in cells]], following, numbers)


def _item_columns(table: Table, items: Ids) -> dict[Hashable, int]:
    """The item that each column is named after. An exact name outranks one in another case."""
    found = {table.find(item): position for position, item in enumerate(items.ids)}
    return {key: items.positions.get(key, position) for key, position in found.items()}


def _refuse_repeats(table: Table, codes: NDArray[Any], what: str) -> None:
    first: dict[int, int] = {}
    for row, code in enumerate(codes.tolist()):
        if first.setdefault(code, row) != row:
            raise InputError(
                f"{table.where(row)}: this {what} is also at {table.where(first[code])}."
            )
