"""The limits of a call, as the solvers of `arrange` see them."""

from rainbowpath.base.numbers import Number
from rainbowpath.runtime.limits import Limits, Stopped

_SECONDS_OF_GRACE = 0.2


class Watch:
    """`checking` is the time that the checker will need for a solution."""

    def __init__(self, limits: Limits, checking: float = 0.0) -> None:
        self.limits = limits
        self._reserve = checking - _SECONDS_OF_GRACE
        self.bound: Number | None = None
        self.best: Number | None = None

    def seconds_left(self) -> float:
        return self.limits.seconds_left() - max(0.0, self._reserve)

    def poll(self) -> bool:
        """Report progress, and return whether to stop."""
        if self.limits.seconds_left() < self._reserve:
            self.limits.stopped = self.limits.stopped or "time"
        return self.limits.poll(self.bound, self.best)

    def check(self) -> None:
        if self.poll():
            raise Stopped
