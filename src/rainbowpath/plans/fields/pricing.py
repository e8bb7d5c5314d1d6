"""The best plan of each kind of field, where each period and item has a price."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.plans.cycles import Cycles
from rainbowpath.plans.fields import _fields
from rainbowpath.plans.fields.parameters import FarmParameters
from rainbowpath.plans.fields.problem import Orders, Problem
from rainbowpath.plans.fields.threads import spread
from rainbowpath.plans.periods import Periods
from rainbowpath.plans.shortlist import Shortlist
from rainbowpath.plans.solving import search_cycles
from rainbowpath.runtime.limits import Limits, Stopped

Prices = NDArray[np.int64]  # Each period and item has a price, in points.


class Pricing:
    """The steps and colors are built once. Each kind brings its values, pins and history."""

    def __init__(self, problem: Problem, best: Incumbent) -> None:
        self._problem, self._limits, self._poll = problem, best.limits, best.poll
        given, painted = problem.given, problem.painted
        lasts = [kind.given.last for kind in problem.kinds if kind.given.last is not None]
        nothing = np.zeros(len(given.items), dtype=np.int64)
        self._periods = Periods(given, painted, nothing, problem.periods, best.limits, lasts)
        self._cycles = Cycles(self._periods, best.limits) if given.cyclic else None
        self._guesses, self._params = 0, FarmParameters.current()

    def nets(self, orders: Orders, prices: Prices) -> list[int]:
        """What a plan of each kind earns after paying the prices."""
        worths = self._problem.kernel.worths(range(len(orders)), orders)
        paid = prices[np.arange(len(prices)), np.array(orders)].sum(axis=1)
        nets: list[int] = (np.array(worths) - paid).tolist()
        return nets

    def guess(self, prices: Prices, known: Orders) -> Orders:
        """Plans that are no worse than the known ones. It is much quicker than the search."""
        self._guesses += 1
        moves, heat = self._params.moves_a_period * len(prices), self._problem.heat
        schedule = _fields.Schedule(moves, heat, heat / 20, math.inf, self._guesses)
        return self._problem.kernel.improve(known, prices.ravel().tolist(), schedule, self._poll)

    def first(self) -> Orders | None:
        """Return a plan for each kind, or None if one has none. Most can borrow another's."""
        problem = self._problem
        found: Orders = []

        def search(number: int, share: Limits) -> list[int] | None:
            others = found[-self._params.most_borrowed :]
            worths = problem.kernel.worths([number] * len(others), others)
            if (most := max(worths, default=_fields.FORBIDDEN)) != _fields.FORBIDDEN:
                return others[worths.index(most)]
            free = np.zeros(problem.kinds[number].allowed.shape, dtype=np.int64)
            order = self._search(number, free, Shortlist(1, False, -math.inf, share), share)
            found.extend([order] if order else [])
            return order

        return self._for_all(search, threads=1)

    def best(self, prices: Prices, known: Orders) -> Orders:
        """Return each kind's best plan at these prices, as proven by the search."""
        nets = self.nets(known, prices)

        def search(number: int, share: Limits) -> list[int] | None:
            best = Shortlist(1, False, -math.inf, share)
            best.add(-nets[number], known[number])
            return self._search(number, prices, best, share)

        return self._for_all(search, self._limits.threads) or known

    def _for_all(
        self, search: Callable[[int, Limits], list[int] | None], threads: int
    ) -> Orders | None:
        kinds = len(self._problem.kinds)
        found = spread(search, kinds, threads, self._limits, self._poll)
        orders = [order for order in found if order is not None]
        if len(orders) < len(found):
            return None
        if len(found) < kinds:
            raise Stopped
        return orders

    def _search(
        self, number: int, prices: Prices, best: Shortlist, limits: Limits
    ) -> list[int] | None:
        kind = self._problem.kinds[number]
        extras = self._problem.points.values[kind.fields[0]] - prices
        periods = self._periods.priced(kind.given, extras, kind.allowed)
        if self._cycles is None:
            done = best.add_from(periods.task())
        else:
            done = search_cycles(self._cycles.over(periods), best, limits)
        if not done:
            raise Stopped
        return best.plans[0][1] if best.plans else None
