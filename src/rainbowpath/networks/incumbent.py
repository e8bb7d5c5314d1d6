"""The incumbent of a problem whose solutions are sets of edges or nodes."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rainbowpath.base.numbers import Numbers
from rainbowpath.engines.cpsat.numbers import TOLERANCE, whole_numbers
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import Limits

_TICKS_BETWEEN_POLLS = 256


class NetworkIncumbent(Incumbent):
    """A solution is a list of distinct edges or nodes, each of which has a cost of 0 or more."""

    cutoff: int  # Before there is a solution, it is what all edges or nodes cost together.

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self.cutoff = self._ticks = 0
        self.stats: Counter[str] = Counter()

    def count_in(self, costs: Numbers) -> NDArray[Any]:
        """Say what each edge or node costs. It returns those costs as whole numbers."""
        self._costs, scale = whole_numbers(costs, self.limits.check)
        self.use_scale(scale, TOLERANCE)
        self.cutoff = sum(self._costs.tolist())
        return self._costs

    def keep(self, steps: Iterable[int]) -> None:
        steps = list(steps)
        self.offer(steps, sum(self._costs[steps].tolist()), tie=len(steps))

    def poll(self, *_: object) -> bool:
        self.limits.watch_memory()
        return super().poll()

    def tick(self) -> None:
        """Check now and then, in a loop of short steps."""
        self._ticks += 1
        if self._ticks % _TICKS_BETWEEN_POLLS == 0:
            self.check()

    def outcome(self) -> Outcome:
        stats = dict(self.stats) | self.limits.stats()
        return Outcome(self.solution, self.proven, self.in_units(self.bound), stats)


def in_bits(numbers: NDArray[Any], shift: int) -> NDArray[Any]:
    """Whole numbers times 2 to the power `shift`, rounded down. They must then fit in 64 bits."""
    shifted = numbers >> -shift if shift < 0 else numbers << shift
    return np.asarray(shifted, dtype=np.int64)
