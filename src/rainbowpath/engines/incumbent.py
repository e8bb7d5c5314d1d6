"""The best solution so far and the bound, and the polling that reports them."""

from collections.abc import Callable
from typing import Any

from rainbowpath.base.numbers import Number
from rainbowpath.engines.cpsat.numbers import Scale
from rainbowpath.runtime.limits import Limits, Poll, Stopped


class Incumbent:
    """Costs are whole numbers, and less is better. A solver that maximizes negates its values.

    The work stops `reserve` seconds before the time limit. `report` stands in for `limits.poll`.
    """

    def __init__(self, limits: Limits, reserve: float = 0.0, report: Poll | None = None) -> None:
        self.limits, self._reserve, self._report = limits, reserve, report
        self.solution: list[Any] | None = None
        self.cost = self.bound = 0
        self.cutoff: int | None = None  # A solution is of use only if it costs at most this.
        self.closed = False  # A solver has shown that no solution is within the cutoff.
        self.in_units: Callable[[int], Number] = lambda cost: cost  # Gives the user's number.
        self.to_beat: Callable[[int], int] = lambda cost: cost - 1  # Gives a cost's cutoff.
        self.shown: tuple[Number | None, Number | None] | None = None  # It overrides `progress`.
        self._tie: float = 0

    def use_scale(self, scale: Scale, tolerance: float, negated: bool = False) -> None:
        """Costs are the user's numbers on this scale or, if `negated`, their negatives."""
        self.in_units = (lambda cost: 0 - scale.number(cost)) if negated else scale.number
        self.to_beat = lambda cost: cost - scale.least_gain(cost, tolerance)

    def offer(self, solution: list[Any], cost: int, tie: float = 0) -> bool:
        """Adopt the solution if it is better. Among equal costs, the smaller `tie` wins."""
        if is_better := self.solution is None or (cost, tie) < (self.cost, self._tie):
            self.adopt(solution, cost, tie)
        return is_better

    def adopt(self, solution: list[Any], cost: int, tie: float = 0) -> None:
        self.solution, self.cost, self._tie, self.cutoff = solution, cost, tie, self.to_beat(cost)

    def raised(self, bound: int) -> int:
        """The bound on all solutions, given one that holds only for those within the cutoff."""
        return max(self.bound, bound if self.cutoff is None else min(bound, self.cutoff + 1))

    def raise_bound(self, bound: int) -> None:
        self.bound = self.raised(bound)

    @property
    def proven(self) -> bool:
        return self.closed or (self.cutoff is not None and self.bound > self.cutoff)

    def progress(self) -> tuple[Number | None, Number | None]:
        """The bound and the best cost, in the user's units."""
        if self.shown is not None:
            return self.shown
        best = None if self.solution is None else self.in_units(self.cost)
        return self.in_units(self.bound), best

    def seconds_left(self) -> float:
        return self.limits.seconds_left() - self._reserve

    def poll(self, *_: object) -> bool:
        """Report progress, and return whether to stop. A subproblem's figures are ignored."""
        if self._reserve and self.seconds_left() < 0:
            self.limits.stopped = self.limits.stopped or "time"
        return (self._report or self.limits.poll)(*self.progress())

    def check(self) -> None:
        if self.poll():
            raise Stopped
