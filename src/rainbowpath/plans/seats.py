"""How many periods of a pattern some items can fill, whatever their order. This is a flow."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from rainbowpath.engines.place_causes import misplaced_pin, too_few_items
from rainbowpath.model.items import Sequencing
from rainbowpath.model.places import Places


class Seats:
    """The periods that are not pinned. A plan's zones have no ranges, so only demands matter."""

    def __init__(self, places: Places, pins: Mapping[int, int]) -> None:
        self.meets, self.zone_of = places.meets, places.zone_of.tolist()
        self.periods: list[int] = np.bincount(
            np.delete(places.demand_at, list(pins)), minlength=len(places.demands)
        ).tolist()
        """By demand."""
        self.has_refused = False
        self._vacant = list(self.periods)
        self._seated: list[Counter[int]] = [Counter() for _ in self.periods]  # By demand and zone.
        self._closed: set[int] = set()  # No move can ever make room in these demands.

    def is_closed(self, zone: int) -> bool:
        return self._closed.issuperset(self.meets[zone])

    def take(self, zone: int, wanted: int) -> int:
        """Seat as many uses of the zone as can be, and return how many. Others may have to move."""
        left = wanted
        while left and (chain := self._chain(zone)):
            movers = [(self._seated[old], mover) for mover, old, _ in chain if old is not None]
            amount = min(left, self._vacant[chain[0][2]], *(own[mover] for own, mover in movers))
            self._vacant[chain[0][2]] -= amount
            for mover, _, new in chain:
                self._seated[new][mover] += amount
            for own, mover in movers:
                own[mover] -= amount
            left -= amount
        self.has_refused |= left > 0
        return wanted - left

    def starved(self) -> set[int]:
        """Once all uses were offered: demands with more periods than their zones have uses."""
        found = set([demand for demand, vacant in enumerate(self._vacant) if vacant][:1])
        while True:
            zones = {zone for zone, own in enumerate(self.meets) if not found.isdisjoint(own)}
            more = {at for at, own in enumerate(self._seated) if not zones.isdisjoint(+own)}
            if more <= found:
                return found
            found |= more

    def _chain(self, zone: int) -> list[tuple[int, int | None, int]]:
        """The moves that make room, from the vacant end: a zone, its old demand and its new one."""
        came: dict[int, tuple[int, int | None]] = {}
        waiting: list[tuple[int, int | None]] = [(zone, None)]
        for mover, old in waiting:
            for demand in self.meets[mover]:
                if demand in came or demand in self._closed:
                    continue
                came[demand] = mover, old
                if self._vacant[demand]:
                    chain = [(mover, old, demand)]
                    while (before := chain[-1][1]) is not None:
                        chain.append((*came[before], before))
                    return chain
                waiting += [(other, demand) for other in +self._seated[demand]]
        self._closed.update(came)
        return []


def unfilled_pattern(given: Sequencing, periods: int) -> str | None:
    """Name the items and periods that clash by their numbers alone, if any do."""
    if (places := given.places(periods)) is None:
        return None
    if reason := misplaced_pin(given, places, "period"):
        return reason
    pins = given.pinned(periods)
    seats, supply = Seats(places, pins), _supply(given, periods, Counter(pins.values()))
    for zone, uses in enumerate(np.bincount(places.zone_of, supply).tolist()):
        seats.take(zone, int(uses))
    if not (demands := seats.starved()):
        return None
    slots = np.setdiff1d(np.flatnonzero(np.isin(places.demand_at, list(demands))), list(pins))
    slots = slots.astype(np.int64)
    fitting = np.flatnonzero(places.reaches(slots)).tolist()
    copies = {item: supply[item] for item in fitting if supply[item]}
    reason = too_few_items(given, places, copies, slots.tolist(), "period")
    is_pinned = not set(fitting).isdisjoint(pins.values())
    return f"{reason} The pins take the other uses." if is_pinned else reason


def _supply(given: Sequencing, periods: int, pinned: Counter[int]) -> list[int]:
    """By item, the most periods that it can fill besides those that it is pinned to."""
    counts = given.counts or [None] * len(given.items)
    durations = given.durations or [1] * len(given.items)
    spent = Counter(pinned)
    if given.last is not None:
        spent[given.last] -= given.carried  # The rest of the history's stand is no new use.
    return [
        periods if count is None else min(periods, max(0, count * duration - spent[item]))
        for item, (count, duration) in enumerate(zip(counts, durations, strict=True))
    ]
