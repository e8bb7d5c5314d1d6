"""The kernel's annealing, fed from the problem, with several runs side by side."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from rainbowpath.engines import turns
from rainbowpath.engines.flat import NO_ORIGIN
from rainbowpath.model.query import Outcome
from rainbowpath.runtime.limits import POLL_SECONDS, Limits
from rainbowpath.tours import _touring
from rainbowpath.tours.problem import Problem

HOT, WARM, COOL = 0.6, 0.3, 0.1


class Run(NamedTuple):
    """The comments in kernel/tours/anneal.hpp say what each field is."""

    start: list[int]
    work: int
    heat: float
    slack: float = 0.0
    lures: int = 0
    shortening: bool = False
    detours: bool = True


def first_tour(problem: Problem, limits: Limits, poll: Callable[[], bool]) -> Outcome:
    """Staying at home, or else the cheapest path. If that is too dear, all are."""
    if arcs := np.flatnonzero(problem.task.flat.origins == NO_ORIGIN).tolist():
        return Outcome(arcs, False)
    found = turns.solve(problem.task, "auto", limits, problem.budget + 1, lambda *_: poll())
    if found.steps is not None and problem.cost(found.steps) > problem.budget:
        found.steps = None
    return found


def memory_needed(problem: Problem, threads: int) -> int:
    """A generous estimate, in bytes."""
    flat = problem.task.flat
    return 80 * len(flat.tails) + 120 * flat.nodes * threads


class LocalSearch:
    """Each run has its own seed, so the tours do not depend on the number of threads."""

    def __init__(self, problem: Problem, threads: int, seed: int = 0) -> None:
        task, flat = problem.task, problem.task.flat
        opening = [(color, age) for color, age in task.opening if age < flat.coloring.r[color]]
        longest = flat.nodes + max((age for _, age in opening), default=0)
        largest = max(1, int(abs(problem.values).max()))
        self._kernel = _touring.Problem(
            tails=flat.tails,
            heads=flat.heads,
            costs=flat.weights.astype(np.int64),
            sets=flat.sets,
            origins=flat.origins,
            values=[value / largest for value in problem.values.tolist()],
            r=[min(r, longest) for r in flat.coloring.r],
            at_most=[min(most, longest + 1) for most in flat.coloring.at_most],
            members=flat.coloring.sets,
            opening=opening,
            source=task.source,
            target=task.target,
            budget=problem.budget,
        )
        self._threads, self._seed = threads, seed

    def run(
        self, runs: Sequence[Run], check: Callable[[], None], keep: Callable[[list[int]], None]
    ) -> None:
        """Give each run's tour to `keep`, in order, even if `check` raises."""
        stop = threading.Event()

        def anneal(run: Run, seed: int) -> list[int]:
            return run.start if stop.is_set() else self._kernel.anneal(*run, seed, stop.is_set)

        with ThreadPoolExecutor(self._threads) as pool:
            pending = []
            try:
                for run in runs:
                    self._seed += 1
                    pending.append(pool.submit(anneal, run, self._seed))
                while wait(pending, POLL_SECONDS).not_done:
                    check()
            finally:
                stop.set()
                for future in pending:
                    keep(future.result())
