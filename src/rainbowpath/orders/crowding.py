"""Whether each item can have a position of its own, whatever the rules: Hall's condition."""

from collections import Counter

import numpy as np

from rainbowpath.engines.place_causes import misplaced_pin, too_few_items, too_few_positions
from rainbowpath.model.items import Sequencing
from rainbowpath.model.places import Places
from rainbowpath.orders.local import integers, kernel_places
from rainbowpath.runtime.limits import Limits

_BYTES_A_SLOT = 250


def crowding(given: Sequencing, places: Places, counts: list[int], limits: Limits) -> str | None:
    """Name the items and positions that clash, if any do. No item may have more pins than copies.

    Where some items have too few positions, the other positions have too few items. The statement
    that names fewer items is made.
    """
    if reason := misplaced_pin(given, places, "position"):
        return reason
    length = sum(counts)
    pins = given.pinned(length)
    limits.require_memory(_BYTES_A_SLOT * length)
    slots = kernel_places(places).crowded_slots(integers(counts), list(pins.items()), limits.poll)
    if slots is None:
        limits.check()
        return None
    others = np.setdiff1d(np.arange(length), integers(slots))
    confined, free = _split(places, counts, pins, others)
    if confined.total() <= free.total() or not slots:
        return too_few_positions(given, confined, slots, length)
    return too_few_items(given, places, free, others.tolist(), "position")


def _split(
    places: Places, counts: list[int], pins: dict[int, int], slots: np.ndarray
) -> tuple[Counter[int], Counter[int]]:
    """By item, the copies that may take none of these slots, and those that may take one."""
    reaches, pinned = places.reaches(slots).tolist(), Counter(pins.values())
    sides: tuple[Counter[int], Counter[int]] = Counter(), Counter()
    for item, count in enumerate(counts):
        sides[reaches[item]][item] += count - pinned[item]
    among = set(slots.tolist())
    for slot, item in pins.items():
        sides[slot in among][item] += 1
    return +sides[0], +sides[1]
