"""The order of the work on a farm: the bound, then annealing, and CP-SAT where that is stuck."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import count
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rainbowpath.base.numbers import Number
from rainbowpath.engines import cpsat
from rainbowpath.engines.cpsat.numbers import TOLERANCE
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.engines.sequence_causes import only_obstacles
from rainbowpath.model.farming import Farming
from rainbowpath.plans.fields.annealing import Annealing
from rainbowpath.plans.fields.parameters import FarmParameters
from rainbowpath.plans.fields.problem import Orders, Problem
from rainbowpath.plans.fields.relaxation import Relaxation
from rainbowpath.runtime.limits import Limits, Poll

if TYPE_CHECKING:
    from rainbowpath.plans.fields.direct import DirectModel


class Solution(NamedTuple):
    orders: Orders | None
    proven: bool
    bound: Number | None
    stats: dict[str, Any]


def solve(farm: Farming, gap: float, limits: Limits, poll: Poll | None = None) -> Solution:
    """`poll` stands in for `limits.poll` where the totals are not those that the user asked for."""
    if not farm.given.items:
        return Solution(None, True, None, limits.stats())
    run = None
    with limits.stopping():
        limits.check()
        run = _Run(Problem(farm, limits), Fraction(gap), Incumbent(limits, report=poll))
        run.work()
    return Solution(None, False, None, limits.stats()) if run is None else run.solution()


def bare(farm: Farming) -> Farming:
    """With only what can stand in the way, so that any solution is a best one."""
    nothing = np.zeros(farm.values.shape, dtype=np.int64)
    return replace(farm, given=only_obstacles(farm.given), values=nothing)


class _Run:
    """The incumbent's cost is the farm's total negated. At a limit, `work` raises `Stopped`."""

    def __init__(self, problem: Problem, gap: Fraction, best: Incumbent) -> None:
        self._problem, self._gap, self._best, self._limits = problem, gap, best, best.limits
        best.in_units = lambda cost: problem.number(-cost)
        self._params = FarmParameters.current()
        self._direct: DirectModel | None = None
        self._relaxation = Relaxation(problem, best)
        self._annealing = Annealing(problem, self._relaxation, best)
        self._is_bare = self._problem.extremes() == (0, 0)
        self._has_deadline = math.isfinite(best.limits.seconds_left())

    def work(self) -> None:
        limits, has_tried = self._limits, False
        for is_ripe in self._relaxation.tighten(float(self._gap) / 20):
            # A limit should not find us without plans.
            if not has_tried and (is_ripe or 2 * limits.seconds() > limits.seconds_left()):
                self._anneal(1)
                has_tried = is_ripe or self._best.solution is not None
            if self._is_done():
                return
            self._check()
        if not self._is_done():
            self._improve()

    def solution(self) -> Solution:
        best, proven = self._best, self._is_proven()
        method = "column generation" if self._direct is None else "column generation and cp-sat"
        stats = {"method": method, "rounds": self._relaxation.rounds} | self._limits.stats()
        if self._is_done() and not proven:
            within = f"{100 * self._shortfall() / max(1, abs(best.bound)):.2g}%"
            stats["ending"] = f"It is proven to be within {within} of the best."
        if self._is_done() and stats["stopped"] != "interrupt":
            stats["stopped"] = None
        return Solution(best.solution, proven, best.in_units(best.bound), stats)

    def _improve(self) -> None:
        params, idleness, mark = self._params, 0, math.inf
        turn = self._first_turn() if params.cp_sat else math.inf
        most = min(params.most_idleness, max(16, params.most_idle_moves // self._annealing.moves))
        for length in map(_luby, count(1)):
            is_lost = self._relaxation.misses or idleness >= params.idleness_before_bare
            if self._best.solution is None and is_lost and not self._is_bare:
                self._solve_bare()
                if self._best.solution is None:
                    return
            elif idleness >= most and self._gap and not self._has_deadline:
                return
            elif idleness >= turn:
                self._solve_directly(seconds=turn / 4)
                turn *= 4
            else:
                self._anneal(length)
                idleness += length
            if self._is_done():
                return
            self._check()
            if self._best.solution is not None and self._shortfall() < (1 - params.progress) * mark:
                idleness, mark = 0, self._shortfall()

    def _first_turn(self) -> float:
        """The idleness at which CP-SAT first gets a turn."""
        problem, pairs, params = self._problem, self._problem.given.transitions, self._params
        each = len(problem.given.items) + (0 if pairs is None else len(pairs.names) ** 2)
        choices = each * len(problem.areas) * problem.periods
        if choices <= params.few_choices and len(problem.areas) <= params.few_fields:
            return 2
        if self._is_bare or not self._gap:
            return 8 if self._is_bare else params.most_idleness / 2
        return 8 * params.most_idleness if choices <= params.many_choices else math.inf

    def _anneal(self, length: int) -> None:
        bound = -self._best.bound
        target = float(bound - abs(bound) * self._gap / (1 + self._gap))
        for orders in self._annealing.round(self._best.solution, length, target):
            self._offer(orders)

    def _solve_bare(self) -> None:
        """Without values, it is easier to meet the quotas, or to prove that nothing does."""
        found = solve(bare(self._problem.farm), float(self._gap), self._limits, self._best.poll)
        if found.orders is None:
            self._best.closed = found.proven
        else:
            self._offer(found.orders)

    def _solve_directly(self, seconds: float) -> None:
        problem, best, threads = self._problem, self._best, self._limits.threads
        cpsat.load(self._check)
        from rainbowpath.engines.cpsat.objective import minimize
        from rainbowpath.plans.fields.direct import DirectModel

        model = self._direct = self._direct or DirectModel(problem, self._limits, self._check)
        unit, cutoff = Fraction(2) ** problem.shift, None
        if self._best.solution is not None:
            # After rounding, the best total is not known exactly, so it must be found again.
            cutoff = math.floor((problem.doubt + best.cost) / unit) - (not problem.doubt)
        while True:
            found = minimize(
                model,
                best.poll,
                bound=math.ceil(best.bound / unit),
                cutoff=cutoff,
                max_deterministic_time=seconds,
                linearization_level=2,
                # With few workers, CP-SAT runs none that has the cuts which these proofs need.
                num_workers=threads if threads >= self._params.many_workers else 1,
            )
            orders = found.steps and np.reshape(found.steps, (-1, problem.periods)).tolist()
            if not orders or (missed := problem.missed(orders)) is None:
                break
            model.refine(*missed)
        if orders:
            self._offer(orders, is_best=found.proven)
        self._best.closed = found.proven
        least = found.bound if cutoff is None else min(found.bound, cutoff + 1)
        best.bound = max(best.bound, math.floor(least * unit))

    def _offer(self, orders: Orders, is_best: bool = False) -> None:
        total = self._problem.total(orders)
        is_better = is_best or self._best.solution is None or -total < self._best.cost
        if is_better and self._problem.missed(orders) is None:
            self._best.adopt(orders, -total)

    def _shortfall(self) -> int:
        return self._best.cost - self._best.bound + self._problem.doubt

    def _is_within(self, gap: Fraction) -> bool:
        size = min(abs(self._best.bound), abs(self._best.cost))
        return self._best.solution is not None and self._shortfall() <= gap * size

    def _is_proven(self) -> bool:
        noise = Fraction(str(TOLERANCE)) if self._problem.is_noisy else Fraction()
        return self._best.closed or self._relaxation.is_infeasible or self._is_within(noise)

    def _is_done(self) -> bool:
        return self._is_proven() or self._is_within(self._gap)

    def _check(self) -> None:
        self._limits.watch_memory()
        self._best.check()


def _luby(number: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, ...: runs of each length get the same share of the work."""
    top = 1 << number.bit_length() - 1
    return top if number == 2 * top - 1 else _luby(number - top + 1)
