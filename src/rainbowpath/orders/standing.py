"""The best order and the bound so far."""

from rainbowpath.orders.costs import Costs
from rainbowpath.orders.watch import Watch


class Standing:
    """Costs and bounds are extras, and 0 where nothing costs anything."""

    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self.costs: Costs | None = None
        self.best: tuple[int, list[int]] | None = None
        self.bound = 0
        self.proven = False

    def is_proven(self) -> bool:
        cutoff = self.cutoff()
        return self.proven or (cutoff is not None and self.bound > cutoff)

    def done(self) -> bool:
        """Whether it is proven. If not, the limits may stop the run here."""
        if not self.is_proven():
            self._watch.check()
        return self.is_proven()

    def cutoff(self) -> int | None:
        return None if self.best is None else self.to_beat(self.best[0])

    def to_beat(self, cost: int) -> int:
        return cost - 1 if self.costs is None else self.costs.to_beat(cost)

    def extra(self, order: list[int]) -> int:
        return 0 if self.costs is None else self.costs.extra(order)

    def keep(self, order: list[int]) -> None:
        if order:
            cost = self.extra(order)
            if self.best is None or cost < self.best[0]:
                self.best = (cost, order)
                self.report(self.bound, cost)

    def raised(self, bound: int) -> int:
        """A model's bound holds for the orders that beat the best one."""
        cutoff = self.cutoff()
        return max(self.bound, bound if cutoff is None else min(bound, cutoff + 1))

    def report(self, bound: int, best: int | None) -> None:
        if self.costs is not None:
            self._watch.bound = self.costs.total(self.raised(bound))
            if best is not None:
                self._watch.best = self.costs.total(best)
