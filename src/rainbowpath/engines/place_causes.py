"""Sentences on the items and the positions that clash. `noun` is what they call a position."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from rainbowpath.base.words import counted
from rainbowpath.model.items import Sequencing
from rainbowpath.model.places import Places

_MOST_NAMED = 8


def misplaced_pin(given: Sequencing, places: Places, noun: str) -> str | None:
    """A pin that puts its item where it may not be."""
    for slot, item in given.pinned(len(places.demand_at)).items():
        if places.allows(item, slot):
            continue
        zone = places.zone_of[item]
        start = f"The item {given.items.ids[item]!r} is pinned to {noun} {slot + 1:,}"
        if places.demand_at[slot] not in places.meets[zone]:
            return f"{start}, where the pattern asks for {_demand(given, places, slot)}."
        assert given.positions is not None
        first, last = given.positions.ranges[item]
        limit = f"earliest is {first:,}" if slot < places.firsts[zone] else f"latest is {last:,}"
        return f"{start}, and its {limit}."
    return None


def too_few_positions(
    given: Sequencing, copies: Mapping[int, int], slots: Sequence[int], length: int
) -> str:
    """So many `copies` of items may take only these slots, which are fewer."""
    if not slots:
        return f"None of the positions 1 to {length:,} is open to {_copies(given, copies)}."
    return (
        f"{sum(copies.values()):,} items must share {counted(len(slots), 'position')}: "
        f"{_copies(given, copies)} may only take {_positions(slots, 'position')}."
    )


def too_few_items(
    given: Sequencing, places: Places, copies: Mapping[int, int], slots: Sequence[int], noun: str
) -> str:
    """Only so many `copies` of items may take these slots, which are more."""
    where = _positions(slots, noun)
    if len(set(places.demand_at[list(slots)].tolist())) == 1 and (
        demand := _demand(given, places, slots[0])
    ):
        where += f", where the pattern asks for {demand}"
    if not copies:
        return f"No item may take {where}."
    return (
        f"Only {_copies(given, copies)} may take {where}. "
        f"That fills {sum(copies.values()):,} of these {counted(len(slots), noun)}."
    )


def _demand(given: Sequencing, places: Places, slot: int) -> str:
    assert given.positions is not None
    wanted = zip(given.positions.pattern, places.demands[places.demand_at[slot]], strict=True)
    return " and ".join(f"{key} {color!r}" for key, color in wanted if color is not None)


def _copies(given: Sequencing, copies: Mapping[int, int]) -> str:
    ids = given.items.ids
    return _joined(
        f"{ids[item]!r}" if times == 1 else f"{ids[item]!r} ({times:,} times)"
        for item, times in copies.items()
    )


def _positions(slots: Sequence[int], noun: str) -> str:
    """
    >>> _positions([0, 1, 2, 6, 7], "period")
    'periods 1 to 3, 7 and 8'
    """
    parts = []
    for _, pairs in groupby(enumerate(slots), lambda pair: pair[1] - pair[0]):
        run = [slot + 1 for _, slot in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else list(map(str, run))
    return f"{noun if len(slots) == 1 else noun + 's'} {_joined(parts)}"


def _joined(texts: Iterable[str]) -> str:
    *others, last = texts
    if len(others) > _MOST_NAMED:
        others, last = others[:_MOST_NAMED], f"{len(others) + 1 - _MOST_NAMED:,} more"
    return f"{', '.join(others)} and {last}" if others else last
