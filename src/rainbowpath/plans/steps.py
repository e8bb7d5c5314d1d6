"""What may happen in one period of a plan, as steps between states.

A state is the group of the last item or, while an item stands for several periods, that item with
the periods that are left. Without transitions, all items are one group.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.flat import Ints
from rainbowpath.engines.painted import Painted
from rainbowpath.model.items import Sequencing
from rainbowpath.model.transitions import Transitions
from rainbowpath.runtime.limits import Limits
from rainbowpath.tables.pairs import Pairs

BYTES_AN_ARC = 100


@dataclass(frozen=True)
class Steps:
    """The groups are the first states. All arrays but `entries` have an entry for each step."""

    groups: int
    states: int
    entries: Ints  # Each item leads to this state after its first period.
    before: Ints
    after: Ints
    items: Ints
    begins: NDArray[np.bool_]
    """Whether the item's stand begins with this step."""
    transitions: np.ndarray

    def within(self, item: int, periods: int) -> int:
        """The state after so many periods of the item's stand, which has more to come."""
        return int(self.entries[item]) + periods - 1


def groups_of(given: Sequencing) -> Ints:
    if given.transitions is None:
        return np.zeros(len(given.items), dtype=np.int32)
    return given.transitions.groups


def steps_of(
    given: Sequencing,
    painted: Painted,
    usable: NDArray[np.bool_],
    lasts: Sequence[int],
    limits: Limits,
) -> Steps:
    """The steps of the items that are `usable`, which may also follow one of the `lasts`."""
    groups, pairs = groups_of(given), given.transitions
    count = 1 if pairs is None else len(pairs.names)
    before: np.ndarray
    items: np.ndarray
    numbers: np.ndarray
    if pairs is None:
        items = np.flatnonzero(usable)
        before, numbers = np.zeros_like(items), np.zeros_like(items)
    else:
        before, items, numbers = _followers(pairs, usable, lasts, limits)
        if pairs.by is None:
            kept = ~painted.coloring.clash(painted.sets[before], painted.sets[items])
            before, items, numbers = before[kept], items[kept], numbers[kept]
    # Each further period of a stand has a state, and one step that leads on from it.
    goes_on = usable.copy()
    goes_on[list(lasts) if given.carry_over else []] = True
    further = np.where(goes_on, painted.takes[0] - 1, 0)
    limits.require_memory(BYTES_AN_ARC * int(further.sum()))
    standing, firsts = np.repeat(np.arange(len(usable)), further), np.cumsum(further) - further
    states = count + np.arange(len(standing))
    is_last = states - count == (firsts + further - 1)[standing]
    entries = np.where(further > 0, count + firsts, groups).astype(np.int32)
    return Steps(
        groups=count,
        states=count + len(states),
        entries=entries,
        before=joined(before, states),
        after=joined(entries[items], np.where(is_last, groups[standing], states + 1)),
        items=joined(items, standing),
        begins=np.arange(len(items) + len(states)) < len(items),
        transitions=np.concatenate([numbers, np.zeros_like(states)]),
    )


def _followers(
    pairs: Transitions, usable: NDArray[np.bool_], lasts: Sequence[int], limits: Limits
) -> Pairs:
    """Each group with each item that may follow it."""
    reached = np.zeros(len(pairs.names), dtype=bool)
    reached[pairs.groups[usable]] = True
    reached[pairs.groups[list(lasts)]] = True
    if pairs.unlisted is not None:
        limits.require_memory(BYTES_AN_ARC * int(reached.sum()) * int(usable.sum()))
    previous, following, numbers = pairs.among(reached)
    items = np.flatnonzero(usable)
    items = items[np.argsort(pairs.groups[items], kind="stable")]
    sizes = np.bincount(pairs.groups[items], minlength=len(reached))
    repeats = sizes[following]
    limits.require_memory(BYTES_AN_ARC * int(repeats.sum()) * (pairs.by is not None))
    pair = np.repeat(np.arange(len(following)), repeats)
    rank = np.arange(len(pair)) - (np.cumsum(repeats) - repeats)[pair]
    members = items[(np.cumsum(sizes) - sizes)[following[pair]] + rank]
    return Pairs(previous[pair], members.astype(np.int32), numbers[pair])


def joined(*parts: np.ndarray | list[int]) -> Ints:
    return np.concatenate(parts, dtype=np.int32, casting="unsafe")
