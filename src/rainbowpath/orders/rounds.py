"""Counting first, and then local search and proofs by turns, with more effort in each round."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import TypeAlias

import numpy as np

from rainbowpath.engines.cpsat.numbers import TOLERANCE
from rainbowpath.engines.incumbent import Incumbent
from rainbowpath.engines.sequence_causes import ALLOW_ALL, SOFTEN
from rainbowpath.model.query import Outcome
from rainbowpath.orders.bounds import least_earliness
from rainbowpath.orders.candidates import Choice, choices
from rainbowpath.orders.costs import Costs
from rainbowpath.orders.counting import dead_end, too_frequent, too_little_time
from rainbowpath.orders.dynamic import DynamicProgram, program_for
from rainbowpath.orders.local import Annealing, as_weight, integers, local_search, memory_needed
from rainbowpath.orders.parameters import OrderParameters
from rainbowpath.orders.problem import Merger, Problem
from rainbowpath.orders.simplify import binding, merged, without_clashes
from rainbowpath.runtime.limits import Stopped

_Step: TypeAlias = Callable[[int, Callable[[], bool]], None]


def solve(problem: Problem, best: Incumbent, seed: int | None = None) -> Outcome:
    """The best order of the problem's kinds. With a seed, it is a random one of the best."""
    run = _Run(problem, best, seed)
    with best.limits.stopping():
        run.solve()
    return run.outcome()


class _Run:
    """An order's cost here is its *extra*: what it costs above the floor that `Costs` takes off."""

    def __init__(self, problem: Problem, best: Incumbent, seed: int | None) -> None:
        self._problem, self._best, self._seed = problem, best, seed
        self._params = OrderParameters.current()
        self._is_free = problem.arcs is None and not any(color.penalty for color in problem.colors)
        self._merger: Merger | None = None
        self._costs: Costs | None = None
        best.shown = None, None  # `_report` sets this, so that the many polls convert nothing.
        self._stats = {"method": "counting"}
        self._spent: set[str] = set()  # These relaxations, or the program, have no more to tell.
        self._islands: list[frozenset[int]] = []
        self._program: DynamicProgram | None = None

    def outcome(self) -> Outcome:
        order = self._best.solution
        if order is not None and self._merger is not None:
            chance = None if self._seed is None else np.random.default_rng([self._seed, 1])
            order = self._merger.expand(order, chance)
        unpriced = 0 if self._is_free else None
        bound = unpriced if self._costs is None else self._costs.total(self._best.bound)
        return Outcome(order, self._best.proven, bound, dict(self._stats))

    def solve(self) -> None:
        if self._problem.length == 0:
            self._best.adopt([], 0)
        elif refuted := self._prepare():
            self._stats["reason"], self._stats["advice"] = refuted
            self._best.closed = True
        else:
            self._take_turns()
            if self._seed is not None and self._best.solution is not None:
                self._shuffle(self._best.cost)

    def _prepare(self) -> tuple[str, str] | None:
        """Simplify the problem, or say why it has no solution and what would help."""
        problem, best = self._problem, self._best
        if reason := too_frequent(problem):
            return reason, SOFTEN
        if problem.arcs is not None and (reason := dead_end(problem, problem.arcs)):
            return reason, ALLOW_ALL
        best.check()
        best.limits.require_memory(memory_needed(problem))
        problem = binding(problem)
        best.check()
        problem, self._merger = merged(problem)
        self._least_earliness = least_earliness(problem)
        if reason := too_little_time(problem, self._least_earliness):
            return reason, SOFTEN
        if problem.arcs is not None:
            arcs = without_clashes(problem, problem.arcs)
            best.check()
            if reason := dead_end(problem, arcs, "No transition that the rules allow"):
                return reason, f"{ALLOW_ALL}\n{SOFTEN}"
            problem = replace(problem, arcs=arcs)
        if not self._is_free:
            self._costs = costs = Costs(problem, self._least_earliness, best)
            problem, best.bound, best.to_beat = costs.problem, costs.bound, costs.to_beat
        self._problem = problem
        return None

    def _take_turns(self) -> None:
        self._report(self._best.bound, None)
        self._best.check()
        self._start_search()
        for turn in count():
            effort = self._params.growth ** min(turn, self._params.last_growing_round)
            before = self._best.cutoff
            if self._params.local_search:
                self._search_locally(effort)
            stalled = before is not None and self._best.cutoff == before
            self._run_program(effort)
            found = [] if self._is_done() else choices(self._promising(), self._best)
            ran = self._try_proofs(found, effort, stalled)
            if self._is_done():
                return
            if math.isinf(self._best.limits.seconds_left()) and self._gives_up(turn, before, ran):
                if not ran and any(not self._fits(each) and not each.relaxation for each in found):
                    self._best.limits.stopped = "memory"
                    raise Stopped
                return

    def _gives_up(self, turn: int, before: int | None, ran: bool) -> bool:
        """Without a time limit, nothing else would end a run with no proof to come."""
        stalled = before is not None and self._best.cutoff == before
        has_tried = turn + 1 >= self._params.fewest_rounds
        if self._problem.is_plain:
            return not ran and (stalled or has_tried)
        return turn + 1 >= self._params.most_rounds or (stalled and has_tried)

    def _start_search(self) -> None:
        guide = self._costs.guide if self._costs else None
        earliness = self._least_earliness
        self._search, self._unit = local_search(self._problem, guide, self._seed, earliness)
        self._annealing = Annealing(self._search, self._problem, self._best)
        self._stats["method"] = "local search"

    def _search_locally(self, effort: int) -> None:
        if not self._problem.is_plain:
            self._anneal(effort)
            return
        length = self._problem.length
        for _ in range(self._params.tries):
            if self._best.solution is None:
                self._run_kernel(self._search.repair, 600 * length**3, effort)
        if self._best.solution is None:
            # Where there is no order, a relaxation often shows that at once.
            relaxed = [each for each in choices(self._problem, self._best) if each.relaxation]
            self._run_models(relaxed, effort, self._params.first_cp_sat_time * effort / 16)
        if self._best.solution is None and not self._is_done():
            self._anneal(self._params.tries * effort)
        for _ in range(self._params.tries):
            self._improve(effort)

    def _improve(self, effort: int) -> None:
        if self._problem.is_plain and self._best.solution is not None and not self._is_done():
            self._run_kernel(self._search.improve, 1500 * self._problem.length**2, effort)

    def _anneal(self, effort: int) -> None:
        self._stats["method"] = "local search"
        joins, target, costs = 0.0, 0.0, self._costs
        if costs is not None:
            joins = as_weight(costs.guide_floor + costs.bound, self._unit)
            least = costs.guide_floor + costs.least_penalty + self._best.bound
            target = as_weight(least, self._unit)
        # CP-SAT soon settles short orders, and must keep its turns.
        may_be_last = self._problem.length > self._params.short_order and not self._problem.is_plain

        def step(work: int, _: object) -> None:
            self._annealing.run(work, joins, target, may_be_last)

        self._run_kernel(step, 300 * self._problem.length**3, effort)

    def _run_kernel(self, step: _Step, enough: int, effort: int) -> None:
        """`enough` caps the work on short orders, which CP-SAT soon settles anyway."""
        self._best.check()
        params = self._params
        work = min(enough, params.first_work) + params.work_per_slot * self._problem.length
        try:
            step(work * effort, self._best.poll)
        finally:
            self._keep(self._search.best())

    def _shuffle(self, cost: int) -> None:
        """The kernel's costs may be rounded, so its order is kept only if it is truly as good."""
        self._search.shuffle(self._best.poll)
        order = self._search.best()
        extra = self._extra(order)
        if self._best.to_beat(extra) < cost:
            self._best.adopt(order, min(cost, extra))

    def _extra(self, order: list[int]) -> int:
        return 0 if self._costs is None else self._costs.extra(order)

    def _keep(self, order: list[int]) -> None:
        if order and self._best.offer(order, self._extra(order)):
            self._report(self._best.bound, self._best.cost)

    def _report(self, bound: int, cost: int | None) -> None:
        """Set what polls show. Without a `cost`, they go on showing the last one."""
        if self._costs is not None:
            total = self._best.progress()[1] if cost is None else self._costs.total(cost)
            self._best.shown = self._costs.total(self._best.raised(bound)), total

    def _is_done(self) -> bool:
        """Whether the result is proven. If it is not, the limits may stop the run here."""
        if not self._best.proven:
            self._best.check()
        return self._best.proven

    def _promising(self) -> Problem:
        """No extra is negative, so a better order takes no arc that exceeds the cutoff alone."""
        arcs, cutoff = self._problem.arcs, self._best.cutoff
        if arcs is None or cutoff is None or cutoff >= int(np.max(arcs.costs, initial=0)):
            return self._problem
        return replace(self._problem, arcs=arcs.where(arcs.costs <= cutoff))

    def _run_program(self, effort: int) -> None:
        cutoff = self._best.cutoff
        suits = (self._problem.is_plain or self._problem.places) and "program" not in self._spent
        if cutoff is None or not suits or self._is_done():
            return
        self._program = self._program or program_for(self._promising(), cutoff, self._best)
        if self._program is None:
            self._spent.add("program")
            return
        self._stats["method"] = "sweep"  # Callers may rely on this older name.
        if not self._program.run(self._best, self._params.first_program_work * effort, self._keep):
            self._spent.add("program")
        # The local search goes on from the best order, and a seed shuffles that.
        if self._best.solution is not None and self._best.cutoff != cutoff:
            self._search.offer(integers(self._best.solution))

    def _fits(self, choice: Choice) -> bool:
        return choice.memory_needed(self._best.limits.threads) <= self._best.limits.memory

    def _try_proofs(self, found: list[Choice], effort: int, stalled: bool) -> bool:
        if self._problem.is_plain:
            return self._run_models(found, effort, self._params.first_cp_sat_time * effort)
        # Beyond small problems CP-SAT seldom proves these, so the local search comes first.
        most = self._params.few_variables * (effort if stalled or not self._best.solution else 1)
        small = [each for each in found if each.variables <= most]
        return self._run_models(small, effort, self._params.first_cp_sat_time * effort / 16)

    def _run_models(self, found: list[Choice], effort: int, seconds: float) -> bool:
        """Return whether there was any to run."""
        ran = False
        for choice in filter(self._fits, found):
            while choice.relaxation not in self._spent and not self._is_done():
                islands, ran = len(self._islands), True
                if not self._run_model(choice, effort, seconds):
                    break
                if choice.relaxation and len(self._islands) == islands:
                    self._spent.add(choice.relaxation)
        return ran

    def _run_model(self, choice: Choice, effort: int, seconds: float) -> bool:
        """Return whether CP-SAT finished."""
        model = choice.build(self._best, self._islands)
        from rainbowpath.engines.cpsat.objective import FOR_BOUNDS, minimize

        if self._costs is not None and not choice.relaxation:
            model.charge(-self._costs.least_penalty)

        def report(bound: int, cost: int | None) -> bool:
            self._report(bound, None if choice.relaxation else cost)
            return self._best.poll()

        self._stats["method"] = f"cp-sat {choice.name}"
        noisy = self._costs is not None and self._costs.scale.noisy
        found = minimize(
            model,
            report,
            to_beat=self._best.to_beat,
            bound=0 if choice.relaxation and not self._problem.is_plain else self._best.bound,
            cutoff=self._best.cutoff,
            max_deterministic_time=seconds,
            # Several workers would race, and a seed must give the same order each time.
            num_workers=self._best.limits.threads if self._seed is None else 1,
            relative_gap_limit=TOLERANCE / 2 if noisy else 0.0,
            add_lp_constraints_lazily=False,
            subsolvers=["max_lp", "no_lp", "core", "quick_restart_max_lp", "pseudo_costs"],
            **FOR_BOUNDS,
        )
        self._best.raise_bound(found.bound)
        if found.steps is None:
            self._best.closed = found.proven
        elif len(choice.problem.counts) == len(self._problem.counts):
            self._adopt(found.steps, choice, effort)
        return found.proven

    def _adopt(self, order: list[int], choice: Choice, effort: int) -> None:
        if self._problem.is_in_place(order) and self._search.offer(integers(order)):
            self._keep(order)
        elif choice.relaxation:
            # It has faults, but often the shape of a best order, which small moves seldom find.
            self._improve(effort)
        else:
            raise RuntimeError(f"This is a bug in rainbowpath: the {choice.name} model erred.")
