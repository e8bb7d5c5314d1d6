"""Plans from a large table, where the search would drown in orders of the same items.

The most valuable items that fit by their numbers are a bound. The local search of `arrange` then
orders them, and replaces those that do not suit. Where it need not, the plan is proven.
"""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import numpy as np

from rainbowpath.base.numbers import Number, Numbers
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.engines.painted import Painted
from rainbowpath.model.items import Sequencing
from rainbowpath.orders.costs import Costs, penalty_of
from rainbowpath.orders.kinds import problem_of
from rainbowpath.orders.local import Annealing, local_search, memory_needed
from rainbowpath.orders.simplify import binding
from rainbowpath.plans.parameters import PlanParameters
from rainbowpath.plans.shortlist import Shortlist
from rainbowpath.plans.stock import Stock, exact_sum
from rainbowpath.runtime.limits import Limits
from rainbowpath.runtime.pacing import paced


class Picking:
    """It starts from these `uses` of the items, and adds what it finds to the shortlist."""

    def __init__(
        self,
        given: Sequencing,
        painted: Painted,
        values: Numbers,
        stock: Stock,
        uses: Counter[int],
        best: Shortlist,
        limits: Limits,
    ) -> None:
        self._given, self._values, self._best = given, values, best
        self._periods, self._rounds, self._params = uses.total(), 0, PlanParameters.current()
        self._polling = Incumbent(limits)  # The shortlist holds the plans, so this only polls.
        self._polling.shown = None, None
        copies = max(1, self._params.most_spares // len(stock.ranked))
        at_hand = [
            min(most, uses[item] + copies) for item, most in enumerate(paced(stock.most_uses))
        ]
        places = given.places(self._periods)
        problem, kinds = problem_of(given, painted, at_hand, places, apart=True)
        self._items, kind_of = np.flatnonzero(at_hand), kinds.kind_of.tolist()
        limits.require_memory(memory_needed(problem))
        if problem.arcs is not None:
            unlisted = problem.arcs.unlisted
            arcs = replace(problem.arcs, costs=-problem.arcs.costs, unlisted=unlisted and -unlisted)
            # With groups, nothing is taken off the arcs that would depend on the counts.
            problem = replace(
                problem, arcs=arcs, groups=problem.groups or list(range(len(self._items)))
            )
        problem = problem if given.cyclic else binding(problem)
        self._costs = Costs(problem, [0] * len(problem.colors), self._polling)
        picked = replace(
            self._costs.problem,
            counts=[uses[item] for item in paced(self._items.tolist())],
            pins={at: kind_of[item] for at, item in given.pinned(self._periods).items()},
        )
        spares = [kind_of[i] for i in paced(stock.ranked) for _ in range(at_hand[i] - uses[i])]
        own = values[self._items].astype(np.float64)
        use_costs = (own.max() - own) * float(min(self._costs.scale.factor, Fraction(10**100)))
        self._search, _ = local_search(picked, self._costs.guide, None, (), spares, use_costs)
        self._annealing = Annealing(self._search, problem, self._polling)

    def improve(self, to_the_end: bool, briefly: bool) -> None:
        """Run rounds until the plan is proven or stops improving.

        With `to_the_end`, only a proof or a limit ends them. With `briefly`, a few rounds that
        find any plan are enough, because the exact search follows.
        """
        best, params = self._best, self._params
        while best.wants(best.bound):
            before = best.plans[:1]
            self._run_round(to_the_end)
            if briefly and best.plans and self._rounds >= params.brief_rounds:
                return
            stalled = before and best.plans[:1] == before and self._rounds >= params.fewest_rounds
            if not to_the_end and (stalled or self._rounds >= params.most_rounds):
                return

    def _run_round(self, may_be_last: bool) -> None:
        """The first round ends once an order obeys the rules, since that is often the best."""
        effort = self._params.growth ** min(self._rounds, self._params.last_growing_round)
        work = (self._params.first_work + self._params.work_per_period * self._periods) * effort
        self._polling.shown = (
            -self._best.bound,
            -self._best.plans[0][0] if self._best.plans else None,
        )
        self._polling.check()
        try:
            self._annealing.run(work, 0.0, -math.inf if self._rounds else math.inf, may_be_last)
        finally:
            self._rounds += 1
            if order := self._search.best():
                self._best.add(self._cost(order), self._items[order].tolist())

    def _cost(self, order: list[int]) -> Number:
        given, items = self._given, self._items[order].tolist()
        gains = self._values[items].tolist()
        if (pairs := given.transitions) is not None:
            before = items[-1:] if given.cyclic else [] if given.last is None else [given.last]
            numbers, groups = pairs.by_pair(), pairs.groups[before + items].tolist()
            gains += [numbers.get(pair, pairs.unlisted) for pair in pairwise(groups)]
        penalty = self._costs.scale.number(penalty_of(self._costs.problem, order))
        return -exact_sum([*gains, -penalty] if penalty else gains)
