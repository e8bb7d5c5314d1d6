"""Rounds of annealing. No one start or temperature suits all farms, so each run draws its own."""

import math
from random import Random

from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.plans.fields import _fields
from rainbowpath.plans.fields.parameters import FarmParameters
from rainbowpath.plans.fields.problem import Orders, Problem
from rainbowpath.plans.fields.relaxation import Relaxation
from rainbowpath.plans.fields.rounding import rounded
from rainbowpath.plans.fields.threads import spread
from rainbowpath.runtime.limits import Limits

_HEATS = 0.02, 1
_KEPT = 0, 0.5, 0.8, 0.9  # The share of fields that keep their best plan in a new start.
_COOLING = 15


class Annealing:
    def __init__(self, problem: Problem, relaxation: Relaxation, best: Incumbent) -> None:
        self._problem, self._relaxation = problem, relaxation
        self._limits, self._poll = best.limits, best.poll
        self._random, self._runs, self._params = Random(0), 0, FarmParameters.current()
        self.moves = self._params.moves_a_cell * len(problem.areas) * problem.periods
        """How many moves a run of length 1 makes."""

    def round(self, best: Orders | None, length: int, target: float) -> list[Orders]:
        """A run on each thread, which ends at the `target`. What it finds may miss exact areas."""
        problem, relaxation, threads = self._problem, self._relaxation, self._limits.threads
        # Starts are made on this thread alone, so many threads share a few.
        count = min(threads, self._params.most_starts if best else 1)
        starts = [self._start(best) for _ in range(count)]
        menus = relaxation.mixture.menus() if relaxation.mixture else map(list, relaxation.parts)
        choices, runs = list(menus), []
        for run in range(threads):
            start = starts[run % len(starts)]
            hot = self._heat(best or start, best is None) / 2**problem.area_shift
            aim = target / 2**problem.area_shift
            schedule = _fields.Schedule(self.moves * length, hot, hot / _COOLING, aim, self._runs)
            fines = abs(relaxation.multipliers) + problem.heat * self._between(0.5, 8)
            runs.append((start, choices, fines.ravel().tolist(), schedule))
            self._runs += 1

        def anneal(run: int, share: Limits) -> Orders | None:
            return problem.kernel.anneal(*runs[run], share.poll)

        found = spread(anneal, threads, threads, self._limits, self._poll)
        return [orders for orders in found if orders is not None]

    def _start(self, best: Orders | None) -> Orders:
        """A new rounding, or one that keeps some of the best plans."""
        share = self._random.choice(_KEPT)
        kept = {f: order for f, order in enumerate(best or ()) if self._random.random() < share}
        return rounded(self._problem, self._relaxation, kept, self._random, self._limits)

    def _heat(self, orders: Orders, is_seeking: bool) -> float:
        """About each field's part of the gap. It is hotter while no run has met the quotas."""
        problem = self._problem
        if is_seeking and self._runs >= self._limits.threads:
            return problem.heat * max(1, problem.area / len(orders)) * self._between(0.1, 10)
        gap: float = abs(self._relaxation.bound - problem.total(orders))
        gap = min(gap, problem.heat * problem.area * (0.1 if is_seeking else 10))
        return max(1, gap / len(orders)) * self._between(*_HEATS)

    def _between(self, least: float, most: float) -> float:
        return math.exp(self._random.uniform(math.log(least), math.log(most)))
