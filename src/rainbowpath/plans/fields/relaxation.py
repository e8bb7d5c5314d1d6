"""Column generation: the bound of a farm whose fields may be split.

Take any multiplier for each row and period. A farm that meets the quotas earns no more than its
fields earn after paying the multipliers, plus the multipliers times the limits. The linear program
suggests them. They are then rounded to whole points, and the search finds each field's best plan
exactly, so the bound is true whatever the linear program returns.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines import cpsat
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.plans.fields.parameters import FarmParameters
from rainbowpath.plans.fields.pricing import Prices, Pricing
from rainbowpath.plans.fields.problem import Orders, Problem

if TYPE_CHECKING:
    from rainbowpath.plans.fields.mixture import Blend, Mixture

_PRICE_BITS = 59
_LEAST_TOLERANCE = 1e-7


class Relaxation:
    """It passes each new bound on to the incumbent. A limit ends any method by raising `Stopped`.

    Attributes:
        bound: No total is higher.
        multipliers: By row and period, the latest.
        parts: By kind, the latest plans with their fractions of its area.
        mixture: The linear program, once there is one. It has this `fine` for a missed row.
        misses: Whether even split fields miss a row, at the highest fine.
    """

    def __init__(self, problem: Problem, best: Incumbent) -> None:
        self._problem, self._best, self._limits = problem, best, best.limits
        self._pricing = Pricing(problem, best)
        self._worst, self._trivial = problem.extremes()
        self.bound, best.bound = self._trivial, self._as_cost(self._trivial)
        self.multipliers = np.zeros((len(problem.rows), problem.periods), dtype=np.int64)
        self.parts: list[dict[tuple[int, ...], float]] = []
        self.rounds, self.misses = 0, False
        self.mixture: Mixture | None = None
        self.fine = problem.largest
        self._is_empty = any(row.least > row.most for row in problem.rows)
        rows_an_item = int(problem.carriers.sum(axis=0).max(initial=1))
        self._highest = 2**_PRICE_BITS // ((problem.periods + 1) * rows_an_item)

    @property
    def is_infeasible(self) -> bool:
        """No farm that meets the quotas could earn as little as the bound says."""
        return self._is_empty or self.bound < self._worst

    def tighten(self, tolerance: float) -> Iterator[bool]:
        """Lower the bound until it is within this fraction of its best.

        It pauses after each round, and before each search. It yields whether it has nearly ended.
        """
        orders = None if self._is_empty else self._pricing.first()
        if orders is None:
            self._is_empty = True
            return
        orders = self._pricing.guess(self._prices(), orders)
        self.parts = [{tuple(order): 1.0} for order in orders]
        yield not self._problem.rows
        if not self._problem.rows:
            self.parts = [{tuple(order): 1.0} for order in self._prove(orders)]
        else:
            module = cpsat.imported("rainbowpath.plans.fields.mixture", self._limits.check)
            self.mixture = mixture = module.Mixture(self._problem)
            mixture.add(list(range(len(orders))), orders)
            yield from self._generate(mixture, max(tolerance, _LEAST_TOLERANCE))

    def _prices(self) -> Prices:
        prices: Prices = self.multipliers.T @ self._problem.carriers
        return prices

    def _generate(self, mixture: "Mixture", tolerance: float) -> Iterator[bool]:
        """A fine that starts low keeps the first multipliers from swinging wildly."""
        while not self.is_infeasible:
            blend = mixture.solve(self.fine, self._limits.seconds_left())
            self._limits.check()
            if blend is None:
                return
            self.rounds += 1
            self.parts, self.multipliers = blend.parts, self._rounded(blend.duals)
            least = tolerance * abs(blend.worth)
            known = [list(max(part, key=part.__getitem__)) for part in blend.parts]
            guesses = self._pricing.guess(self._prices(), known)
            if not self._offer(mixture, blend, guesses, least):
                yield not blend.misses
                if not self._offer(mixture, blend, self._prove(guesses), least):
                    if not blend.misses or self.fine >= self._highest:
                        self.misses = blend.misses
                        return
                    self.fine = min(self.fine * FarmParameters.current().fine_growth, self._highest)
            elif (
                self.bound == self._trivial and self._limits.seconds() > self._limits.seconds_left()
            ):
                self._prove(guesses)  # The time may not last until the prices have settled.
            yield False

    def _offer(self, mixture: "Mixture", blend: "Blend", orders: Orders, least: float) -> bool:
        """Add the plans that pay. Returns whether they may gain at least this much."""
        problem = self._problem
        gains = np.array(self._pricing.nets(orders, self._prices()), dtype=float) - blend.nets
        paying = np.flatnonzero(gains > problem.largest * 1e-9).tolist()
        gain = sum(
            gains[kind] * (problem.kinds[kind].area / (problem.area or 1)) for kind in paying
        )
        return bool(mixture.add(paying, [orders[kind] for kind in paying]) and gain > least)

    def _rounded(self, duals: NDArray[np.float64]) -> NDArray[np.int64]:
        clipped = np.nan_to_num(duals).clip(-self._highest, self._highest)
        whole: NDArray[np.int64] = np.rint(clipped).astype(np.int64)
        return whole

    def _prove(self, known: Orders) -> Orders:
        """Lower the bound to that of the multipliers, and return the plans that give it."""
        problem, multipliers = self._problem, self.multipliers
        if problem.given.cyclic and not problem.farm.pins:
            # All periods are alike, so the mean is as good. It lets the search turn its cycles.
            multipliers = (multipliers // problem.periods).sum(axis=1, keepdims=True)
            multipliers = multipliers.repeat(problem.periods, axis=1)
        prices = multipliers.T @ problem.carriers
        orders = self._pricing.best(prices, known)
        nets = self._pricing.nets(orders, prices)
        bound = sum(kind.area * net for kind, net in zip(problem.kinds, nets, strict=True))
        for row, own in zip(problem.rows, multipliers.tolist(), strict=True):
            bound += sum(each * (row.most if each > 0 else row.least) for each in own)
        self.bound = min(self.bound, bound)
        self._best.bound = max(self._best.bound, self._as_cost(self.bound))
        return orders

    def _as_cost(self, bound: int) -> int:
        """Each total is a multiple of the step, and rounding may have moved it by the doubt."""
        return -(bound // self._problem.step * self._problem.step + self._problem.doubt)
