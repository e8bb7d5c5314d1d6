"""What `plan`, `arrange` and `check_plan` are all given, checked."""

import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

import numpy as np

from rainbowpath.base.arguments import in_order, is_whole, whole_number
from rainbowpath.base.errors import InputError, about, warn
from rainbowpath.base.numbers import Numbers
from rainbowpath.base.terms import argument, column, option
from rainbowpath.model.durations import durations_in
from rainbowpath.model.history import (
    History,
    HistoryReader,
    Strangers,
    rows_in,
    values_in,
    with_strangers,
)
from rainbowpath.model.places import Places
from rainbowpath.model.positions import Positions, read_positions
from rainbowpath.model.rule import Rule, is_break, restricts
from rainbowpath.model.transition_sums import Part, parts_given, read_parts
from rainbowpath.model.transitions import (
    Transitions,
    values_known,
)
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import colors_of, is_missing
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.item_table import read_items
from rainbowpath.tables.table import Table, number_array

_LONGEST_STAND = 2**31 - 1


@dataclass(frozen=True)
class Sequencing:
    """Items are numbered from 0."""

    items: Ids
    table: Table
    rules: tuple[Rule, ...]
    transitions: Transitions | None
    cyclic: bool
    history: History
    """A rule's own history lies before this."""
    pins: Mapping[int, int] = field(default_factory=dict)
    """Items by position, which may count from the end."""
    counts: list[int | None] | None = None
    """By item, how often it occurs or, in a plan, may occur. None is no limit."""
    durations: list[int] | None = None
    """By item, the periods for which it stands. None if all stand for one."""
    carry_over: bool = False
    """Whether a stand that the history leaves unfinished goes on."""
    when: Callable[[int], str | None] | None = field(default=None, compare=False, repr=False)
    """It may have the users' name for a period, such as its year. The history's are below 0."""
    strangers: int = 0
    """How many of the last items are known only from the history. Their count is 0."""
    roles: Mapping[str, Hashable] = field(default_factory=dict)
    """The columns of numbers that are read, by the name of their argument."""
    positions: Positions | None = None
    _columns: dict[Hashable, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def size(self) -> int:
        """The number of the users' own items."""
        return len(self.items) - self.strangers

    def with_role(self, role: str, key: Hashable | None) -> "Sequencing":
        return self if key is None else replace(self, roles={**self.roles, role: key})

    @property
    def last(self) -> int | None:
        """The item from which the first transition counts."""
        return self.history[-1][0] if self.history and len(self.history[-1]) == 1 else None

    @property
    def transition_parts(self) -> tuple[Transitions, ...]:
        """The transitions of each attribute by itself."""
        return () if self.transitions is None else self.transitions.parts or (self.transitions,)

    @property
    def unfinished(self) -> int:
        """The periods that the history's last stand still lacks."""
        if self.durations is None or self.last is None:
            return 0
        return self.durations[self.last] - self.past_stands()[-1][1]

    @property
    def carried(self) -> int:
        """For how many periods that stand goes on. They may be more than the plan has."""
        return self.unfinished if self.carry_over else 0

    def describe(self, item: int) -> str:
        return f"the item {self.items.ids[item]!r} ({self.table.where(item)})"

    def are_kept_apart(self, items: list[int]) -> bool:
        """Whether a hard rule keeps each of these items from following any, and itself too."""
        for rule in filter(is_break, self.rules):
            cells = self.table.column(rule.color)
            shared = set.intersection(*(set(colors_of(cells[item])) for item in items))
            if any(restricts(rule, color) for color in shared):
                return True
        return False

    def is_unused(self, item: int) -> bool:
        is_carried = self.carry_over and any(entry == (item,) for entry in self.history[-1:])
        return self.counts is not None and self.counts[item] == 0 and not is_carried

    def cells(self, attribute: Hashable) -> Sequence[Any]:
        """A column of numbers. It is parsed once, although doubts and solvers both read it."""
        if (key := self.table.find(attribute)) not in self._columns or key is None:
            self._columns[key] = self.table.measured(attribute).cells
        return self._columns[key]  # type: ignore[no-any-return]

    def numbers(self, attribute: Hashable) -> Numbers:
        """An item whose count is 0 needs none."""
        cells = self.cells(attribute)
        if self.counts is not None and 0 in self.counts:
            cells = [0 if self.is_unused(item) else cell for item, cell in enumerate(cells)]
        return number_array(cells, lambda item: f"{column(attribute)} of {self.describe(item)}")

    def times(self, attribute: Hashable) -> Numbers:
        """How long each item takes."""
        past = {item for entry in self.history for item in entry}

        def needed(item: int) -> bool:
            return item in past or not self.is_unused(item)

        return durations_in(self.table, attribute, self.describe, needed)

    def history_of(self, rule: Rule) -> list[Any]:
        """The values of the rule's attribute at each step before the start, oldest first.

        Under `at_least` each period is a step, which has the colors that all of its items have.
        """
        if rule.at_least is not None:
            return [*rule.history, *(self._shared_colors(rule, entry) for entry in self.history)]
        cells, entries = self.table.column(rule.color), (entry for entry, _ in self.past_stands())
        past = ([cells[item] for item in entry if item is not None] for entry in entries)
        return [*rule.history, *past]

    def _shared_colors(self, rule: Rule, entry: tuple[int | None, ...]) -> list[Any] | None:
        cells = self.table.column(rule.color)
        known = [set(colors_of(cells[item])) for item in entry if item is not None]
        return list(set.intersection(*known)) if known else None

    def past_stands(self) -> list[tuple[tuple[int | None, ...], int]]:
        """The history's steps, each as its entry and its number of periods.

        A run of one item is cut into stands from its oldest entry, so its last one may be short.
        Any other entry is a step of one period.
        """
        if self.durations is None:
            return [(entry, 1) for entry in self.history]
        found = []
        for entry, run in groupby(self.history):
            item, length = entry[0] if len(entry) == 1 else None, len(list(run))
            full = 1 if item is None else self.durations[item]
            found += [(entry, min(full, length - at)) for at in range(0, length, full)]
        return found

    def past_items(self) -> list[int]:
        """The history's stands, where a rule that counts time has made sure of single items."""
        return [item for entry, _ in self.past_stands() for item in entry if item is not None]

    def stands(self, items: list[int]) -> list[int]:
        """The item of each stand of a plan, given that of each period.

        A stand that runs over the end of a cycle comes last.
        """
        if (durations := self.durations) is None:
            return items
        items = items[self.carried :]
        if self.cyclic:
            first, run = next(groupby(items))
            overhang = len(list(run)) % durations[first]
            items = items[overhang:] + items[:overhang]
        return [each for item, run in groupby(items) for each in list(run)[:: durations[item]]]

    def pinned(self, length: int) -> dict[int, int]:
        """The pins of a sequence of this length, by position from 0."""
        found: dict[int, int] = {}
        for position, item in self.pins.items():
            name = self.items.ids[item]
            if not -length <= position < length:
                raise InputError(
                    f"The pin of {name!r} lies outside the sequence, which has {length:,} places.",
                    argument="pins",
                )
            if (other := found.setdefault(position % length, item)) != item:
                raise InputError(f"{self.items.ids[other]!r} and {name!r} are pinned to one place.")
        return dict(sorted(found.items()))

    def places(self, length: int) -> Places | None:
        """The slots that each item may take, apart from the pins. None if each may take any."""
        if self.positions is None or not length:
            return None
        return self.positions.places(length).of(np.arange(len(self.items)))


def sequencing(
    items: Any,
    rules: tuple[Rule, ...],
    transitions: Any = None,
    cyclic: bool = False,
    history: Any = (),
    number: Hashable | None = None,
    *,
    id: Hashable | None = None,
    transitions_by: Any = None,
    unlisted: float | None = None,
    pins: Mapping[int, Any] | None = None,
    duration: Hashable | None = None,
    carry_over: bool = False,
    earliest: Hashable | None = None,
    latest: Hashable | None = None,
    pattern: Any = None,
) -> Sequencing:
    """Check the shared arguments. `number` names the values or counts."""
    with about("items"):
        ids, table = read_items(items, number, id)
    with about("transitions"):
        parts = parts_given(transitions, transitions_by, ids, table)
    if not rules and all(table.find(key) is None for key in (number, id, parts[0][1])):
        table.warn_of_lost_row()
    with about("history"):
        history, strangers = _with_strangers(history, ids, table, parts)
        if strangers:
            ids, table = with_strangers(ids, table, strangers)
        past = HistoryReader(ids, rules).read(history)
    if cyclic and (past or any(rule.history for rule in rules)):
        raise InputError("A cycle has no start, so cyclic and history exclude each other.")
    for rule in rules:
        if rule.on == "edges":
            raise InputError(f"The rule on {rule.color!r} is on edges, and items have none.")
        with about("rules"):
            table.column(rule.color)
    with about("transitions"):
        pairs = read_parts(parts, unlisted, ids, table)
    given = Sequencing(ids, table, rules, pairs, bool(cyclic), past, _read_pins(pins, ids))
    if strangers:
        given = replace(given, strangers=len(strangers))
        given = _counted(given, [None] * len(ids))
    if positions := read_positions(table, given.size, given.describe, earliest, latest, pattern):
        given = replace(given, positions=positions)
    if carry_over not in (True, False):
        raise InputError(f"{argument('carry_over')} must be True or False, not {carry_over!r}.")
    if carry_over and (duration is None or cyclic):
        why = "a cycle has no history" if cyclic else f"that needs {option('duration')}"
        raise InputError(f"{argument('carry_over')} lets a stand of the history go on, and {why}.")
    if duration is None:
        return given
    # No sequence is long enough to tell longer stands apart.
    stands = _whole_numbers(given, duration, "duration", least=1)
    durations = [min(n or 1, _LONGEST_STAND) for n in stands]
    given = replace(given.with_role("duration", duration), carry_over=bool(carry_over))
    return replace(given, durations=durations if set(durations) - {1} else None)


def _with_strangers(
    history: Any, ids: Ids, table: Table, parts: list[Part]
) -> tuple[list[Any], Strangers]:
    """A history may be yesterday's table, or name the values that the transitions go by."""
    if isinstance(history, Table):
        return rows_in(history, ids, table)
    history = in_order(history, "history")
    (transitions, by), *others = parts
    if by is None or transitions is None or others or not history:
        return history, {}
    return history, values_in(history, ids, by, values_known(transitions, by, table))


def with_most_uses(given: Sequencing, count: Any) -> Sequencing:
    """`count` is a number for all items, or an attribute in which an empty cell is no limit."""
    if count is None:
        return given
    if isinstance(count, int | float | np.number):
        return _counted(given, [whole_number(count, "count")] * len(given.items))
    return _counted(given.with_role("count", count), _whole_numbers(given, count, "count", least=0))


def with_counts(
    given: Sequencing, attribute: Hashable | None, done: Iterable[int] = ()
) -> Sequencing:
    """Without an attribute, each item occurs once. Those that are `done` no longer do."""
    counts: list[int | None] = [1] * len(given.items)
    if attribute is not None:
        with about("count"):
            given.numbers(attribute)
        counts = _whole_numbers(given, attribute, "count", least=0)
    for item in done:
        counts[item] = 0
    return _counted(given.with_role("count", attribute), counts)


def with_values(given: Sequencing, value: Hashable | None) -> tuple[Sequencing, Numbers]:
    """What each item earns. Where each has its most uses, as in a library, some may be unrated."""
    if value is None:
        return given, np.zeros(len(given.items), np.int64)
    with about("value", value):
        cells, rows = given.cells(value), range(given.size)
        if given.counts is not None and any(map(is_missing, paced(cells))):
            empty = [item for item in rows if is_missing(cells[item]) and not given.is_unused(item)]
            if 0 < len(empty) < given.size:
                _warn_of_unrated(given, value, empty)
                given._columns[given.table.find(value)] = [0 if is_missing(c) else c for c in cells]
        return given.with_role("value", value), given.numbers(value)


def _warn_of_unrated(given: Sequencing, value: Hashable, empty: list[int]) -> None:
    warn(
        f"{len(empty):,} of {given.size:,} have no {column(value)}, and so earn 0. The first is "
        f"{given.describe(empty[0])}.",
        remedy="If they should earn more, fill in their cells.",
    )


def _counted(given: Sequencing, counts: list[int | None]) -> Sequencing:
    return replace(given, counts=[*counts[: given.size], *[0] * given.strangers])


def _read_pins(pins: Any, ids: Ids) -> dict[int, int]:
    if pins is not None and not hasattr(pins, "items"):
        raise InputError(f"pins must map positions to items, as in {{0: 'a'}}, not {pins!r}.")
    found = {}
    for position, item in () if pins is None else pins.items():
        if not is_whole(position):
            raise InputError(f"A pin's position must be a whole number, not {position!r}.")
        found[operator.index(position)] = ids.position(item, "Among the pins,", "pins")
    return found


def _whole_numbers(given: Sequencing, attribute: Hashable, name: str, least: int) -> list[Any]:
    """The column that the argument `name` names, with None where a cell is empty."""
    with about(name):
        cells = list(given.cells(attribute))
        for item, cell in enumerate(paced(cells)):
            if type(cell) is not int or cell < least:
                place = f"The {column(attribute)} of {given.describe(item)}"
                cells[item] = None if is_missing(cell) else whole_number(cell, place, least)
    return cells
