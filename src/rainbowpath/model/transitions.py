"""What it costs or gains when one item follows another."""

import numbers
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.errors import InputError, about, warn
from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.base.terms import argument
from rainbowpath.base.words import listing, suggestion
from rainbowpath.runtime.pacing import paced
from rainbowpath.tables.cells import as_number, colors_of
from rainbowpath.tables.contents import share_among, skeleton
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.pairs import Pairs, measured_pairs, named_both_ways, named_in, respelled
from rainbowpath.tables.table import Table, number_array
from rainbowpath.tables.units import Unit, converted


@dataclass(frozen=True)
class Transitions:
    """Transitions are between *groups*: the items themselves, or the values of an attribute."""

    groups: NDArray[np.int32]
    """By item."""
    names: tuple[Hashable, ...]
    """By group."""
    listed: Pairs
    unlisted: Number | None = None
    """The number of every other pair. None forbids them."""
    by: Hashable | None = None
    origin: str | None = None
    """The file that lists them."""
    listed_unit: Unit | None = None
    parts: tuple["Transitions", ...] = ()
    """Those of several attributes, of which these are the sum."""

    def matrix(self, groups: NDArray[np.int32]) -> tuple[Numbers, NDArray[np.bool_]]:
        """For each two of these groups, which may repeat: the number, and whether it is allowed."""
        present = np.zeros(len(self.names), dtype=bool)
        present[groups] = True
        previous, following, listed = self.among(present)
        ranks, shape = np.cumsum(present) - 1, (int(present.sum()),) * 2
        numbers, allowed = np.zeros(shape, listed.dtype), np.zeros(shape, dtype=bool)
        numbers[ranks[previous], ranks[following]] = listed
        allowed[ranks[previous], ranks[following]] = True
        chosen = np.ix_(ranks[groups], ranks[groups])
        return numbers[chosen], allowed[chosen]

    def in_unit(self, unit: Unit) -> "Transitions":
        if (own := self.listed_unit) in (None, unit) or own is None:
            return self
        numbers = np.array([converted(each, own, unit) for each in self.all_numbers().tolist()])
        return replace(self.with_numbers(numbers), listed_unit=unit)

    def has_diagonal(self) -> bool:
        """Whether some group is listed as following itself."""
        return bool((self.listed.previous == self.listed.next).any())

    def among(self, groups: NDArray[np.bool_]) -> Pairs:
        """Every allowed pair of these groups, the unlisted ones too."""
        listed = self.listed
        kept = groups[listed.previous] & groups[listed.next]
        previous, following, numbers = (
            listed.previous[kept],
            listed.next[kept],
            listed.numbers[kept],
        )
        if self.unlisted is None:
            return Pairs(previous, following, numbers)
        members, ranks = np.flatnonzero(groups).astype(np.int32), np.cumsum(groups) - 1
        size, dtype = len(members), np.result_type(numbers, np.array(self.unlisted))
        matrix = np.full((size, size), self.unlisted, dtype=dtype)
        matrix[ranks[previous], ranks[following]] = numbers
        return Pairs(np.repeat(members, size), np.tile(members, size), matrix.ravel())

    def after(self, group: int, groups: NDArray[np.bool_]) -> tuple[NDArray[np.int32], Numbers]:
        """Those of these groups that may follow one, each with its number."""
        kept = (self.listed.previous == group) & groups[self.listed.next]
        following, numbers = self.listed.next[kept], self.listed.numbers[kept]
        if self.unlisted is None:
            return following, numbers
        others = np.setdiff1d(np.flatnonzero(groups), following).astype(np.int32)
        return np.append(following, others), np.append(numbers, np.full(len(others), self.unlisted))

    def all_numbers(self) -> Numbers:
        """Those that are listed, and that of the unlisted pairs."""
        numbers = self.listed.numbers
        return numbers if self.unlisted is None else np.append(numbers, self.unlisted)

    def with_numbers(self, numbers: NDArray[Any]) -> "Transitions":
        """The same pairs with other numbers, in the order of `all_numbers`."""
        listed = self.listed._replace(numbers=numbers[: len(self.listed.next)])
        unlisted = None if self.unlisted is None else numbers[-1:].tolist()[0]
        return replace(self, listed=listed, unlisted=unlisted, parts=())

    def by_pair(self) -> dict[tuple[int, int], Number]:
        """The listed pairs of groups."""
        pairs = zip(self.listed.previous.tolist(), self.listed.next.tolist(), strict=True)
        return dict(zip(pairs, self.listed.numbers.tolist(), strict=True))


def key_of(source: Any, items: Ids, table: Table) -> Hashable | None:
    """The column whose values a table of transitions names, where it names none of the items."""
    if not isinstance(source, Table) or not (named := set(named_in(source, items))):
        return None
    if any(name in items for name in named):
        return None
    skeletons = set(map(skeleton, named))
    shares = {key: share_among(table, key, skeletons) for key in table.columns}
    best = [key for key, share in shares.items() if share == max(*shares.values(), 0.5)]
    return best[0] if len(best) == 1 else None


def as_given(source: Any) -> Any:
    """A data frame becomes a table. A number or a mapping stays as it is."""
    is_plain = source is None or isinstance(source, numbers.Number | Mapping)
    return source if is_plain else Table.from_columns(source, "the transitions")


def values_known(source: Any, by: Hashable, table: Table) -> set[Hashable]:
    """Those of the attribute `by` that an item has, or that the transitions name."""
    with about("transitions_by"):
        carried = table.distinct_colors(by)
    has_names = isinstance(source, Mapping | Table)
    return {*carried, *(named_in(source, Ids(carried, "value")) if has_names else ())}


def read_transitions(
    source: Any, by: Hashable | None, unlisted: Any, items: Ids, table: Table
) -> Transitions | None:
    if source is None:
        for name, value in (("transitions_by", by), ("unlisted", unlisted)):
            if value is not None:
                raise InputError(f"{argument(name)} needs transitions: their table, or one number.")
        return None
    groups, names = np.arange(len(items), dtype=np.int32), items
    if by is not None:
        with about("transitions_by"):
            groups, names = _groups(table, by)
    if isinstance(source, numbers.Number):
        if unlisted is not None:
            raise InputError(
                "One number for transitions leaves no pair unlisted.", remedy="Drop unlisted."
            )
        same = np.arange(len(names), dtype=np.int32)
        pairs = Pairs(same, same, np.zeros(len(same), dtype=np.int64))
        return Transitions(groups, names.ids, pairs, _number(source, "transitions"), by)
    default = None if unlisted is None else _number(unlisted, "unlisted")
    if not isinstance(source, Mapping):
        source = respelled(source, names, names)
    wider = _with_other_items(names, source) if by is None else _with_unused(names, source, by)
    pairs, unit = measured_pairs(source, wider, wider)
    if by is None and wider is not names:
        kept = np.maximum(pairs.previous, pairs.next) < len(names)
        pairs, wider = Pairs(pairs.previous[kept], pairs.next[kept], pairs.numbers[kept]), names
    return Transitions(groups, wider.ids, pairs, default, by, getattr(source, "file", None), unit)


def _number(value: Any, name: str) -> Number:
    if isinstance(value, bool):
        raise InputError(f"{argument(name)} must be a number, not {value!r}.")
    number: Number = number_array([as_number(value)], lambda _: f"argument {name}")[0].item()
    return number


def _groups(table: Table, by: Hashable) -> tuple[NDArray[np.int32], Ids]:
    """An empty cell is a value of its own, None. So is each set of several values."""
    codes: dict[Hashable, int] = {}
    values = (
        colors[0] if len(colors) == 1 else frozenset(colors) or None
        for colors in map(colors_of, paced(table.column(by)))
    )
    groups = np.fromiter((codes.setdefault(v, len(codes)) for v in values), np.int32, table.rows)
    return groups, Ids(codes, f"value of {by!r}")


def _with_other_items(items: Ids, source: Mapping[Any, Any] | Table) -> Ids:
    """A plant's table has all its products, of which only some are made today.

    Where it lacks one of today's, a name that is left over is more likely misspelt, and is refused.
    """
    if isinstance(source, Mapping) or len(named := named_in(source, items)) <= len(items):
        return items
    others = [name for name in named if name not in items]
    if len(named) - len(others) < len(items) or not named_both_ways(source, items) >= set(others):
        return items
    wider = Ids([*items.ids, *others], items.noun, items.home)
    wider.other_names, wider.named_by = items.other_names, items.named_by
    return wider


def _doubt_spellings(source: Table, names: Ids, unused: list[Hashable]) -> None:
    """A name that no item has is a slip if it looks like one that they have, or has no way back."""
    known, both_ways = {skeleton(name): name for name in names.ids}, named_both_ways(source, names)
    for name in unused:
        is_twin = skeleton(name) in known
        near = suggestion(name, names.ids) if is_twin or name not in both_ways else ""
        if near:
            warn(
                f"No item has {name!r}, so its transitions in {source.name} are not used.{near}",
                remedy="Spell the names there as the items do.",
            )
            return


def _with_unused(names: Ids, source: Mapping[Any, Any] | Table, by: Hashable) -> Ids:
    """A plant's table of changeovers also has the paints that today's cars lack."""
    named = dict.fromkeys(named_in(source, names))
    unused = [name for name in named if name not in names.positions]
    lacking = [name for name in names.ids if name not in named]
    if unused and lacking:
        warn(
            f"The transitions do not name {listing(lacking)} of {by!r}, and no item has "
            f"{listing(unused)}.{suggestion(lacking[0], unused)}"
        )
    elif unused and isinstance(source, Table):
        _doubt_spellings(source, names, unused)
    return Ids([*names.ids, *unused], names.noun)
