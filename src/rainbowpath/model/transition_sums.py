"""Transitions by several attributes, such as paint and size. They add up."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from rainbowpath.base.errors import InputError
from rainbowpath.base.numbers import INT64_MAX
from rainbowpath.base.terms import argument, option
from rainbowpath.base.words import counted, listing
from rainbowpath.model.transitions import Transitions, as_given, key_of, read_transitions
from rainbowpath.tables.ids import Ids
from rainbowpath.tables.pairs import Pairs
from rainbowpath.tables.table import Table

_MOST_GROUPS = 4000
"""Every pair of them is listed, in 16 bytes each."""

_ITEM = "item"

Part = tuple[Any, Hashable | None]
"""A number, a mapping or a table, and the attribute that it goes by."""


class _Combination(tuple[tuple[Hashable, Hashable], ...]):
    """Attributes with their values. Reasons show it as `(paint 'red', size 'S')`."""

    def __repr__(self) -> str:
        return f"({', '.join(f'{by or _ITEM} {value!r}' for by, value in self)})"


def parts_given(transitions: Any, by: Any, items: Ids, table: Table) -> list[Part]:
    """Where a table is given no attribute, it may show one by the names that it has."""
    sources = list(transitions) if isinstance(transitions, list | tuple) else [transitions]
    is_several = isinstance(by, list) or (isinstance(by, tuple) and table.find(by) is None)
    keys = list(by) if is_several else [None] * len(sources) if by is None else [by]
    if transitions is None:
        return [(None, keys[0] if keys else None)]
    if len(sources) != len(keys) or not sources:
        raise InputError(
            f"{argument('transitions')} has {counted(len(sources), 'part')}, and "
            f"{argument('transitions_by')} names {counted(len(keys), 'attribute')}: "
            f"{listing(keys)}.",
            remedy="Give a table or a number for each attribute, in the same order.",
        )
    if is_several and not isinstance(transitions, list | tuple):
        raise InputError(
            f"{argument('transitions_by')} is a list, so {argument('transitions')} must be one too."
        )
    if len(sources) > 1 and any(source is None for source in sources):
        raise InputError(
            f"Each of {argument('transitions')} must be a table or a number, not None."
        )
    pairs = zip(map(as_given, sources), keys, strict=True)
    parts = [(own, key_of(own, items, table) if key is None else key) for own, key in pairs]
    unnamed = sum(key is None for _, key in parts)
    if unnamed > 1 or (unnamed and len(parts) > 1 and by is None):
        raise InputError(
            f"{argument('transitions')} has {len(parts)} parts, and not each has its attribute.",
            remedy=f"Name one for each with {option('transitions_by')}, in the same order.",
        )
    return parts


def read_parts(parts: list[Part], unlisted: Any, items: Ids, table: Table) -> Transitions | None:
    """`unlisted` holds for each part that lists pairs."""
    if len(parts) == 1:
        return read_transitions(*parts[0], unlisted, items, table)
    lists = [not isinstance(source, int | float | np.number) for source, _ in parts]
    read = [
        read_transitions(*part, unlisted if has_list or not any(lists) else None, items, table)
        for part, has_list in zip(parts, lists, strict=True)
    ]
    return _added(_in_one_unit([each for each in read if each is not None]))


def _in_one_unit(parts: list[Transitions]) -> list[Transitions]:
    """Each is put into the first unit that is known."""
    units = [part.listed_unit for part in parts if part.listed_unit is not None]
    if len({unit.kind for unit in units}) > 1:
        named = listing(dict.fromkeys(unit.name for unit in units))
        raise InputError(f"The {argument('transitions')} cannot be added up: they are in {named}.")
    return [part.in_unit(units[0]) for part in parts] if units else parts


def _added(parts: Sequence[Transitions]) -> Transitions:
    """A group is then a combination of values. A pair that one part forbids is forbidden."""
    rows = np.column_stack([part.groups for part in parts])
    combinations, groups = np.unique(rows, axis=0, return_inverse=True)
    if len(combinations) > _MOST_GROUPS:
        raise InputError(
            f"The items have {len(combinations):,} combinations of the attributes of "
            f"{argument('transitions_by')}, and the most that is supported is {_MOST_GROUPS:,}."
        )
    if sum(np.abs(part.all_numbers().astype(float)).max(initial=0) for part in parts) >= INT64_MAX:
        raise InputError(f"The {argument('transitions')} are too large to be added up.")
    matrices = [part.matrix(own) for part, own in zip(parts, combinations.T, strict=True)]
    previous, following = np.nonzero(np.logical_and.reduce([allowed for _, allowed in matrices]))
    terms = [numbers[previous, following] for numbers, _ in matrices]
    total: Any = sum(terms)
    # A sum of short decimals is one too, which the exact models can make use of.
    if all((each == each.round(9)).all() and np.abs(each).max(initial=0) < 10**5 for each in terms):
        total = total.round(9)
    names = tuple(
        _Combination((part.by, part.names[group]) for part, group in zip(parts, row, strict=True))
        for row in combinations.tolist()
    )
    pairs = Pairs(previous.astype(np.int32), following.astype(np.int32), total)
    by = tuple(part.by for part in parts)
    return Transitions(groups.ravel().astype(np.int32), names, pairs, None, by, parts=tuple(parts))
