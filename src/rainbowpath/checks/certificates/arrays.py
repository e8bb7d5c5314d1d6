"""Loops over many ranges at once, and plain distances."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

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
        counted = np.arange(low, min(low + _BATCH, total))
        owners = ends.searchsorted(counted, side="right")
        yield owners, counted + (lasts - ends)[owners]


def starts_of(owners: Array, count: int) -> Array:
    """Where each of `count` owners begins in a sorted array, and where the last one ends."""
    return owners.searchsorted(np.arange(count + 1))


def distances(
    places: int, origin: int, tails: Array, heads: Array, weights: Array, far: int
) -> Array:
    """Bellman and Ford's method, which never rounds. What is out of reach is `far`."""
    order = np.argsort(tails, kind="stable")
    heads, weights, starts = heads[order], weights[order], starts_of(tails[order], places)
    known = np.full(places, far, dtype=weights.dtype)
    known[origin] = 0
    changed = np.array([origin])
    for _ in range(places):
        before, improved = known[changed], []
        for at, arcs in ranges(starts[changed], starts[changed + 1]):
            ends, offers = heads[arcs], before[at] + weights[arcs]
            improved.append(ends[offers < known[ends]])
            np.minimum.at(known, ends, offers)
        if not any(map(len, improved)):
            return known
        changed = np.sort(np.concatenate(improved))
        changed = changed[np.append(True, changed[1:] != changed[:-1])]
    raise Refused("The graph has a cycle of negative weight.")
