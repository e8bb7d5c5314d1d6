"""What the rest of a rival costs at least, where labels know their exact length.

A *window* is a color with the `r + 1` steps that end at some step. A valid route uses it at most
`at_most` times. So if each window has a price of 0 or more, which is paid for each use and refunded
`at_most` times, no valid route pays more than it gets back. The same holds for the windows that end
after any one step. Hence the least priced cost of the rest, with the rules ignored, is a bound.
"""

from collections.abc import Iterator

import numpy as np

from rainbowpath.checks.certificates.arcs import Arcs
from rainbowpath.checks.certificates.arrays import Array, Refused, ranges
from rainbowpath.checks.certificates.colors import Occurrences

_MOST_PLACES = 2**27


class Prices:
    """Each window is given by its color, its last step and its price."""

    def __init__(self, colors: Array, steps: Array, prices: Array, at_most: Array) -> None:
        self._keys, self._sums = _running_sums(colors << 32 | steps, prices)
        self._steps, self._refunds = _running_sums(steps, prices * at_most[colors])

    def refunds(self, steps: Array) -> Array:
        """For the windows that end after each of these steps."""
        over = self._steps.searchsorted(steps, side="right")
        return np.asarray(self._refunds[-1] - self._refunds[over])

    def charges(self, held: Occurrences, owners: Array, steps: Array, more: int) -> Array:
        """What owners pay for the windows that end in the `life + more` steps after theirs."""
        total = np.zeros(len(owners), dtype=self._sums.dtype)
        for index, at in held.of(owners) if len(self._keys) else ():
            color, first = held.colors[at] << 32, steps[index]
            last = np.clip(first + held.lives[at] + more, first, 2**32 - 1)
            low, high = (self._keys.searchsorted(color | s, side="right") for s in (first, last))
            np.add.at(total, index, self._sums[high] - self._sums[low])
        return total


def _running_sums(keys: Array, numbers: Array) -> tuple[Array, Array]:
    order = np.argsort(keys)
    return keys[order], np.cumsum(np.append(np.zeros(1, dtype=numbers.dtype), numbers[order]))


class Layers:
    """The places that a rival can be at after each number of steps."""

    def __init__(self, arcs: Arcs, starts: Array, hops: Array, longest: float, most: int) -> None:
        self._arcs, self._starts = arcs, starts
        self._layers, size = [np.array([arcs.start])], 0
        while len(self._layers[-1]) and len(self._layers) <= longest:
            if len(self._layers) > most + 1:
                raise Refused("The evidence counts steps, and on this graph they have no end.")
            if (size := size + len(self._layers[-1])) > _MOST_PLACES:
                raise Refused("The evidence counts steps, and on this graph they are too many.")
            heads = [arcs.heads[out] for _, out in self._leaving(self._layers[-1])]
            found = np.unique(np.concatenate([self._layers[0][:0], *heads]))
            self._layers.append(found[hops[found] + len(self._layers) <= longest])
        keys = [step << 31 | layer for step, layer in enumerate(self._layers)]
        self._keys = np.concatenate([*keys, [2**63 - 1]])

    def _leaving(self, places: Array) -> Iterator[tuple[Array, Array]]:
        return ranges(self._starts[places], self._starts[places + 1])

    def price(
        self, weights: Array, colors: Occurrences, prices: Prices, length: int | None, far: int
    ) -> None:
        """Find the least priced cost from each place and step to the goal, last layer first."""
        self._rests = np.full(len(self._keys), far, dtype=weights.dtype)
        for step, layer in reversed(list(enumerate(self._layers))):
            rests = self._rests[self._keys.searchsorted(step << 31) :][: len(layer)]
            if length in (None, step):
                rests[layer == self._arcs.goal] = 0
            for at, out in self._leaving(layer):
                steps = np.full(len(out), step)
                after = self.rest(self._arcs.heads[out], steps + 1)
                offers = weights[out] + prices.charges(colors, out, steps, 1) + after
                np.minimum.at(rests, at[after < far], offers[after < far])

    def rest(self, places: Array, steps: Array) -> Array:
        keys = steps << 31 | places
        at = self._keys.searchsorted(keys)
        return self._rests[np.where(self._keys[at] == keys, at, -1)]
