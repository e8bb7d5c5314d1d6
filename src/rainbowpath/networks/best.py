"""The best solution so far and the best bound, in exact whole numbers."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Numbers
from rainbowpath.engines.cpsat.numbers import TOLERANCE, Scale, whole_numbers
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits, Stopped

_TICKS_BETWEEN_POLLS = 256


class Best:
    """A solution is a list of distinct edges or nodes, each of which has a cost of 0 or more."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.steps: list[int] | None = None
        self.bound = 0
        self.cutoff = 0
        """A solution is of use only if it costs at most this."""
        self.stats: Counter[str] = Counter()
        self._cost: int | None = None
        self._scale, self._ticks = Scale(), 0

    def count_in(self, costs: Numbers) -> NDArray[Any]:
        """Say what each edge or node costs. It returns those costs as whole numbers."""
        self._costs, self._scale = whole_numbers(costs, self.limits.check)
        self.cutoff = sum(self._costs.tolist())
        return self._costs

    @property
    def proven(self) -> bool:
        return self.bound > self.cutoff

    def offer(self, steps: Iterable[int]) -> None:
        steps = list(steps)
        cost = sum(self._costs[steps].tolist())
        if self.steps is None or (cost, len(steps)) < (self._cost, len(self.steps)):
            self.steps, self._cost, self.cutoff = steps, cost, self.to_beat(cost)

    def to_beat(self, cost: int) -> int:
        return cost - self._scale.least_gain(cost, TOLERANCE)

    def raise_bound(self, bound: int) -> None:
        """No solution within the cutoff costs less than this."""
        self.bound = max(self.bound, min(bound, self.cutoff + 1))

    def close(self) -> None:
        """No solution is within the cutoff."""
        self.raise_bound(self.cutoff + 1)

    def poll(self, *_: object) -> bool:
        """Like `Limits.poll`. What a part of the work reports says nothing of the whole."""
        self.limits.watch_memory()
        cost = None if self._cost is None else self._scale.number(self._cost)
        return self.limits.poll(self._scale.number(self.bound), cost)

    def check(self) -> None:
        if self.poll():
            raise Stopped

    def tick(self) -> None:
        """Check now and then, in a loop of short steps."""
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_POLLS == 0:
            self.check()

    def outcome(self) -> Outcome:
        stats = dict(self.stats) | self.limits.stats()
        return Outcome(self.steps, self.proven, self._scale.number(self.bound), stats)


def in_bits(numbers: NDArray[Any], shift: int) -> NDArray[Any]:
    """Whole numbers times 2 to the power `shift`, rounded down. They must then fit in 64 bits."""
    shifted = numbers >> -shift if shift < 0 else numbers << shift
    return np.asarray(shifted, dtype=np.int64)
