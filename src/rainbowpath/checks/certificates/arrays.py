"""Loops over many ranges at once, and plain distances."""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.runtime.pacing import heed_limits, paced

Array = NDArray[Any]
"""Of int64, or of Python's integers where a sum might not fit into that."""

FOREVER = 2**31
"""More steps than any count of them here."""
_BATCH = 2**19


class Refused(Exception):
    """The certificate does not hold, for this reason."""


def ranges(firsts: Array, lasts: Array) -> Iterator[tuple[Array, Array]]:
    """Each `i` with each `j` in `range(firsts[i], lasts[i])`, in batches of a bounded size."""
    ends = np.cumsum(lasts - firsts)
    total = int(ends[-1]) if len(ends) else 0
    for low in range(0, total, _BATCH):
        heed_limits()
        counted = np.arange(low, min(low + _BATCH, total))
        owners = ends.searchsorted(counted, side="right")
        yield owners, counted + (lasts - ends)[owners]


def starts_of(owners: Array, count: int) -> Array:
    """Where each of `count` owners begins in a sorted array, and where the last one ends."""
    return owners.searchsorted(np.arange(count + 1))


def distances(
    places: int, origin: int, tails: Array, heads: Array, weights: Array, far: int
) -> Array:
    """Dijkstra's algorithm, in integers. What is at least `far` away counts as `far`."""
    if (weights < 0).any():
        return _bellman_ford(places, origin, tails, heads, weights, far)
    order = np.argsort(tails)
    starts = starts_of(tails[order], places).tolist()
    ends, costs = heads[order].tolist(), weights[order].tolist()
    known, queue = [far] * places, [(0, origin)]
    known[origin] = 0
    for distance, place in paced(_emptied(queue)):
        if distance == known[place]:
            for arc in range(starts[place], starts[place + 1]):
                if (offer := distance + costs[arc]) < known[ends[arc]]:
                    known[ends[arc]] = offer
                    heappush(queue, (offer, ends[arc]))
    return np.array(known, dtype=weights.dtype)


def _emptied(queue: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    while queue:
        yield heappop(queue)


def _bellman_ford(
    places: int, origin: int, tails: Array, heads: Array, weights: Array, far: int
) -> Array:
    known = np.full(places, far, dtype=weights.dtype)
    known[origin] = 0
    for _ in range(places):
        heed_limits()
        offers = known[tails] + weights
        better = (known[tails] < far) & (offers < known[heads])
        if not better.any():
            return known
        np.minimum.at(known, heads[better], offers[better])
    raise Refused("The graph has a cycle of negative weight.")
