"""The arguments `earliest`, `latest` and `pattern`, checked."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from rainbowpath.base.arguments import in_order, is_hashable, whole_number
from rainbowpath.base.errors import InputError, about
from rainbowpath.base.terms import argument, column
from rainbowpath.base.words import listing, suggestion
from rainbowpath.model.places import Pattern, Places, places_of
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import colors_of, is_missing
from rainbowpath.tables.table import Table


@dataclass(frozen=True)
class Positions:
    """Positions count from 1 here, as in the users' cells."""

    table: Table
    earliest: Hashable | None
    latest: Hashable | None
    pattern: Pattern
    ranges: Mapping[int, tuple[int | None, int | None]]
    """The first and the last position of each item that has either."""
    _places: dict[int, Places] = field(default_factory=dict, compare=False, repr=False)

    @property
    def columns(self) -> list[Hashable]:
        return [key for key in (self.earliest, self.latest, *self.pattern) if key is not None]

    @property
    def name(self) -> str:
        """What a message calls these limits."""
        sides = {"earliest": self.earliest, "latest": self.latest}
        given = " and ".join(side for side, key in sides.items() if key is not None)
        parts = [f"the {given} positions" if given else "", "the pattern" if self.pattern else ""]
        return " and ".join(filter(None, parts))

    def places(self, length: int) -> Places:
        """What the solvers get for a sequence of this length."""
        if length not in self._places:
            self._places[length] = places_of(self.table, self.ranges, self.pattern, length)
        return self._places[length]


def read_positions(
    table: Table,
    size: int,
    describe: Callable[[int], str],
    earliest: Hashable | None,
    latest: Hashable | None,
    pattern: Any,
) -> Positions | None:
    """The first `size` rows are the users' own items, and `describe` names one."""
    if earliest is None and latest is None and pattern is None:
        return None
    firsts = _positions_in(table, size, describe, earliest, "earliest")
    lasts = _positions_in(table, size, describe, latest, "latest")
    for item, last in lasts.items():
        if last < firsts.get(item, 1):
            raise InputError(
                f"The {column(latest)} of {describe(item)} is {last:,}, which is before its "
                f"{earliest!r} of {firsts[item]:,}.",
                argument="latest",
            )
    ranges = {item: (firsts.get(item), lasts.get(item)) for item in sorted(firsts | lasts)}
    with about("pattern"):
        cycles = {} if pattern is None else _read_pattern(pattern, table, size)
    return Positions(table, earliest, latest, cycles, ranges)


def _positions_in(
    table: Table, size: int, describe: Callable[[int], str], attribute: Hashable | None, name: str
) -> dict[int, int]:
    """By item, where its cell is not empty."""
    if attribute is None:
        return {}
    found = {}
    with about(name):
        for item, cell in enumerate(paced(table.parse_numbers(attribute)[:size])):
            if type(cell) is int and cell >= 1:
                found[item] = cell
            elif not is_missing(cell):
                place = f"The {column(attribute)} of {describe(item)}"
                found[item] = whole_number(cell, place, least=1)
    return found


def _read_pattern(pattern: Any, table: Table, size: int) -> Pattern:
    if not isinstance(pattern, Mapping) or not pattern:
        raise InputError(
            f"{argument('pattern')} must map an attribute to its colors, as in "
            f"{{'category': ['hit', None, 'jingle']}}, not {pattern!r}."
        )
    return {key: _read_colors(key, colors, table, size) for key, colors in pattern.items()}


def _read_colors(
    attribute: Hashable, colors: Any, table: Table, size: int
) -> tuple[Hashable | None, ...]:
    cells, name = table.column(attribute), f"pattern of {column(attribute)}"
    if not (entries := in_order(colors, f"The {name}")):
        raise InputError(f"The {name} is empty.", remedy="Give a color for each of its slots.")
    known = table.distinct_colors(attribute)
    if size < table.rows:
        known = dict.fromkeys(color for cell in paced(cells[:size]) for color in colors_of(cell))
    found = []
    for slot, entry in enumerate(entries, 1):
        if not is_hashable(entry) or isinstance(entry, frozenset):
            raise InputError(f"Slot {slot} of the {name} must be one color, not {entry!r}.")
        (color,) = colors_of(entry) or (None,)
        if color is not None and color not in known:
            hint = suggestion(color, known) or f" They have {listing(known)}."
            raise InputError(
                f"Slot {slot} of the {name} is {color!r}, which no item in {table.name} has.{hint}"
            )
        found.append(color)
    return tuple(found)
