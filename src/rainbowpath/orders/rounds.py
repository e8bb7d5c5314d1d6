"""Counting first, and then local search and CP-SAT by turns, with more effort in each round."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any, TypeAlias

from rainbowpath.model.limits import Stopped
from rainbowpath.model.query import Outcome
from rainbowpath.orders.candidates import Choice, choices
from rainbowpath.orders.costs import TOLERANCE, Costs
from rainbowpath.orders.counting import dead_end, too_frequent
from rainbowpath.orders.local import integers, local_search, memory_needed
from rainbowpath.orders.problem import Merger, Problem
from rainbowpath.orders.simplify import binding, merged, without_clashes
from rainbowpath.orders.watch import Watch

_GROWTH = 4
_LAST_GROWING_ROUND = 10
# The kernel does roughly a hundred million units of work in a second.
_FIRST_WORK = 30_000_000
_WORK_PER_SLOT = 1_000
_TRIES = 4
_FIRST_CP_SAT_TIME = 4.0
_ROUNDS_WITHOUT_MODEL = 3
# The local search supplies solutions, so CP-SAT's effort goes into the linear bound and its cuts.
_CP_SAT_SETTINGS: dict[str, Any] = {
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "cp_model_probing_level": 0,
    "max_presolve_iterations": 1,
    "symmetry_level": 0,
    "subsolvers": ["max_lp", "no_lp", "core", "quick_restart_max_lp", "pseudo_costs"],
    "num_full_subsolvers": 2,
}

_Step: TypeAlias = Callable[[int, Callable[[], bool]], None]


def solve(problem: Problem, watch: Watch) -> Outcome:
    """The best order of the problem's kinds."""
    run = _Run(problem, watch)
    with watch.limits.stopping():
        run.solve()
    return run.outcome()


class _Run:
    """What is known so far. Costs and bounds are extras, and 0 without transitions."""

    def __init__(self, problem: Problem, watch: Watch) -> None:
        self._problem = problem
        self._watch = watch
        self._merger: Merger | None = None
        self._costs: Costs | None = None
        self._best: tuple[int, list[int]] | None = None
        self._bound = 0
        self._proven = False
        self._stats = {"method": "counting"}
        self._spent: set[str] = set()  # Relaxations that have no more to tell.
        self._islands: list[frozenset[int]] = []

    def outcome(self) -> Outcome:
        order = None if self._best is None else self._best[1]
        if order is not None and self._merger is not None:
            order = self._merger.expand(order)
        bound = 0 if self._problem.arcs is None else None
        return Outcome(
            order,
            self._is_proven(),
            bound if self._costs is None else self._costs.total(self._bound),
            dict(self._stats),
        )

    def solve(self) -> None:
        if self._problem.length == 0:
            self._best = (0, [])
        elif reason := self._prepare():
            self._stats["reason"] = reason
            self._proven = True
        else:
            self._take_turns()

    def _prepare(self) -> str | None:
        """Simplify the problem, or say why it has no solution."""
        problem, watch = self._problem, self._watch
        if reason := too_frequent(problem):
            return reason
        if problem.arcs is not None and (reason := dead_end(problem, problem.arcs)):
            return reason
        watch.check()
        watch.limits.require_memory(memory_needed(problem))
        problem = binding(problem)
        watch.check()
        problem, self._merger = merged(problem)
        if problem.arcs is not None:
            arcs = without_clashes(problem, problem.arcs)
            watch.check()
            if reason := dead_end(problem, arcs, "No transition that the rules allow"):
                return reason
            self._costs = Costs(problem, arcs, watch)
            problem = replace(problem, arcs=self._costs.arcs)
        self._problem = problem
        return None

    def _take_turns(self) -> None:
        self._report(0, None)
        self._watch.check()
        self._search = local_search(self._problem, self._costs.guide if self._costs else None)
        self._stats["method"] = "local search"
        for turn in count():
            effort = _GROWTH ** min(turn, _LAST_GROWING_ROUND)
            before = self._cutoff()
            self._search_locally(effort)
            found = [] if self._done() else choices(self._promising(), self._watch)
            ran = self._run_models(found, effort)
            if self._done():
                return
            # With no proof to come and no time limit, nothing else would end the run.
            stalled = before is not None and self._cutoff() == before
            hopeless = not ran and math.isinf(self._watch.limits.seconds_left())
            if hopeless and (stalled or turn + 1 >= _ROUNDS_WITHOUT_MODEL):
                if any(choice.relaxation is None for choice in found):
                    self._watch.limits.stopped = "memory"
                raise Stopped

    def _is_proven(self) -> bool:
        cutoff = self._cutoff()
        return self._proven or (cutoff is not None and self._bound > cutoff)

    def _done(self) -> bool:
        if not self._is_proven():
            self._watch.check()
        return self._is_proven()

    def _cutoff(self) -> int | None:
        return None if self._best is None else self._to_beat(self._best[0])

    def _to_beat(self, cost: int) -> int:
        return cost - 1 if self._costs is None else self._costs.to_beat(cost)

    def _search_locally(self, effort: int) -> None:
        for _ in range(_TRIES):
            if self._best is None:
                self._run_kernel(self._search.repair, 600 * self._problem.length**3, effort)
        for _ in range(_TRIES):
            self._improve(effort)

    def _improve(self, effort: int) -> None:
        if self._best is not None and not self._done():
            self._run_kernel(self._search.improve, 1500 * self._problem.length**2, effort)

    def _run_kernel(self, step: _Step, enough: int, effort: int) -> None:
        """`enough` caps the work on short orders, which CP-SAT soon settles anyway."""
        self._watch.check()
        work = min(enough, _FIRST_WORK) + _WORK_PER_SLOT * self._problem.length
        try:
            step(work * effort, self._watch.poll)
        finally:
            self._keep(self._search.best())

    def _keep(self, order: list[int]) -> None:
        if order:
            cost = 0 if self._costs is None else self._costs.extra(order)
            if self._best is None or cost < self._best[0]:
                self._best = (cost, order)
                self._report(self._bound, cost)

    def _promising(self) -> Problem:
        """No extra is negative, so a better order takes no arc that exceeds the cutoff alone."""
        arcs, cutoff = self._problem.arcs, self._cutoff()
        if arcs is None or cutoff is None or cutoff >= int(arcs.costs.max()):
            return self._problem
        return replace(self._problem, arcs=arcs.where(arcs.costs <= cutoff))

    def _run_models(self, found: list[Choice], effort: int) -> bool:
        """Return whether there was any to run."""
        limits, ran = self._watch.limits, False
        for choice in found:
            fits = choice.memory_needed(limits.threads) <= limits.memory
            while fits and choice.relaxation not in self._spent and not self._done():
                islands, ran = len(self._islands), True
                if not self._run_model(choice, effort):
                    break
                if choice.relaxation and len(self._islands) == islands:
                    self._spent.add(choice.relaxation)
        return ran

    def _run_model(self, choice: Choice, effort: int) -> bool:
        """Return whether CP-SAT finished."""
        model = choice.build(self._watch, self._islands)
        from rainbowpath.engines.cpsat.objective import minimize

        def report(bound: int, best: int | None) -> bool:
            self._report(bound, None if choice.relaxation else best)
            return self._watch.poll()

        self._stats["method"] = f"cp-sat {choice.name}"
        noisy = self._costs is not None and self._costs.scale.noisy
        found = minimize(
            model,
            report,
            to_beat=self._to_beat,
            bound=self._bound,
            cutoff=self._cutoff(),
            max_deterministic_time=_FIRST_CP_SAT_TIME * effort,
            relative_gap_limit=TOLERANCE / 2 if noisy else 0.0,
            **_CP_SAT_SETTINGS,
        )
        self._bound = self._raised(found.bound)
        if found.steps is None:
            self._proven = found.proven
        elif len(choice.problem.counts) == len(self._problem.counts):
            self._adopt(found.steps, choice, effort)
        return found.proven

    def _adopt(self, order: list[int], choice: Choice, effort: int) -> None:
        if self._search.offer(integers(order)):
            self._keep(order)
        elif choice.relaxation:
            # It has faults, but often the shape of a best order, which small moves seldom find.
            self._improve(effort)
        else:
            raise RuntimeError(f"This is a bug in rainbowpath: the {choice.name} model erred.")

    def _raised(self, bound: int) -> int:
        """A model's bound holds for the orders that beat the best one."""
        cutoff = self._cutoff()
        return max(self._bound, bound if cutoff is None else min(bound, cutoff + 1))

    def _report(self, bound: int, best: int | None) -> None:
        if self._costs is not None:
            self._watch.bound = self._costs.total(self._raised(bound))
            if best is not None:
                self._watch.best = self._costs.total(best)
